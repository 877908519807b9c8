import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { geometry2d, vec2 } from '../../src/math/index.ts';
import { between, expectNear, forAll, gridPoints, stars, vectors2 } from '../support/arbitraries.ts';

const at = vec2.create;
const box = (x: number, y: number, size: number) => [at(x, y), at(x + size, y), at(x + size, y + size), at(x, y + size)];
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);
const areaOf = (rings) => sum(rings.map(geometry2d.getSignedArea));
const lengthOf = (lines) => sum(lines.flatMap((line) => line.slice(1).map((point, i) => vec2.distanceTo(line[i], point))));
const trianglesOf = (indices: number[], points) =>
  Array.from({ length: indices.length / 3 }, (_, i) => indices.slice(3 * i, 3 * i + 3).map((index) => points[index]));

function crossInEveryOrder(a, b, c, d) {
  const orders = [
    [a, b, c, d],
    [b, a, c, d],
    [a, b, d, c],
    [b, a, d, c],
  ];
  return orders.flatMap(([p, q, r, s]) => [
    geometry2d.segmentIntersectsSegment(p, q, r, s),
    geometry2d.segmentIntersectsSegment(r, s, p, q),
  ]);
}

describe('segments', () => {
  test('a touch is found in all eight orders of the arguments', () => {
    expect(crossInEveryOrder(at(300, 70), at(293, 75), at(300, 110), at(300, 20))).toEqual(Array(8).fill(at(300, 70)));
  });

  test('a crossing is the same to the last bit in every order', () => {
    forAll([vectors2, vectors2, vectors2, vectors2], (a, b, c, d) => {
      const [first, ...others] = crossInEveryOrder(a, b, c, d);
      expect(others).toEqual(Array(7).fill(first));
    });
  });

  test('a segment that ends on another meets it, whatever the rounding', () => {
    forAll([vectors2, vectors2, vectors2, between(0, 1)], (a, b, c, fraction) => {
      fc.pre(Math.abs(geometry2d.getSignedArea([a, b, c])) > 0.1);
      const end = vec2.lerp(a, b, fraction);
      expectNear(geometry2d.segmentIntersectsSegment(a, b, c, end), end);
    });
  });

  test('collinear segments never intersect, and very short ones do', () => {
    expect(geometry2d.segmentIntersectsSegment(at(0, 0), at(4, 4), at(1, 1), at(6, 6))).toBeNull();
    expectNear(geometry2d.segmentIntersectsSegment(at(0, 0), at(2e-6, 2e-6), at(0, 2e-6), at(2e-6, 0)), at(1e-6, 1e-6), 1e-18);
  });

  test('no end of either segment is closer to the other than their closest pair', () => {
    forAll(
      [gridPoints(4, 4)],
      ([a, b, c, d]) => {
        const gaps = [
          [a, c, d],
          [b, c, d],
          [c, a, b],
          [d, a, b],
        ].map(([p, from, to]) => vec2.distanceTo(p, geometry2d.getClosestPointToSegment(p, from, to)));
        const wanted = geometry2d.segmentIntersectsSegment(a, b, c, d) ? 0 : Math.min(...gaps);
        expectNear(vec2.distanceTo(...geometry2d.getClosestPointsBetweenSegments(a, b, c, d)), wanted);
      },
      500,
    );
  });

  test('a segment that starts inside a circle hits where it leaves, and one of no length never', () => {
    expect(geometry2d.segmentIntersectsCircle(at(0, 0), at(4, 0), at(0, 0), 1)).toBe(0.25);
    expect(geometry2d.segmentIntersectsCircle(at(1, 0), at(1, 0), at(0, 0), 1)).toBe(-1);
  });
});

describe('polygons', () => {
  test('every corner and edge counts as inside, with points written either way', () => {
    for (const point of [...box(0, 0, 10), [5, 10], [10, 5]])
      expect(geometry2d.isPointInPolygon(point, box(0, 0, 10))).toBe(true);
    expect(
      geometry2d.isPointInPolygon(
        [1, 1],
        [
          [0, 0],
          [4, 0],
          [0, 4],
        ],
      ),
    ).toBe(true);
  });

  test('a hull holds every point and turns one way only', () => {
    forAll([gridPoints(3, 20)], (points) => {
      const hull = geometry2d.convexHull(points);
      fc.pre(hull.length > 3);
      expect(points.filter((point) => !geometry2d.isPointInPolygon(point, hull))).toEqual([]);
      for (let i = 2; i < hull.length; i++) expect(geometry2d.getSignedArea(hull.slice(i - 2, i + 1))).toBeGreaterThan(0);
    });
  });

  test('a bad point is refused by name', () => {
    expect(() =>
      geometry2d.mergePolygons(box(0, 0, 1), [
        [0, 0],
        [1, Number.NaN],
      ]),
    ).toThrow(/^b\[1\] must be/);
    expect(() => geometry2d.offsetPolygon(box(0, 0, 1), 1, 1 as never)).toThrow(/joinType must be one of "square"/);
  });
});

describe('triangulation', () => {
  test('keeps the area of a polygon of either winding, in triangles of positive area', () => {
    forAll([stars, fc.boolean()], (star, isReversed) => {
      const polygon = isReversed ? star.toReversed() : star;
      const triangles = trianglesOf(geometry2d.triangulatePolygon(polygon), polygon);
      expect(triangles).toHaveLength(star.length - 2);
      expect(triangles.filter(geometry2d.isPolygonClockwise)).toEqual([]);
      expectNear(areaOf(triangles), areaOf([star]));
    });
  });

  test('fills an outline that repeats or touches itself as the booleans do', () => {
    forAll(
      [gridPoints(3, 9)],
      (polygon) => {
        const triangles = trianglesOf(geometry2d.triangulatePolygon(polygon), polygon);
        fc.pre(triangles.length > 0);
        expectNear(areaOf(triangles), areaOf(geometry2d.mergePolygons(polygon, [])), 1e-6);
      },
      300,
    );
  });

  test.each([
    ['a closing point', [...box(0, 0, 4), at(0, 0)], 16],
    ['a cut to a hole', [...box(0, 0, 4), at(0, 0), ...box(1, 1, 1).reverse().slice(3), ...box(1, 1, 1).reverse()], 15],
    ['a corner on an edge', [at(0, 0), at(4, 0), at(4, 4), at(2, 0), at(0, 4)], 8],
    ['a crossing, with nothing', [at(0, 0), at(4, 4), at(4, 0), at(0, 4)], 0],
  ])('copes with %s', (_, polygon, area) => {
    expect(areaOf(trianglesOf(geometry2d.triangulatePolygon(polygon), polygon))).toBe(area);
  });

  test("Delaunay's triangles cover the hull", () => {
    forAll([gridPoints(0, 25)], (points) => {
      expectNear(areaOf(trianglesOf(geometry2d.triangulateDelaunay(points), points)), areaOf([geometry2d.convexHull(points)]));
    });
  });
});

describe('booleans', () => {
  const polygons = fc.oneof(stars, gridPoints(0, 7));

  test('share out the area of two polygons, in either order', () => {
    forAll(
      [polygons, polygons],
      (a, b) => {
        const both = areaOf(geometry2d.intersectPolygons(a, b));
        const onlyA = areaOf(geometry2d.clipPolygons(a, b));
        const onlyB = areaOf(geometry2d.clipPolygons(b, a));
        expectNear(onlyA + both, areaOf(geometry2d.mergePolygons(a, [])), 1e-4);
        expectNear(areaOf(geometry2d.mergePolygons(b, a)), onlyA + both + onlyB, 1e-4);
        expectNear(areaOf(geometry2d.excludePolygons(a, b)), onlyA + onlyB, 1e-4);
      },
      300,
    );
  });

  test('keep their area when two polygons with common edges are turned', () => {
    const turn = (ring, angle: number) => ring.map(([x, y]) => vec2.rotated(at(x, y), angle));
    const pairs = (digits: string) => digits.split(' ').map((pair) => [...pair].map(Number));
    const [a, b] = [pairs('11 10 31 52 53 45 15'), pairs('40 45 25 05 14 03')];
    expectNear(areaOf(geometry2d.excludePolygons(turn(a, 0.348561545368284), turn(b, 0.348561545368284))), 6.55, 1e-6);
    forAll(
      [gridPoints(3, 7), gridPoints(3, 7), between(0, 6)],
      (first, second, angle) => {
        const turned = [first, second].map((ring) => ring.map((point) => vec2.rotated(point, angle)));
        const wanted = areaOf(geometry2d.excludePolygons(first, second));
        expectNear(areaOf(geometry2d.excludePolygons(turned[0], turned[1])), wanted, 1e-4);
      },
      300,
    );
  });

  test('give each of two parts that touch at points an outline, and a hole that touches its outline a ring', () => {
    const areas = (rings) => rings.map(geometry2d.getSignedArea).sort((a, b) => a - b);
    expect(areas(geometry2d.mergePolygons(box(0, 0, 1), box(1, 1, 1)))).toEqual([1, 1]);
    expect(areas(geometry2d.excludePolygons(box(0, 0, 2), box(1, 1, 2)))).toEqual([3, 3]);
    expect(areas(geometry2d.clipPolygons(box(0, 0, 4), [at(0, 2), at(2, 1), at(2, 3)]))).toEqual([-2, 16]);
  });

  test('leave no sliver between turned rooms that share a wall', () => {
    for (let angle = 0.1; angle < 6; angle += 0.3) {
      const [hall, room] = [box(0, 0, 7), box(7, 2, 3)].map((ring) => ring.map((point) => vec2.rotated(point, angle)));
      expect(geometry2d.intersectPolygons(hall, room)).toEqual([]);
      expect(geometry2d.mergePolygons(hall, room).map((ring) => ring.length)).toEqual([8]);
    }
  });

  test('share out the length of a polyline', () => {
    forAll(
      [fc.oneof(gridPoints(0, 6), fc.array(vectors2)), polygons],
      (line, polygon) => {
        const parts = [
          ...geometry2d.clipPolylineWithPolygon(line, polygon),
          ...geometry2d.intersectPolylineWithPolygon(line, polygon),
        ];
        expectNear(lengthOf(parts), lengthOf([line]), 1e-4);
      },
      300,
    );
  });

  test.each([
    [0, 1e-6],
    [5_000_000, 0.5],
    [-1e11, 1e10],
  ])('keep their digits at %d with a size of %d', (origin, size) => {
    const both = geometry2d.intersectPolygons(box(origin, origin, 2 * size), box(origin + size, origin + size, 2 * size));
    expectNear(areaOf(both) / size ** 2, 1);
  });

  test('give decimal corners back exactly', () => {
    const triangle = [at(0.1, 0.3), at(7.7, 0.3), at(0.1, 2.9)];
    expect(geometry2d.mergePolygons(triangle, [])[0]).toEqual(expect.arrayContaining(triangle));
  });
});

describe('offsets', () => {
  test("a square has Godot's number of corners under each join, and vanishes when shrunk enough", () => {
    const joins = ['miter', 'square', 'round'] as const;
    expect(joins.map((join) => geometry2d.offsetPolygon(box(0, 0, 10), 1, join)[0].length)).toEqual([4, 8, 12]);
    expect(geometry2d.offsetPolygon(box(0, 0, 10), -5)).toEqual([]);
  });

  test('a polygon stays as it is under an offset of zero, and a lone point grows into a square or a disc', () => {
    expect(areaOf(geometry2d.offsetPolygon(box(0, 0, 10), 0, 'round'))).toBe(100);
    expect(areaOf(geometry2d.offsetPolyline([at(3, 3), at(3, 3)], 2))).toBe(16);
    expectNear(areaOf(geometry2d.offsetPolyline([at(3, 3)], 1, 'round', 'round', 1e-5)), Math.PI, 1e-3);
  });

  test('a polygon keeps its winding', () => {
    expect(areaOf(geometry2d.offsetPolygon(box(0, 0, 10).reverse(), 1, 'miter'))).toBe(-144);
  });

  test("a convex polygon grows by Steiner's formula", () => {
    forAll(
      [stars, between(0.01, 5)],
      (star, delta) => {
        const hull = geometry2d.convexHull(star);
        const wanted = areaOf([hull]) + lengthOf([hull]) * delta + Math.PI * delta ** 2;
        expectNear(areaOf(geometry2d.offsetPolygon(hull, delta, 'round', 1e-4)), wanted, 0.005);
      },
      30,
    );
  });

  test('a polyline is widened alike for either sign, and not at all by zero', () => {
    const line = [at(0, 0), at(10, 0)];
    expect(areaOf(geometry2d.offsetPolyline(line, -1, 'square', 'butt'))).toBe(20);
    expect(geometry2d.offsetPolyline(line, 0)).toEqual([]);
  });

  test('any polyline lies within its outline, under every join and end', () => {
    const joins = fc.constantFrom('square', 'round', 'miter');
    forAll(
      [gridPoints(1, 6), between(0.01, 2), joins, fc.constantFrom('joined', 'square', 'round')],
      (line, delta, join, end) => {
        const rings = geometry2d.offsetPolyline(line, delta, join, end);
        for (const point of line) expect(rings.filter((ring) => geometry2d.isPointInPolygon(point, ring)).length % 2).toBe(1);
      },
      300,
    );
  });
});

test('an atlas of equal squares is a square, and one of nothing is empty', () => {
  expect(geometry2d.makeAtlas(Array(16).fill([8, 8])).size).toEqual(at(32, 32));
  expect(geometry2d.makeAtlas([])).toEqual({ points: [], size: at(0, 0) });
});
