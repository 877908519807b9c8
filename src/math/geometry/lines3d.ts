import { clamp } from '../scalar.ts';
import type { Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { closestFraction } from './segments.ts';

/** Below this sine, a line counts as parallel to a triangle. */
const PARALLEL_SINE = 1e-12;
/** A share of a triangle's size by which a hit may lie outside it, so that no ray slips between two that share an edge. */
const EDGE_SLACK = 1e-10;
/** A hit nearer to the start than this share of the triangle's size is at the start, and does not count. */
const AT_START = 1e-9;

/** The dot product of the vectors a→b and c→d. */
export function dotOf(a: Vector3, b: Vector3, c: Vector3, d: Vector3): number {
  return (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y) + (b.z - a.z) * (d.z - c.z);
}

/** The triple product of the vectors from `apex` to `a`, from `apex` to `b`, and from `tail` to `head`. */
function volumeOf(apex: Vector3, a: Vector3, b: Vector3, tail: Vector3, head: Vector3): number {
  return (
    (head.x - tail.x) * ((a.y - apex.y) * (b.z - apex.z) - (a.z - apex.z) * (b.y - apex.y)) +
    (head.y - tail.y) * ((a.z - apex.z) * (b.x - apex.x) - (a.x - apex.x) * (b.z - apex.z)) +
    (head.z - tail.z) * ((a.x - apex.x) * (b.y - apex.y) - (a.y - apex.y) * (b.x - apex.x))
  );
}

function fractionAlong(point: Vector3, a: Vector3, b: Vector3): number {
  const lengthSquared = vec3.distanceSquaredTo(a, b);
  return lengthSquared === 0 ? 0 : dotOf(a, point, a, b) / lengthSquared;
}

/** The point of the segment from `a` to `b` that is closest to `point`. */
export function getClosestPointToSegment(point: Vector3, a: Vector3, b: Vector3, out: Vector3 = vec3.create()): Vector3 {
  const fraction = clamp(fractionAlong(point, a, b), 0, 1);
  return fraction === 1 ? vec3.copy(b, out) : vec3.lerp(a, b, fraction, out);
}

/** The point of the endless line through `a` and `b` that is closest to `point`. */
export function getClosestPointToSegmentUncapped(point: Vector3, a: Vector3, b: Vector3, out: Vector3 = vec3.create()): Vector3 {
  return vec3.lerp(a, b, fractionAlong(point, a, b), out);
}

/** A point of each segment, such that no other two are closer. */
export function getClosestPointsBetweenSegments(
  aFrom: Vector3,
  aTo: Vector3,
  bFrom: Vector3,
  bTo: Vector3,
  out: [Vector3, Vector3] = [vec3.create(), vec3.create()],
): [onA: Vector3, onB: Vector3] {
  const fraction = closestFraction(
    dotOf(aFrom, aTo, aFrom, aTo),
    dotOf(aFrom, aTo, bFrom, bTo),
    dotOf(bFrom, bTo, bFrom, bTo),
    dotOf(aFrom, aTo, bFrom, aFrom),
    dotOf(bFrom, bTo, bFrom, aFrom),
  );
  getClosestPointToSegment(vec3.lerp(aFrom, aTo, fraction, out[0]), bFrom, bTo, out[1]);
  return out;
}

/** How many times the vector from `tail` to `head` leads from `from` to the triangle, or Infinity (Möller and Trumbore, 1997). */
function reachTriangle(from: Vector3, tail: Vector3, head: Vector3, a: Vector3, b: Vector3, c: Vector3): number {
  const size = vec3.distanceTo(a, b) * vec3.distanceTo(a, c);
  const stride = vec3.distanceTo(tail, head);
  const whole = volumeOf(a, b, c, tail, head);
  if (!(Math.abs(whole) > PARALLEL_SINE * size * stride)) return Infinity;
  const towardB = volumeOf(a, from, c, tail, head) / whole;
  const towardC = volumeOf(a, b, from, tail, head) / whole;
  if (Math.min(towardB, towardC, 1 - towardB - towardC) < -EDGE_SLACK) return Infinity;
  const reach = volumeOf(a, b, c, from, a) / whole;
  return reach * stride > AT_START * Math.sqrt(size) ? reach : Infinity;
}

/** Where a ray meets a triangle, from either side and edges included, or null. A hit at the ray's very start does not count. */
export function rayIntersectsTriangle(
  from: Vector3,
  direction: Vector3,
  a: Vector3,
  b: Vector3,
  c: Vector3,
  out: Vector3 = vec3.create(),
): Vector3 | null {
  const reach = reachTriangle(from, vec3.ZERO, direction, a, b, c);
  return reach < Infinity ? vec3.addScaled(from, direction, reach, out) : null;
}

/** {@link rayIntersectsTriangle} for a segment. A hit at its end counts. */
export function segmentIntersectsTriangle(
  from: Vector3,
  to: Vector3,
  a: Vector3,
  b: Vector3,
  c: Vector3,
  out: Vector3 = vec3.create(),
): Vector3 | null {
  const reach = reachTriangle(from, from, to, a, b, c);
  return reach <= 1 + EDGE_SLACK ? vec3.lerp(from, to, reach, out) : null;
}
