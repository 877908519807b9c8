import fc from 'fast-check';
import { expect, test } from 'vitest';
import { geometry3d, plane, vec3 } from '../../src/math/index.ts';
import { between, directions, expectNear, forAll, vectors3 } from '../support/arbitraries.ts';

const at = vec3.create;

test('the closest pair of two segments is the true one, also when they are parallel', () => {
  expect(geometry3d.getClosestPointsBetweenSegments(at(), at(4), at(1, 1), at(3, 3))).toEqual([at(1), at(1, 1)]);
  expect(vec3.distanceTo(...geometry3d.getClosestPointsBetweenSegments(at(), at(4), at(1, 2), at(9, 2)))).toBe(2);
});

test('the gap between two segments is symmetric, and no other pair of their points is closer', () => {
  forAll([vectors3, vectors3, vectors3, vectors3, between(0, 1), between(0, 1)], (a, b, c, d, s, t) => {
    const gap = vec3.distanceTo(...geometry3d.getClosestPointsBetweenSegments(a, b, c, d));
    expectNear(vec3.distanceTo(...geometry3d.getClosestPointsBetweenSegments(d, c, a, b)), gap, 1e-6);
    expect(gap).toBeLessThanOrEqual(vec3.distanceTo(vec3.lerp(a, b, s), vec3.lerp(c, d, t)) + 1e-9);
  });
});

test('a ray aimed at the edge of a triangle hits it there', () => {
  forAll([vectors3, vectors3, vectors3, vectors3, between(0, 1)], (a, b, c, from, fraction) => {
    fc.pre(Math.abs(vec3.dot(vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a)), vec3.subtract(from, a))) > 10);
    const target = vec3.lerp(b, c, fraction);
    expectNear(geometry3d.rayIntersectsTriangle(from, vec3.directionTo(from, target), a, b, c), target);
    expectNear(geometry3d.segmentIntersectsTriangle(from, target, c, b, a), target);
  });
});

test('a hit at the very start of a ray does not count', () => {
  expect(geometry3d.rayIntersectsTriangle(at(1, 1), vec3.BACK, at(), at(4), at(0, 4))).toBeNull();
});

test('a segment that runs beside a face of a box misses it', () => {
  expect(geometry3d.segmentIntersectsConvex(at(10, 10), at(10), geometry3d.buildBoxPlanes([5, 5, 5]))).toBeNull();
});

test('from inside, a segment misses a sphere and a box, and hits a cylinder at its start', () => {
  expect(geometry3d.segmentIntersectsSphere(at(0.5), at(9), at(), 1)).toBeNull();
  expect(geometry3d.segmentIntersectsConvex(at(0.5), at(9), geometry3d.buildBoxPlanes([1, 1, 1]))).toBeNull();
  expect(geometry3d.segmentIntersectsCylinder(at(0.5), at(9), 2, 1)?.[0]).toEqual(at(0.5));
});

test('a cylinder is hit where a prism of many sides is', () => {
  const prism = geometry3d.buildCylinderPlanes(3, 8, 1000);
  forAll([directions, directions], (outside, inside) => {
    const from = vec3.multiply(outside, 10);
    const [point] = geometry3d.segmentIntersectsConvex(from, inside, prism);
    expectNear(geometry3d.segmentIntersectsCylinder(from, inside, 8, 3)[0], point, 1e-3);
  });
});

test('the parts of a polygon on the two sides of a plane make up its area', () => {
  const square = [at(-5, -5), at(5, -5), at(5, 5), at(-5, 5)];
  const areaOf = (ring) => ring.reduce((area, point, i) => area + vec3.cross(ring.at(i - 1), point).z / 2, 0);
  forAll([directions, between(-6, 6)], (normal, d) => {
    fc.pre(Math.abs(normal.z) < 0.99);
    const sides = [plane.create(normal, d), plane.create(vec3.negate(normal), -d)];
    expectNear(areaOf(geometry3d.clipPolygon(square, sides[0])) + areaOf(geometry3d.clipPolygon(square, sides[1])), 100);
  });
});

test('plane builders refuse counts and axes that make no shape', () => {
  expect(() => geometry3d.buildCylinderPlanes(1, 1, 0)).toThrow(/sides must be/);
  expect(() => geometry3d.buildCapsulePlanes(1, 1, 4, 2, 3)).toThrow(/axis must be/);
});
