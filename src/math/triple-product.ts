import type { Vector3 } from './types.ts';

/** `a · (b × c)`: the signed volume of the box on three vectors. */
export function tripleProduct(a: Vector3, b: Vector3, c: Vector3): number {
  return a.x * (b.y * c.z - b.z * c.y) + a.y * (b.z * c.x - b.x * c.z) + a.z * (b.x * c.y - b.y * c.x);
}
