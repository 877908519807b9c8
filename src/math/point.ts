import { invalidArgument } from '../errors.ts';
import type { Vector3 } from './types.ts';

/** A point as it is passed in: `[x, y]`, `[x, y, z]` or any `{ x, y, z? }`. Two numbers mean the two ground axes. */
export type Point = ArrayLike<number> | { readonly x: number; readonly y: number; readonly z?: number };

/** The outline of a polygon. It may wind either way, with or without a closing point. */
export type Ring = readonly Point[];

/** The axis that points up. Under `'z'` agents walk on x and y; under `'y'` they walk on x and z. */
export type UpAxis = 'y' | 'z';

/** A point along the two ground axes and the up axis, whichever those are. Navigation and the kernel work in these. */
export interface GroundPoint {
  x: number;
  y: number;
  height: number;
}

/** The largest coordinate accepted. A double still resolves a ten-thousandth of a unit here. */
export const MAX_COORDINATE = 1e12;

function isCoordinate(value: unknown): value is number {
  return typeof value === 'number' && Math.abs(value) <= MAX_COORDINATE;
}

function isList(point: Point): point is ArrayLike<number> {
  return Array.isArray(point) || ArrayBuffer.isView(point);
}

/** Whether the point names all three axes, rather than the two ground axes only. */
export function hasHeight(point: Point): boolean {
  return (isList(point) ? point[2] : point.z) !== undefined;
}

/** Checks a point from a user and gives it in ground coordinates. One of two numbers gets `defaultHeight`. */
export function readGroundPoint(name: string, point: Point, up: UpAxis, defaultHeight = 0): GroundPoint {
  if (typeof point === 'object' && point !== null) {
    const listed = isList(point);
    const x = listed ? point[0] : point.x;
    const y = listed ? point[1] : point.y;
    const z = listed ? point[2] : point.z;
    if (isCoordinate(x) && isCoordinate(y) && !(listed && point.length > 3)) {
      if (z === undefined) return { x, y, height: defaultHeight };
      if (isCoordinate(z)) return up === 'z' ? { x, y, height: z } : { x, y: z, height: y };
    }
  }
  throw invalidArgument(name, '[x, y], [x, y, z] or { x, y, z? } with finite numbers within ±1e12', point);
}

/** Checks a point from a user and gives it in world coordinates. */
export function readPoint(name: string, point: Point, up: UpAxis): Vector3 {
  return toWorldPoint(readGroundPoint(name, point, up), up);
}

/** A ground point as users get it back. */
export function toWorldPoint({ x, y, height }: GroundPoint, up: UpAxis): Vector3 {
  return up === 'z' ? { x, y, z: height } : { x, y: height, z: y };
}
