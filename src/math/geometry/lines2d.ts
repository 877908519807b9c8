import { orientation } from '../ring.ts';
import { clamp } from '../scalar.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';
import { closestFraction } from './segments.ts';

/** Below this sine, two lines count as parallel. */
const PARALLEL_SINE = 1e-12;
/** A crossing within this share of a segment's length from its end is a touch at that end, which rounding has moved. */
const TOUCH = 1e-9;

/** The dot product of the vectors a→b and c→d. */
function dotOf(a: Vector2, b: Vector2, c: Vector2, d: Vector2): number {
  return (b.x - a.x) * (d.x - c.x) + (b.y - a.y) * (d.y - c.y);
}

/** The cross product of the vectors a→b and c→d. */
function crossOf(a: Vector2, b: Vector2, c: Vector2, d: Vector2): number {
  return (b.x - a.x) * (d.y - c.y) - (b.y - a.y) * (d.x - c.x);
}

function fractionAlong(point: Vector2, a: Vector2, b: Vector2): number {
  const lengthSquared = vec2.distanceSquaredTo(a, b);
  return lengthSquared === 0 ? 0 : dotOf(a, point, a, b) / lengthSquared;
}

/** Whether the point is inside the circle or on it. */
export function isPointInCircle(point: Vector2, center: Vector2, radius: number): boolean {
  return vec2.distanceSquaredTo(point, center) <= radius * radius;
}

/** Whether the point is inside the triangle. As in Godot, the outline counts only if the triangle's area is negative. */
export function pointIsInsideTriangle(point: Vector2, a: Vector2, b: Vector2, c: Vector2): boolean {
  const side = orientation(point, a, b) > 0;
  return orientation(point, b, c) > 0 === side && orientation(point, c, a) > 0 === side;
}

/** The point of the segment from `a` to `b` that is closest to `point`. */
export function getClosestPointToSegment(point: Vector2, a: Vector2, b: Vector2, out: Vector2 = vec2.create()): Vector2 {
  const fraction = clamp(fractionAlong(point, a, b), 0, 1);
  return fraction === 1 ? vec2.copy(b, out) : vec2.lerp(a, b, fraction, out);
}

/** The point of the endless line through `a` and `b` that is closest to `point`. */
export function getClosestPointToSegmentUncapped(point: Vector2, a: Vector2, b: Vector2, out: Vector2 = vec2.create()): Vector2 {
  return vec2.lerp(a, b, fractionAlong(point, a, b), out);
}

/** A point of each segment, such that no other two are closer. */
export function getClosestPointsBetweenSegments(
  aFrom: Vector2,
  aTo: Vector2,
  bFrom: Vector2,
  bTo: Vector2,
  out: [Vector2, Vector2] = [vec2.create(), vec2.create()],
): [onA: Vector2, onB: Vector2] {
  const fraction = closestFraction(
    dotOf(aFrom, aTo, aFrom, aTo),
    dotOf(aFrom, aTo, bFrom, bTo),
    dotOf(bFrom, bTo, bFrom, bTo),
    dotOf(aFrom, aTo, bFrom, aFrom),
    dotOf(bFrom, bTo, bFrom, aFrom),
  );
  getClosestPointToSegment(vec2.lerp(aFrom, aTo, fraction, out[0]), bFrom, bTo, out[1]);
  return out;
}

/** Where two endless lines cross, or null if they are parallel. */
export function lineIntersectsLine(
  aFrom: Vector2,
  aDirection: Vector2,
  bFrom: Vector2,
  bDirection: Vector2,
  out: Vector2 = vec2.create(),
): Vector2 | null {
  const spread = vec2.cross(aDirection, bDirection);
  if (!(Math.abs(spread) > PARALLEL_SINE * vec2.length(aDirection) * vec2.length(bDirection))) return null;
  return vec2.addScaled(aFrom, aDirection, crossOf(aFrom, bFrom, vec2.ZERO, bDirection) / spread, out);
}

/**
 * Where two segments cross or touch, or null. Collinear segments never do, even if they overlap. The answer is the same to the
 * last bit in whichever order the segments and their ends come.
 */
export function segmentIntersectsSegment(
  aFrom: Vector2,
  aTo: Vector2,
  bFrom: Vector2,
  bTo: Vector2,
  out: Vector2 = vec2.create(),
): Vector2 | null {
  if (vec2.lessThan(aTo, aFrom)) return segmentIntersectsSegment(aTo, aFrom, bFrom, bTo, out);
  if (vec2.lessThan(bTo, bFrom)) return segmentIntersectsSegment(aFrom, aTo, bTo, bFrom, out);
  const isBFirst = vec2.equals(aFrom, bFrom) ? vec2.lessThan(bTo, aTo) : vec2.lessThan(bFrom, aFrom);
  return isBFirst ? crossing(bFrom, bTo, aFrom, aTo, out) : crossing(aFrom, aTo, bFrom, bTo, out);
}

function crossing(aFrom: Vector2, aTo: Vector2, bFrom: Vector2, bTo: Vector2, out: Vector2): Vector2 | null {
  const spread = crossOf(aFrom, aTo, bFrom, bTo);
  if (!(Math.abs(spread) > PARALLEL_SINE * vec2.distanceTo(aFrom, aTo) * vec2.distanceTo(bFrom, bTo))) return null;
  const alongA = crossOf(aFrom, bFrom, bFrom, bTo) / spread;
  const alongB = crossOf(aFrom, bFrom, aFrom, aTo) / spread;
  if (Math.min(alongA, alongB) < -TOUCH || Math.max(alongA, alongB) > 1 + TOUCH) return null;
  const end = touchedEnd(aFrom, aTo, alongA) ?? touchedEnd(bFrom, bTo, alongB);
  return end ? vec2.copy(end, out) : vec2.lerp(aFrom, aTo, alongA, out);
}

function touchedEnd(from: Vector2, to: Vector2, fraction: number): Vector2 | undefined {
  if (fraction <= 0) return from;
  return fraction >= 1 ? to : undefined;
}

/** How far along the segment, from 0 to 1, it first meets the circle's outline, or -1. From inside, that is where it leaves. */
export function segmentIntersectsCircle(from: Vector2, to: Vector2, center: Vector2, radius: number): number {
  const lengthSquared = vec2.distanceSquaredTo(from, to);
  const aside = crossOf(from, to, from, center);
  const halfChord = Math.sqrt(radius * radius * lengthSquared - aside * aside);
  const nearest = dotOf(from, to, from, center);
  const entry = (nearest - halfChord) / lengthSquared;
  const first = entry >= 0 ? entry : (nearest + halfChord) / lengthSquared;
  // A miss has no root and a segment of no length divides by zero: both are NaN here.
  return first >= 0 && first <= 1 ? first : -1;
}
