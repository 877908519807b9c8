import { invalidArgument } from '../../errors.ts';

/** Anything nested deeper is taken to hold itself. */
const MAX_DEPTH = 32;
const PRIMITIVES = ['undefined', 'boolean', 'number', 'string'];

function isNumberArray(value: unknown): value is Float64Array {
  return (
    ArrayBuffer.isView(value) && !(value instanceof DataView || value instanceof BigInt64Array || value instanceof BigUint64Array)
  );
}

/**
 * A deep copy of a user's value, which is refused now if a snapshot could not hold it later. An instance gives its own fields.
 */
export function copyPlainData(name: string, value: unknown, depth = 0): unknown {
  if (value === null || PRIMITIVES.includes(typeof value)) return value;
  if (depth === MAX_DEPTH) throw invalidArgument(name, `plain data with no cycle, at most ${MAX_DEPTH} deep`, value);
  const copy = (item: unknown): unknown => copyPlainData(name, item, depth + 1);
  if (Array.isArray(value)) return Array.from(value, copy);
  if (isNumberArray(value)) return value.slice();
  if (value instanceof Set) return new Set(Array.from(value, copy));
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [copy(key), copy(item)]));
  if (Object.prototype.toString.call(value) !== '[object Object]') throw invalidArgument(name, 'plain data', value);
  return Object.fromEntries(Object.entries(value as object).map(([key, item]) => [key, copy(item)]));
}
