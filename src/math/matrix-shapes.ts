// V8 gives all literals that start with the same keys one layout. A single `{ x, y, z }` that holds vectors would make every
// vector box its numbers, and so allocate on each write to `out`. Objects that grow from `{}` get layouts of their own.
import type { Transform2D, Vector2 } from './types.ts';

/** Three things, one for each axis, that are not numbers. */
export function perAxis<Value>(x: Value, y: Value, z: Value): { x: Value; y: Value; z: Value } {
  const result = {} as { x: Value; y: Value; z: Value };
  result.x = x;
  result.y = y;
  result.z = z;
  return result;
}

export function transform2DOf(x: Vector2, y: Vector2, origin: Vector2): Transform2D {
  const result = {} as Transform2D;
  result.x = x;
  result.y = y;
  result.origin = origin;
  return result;
}
