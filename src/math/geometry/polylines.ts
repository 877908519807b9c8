// Cutting a polyline by a polygon. The parts keep the line's own order and direction, also where it doubles back.
import type { Point, Ring } from '../point.ts';
import { isPointInRing } from '../ring.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { getClosestPointToSegment, segmentIntersectsSegment } from './lines2d.ts';

/**
 * Points nearer to each other than this share of a segment's length are one point, and so is a point that near an outline
 * on it.
 */
const SAME_PLACE = 1e-9;

/** The ends of a segment and, in order between them, the points at which it meets the ring. */
function stopsAlong(from: Vector2, to: Vector2, ring: readonly Vector2[], tolerance: number): Vector2[] {
  const meetings: Vector2[] = [];
  const meeting = vec2.create();
  ring.forEach((corner, index) => {
    // A corner is looked at by itself, since edges that run along the segment do not count as crossing it.
    if (vec2.distanceTo(corner, getClosestPointToSegment(corner, from, to, meeting)) <= tolerance)
      meetings.push(vec2.copy(corner));
    if (segmentIntersectsSegment(from, to, corner, ring[(index + 1) % ring.length], meeting)) meetings.push(vec2.copy(meeting));
  });
  meetings.sort((a, b) => vec2.distanceSquaredTo(from, a) - vec2.distanceSquaredTo(from, b));
  const isNew = (point: Vector2, index: number): boolean =>
    vec2.distanceTo(point, meetings[index - 1] ?? from) > tolerance && vec2.distanceTo(point, to) > tolerance;
  return [from, ...meetings.filter(isNew), to];
}

function isCovered(point: Vector2, ring: readonly Vector2[], tolerance: number): boolean {
  const nearest = vec2.create();
  const isOnEdge = (corner: Vector2, index: number): boolean =>
    vec2.distanceTo(point, getClosestPointToSegment(point, corner, ring[(index + 1) % ring.length], nearest)) <= tolerance;
  return ring.length >= 3 && (isPointInRing(point, ring) || ring.some(isOnEdge));
}

function keepParts(polyline: readonly Point[], polygon: Ring, keepsInside: boolean): Vector2[][] {
  const points = readList('polyline', polyline, readVector2);
  const ring = readList('polygon', polygon, readVector2);
  const parts: Vector2[][] = [];
  let part: Vector2[] | undefined;
  for (let index = 1; index < points.length; index++) {
    const tolerance = SAME_PLACE * vec2.distanceTo(points[index - 1], points[index]);
    if (tolerance === 0) continue;
    const stops = stopsAlong(points[index - 1], points[index], ring, tolerance);
    for (let stop = 1; stop < stops.length; stop++) {
      if (isCovered(vec2.lerp(stops[stop - 1], stops[stop], 0.5), ring, tolerance) !== keepsInside) part = undefined;
      else if (part) part.push(stops[stop]);
      else {
        part = [stops[stop - 1], stops[stop]];
        parts.push(part);
      }
    }
  }
  return parts;
}

/** The parts of a polyline that lie outside a polygon, in its order and direction. */
export function clipPolylineWithPolygon(polyline: readonly Point[], polygon: Ring): Vector2[][] {
  return keepParts(polyline, polygon, false);
}

/** The parts of a polyline that lie inside a polygon or along its outline, in its order and direction. */
export function intersectPolylineWithPolygon(polyline: readonly Point[], polygon: Ring): Vector2[][] {
  return keepParts(polyline, polygon, true);
}
