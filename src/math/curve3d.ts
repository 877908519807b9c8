import { checkFinite, checkOptions } from '../errors.ts';
import * as bases from './basis.ts';
import { findClosest } from './curve/closest.ts';
import type { Curve3D, Curve3DOptions } from './curve/curve.ts';
import { fillCurve, insertPoint } from './curve/editing.ts';
import { ownRotationAt } from './curve/frames.ts';
import { bakedForSampling, checkSegmentPlace, clampOffset, mapBakedPoints, segmentCoordinate } from './curve/sampling.ts';
import { smoothPoints } from './curve/smooth.ts';
import { offsetAt, positionAt, spanAt, tiltAt, weightAt } from './curve/spans.ts';
import { tessellateByAngle, tessellateByLength } from './curve/tessellate.ts';
import type { Point } from './point.ts';
import * as quat from './quat.ts';
import * as transform3d from './transform3d.ts';
import type { Transform3D, Vector3 } from './types.ts';
import * as vec3 from './vec3.ts';
import { isVector3, readList, readVector3 } from './vector-input.ts';

export { clearPoints, duplicate, removePoint, setPointIn, setPointOut, setPointPosition, setPointTilt } from './curve/editing.ts';
export { getBakedLength } from './curve/sampling.ts';

/** Godot's default, which suits metres. */
const DEFAULT_BAKE_INTERVAL = 0.2;

/** A new curve, by default open and empty. */
export function create(options: Curve3DOptions = {}): Curve3D {
  checkOptions('curve3d.create', options, ['points', 'closed', 'bakeInterval', 'upVectorEnabled']);
  const { points = [], closed = false, bakeInterval = DEFAULT_BAKE_INTERVAL, upVectorEnabled = true } = options;
  return fillCurve<Curve3D>({ dimensions: 3, points: [], closed, bakeInterval, upVectorEnabled }, points);
}

/** A smooth curve through some positions: a centripetal Catmull-Rom spline, as points with handles that can be edited. */
export function throughPoints(positions: readonly Point[], options: Omit<Curve3DOptions, 'points'> = {}): Curve3D {
  checkOptions('curve3d.throughPoints', options, ['closed', 'bakeInterval', 'upVectorEnabled']);
  return create({ ...options, points: smoothPoints(readList('positions', positions, readVector3), options.closed === true) });
}

/** Adds a point at the end, or before the one at `index`. Its handles are relative to it. */
export function addPoint(curve: Curve3D, position: Point, inHandle?: Point, outHandle?: Point, index = -1): void {
  insertPoint(curve, { position, in: inHandle, out: outHandle }, index);
}

/** The position at `t`, from 0 to 1, on the segment that starts at point `index`. An index beyond either end gives that end. */
export function sample(curve: Curve3D, index: number, t: number, out: Vector3 = vec3.create()): Vector3 {
  checkSegmentPlace(curve, index, t);
  const x = segmentCoordinate(curve, index, t, 'x');
  const y = segmentCoordinate(curve, index, t, 'y');
  return vec3.set(out, x, y, segmentCoordinate(curve, index, t, 'z'));
}

/** {@link sample} with the index and `t` added together. */
export function samplef(curve: Curve3D, place: number, out: Vector3 = vec3.create()): Vector3 {
  const index = Math.floor(checkFinite('place', place));
  return sample(curve, index, place - index, out);
}

/** A polyline with a point wherever the curve bends by more than the tolerance, looking down to `maxStages` halvings. */
export function tessellate(curve: Curve3D, maxStages = 5, toleranceDegrees = 4): Vector3[] {
  return tessellateByAngle(curve, maxStages, toleranceDegrees);
}

/** A polyline whose points lie at most `toleranceLength` apart, as far as `maxStages` halvings of each segment allow. */
export function tessellateEvenLength(curve: Curve3D, maxStages = 5, toleranceLength = 0.2): Vector3[] {
  return tessellateByLength(curve, maxStages, toleranceLength);
}

/** The polyline along which distances are measured. The curve's own points are among its points. */
export function getBakedPoints(curve: Curve3D): Vector3[] {
  return mapBakedPoints(curve, (baked, span) => positionAt(baked, span, 0, false, vec3.create()));
}

/** The tilt at each baked point. */
export function getBakedTilts(curve: Curve3D): number[] {
  return mapBakedPoints(curve, (baked, span) => tiltAt(baked, span, 0));
}

/** The up vector at each baked point, before tilt. There are none without `upVectorEnabled`. */
export function getBakedUpVectors(curve: Curve3D): Vector3[] {
  if (curve?.upVectorEnabled === false) return [];
  return mapBakedPoints(curve, (baked, span) => quat.xform(ownRotationAt(baked, span, 0, false), vec3.UP));
}

/** The position at a distance along the curve, limited to its ends. `cubic` follows the bend between baked points. */
export function sampleBaked(curve: Curve3D, offset: number, cubic = false, out: Vector3 = vec3.create()): Vector3 {
  const baked = bakedForSampling(curve);
  const along = clampOffset(baked, offset);
  const span = spanAt(baked, along);
  return positionAt(baked, span, weightAt(baked, span, along), cubic, out);
}

/** The up vector at a distance along the curve. It is +Y without `upVectorEnabled`. */
export function sampleBakedUpVector(curve: Curve3D, offset: number, applyTilt = false, out: Vector3 = vec3.create()): Vector3 {
  const baked = bakedForSampling(curve);
  const along = clampOffset(baked, offset);
  if (!curve.upVectorEnabled) return vec3.copy(vec3.UP, out);
  const span = spanAt(baked, along);
  return quat.xform(ownRotationAt(baked, span, weightAt(baked, span, along), applyTilt), vec3.UP, out);
}

/** {@link sampleBaked} as a transform whose -Z axis is the direction of travel, and whose Y axis is the up vector. */
export function sampleBakedWithRotation(
  curve: Curve3D,
  offset: number,
  cubic = false,
  applyTilt = false,
  out: Transform3D = transform3d.create(),
): Transform3D {
  const baked = bakedForSampling(curve);
  const along = clampOffset(baked, offset);
  const span = spanAt(baked, along);
  const weight = weightAt(baked, span, along);
  bases.fromQuaternion(ownRotationAt(baked, span, weight, applyTilt), out.basis);
  positionAt(baked, span, weight, cubic, out.origin);
  return out;
}

/** The point of the baked curve that is closest to `point`. */
export function getClosestPoint(curve: Curve3D, point: Point, out: Vector3 = vec3.create()): Vector3 {
  const baked = bakedForSampling(curve);
  const { x, y, z } = isVector3(point) ? point : readVector3('point', point);
  const { span, weight } = findClosest(baked, x, y, z);
  return positionAt(baked, span, weight, false, out);
}

/** The distance along the curve of {@link getClosestPoint}. */
export function getClosestOffset(curve: Curve3D, point: Point): number {
  const baked = bakedForSampling(curve);
  const { x, y, z } = isVector3(point) ? point : readVector3('point', point);
  const { span, weight } = findClosest(baked, x, y, z);
  return offsetAt(baked, span, weight);
}
