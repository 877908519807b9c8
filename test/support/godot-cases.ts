// Reads the answers recorded from Godot, turns their arrays into Wayfolk's objects and back, and compares within each tolerance.
import { describe, expect, test } from 'vitest';
import { curve2d, curve3d } from '../../src/math/index.ts';
import { readSharedJson } from './shared.ts';

const NON_FINITE = { inf: Infinity, '-inf': -Infinity, nan: Number.NaN };

export const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

export const toVector = ([x, y, z]: number[]) => (z === undefined ? { x, y } : { x, y, z });
export const toQuaternion = ([x, y, z, w]: number[]) => ({ x, y, z, w });
export const toPlane = ([x, y, z, d]: number[]) => ({ normal: { x, y, z }, d });
export const toBasis = ([x, y, z]: number[][]) => ({ x: toVector(x), y: toVector(y), z: toVector(z) });
export const toTransform2D = ([x, y, origin]: number[][]) => ({ x: toVector(x), y: toVector(y), origin: toVector(origin) });
export const toTransform3D = (columns: number[][]) => ({ basis: toBasis(columns), origin: toVector(columns[3]) });

export function toCurve(dimensions: number, recorded) {
  const module = dimensions === 2 ? curve2d : curve3d;
  const curve = module.create({ bakeInterval: recorded.bake_interval });
  recorded.points.forEach(([position, inHandle, outHandle, tilt], index) => {
    module.addPoint(curve, position, inHandle, outHandle);
    if (tilt !== undefined) curve3d.setPointTilt(curve, index, tilt);
  });
  return curve;
}

/** Any result in the form in which it was recorded. */
function toRecorded(value) {
  if (Array.isArray(value)) return value.map(toRecorded);
  if (typeof value !== 'object' || value === null) return value;
  if ('normal' in value) return [...toRecorded(value.normal), value.d];
  if ('basis' in value) return [...toRecorded(value.basis), toRecorded(value.origin)];
  if (!('x' in value)) return value;
  return ['x', 'y', 'z', 'w', 'origin'].filter((key) => key in value).map((key) => toRecorded(value[key]));
}

const revive = (value) => (Array.isArray(value) ? value.map(revive) : typeof value === 'string' ? NON_FINITE[value] : value);

function matches(got, wanted, tolerance: number): boolean {
  if (typeof wanted === 'number')
    return Object.is(got, wanted) || (typeof got === 'number' && Math.abs(got - wanted) <= tolerance);
  if (Array.isArray(wanted)) return got?.length === wanted.length && wanted.every((item, i) => matches(got[i], item, tolerance));
  if (typeof wanted !== 'object' || wanted === null) return got === wanted;
  const compared = Object.keys(wanted).filter((key) => key !== 'example');
  return compared.every((key) => matches(got?.[key], wanted[key], key.endsWith('_count') ? 0 : tolerance));
}

/**
 * One test for each function in a file. `answer` gets the class, if the file has several, the name in camelCase and the
 * arguments.
 */
export function testRecordedCases(file: string, answer: (owner: string, name: string, args) => unknown) {
  const cases = readSharedJson(`reference/godot/${file}`);
  describe(file, () => {
    test.each([...new Set<string>(cases.map(({ fn }) => fn))])('%s gives every recorded answer', (fn) => {
      const [name, owner = ''] = fn.split('.').reverse();
      const misses = cases
        .filter((recorded) => recorded.fn === fn)
        .map((recorded) => ({ ...recorded, got: toRecorded(answer(owner, camelCase(name), revive(recorded.args))) }))
        .filter(({ got, result, tolerance }) => !matches(got, revive(result), tolerance));
      expect(misses.map((miss) => JSON.stringify(miss))).toEqual([]);
    });
  });
}
