import type { GroundPoint, UpAxis } from '../../math/point.ts';
import { cos } from '../../math/portable.ts';
import { boundsOf, orientation } from '../../math/ring.ts';
import { BoxIndex } from '../mesh/boxes.ts';
import { heightOnSlope, slopeOf } from '../mesh/face.ts';
import { after } from '../mesh/ring.ts';
import type { BakeJob } from './options.ts';

/** Triangles in ground coordinates, moved so that their box starts at the origin. */
export interface Model {
  readonly points: readonly GroundPoint[];
  /** Wound so that a triangle that faces up has its inside to the left. */
  readonly triangles: readonly (readonly number[])[];
  /** Where the box began, and how far it reaches. */
  readonly origin: GroundPoint;
  readonly size: GroundPoint;
}

/** A slope of exactly the limit is still within it after rounding. */
const SLOPE_SLACK = 1e-6;

function groundPointAt(positions: Float64Array, vertex: number, up: UpAxis): GroundPoint {
  const [x, y, z] = positions.subarray(3 * vertex, 3 * vertex + 3);
  return up === 'z' ? { x, y, height: z } : { x, y: z, height: y };
}

export function readModel({ positions, indices, up }: BakeJob): Model {
  const points = Array.from({ length: positions.length / 3 }, (_, vertex) => groundPointAt(positions, vertex, up));
  const triangles = Array.from({ length: indices.length / 3 }, (_, triangle) => {
    const [a, b, c] = indices.subarray(3 * triangle, 3 * triangle + 3);
    // Swapping y and z for the ground axes mirrors the model.
    return up === 'z' ? [a, b, c] : [a, c, b];
  });
  const [origin, size] = [{ ...points[indices[0]] }, { x: 0, y: 0, height: 0 }];
  for (const axis of ['x', 'y', 'height'] as const) {
    for (const vertex of indices) origin[axis] = Math.min(origin[axis], points[vertex][axis]);
    for (const point of points) point[axis] -= origin[axis];
    for (const vertex of indices) size[axis] = Math.max(size[axis], points[vertex][axis]);
  }
  return { points, triangles, origin, size };
}

/** Which triangles face up and are no steeper than the given degrees. navcat's own test uses the engine's cosine. */
export function findWalkable({ points, triangles }: Model, maxSlope: number): boolean[] {
  const leastUpward = cos((maxSlope * Math.PI) / 180) - SLOPE_SLACK;
  return triangles.map((triangle) => {
    const corners = triangle.map((vertex) => points[vertex]);
    const { riseX, riseY } = slopeOf(corners);
    return orientation(corners[0], corners[1], corners[2]) > 0 && 1 / Math.sqrt(1 + riseX * riseX + riseY * riseY) >= leastUpward;
  });
}

/** Gives a function that moves a point up or down onto the nearest walkable triangle within `reach`, if there is one. */
export function dropperOnto(
  { points, triangles }: Model,
  walkable: readonly boolean[],
  reach: number,
): (point: GroundPoint) => GroundPoint {
  const floors = triangles.filter((_, place) => walkable[place]).map((triangle) => triangle.map((vertex) => points[vertex]));
  const index = new BoxIndex(floors, boundsOf);
  return (point) => {
    let [height, least] = [point.height, reach];
    for (const corners of index.itemsIn(boundsOf([point]))) {
      if (corners.some((corner, place) => orientation(corner, after(corners, place), point) < 0)) continue;
      const candidate = heightOnSlope(slopeOf(corners), point);
      if (Math.abs(candidate - point.height) <= least) [height, least] = [candidate, Math.abs(candidate - point.height)];
    }
    return { x: point.x, y: point.y, height };
  };
}
