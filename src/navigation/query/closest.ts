// Nearest points in three dimensions, on the detailed triangles. Here a vector's z is the height.
import {
  getClosestPointsBetweenSegments,
  getClosestPointToSegment,
  segmentIntersectsTriangle,
} from '../../math/geometry/lines3d.ts';
import type { GroundPoint } from '../../math/point.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import type { Surface } from '../surface.ts';
import { heightAt, TRIANGLE_STRIDE } from './height.ts';
import { boxAt, findNearest, type Nearest, type PolygonFilter } from './locate.ts';
import { clampToPolygon, cornersOf } from './polygon.ts';

type Triangle = readonly [Vector3, Vector3, Vector3];

/** The triangles that cover a polygon. */
function trianglesOf(surface: Surface, polygon: number): Triangle[] {
  const { firstTriangle, triangles, edgeHeight, firstEdge } = surface;
  const count = firstTriangle[polygon + 1] - firstTriangle[polygon];
  if (count === 0) {
    const corners = cornersOf(surface, polygon).map(({ x, y }) => ({ x, y, z: edgeHeight[firstEdge[polygon]] }));
    return corners.slice(2).map((corner, index) => [corners[0], corners[index + 1], corner]);
  }
  const cornerAt = (at: number): Vector3 => ({ x: triangles[at], y: triangles[at + 1], z: triangles[at + 2] });
  return Array.from({ length: count }, (_, index) => {
    const at = (firstTriangle[polygon] + index) * TRIANGLE_STRIDE;
    return [cornerAt(at), cornerAt(at + 3), cornerAt(at + 6)];
  });
}

const toVector = ({ x, y, height }: GroundPoint): Vector3 => ({ x, y, z: height });

function sidesOf([a, b, c]: Triangle): [Vector3, Vector3][] {
  return [
    [a, b],
    [b, c],
    [c, a],
  ];
}

/** The points of a triangle among which its nearest to another lies: the foot of the perpendicular, or else one on each side. */
function candidatesFor(triangle: Triangle, point: Vector3): Vector3[] {
  const [a, b, c] = triangle;
  const normal = vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a));
  const squared = vec3.dot(normal, normal);
  const sides = sidesOf(triangle);
  if (
    squared > 0 &&
    sides.every(([from, to]) => vec3.dot(vec3.cross(vec3.subtract(to, from), vec3.subtract(point, from)), normal) >= 0)
  ) {
    const share = vec3.dot(vec3.subtract(point, a), normal) / squared;
    return [{ x: point.x - share * normal.x, y: point.y - share * normal.y, z: point.z - share * normal.z }];
  }
  return sides.map(([from, to]) => getClosestPointToSegment(point, from, to));
}

/** The nearest of some points of a polygon, by the given measure. */
function nearestOf(
  surface: Surface,
  polygon: number,
  points: Vector3[],
  measure: (point: Vector3) => number,
): Nearest | undefined {
  let best: Nearest | undefined;
  for (const point of points) {
    // Detail triangles may reach past a polygon that has been cut.
    const { x, y } = clampToPolygon(surface, polygon, point.x, point.y);
    const height = x === point.x && y === point.y ? point.z : heightAt(surface, polygon, x, y);
    const distance = measure({ x, y, z: height });
    if (!best || distance < best.distance) best = { location: { x, y, height, polygon }, distance };
  }
  return best;
}

/** The nearest point of a surface. */
export function closestPoint(surface: Surface, point: GroundPoint, accepts: PolygonFilter): Nearest | undefined {
  const asked = toVector(point);
  return findNearest(surface, boxAt(point), (polygon) => {
    if (!accepts(polygon)) return undefined;
    const candidates = trianglesOf(surface, polygon).flatMap((triangle) => candidatesFor(triangle, asked));
    return nearestOf(surface, polygon, candidates, (candidate) => vec3.distanceTo(candidate, asked));
  });
}

/** The first point at which a segment passes through a surface. */
export function firstHit(surface: Surface, start: GroundPoint, end: GroundPoint, accepts: PolygonFilter): Nearest | undefined {
  const [from, to] = [toVector(start), toVector(end)];
  const { minX, minY, maxX, maxY } = boundsOf([from, to]);
  let best: Nearest | undefined;
  for (const polygon of surface.index.search(minX, minY, maxX, maxY).filter(accepts)) {
    const hits = trianglesOf(surface, polygon).flatMap((triangle) => segmentIntersectsTriangle(from, to, ...triangle) ?? []);
    const hit = nearestOf(surface, polygon, hits, (point) => vec3.distanceTo(point, from));
    if (hit && (!best || hit.distance < best.distance)) best = hit;
  }
  return best && { location: best.location, distance: 0 };
}

/** The nearest point of a surface to a segment that does not pass through it. */
export function closestToSegment(
  surface: Surface,
  start: GroundPoint,
  end: GroundPoint,
  accepts: PolygonFilter,
): Nearest | undefined {
  const [from, to] = [toVector(start), toVector(end)];
  return findNearest(surface, boundsOf([from, to]), (polygon) => {
    if (!accepts(polygon)) return undefined;
    const candidates = trianglesOf(surface, polygon).flatMap((triangle) => [
      ...candidatesFor(triangle, from),
      ...candidatesFor(triangle, to),
      ...sidesOf(triangle).map(([a, b]) => getClosestPointsBetweenSegments(a, b, from, to)[0]),
    ]);
    return nearestOf(surface, polygon, candidates, (point) => vec3.distanceTo(point, getClosestPointToSegment(point, from, to)));
  });
}
