// Random values for property tests, and how to compare the results.
import fc from 'fast-check';
import { expect } from 'vitest';
import { basis, quat, transform3d, vec2, vec3 } from '../../src/math/index.ts';

/** Checks a property on the same inputs in every run. */
export function forAll<Values extends [unknown, ...unknown[]]>(
  arbitraries: { [Index in keyof Values]: fc.Arbitrary<Values[Index]> },
  check: (...values: Values) => void,
  numRuns = 100,
) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void check(...values)),
    { seed: 3, numRuns },
  );
}

const numbersOf = (value): number[] => (typeof value === 'number' ? [value] : Object.values(value).flatMap(numbersOf));

/** Numbers, vectors, matrices or lists of them that agree in every number. */
export function expectNear(got, wanted, tolerance = 1e-9) {
  const [a, b] = [numbersOf(got), numbersOf(wanted)];
  if (a.length !== b.length || !a.every((value, i) => Math.abs(value - b[i]) <= tolerance)) expect(got).toEqual(wanted);
}

export function expectFinite(value) {
  expect(numbersOf(value).filter((number) => !Number.isFinite(number))).toEqual([]);
}

/** In thousandths, which spreads evenly where `fc.double` would crowd round zero. */
export const between = (min: number, max: number) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);

export const angles = between(-7, 7);
export const vectors2 = fc.tuple(between(-20, 20), between(-20, 20)).map(([x, y]) => vec2.create(x, y));
export const vectors3 = fc.tuple(between(-20, 20), between(-20, 20), between(-20, 20)).map(([x, y, z]) => vec3.create(x, y, z));
export const directions = vectors3.filter((v) => vec3.length(v) > 0.01).map((v) => vec3.normalized(v));
export const rotations = fc.tuple(directions, angles).map(([axis, angle]) => quat.fromAxisAngle(axis, angle));
export const scales = fc.tuple(between(0.25, 4), between(0.25, 4), between(0.25, 4)).map(([x, y, z]) => vec3.create(x, y, z));
export const transforms = fc
  .tuple(rotations, scales, vectors3)
  .map(([rotation, scale, origin]) => transform3d.scaledLocal(transform3d.create(basis.fromQuaternion(rotation), origin), scale));

/** Simple polygons of positive area, mostly concave. */
export const stars = fc
  .tuple(fc.array(between(1, 20), { minLength: 3, maxLength: 14 }), vectors2, angles)
  .map(([radii, center, turn]) =>
    radii.map((radius, i) => vec2.addScaled(center, vec2.fromAngle(turn + (2 * Math.PI * i) / radii.length), radius)),
  );

/** Points on a small grid, which repeat, line up and overlap all the time. */
export const gridPoints = (minLength: number, maxLength: number) =>
  fc.array(
    fc.tuple(fc.nat(5), fc.nat(5)).map(([x, y]) => vec2.create(x, y)),
    { minLength, maxLength },
  );
