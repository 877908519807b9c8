// What sampling has in common between the two kinds of curve.
import { checkFinite, checkInteger, invalidArgument } from '../../errors.ts';
import { bezierInterpolate } from '../interpolation.ts';
import type { Axis } from '../rotation.ts';
import { clamp } from '../scalar.ts';
import { type BakedCurve, bakedOf } from './bake.ts';
import { pointAfter, segmentCount } from './bezier.ts';
import type { Curve, CurvePoint3D } from './curve.ts';
import { checkNotEmpty } from './editing.ts';

/** The length along the baked points. 0 for a curve of fewer than two points. */
export function getBakedLength(curve: Curve): number {
  return bakedOf(curve).length;
}

/** One value for each baked point. */
export function mapBakedPoints<Value>(curve: Curve, read: (baked: BakedCurve, span: number) => Value): Value[] {
  const baked = bakedOf(curve);
  return Array.from({ length: curve.points.length > 0 ? baked.count : 0 }, (_, span) => read(baked, span));
}

/** The baked form of a curve that is about to be asked for a point. */
export function bakedForSampling(curve: Curve): BakedCurve {
  checkNotEmpty(curve);
  return bakedOf(curve);
}

/** Checks a distance along a curve, and limits it to the curve. */
export function clampOffset(baked: BakedCurve, offset: number): number {
  if (typeof offset !== 'number' || Number.isNaN(offset)) throw invalidArgument('offset', 'a number', offset);
  return clamp(offset, 0, baked.length);
}

/** Refuses arguments that name no place on a segment. */
export function checkSegmentPlace(curve: Curve, index: number, t: number): void {
  checkNotEmpty(curve);
  checkInteger('index', index, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  checkFinite('t', t);
}

/** One coordinate of a segment at `t`. Before the first segment it is the start of the curve, and after the last its end. */
export function segmentCoordinate(curve: Curve, index: number, t: number, axis: Axis): number {
  const segments = segmentCount(curve);
  if (index < 0 || index >= segments) return (pointAfter(curve, index < 0 ? -1 : segments - 1) as CurvePoint3D).position[axis];
  const from = curve.points[index] as CurvePoint3D;
  const to = pointAfter(curve, index) as CurvePoint3D;
  const start = from.position[axis];
  const end = to.position[axis];
  return bezierInterpolate(start, start + from.out[axis], end + to.in[axis], end, t);
}
