// Points as users write them, turned into the plain vectors that geometry and curves work on. Here no axis is "up".
import { invalidArgument } from '../errors.ts';
import { type Point, readGroundPoint, readPoint } from './point.ts';
import type { Vector2, Vector3 } from './types.ts';

/** Checks a point and gives a copy of its x and y. */
export function readVector2(name: string, point: Point): Vector2 {
  const { x, y } = readGroundPoint(name, point, 'z');
  return { x, y };
}

/** Checks a point and gives a copy of it. A missing z is 0. */
export function readVector3(name: string, point: Point): Vector3 {
  return readPoint(name, point, 'z');
}

/** Reads each item of a list, under a name that says which it is. */
export function readList<Item, Result>(
  name: string,
  list: readonly Item[],
  read: (name: string, item: Item) => Result,
): Result[] {
  if (!Array.isArray(list)) throw invalidArgument(name, 'a list of points', list);
  return Array.from(list, (item, index) => read(`${name}[${index}]`, item));
}

/** Whether a point is a vector with finite x and y already, so that a query can use it without a copy. */
export function isVector2(point: Point): point is Vector2 {
  return Number.isFinite((point as Vector2 | undefined)?.x) && Number.isFinite((point as Vector2).y);
}

/** {@link isVector2} with a finite z too. */
export function isVector3(point: Point): point is Vector3 {
  return isVector2(point) && Number.isFinite((point as Vector3).z);
}
