import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { basis, degToRad, plane, quat, transform2d, transform3d, vec2, vec3 } from '../../src/math/index.ts';
import {
  angles,
  between,
  directions,
  expectNear,
  forAll,
  rotations,
  scales,
  transforms,
  vectors2,
  vectors3,
} from '../support/arbitraries.ts';

const at = vec3.create;
const weights = between(0, 1);
const bases = transforms.map((transform) => transform.basis);
const transforms2 = fc
  .tuple(angles, scales, between(-1, 1), vectors2)
  .map((parts) => transform2d.fromRotationScaleSkewPosition(...parts));

describe('vectors', () => {
  test.each([
    [at(1), at(0, 3), at(Math.SQRT2, Math.SQRT2)],
    [at(4, 6, 2), at(8, 10, 3), at(5.901942, 8.067587, 2.558308)],
    [at(1, 1, 1), at(2, 2, 2), at(1.5, 1.5, 1.5)],
    [at(), at(1, 1, 1), at(0.5, 0.5, 0.5)],
    [at(1), at(-3), at(-1)],
  ])('slerp blends length as well as direction: %o to %o', (from, to, wanted) => {
    expectNear(vec3.slerp(from, to, 0.5), wanted, 1e-5);
  });

  test('slide and project split a vector, and two bounces restore it', () => {
    forAll([vectors3, directions], (v, normal) => {
      expectNear(vec3.add(vec3.slide(v, normal), vec3.project(v, normal)), v);
      expectNear(vec3.bounce(vec3.bounce(v, normal), normal), v);
    });
  });

  test('the signed angle measures a turn', () => {
    forAll([directions, between(-3, 3)], (axis, angle) => {
      const across = basis.lookingAt(axis).x;
      expectNear(vec3.signedAngleTo(across, vec3.rotated(across, axis, angle), axis), angle);
    });
  });
});

describe('rotations', () => {
  test('survive a trip through a matrix, and through Euler angles in every order', () => {
    forAll(
      [rotations, fc.constantFrom('xyz', 'xzy', 'yxz', 'yzx', 'zxy', 'zyx')],
      (rotation, order) => {
        const matrix = basis.fromQuaternion(rotation);
        expectNear(Math.abs(quat.dot(basis.getRotationQuaternion(matrix), rotation)), 1);
        expectNear(basis.fromEuler(basis.getEuler(matrix, order), order), matrix, 1e-6);
        expectNear(basis.fromEuler(quat.getEuler(rotation, order), order), matrix, 1e-6);
      },
      300,
    );
  });

  test('are recovered at gimbal lock', () => {
    const matrix = basis.fromEuler(at(Math.PI / 2, 0.7, -0.4));
    expectNear(basis.fromEuler(basis.getEuler(matrix)), matrix);
  });

  test('an arc takes one direction to another, even the opposite one', () => {
    forAll([directions, directions], (from, to) => {
      expectNear(quat.xform(quat.fromArc(from, to), from), to, 1e-6);
      expectNear(quat.xform(quat.fromArc(from, vec3.negate(from)), from), vec3.negate(from));
    });
  });

  test('slerp is the same from either end', () => {
    forAll([rotations, rotations, weights], (a, b, weight) => {
      expectNear(Math.abs(quat.dot(quat.slerp(a, b, weight), quat.slerp(b, a, 1 - weight))), 1);
    });
  });
});

describe('transforms', () => {
  test('times their inverse are the identity', () => {
    forAll([transforms, transforms2], (spatial, flat) => {
      expectNear(transform3d.multiply(spatial, transform3d.affineInverse(spatial)), transform3d.IDENTITY);
      expectNear(transform2d.multiply(flat, transform2d.affineInverse(flat)), transform2d.IDENTITY);
    });
  });

  test('that flatten have no inverse', () => {
    expect(() => basis.inverse(basis.fromScale(at(1, 0, 1)))).toThrow(/invertible/);
  });

  test('local moves multiply on the right, and global ones on the left', () => {
    forAll([transforms, directions, angles, vectors3], (transform, axis, angle, offset) => {
      const turn = transform3d.create(basis.fromAxisAngle(axis, angle));
      const shift = transform3d.create(basis.IDENTITY, offset);
      expectNear(transform3d.rotatedLocal(transform, axis, angle), transform3d.multiply(transform, turn));
      expectNear(transform3d.rotated(transform, axis, angle), transform3d.multiply(turn, transform));
      expectNear(transform3d.translatedLocal(transform, offset), transform3d.multiply(transform, shift));
      expectNear(transform3d.translated(transform, offset), transform3d.multiply(shift, transform));
    });
  });

  test('in 2D blend rotation, scale, skew and origin separately', () => {
    const compose = (rotation, x, y, skew, origin) =>
      transform2d.fromRotationScaleSkewPosition(degToRad(rotation), vec2.create(x, y), degToRad(skew), origin);
    const halfway = transform2d.interpolateWith(transform2d.IDENTITY, compose(170, 3.6, 8, 20, at(2.4, 6.8)), 0.5);
    expectNear(halfway, compose(85, 2.3, 4.5, 10, at(1.2, 3.4)));
  });

  test('three planes meet in a point of each', () => {
    forAll([bases, vectors3], ({ x, y, z }, point) => {
      const [a, b, c] = [x, y, z].map((axis) => plane.normalized(plane.create(axis, vec3.dot(axis, point))));
      expectNear(plane.intersect3(a, b, c), point);
    });
  });
});

const WITH_OUT = [
  [vec2, vectors2, ['slerp', 'moveToward', 'lerp'], ['directionTo', 'project', 'reflect']],
  [vec3, vectors3, ['slerp', 'moveToward', 'lerp'], ['cross', 'directionTo', 'slide', 'reflect']],
  [quat, rotations, ['slerp'], ['multiply']],
  [basis, bases, ['slerp'], ['multiply']],
  [transform2d, transforms2, ['interpolateWith'], ['multiply']],
  [transform3d, transforms, ['interpolateWith'], ['multiply']],
] as const;

test('`out` is returned, and may be either operand', () => {
  for (const [module, values, blends, products] of WITH_OUT) {
    forAll(
      [values, values],
      (a, b) => {
        fc.pre(!module.isEqualApprox(b, module.create()));
        for (const [name, ...rest] of [...blends.map((blend) => [blend, 0.25]), ...products.map((product) => [product])]) {
          for (const aliased of [0, 1]) {
            const operands = structuredClone([a, b]);
            expect(module[name](...operands, ...rest, operands[aliased])).toBe(operands[aliased]);
            expectNear(operands[aliased], module[name](a, b, ...rest));
          }
        }
      },
      20,
    );
  }
});
