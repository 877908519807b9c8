import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as math from '../../src/math/index.ts';
import { angles, between, expectNear, forAll } from '../support/arbitraries.ts';

const { PI } = Math;
const numbers = between(-100, 100);

describe('smoothstep', () => {
  test('is a step when its edges are equal', () => {
    expect([4, 5, 6].map((value) => math.smoothstep(5, 5, value))).toEqual([0, 0, 1]);
    expect([4, 5, 6].map((value) => math.smoothstep(5.000001, 5, value))).toEqual([1, 1, 0]);
  });

  test('mirrors when its edges are reversed', () => {
    forAll([numbers, numbers, numbers], (from, to, value) => {
      fc.pre(!math.isEqualApprox(from, to));
      expectNear(math.smoothstep(to, from, value), 1 - math.smoothstep(from, to, value));
    });
  });
});

describe('snapping', () => {
  test('lands on the nearest double to the decimal result, from any offset', () => {
    const offsets = fc.oneof(fc.constantFrom(0, -99999), fc.integer({ min: -99999, max: 99999 }));
    const counts = fc.integer({ min: -1e6, max: 1e6 });
    forAll(
      [offsets, fc.integer({ min: 1, max: 99 }), fc.nat(7), counts, between(-0.4, 0.4)],
      (offset, digits, places, count, miss) => {
        const step = Number(`${digits}e-${places}`);
        const wanted = Number(`${offset * 10 ** places + count * digits}e-${places}`);
        expect(math.snapScalar(offset, step, wanted + miss * step)).toBe(wanted);
      },
      1000,
    );
  });

  test('gives 0.3 for a tenth, takes halves upward and leaves the value alone for a step of 0', () => {
    expect([math.snapped(0.31, 0.1), math.snapScalar(-99999, 0.1, 0.31), math.snapScalar(0.05, 0.1, 0.33)]).toEqual([
      0.3, 0.3, 0.35,
    ]);
    expect([math.snapped(-2.5, 1), math.snapped(1.234, 0)]).toEqual([-2, 1.234]);
  });

  test('with a separation, finds the edges of cells', () => {
    expect([1, 9, 13, -1.5].map((target) => math.snapScalarSeparation(0, 10, target, 2))).toEqual([0, 10, 12, 0]);
  });
});

describe('angles', () => {
  test.each([
    [-2, 1, 2.5, 0.5],
    [-2, PI, PI, -PI],
    [1, PI, 20, PI],
    [0, 0, -1.5, -1.5],
    [3, PI, -PI, 0],
  ])('rotateToward(%d, %d, %d) is %d', (from, to, delta, wanted) => {
    expectNear(math.rotateToward(from, to, delta), wanted);
  });

  test('blends end on the direction of their target, at most half a turn away', () => {
    forAll([angles, angles, angles, angles], (from, to, pre, post) => {
      expect(Math.abs(math.lerpAngle(from, to, 1) - from)).toBeLessThanOrEqual(PI);
      expectNear(math.angleDifference(math.cubicInterpolateAngle(from, to, pre, post, 1), to), 0);
      expectNear(math.angleDifference(math.cubicInterpolateAngleInTime(from, to, pre, post, 1, 2, -1, 5), to), 0);
    });
  });
});

test('conversions undo each other', () => {
  forAll([numbers, numbers, between(-2, 2)], (from, to, weight) => {
    fc.pre(from !== to);
    expectNear(math.inverseLerp(from, to, math.lerp(from, to, weight)), weight);
    expectNear(math.linearToDb(math.dbToLinear(from)), from);
    expectNear(math.radToDeg(math.degToRad(from)), from);
  });
});

test('a spline in time with even keys is the uniform spline', () => {
  forAll([numbers, numbers, numbers, numbers, between(0, 1)], (...args) => {
    expectNear(math.cubicInterpolateInTime(...args, 1, -1, 2), math.cubicInterpolate(...args));
  });
});

test("a Bézier curve's derivative is its slope", () => {
  forAll([numbers, numbers, numbers, numbers, between(0, 1)], (a, b, c, d, t) => {
    const rise = math.bezierInterpolate(a, b, c, d, t + 1e-6) - math.bezierInterpolate(a, b, c, d, t - 1e-6);
    expectNear(math.bezierDerivative(a, b, c, d, t), rise / 2e-6, 1e-5);
  });
});

test('where Godot 3 and 4 differ, the answers are those of 4', () => {
  expect([math.moveToward(5, 5, -1), math.wrapf(9.99999, 0, 10)]).toEqual([5, 0]);
  expect([math.portable.asin(2), math.portable.acos(-2)]).toEqual([PI / 2, PI]);
});

test('pingpong bounces between its ends, and fract is never negative', () => {
  expect([-1, 0, 2, 3, 4, 6].map((value) => math.pingpong(value, 3))).toEqual([1, 0, 2, 3, 2, 0]);
  expect(math.fract(-0.25)).toBe(0.75);
});

test('a binary search finds the place before or after equal items', () => {
  expect([math.bsearch([1, 2, 2, 3], 2), math.bsearch([1, 2, 2, 3], 2, false), math.bsearch([], 2)]).toEqual([1, 3, 0]);
  expect(math.bsearchCustom([9, 5, 1], 4, (a, b) => a > b)).toBe(2);
});
