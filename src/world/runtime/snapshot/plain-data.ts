// What a snapshot can hold, and the tags that it is written under. The numbers are part of the format.

export const Tag = {
  undefined: 0,
  null: 1,
  false: 2,
  true: 3,
  integer: 4,
  double: 5,
  string: 6,
  array: 7,
  object: 8,
  map: 9,
  set: 10,
  repeat: 11,
  /** Plus the array's place in TYPED_ARRAYS. */
  typedArray: 16,
} as const;

export const TYPED_ARRAYS = [
  Uint8Array,
  Int8Array,
  Uint16Array,
  Int16Array,
  Uint32Array,
  Int32Array,
  Float32Array,
  Float64Array,
  Uint8ClampedArray,
] as const;

/** Whether two pieces of plain data hold the same values in the same order. They must be free of cycles. */
export function isSameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a.constructor !== b.constructor) return false;
  const [left, right] = [itemsOf(a), itemsOf(b)];
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (!isSameData(left[i], right[i])) return false;
  return true;
}

function itemsOf(value: object): ArrayLike<unknown> {
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return value as ArrayLike<unknown>;
  return value instanceof Map || value instanceof Set ? [...value] : Object.entries(value);
}
