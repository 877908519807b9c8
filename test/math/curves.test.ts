import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  basis,
  correctPosture,
  curve2d,
  curve3d,
  degToRad,
  geometry3d,
  quat,
  range,
  transform3d,
  vec2,
  vec3,
} from '../../src/math/index.ts';
import { between, expectFinite, expectNear, forAll, vectors3 } from '../support/arbitraries.ts';

const at = vec3.create;
const ratios = between(0, 1);
const RING = [at(0, 0, 0), at(10, 0, 0), at(10, 5, 10), at(3, 8, 6), at(0, -2, 10)];
const curves = fc
  .tuple(
    fc.array(fc.record({ position: vectors3, in: vectors3, out: vectors3, tilt: between(-3, 3) }), {
      minLength: 2,
      maxLength: 4,
    }),
    fc.boolean(),
  )
  .map(([points, closed]) => curve3d.create({ points, closed, bakeInterval: 1 }));

const rotationAt = (curve, offset: number) =>
  basis.getRotationQuaternion(curve3d.sampleBakedWithRotation(curve, offset, true, true).basis);

describe('editing', () => {
  test('every edit, and every setting, reaches the baked length', () => {
    const curve = curve2d.create({
      points: [
        [0, 0],
        [3, 0],
      ],
    });
    const edits = [
      () => curve2d.addPoint(curve, [3, 4]),
      () => Object.assign(curve, { closed: true }),
      () => curve2d.addPoint(curve, [0, 4], undefined, undefined, 0),
      () => curve2d.setPointPosition(curve, 0, [0, 0]),
      () => curve2d.removePoint(curve, 3),
      () => curve2d.clearPoints(curve),
    ];
    const lengths = edits.map((edit) => [curve2d.getBakedLength(curve), edit()][0]);
    expectNear([...lengths, curve2d.getBakedLength(curve)], [3, 7, 12, 14, 12, 6, 0]);
  });

  test('handles are relative to their point', () => {
    const curve = curve3d.create({ points: [at(10), at(20)] });
    curve3d.setPointOut(curve, 0, [0, 4, 0]);
    curve3d.setPointIn(curve, 1, [0, 4, 0]);
    expect(curve3d.sample(curve, 0, 0.5)).toEqual(at(15, 3));
  });

  test('a duplicate, and a copy through JSON, are equal and then go their own way', () => {
    const curve = curve3d.throughPoints(RING, { closed: true });
    const length = curve3d.getBakedLength(curve);
    for (const copy of [curve3d.duplicate(curve), JSON.parse(JSON.stringify(curve))]) {
      expect(curve3d.getBakedLength(copy)).toBe(length);
      curve3d.removePoint(copy, 2);
      expect(curve3d.getBakedLength(copy)).toBeLessThan(curve3d.getBakedLength(curve));
    }
  });

  test('bad input is refused by name and changes nothing', () => {
    const curve = curve3d.create({ points: [at()] });
    expect(() => curve3d.addPoint(curve, [1, 1, 1], [0, Number.NaN, 0])).toThrow(/^in must be/);
    expect(() => curve3d.setPointTilt(curve, 1, 0)).toThrow(/index must be a whole number from 0 to 0/);
    expect(() => curve3d.sampleBaked(curve, Number.NaN)).toThrow(/offset must be a number/);
    expect(() => curve3d.create({ bakeInterval: 0 })).toThrow(/bakeInterval must be a positive number/);
    expect(() => curve3d.create({ close: true } as never)).toThrow(/did you mean "closed"/);
    expect(() => Object.assign(curve.points[0].position, { x: 1 })).toThrow(TypeError);
    expect(curve).toEqual(curve3d.create({ points: [at()] }));
  });
});

describe('degenerate curves', () => {
  const answersOf = (module, curve) => [
    () => module.sample(curve, 0, 0.5),
    () => module.sampleBaked(curve, 1, true),
    () => module.sampleBakedWithRotation(curve, 0),
    () => module.getClosestPoint(curve, at(1, 2, 3)),
    () => module.getClosestOffset(curve, at(1, 2, 3)),
  ];

  test.each([curve2d, curve3d])('an empty one has no length and no points, and says why it cannot be sampled', (module) => {
    const curve = module.create({ closed: true });
    expect([module.getBakedLength(curve), module.getBakedPoints(curve), module.tessellate(curve)]).toEqual([0, [], []]);
    for (const ask of answersOf(module, curve)) expect(ask).toThrow(/the curve has no points/);
  });

  test.each([curve2d, curve3d])('one point, however often repeated, gives finite answers', (module) => {
    for (const points of [[at(1, 1)], [at(1, 1), at(1, 1), at(1, 1)]]) {
      for (const curve of [
        module.create({ points }),
        module.create({ points, closed: true }),
        module.throughPoints(points, { closed: true }),
      ]) {
        expect(module.getBakedLength(curve)).toBe(0);
        expectFinite(answersOf(module, curve).map((ask) => ask()));
      }
    }
  });

  test('a repeated point leaves lengths, offsets and tangents sound', () => {
    const curve = curve2d.create({
      points: [
        [0, 0],
        [0, 0],
        [30, 40],
      ],
    });
    expectNear([curve2d.getBakedLength(curve), curve2d.getClosestOffset(curve, [15, 20])], [50, 25]);
    for (const offset of range(-1, 52)) expectNear(curve2d.sampleBakedWithRotation(curve, offset, true).x, vec2.create(0.6, 0.8));
  });

  test('a loop whose ends meet has its length', () => {
    const curve = curve2d.create({ points: [{ position: [0, 0], in: [-9, 9], out: [9, 9] }], closed: true });
    expect(curve2d.getBakedLength(curve)).toBeGreaterThan(2 * 6.75);
  });

  test('a curve that doubles back keeps its up vector', () => {
    const curve = curve3d.create({ points: [at(), at(5), at()] });
    for (const up of curve3d.getBakedUpVectors(curve)) expectNear(up, vec3.UP);
  });
});

describe('baking', () => {
  test('halves spans as Godot 4 does', () => {
    const curve = curve3d.create({ points: [at(), at(0, 50)] });
    expect(curve3d.getBakedPoints(curve)).toHaveLength(369);
    expect(curve3d.tessellateEvenLength(curve, 10)).toEqual(curve3d.getBakedPoints(curve));
    expectNear(curve3d.getBakedLength(curve), 50);
  });

  test('keeps corners, also under cubic sampling', () => {
    const points = [at(), at(100), at(100, 100), at(100, 100, 100), at(100, 0, 100)];
    const curve = curve3d.create({ points });
    expectNear(
      range(0, 401, 100).map((offset) => curve3d.sampleBaked(curve, offset, true)),
      points,
    );
    expectNear(curve3d.sampleBaked(curve, 99.9999, true), at(99.9999));
  });

  test('puts points at most an interval apart, and samples at the distance asked for', () => {
    forAll(
      [curves],
      (curve) => {
        const points = curve3d.getBakedPoints(curve);
        let offset = 0;
        for (let i = 1; i < points.length; i++) {
          expect(vec3.distanceTo(points[i - 1], points[i])).toBeLessThanOrEqual(1);
          offset += vec3.distanceTo(points[i - 1], points[i]);
          expectNear(curve3d.sampleBaked(curve, offset, true), points[i]);
        }
      },
      15,
    );
  });

  test('cubic sampling lies nearer to a circle than linear', () => {
    const circle = curve2d.throughPoints(
      range(64).map((i) => vec2.fromAngle((i * Math.PI) / 32)),
      { closed: true },
    );
    const worst = (cubic) =>
      Math.max(...range(0, 6, 0.01).map((offset) => Math.abs(vec2.length(curve2d.sampleBaked(circle, offset, cubic)) - 1)));
    expect(worst(true)).toBeLessThan(worst(false) / 50);
  });

  test('a curve is as long backwards', () => {
    forAll(
      [curves],
      (curve) => {
        const points = curve.points.map((point) => ({ ...point, in: point.out, out: point.in })).reverse();
        expectNear(
          curve3d.getBakedLength(curve3d.create({ points, closed: curve.closed, bakeInterval: 1 })),
          curve3d.getBakedLength(curve),
          1e-6,
        );
      },
      20,
    );
  });

  test('the indexed closest point is that of a scan, and its offset leads back to it', () => {
    forAll(
      [curves, vectors3],
      (curve, point) => {
        const points = curve3d.getBakedPoints(curve);
        const gaps = points
          .slice(1)
          .map((end, i) => vec3.distanceTo(point, geometry3d.getClosestPointToSegment(point, points[i], end)));
        const closest = curve3d.getClosestPoint(curve, point);
        expectNear(vec3.distanceTo(point, closest), Math.min(...gaps));
        expectNear(curve3d.sampleBaked(curve, curve3d.getClosestOffset(curve, point)), closest);
      },
      40,
    );
  });
});

describe('frames', () => {
  test('the first up vector is +Y made perpendicular, or +X on a vertical start', () => {
    expectNear(curve3d.sampleBakedUpVector(curve3d.create({ points: [at(), at(0, 50)] }), 9), vec3.RIGHT);
    expectNear(
      curve3d.sampleBakedUpVector(curve3d.create({ points: [at(), at(0, 0.1, 1)] }), 0),
      at(0, 0.995037, -0.099504),
      1e-6,
    );
  });

  test('a closed curve has no twist at its seam, nor anywhere else', () => {
    const curve = curve3d.throughPoints(RING, { closed: true });
    const length = curve3d.getBakedLength(curve);
    for (const offset of range(0, length, 0.01)) {
      const before = rotationAt(curve, (offset + length - 0.001) % length);
      expect(quat.angleTo(before, rotationAt(curve, offset + 0.001))).toBeLessThan(degToRad(1));
    }
  });

  test('the up vector goes over the top of a vertical loop without a flip', () => {
    const circle = range(32).map((i) => vec3.rotated(at(0, -5), vec3.BACK, (i * Math.PI) / 16));
    const curve = curve3d.throughPoints(circle, { closed: true });
    curve3d.getBakedPoints(curve).forEach((point, i, all) => {
      if (i % 20 === 0 || i === all.length - 1)
        expectNear(curve3d.getBakedUpVectors(curve)[i], vec3.directionTo(point, at()), 0.01);
    });
  });

  test('several turns of tilt on a short segment are all kept', () => {
    const points = [
      { position: at(), out: at(0.05) },
      { position: at(0.15), in: at(-0.05), tilt: 20 },
    ];
    const curve = curve3d.create({ points });
    expectNear(curve3d.getBakedTilts(curve).at(-1), 20);
    forAll([ratios], (ratio) => {
      expectNear(curve3d.sampleBakedUpVector(curve, 0.15 * ratio, true), vec3.rotated(vec3.UP, vec3.RIGHT, 20 * ratio), 1e-3);
    });
  });

  test('without up vectors, frames stay upright', () => {
    const curve = curve3d.throughPoints(RING, { upVectorEnabled: false });
    expect([curve3d.getBakedUpVectors(curve), curve3d.sampleBakedUpVector(curve, 20)]).toEqual([[], vec3.UP]);
    expectNear(curve3d.sampleBakedWithRotation(curve, 20).basis.x.y, 0, 1e-3);
  });

  test('posture correction keeps the angles that its mode allows, and the origin', () => {
    const turnedBy = (x, y, z) => transform3d.create(basis.fromEuler(at(x, y, z)), at(1, 2, 3));
    const wanted = { none: [0, 0, 0], y: [0, 2, 0], xy: [0.5, 2, 0], xyz: [0.5, 2, -1], oriented: [0.5, 2, 0] };
    for (const mode in wanted) expectNear(correctPosture(turnedBy(0.5, 2, -1), mode), turnedBy(...wanted[mode]));
  });
});

test('a smooth curve passes through its points without a kink', () => {
  forAll([fc.uniqueArray(vectors3, { minLength: 2, selector: (point) => point.x }), fc.boolean()], (positions, closed) => {
    const curve = curve3d.throughPoints(positions, { closed });
    expect(curve.points.map((point) => point.position)).toEqual(positions);
    for (const point of curve.points) expectNear(vec3.normalized(point.in), vec3.negate(vec3.normalized(point.out)));
  });
});
