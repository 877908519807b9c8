import { checkInteger, checkNonNegative } from '../../errors.ts';
import * as planes from '../plane.ts';
import type { Point } from '../point.ts';
import { cos, sin } from '../portable.ts';
import { CMP_EPSILON, TAU } from '../scalar.ts';
import type { Plane, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { readList, readVector3 } from '../vector-input.ts';

/** Far more than any shape needs, and few enough that a mistaken count cannot exhaust memory. */
const MOST_DIVISIONS = 1024;

function unitAlong(axis: number): Vector3 {
  return [vec3.RIGHT, vec3.UP, vec3.BACK][axis % 3];
}

function unitAgainst(axis: number): Vector3 {
  return [vec3.LEFT, vec3.DOWN, vec3.FORWARD][axis];
}

/** The normals of the sides of a prism. They start on the axis after its own, and turn toward the one after that. */
function sideNormals(sides: number, axis: number): Vector3[] {
  checkInteger('axis', axis, vec3.AXIS_X, vec3.AXIS_Z);
  return Array.from({ length: checkInteger('sides', sides, 1, MOST_DIVISIONS) }, (_, side) => {
    const angle = (TAU * side) / sides;
    return vec3.addScaled(vec3.multiply(unitAlong(axis + 1), cos(angle)), unitAlong(axis + 2), sin(angle));
  });
}

/** The faces of a box centred on the origin, facing outward: +X, -X, +Y, -Y, +Z, -Z. */
export function buildBoxPlanes(halfExtents: Point): Plane[] {
  const { x, y, z } = readVector3('halfExtents', halfExtents);
  return [x, y, z].flatMap((extent, axis) => [planes.create(unitAlong(axis), extent), planes.create(unitAgainst(axis), extent)]);
}

/** The faces of a prism round a cylinder centred on the origin: its sides, then its + cap and its - cap. */
export function buildCylinderPlanes(radius: number, height: number, sides: number, axis: number = vec3.AXIS_Z): Plane[] {
  checkNonNegative('radius', radius);
  checkNonNegative('height', height);
  const around = sideNormals(sides, axis).map((normal) => planes.create(normal, radius));
  return [...around, planes.create(unitAlong(axis), height / 2), planes.create(unitAgainst(axis), height / 2)];
}

/**
 * Faces round a capsule whose cap centres lie `height` apart. For each side: its plane, then a + and a - plane for each
 * latitude.
 */
export function buildCapsulePlanes(
  radius: number,
  height: number,
  sides: number,
  lats: number,
  axis: number = vec3.AXIS_Z,
): Plane[] {
  checkNonNegative('radius', radius);
  checkNonNegative('height', height);
  checkInteger('lats', lats, 0, MOST_DIVISIONS);
  return sideNormals(sides, axis).flatMap((side) => {
    const faces = [planes.create(side, radius)];
    for (let latitude = 1; latitude <= lats; latitude++) {
      for (const pole of [unitAlong(axis), unitAgainst(axis)]) {
        const normal = vec3.normalized(vec3.lerp(side, pole, latitude / lats));
        faces.push(planes.create(normal, radius + (vec3.dot(normal, pole) * height) / 2));
      }
    }
    return faces;
  });
}

/**
 * The part of a convex polygon that lies behind a plane (Sutherland and Hodgman, 1974). Within 1e-5, a corner is on the
 * plane.
 */
export function clipPolygon(points: readonly Point[], plane: Plane): Vector3[] {
  const corners = readList('points', points, readVector3);
  const heights = corners.map((corner) => (planes.hasPoint(plane, corner, CMP_EPSILON) ? 0 : planes.distanceTo(plane, corner)));
  if (heights.every((height) => height <= 0)) return corners;
  if (heights.every((height) => height >= 0)) return [];
  return corners.flatMap((corner, index) => {
    const previous = (index + corners.length - 1) % corners.length;
    const kept = heights[index] <= 0 ? [corner] : [];
    if (heights[previous] * heights[index] >= 0) return kept;
    return [vec3.lerp(corners[previous], corner, heights[previous] / (heights[previous] - heights[index])), ...kept];
  });
}
