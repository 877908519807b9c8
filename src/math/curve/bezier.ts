import type { Vector2, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import type { Curve, CurvePoint } from './curve.ts';

/** The four control points of a cubic Bézier curve. Curves in the plane have z = 0. */
export type Bezier = readonly [start: Vector3, control1: Vector3, control2: Vector3, end: Vector3];

/** A control point nearer to an end than this share of the whole says nothing of the direction there. */
const NEGLIGIBLE_HANDLE = 1e-6;

/** A copy of a vector of either kind, in space. */
export function lift(v: Vector2 | Vector3): Vector3 {
  return vec3.create(v.x, v.y, 'z' in v ? v.z : 0);
}

export function tiltOf(point: CurvePoint): number {
  return 'tilt' in point ? point.tilt : 0;
}

export function segmentCount({ points, closed }: Curve): number {
  return closed ? points.length : Math.max(0, points.length - 1);
}

/** The point at which a segment ends. */
export function pointAfter({ points }: Curve, segment: number): CurvePoint {
  return points[(segment + 1) % points.length];
}

export function segmentOf(curve: Curve, segment: number): Bezier {
  const from = curve.points[segment];
  const to = pointAfter(curve, segment);
  const start = lift(from.position);
  const end = lift(to.position);
  return [start, vec3.add(start, lift(from.out)), vec3.add(end, lift(to.in)), end];
}

/** The parts before and after t = ½ (de Casteljau). */
export function halve([start, control1, control2, end]: Bezier): [Bezier, Bezier] {
  const early = vec3.lerp(start, control1, 0.5);
  const between = vec3.lerp(control1, control2, 0.5);
  const late = vec3.lerp(control2, end, 0.5);
  const before = vec3.lerp(early, between, 0.5);
  const after = vec3.lerp(between, late, 0.5);
  const middle = vec3.lerp(before, after, 0.5);
  return [
    [start, early, before, middle],
    [middle, after, late, end],
  ];
}

/** The shortest that the curve can be. */
export function chordLength(bezier: Bezier): number {
  return vec3.distanceTo(bezier[0], bezier[3]);
}

/** The longest that the curve can be. */
export function controlLength([start, control1, control2, end]: Bezier): number {
  return vec3.distanceTo(start, control1) + vec3.distanceTo(control1, control2) + vec3.distanceTo(control2, end);
}

/** The unit tangents at both ends. Where a handle has no length the derivative vanishes, and the next control point decides. */
export function endTangents(bezier: Bezier): [leaving: Vector3, arriving: Vector3] {
  const [start, control1, control2, end] = bezier;
  const negligible = NEGLIGIBLE_HANDLE * chordLength(bezier);
  const ahead = [control1, control2].find((control) => vec3.distanceTo(start, control) > negligible) ?? end;
  const behind = [control2, control1].find((control) => vec3.distanceTo(end, control) > negligible) ?? start;
  return [vec3.directionTo(start, ahead), vec3.directionTo(behind, end)];
}
