import { checkFinite, checkOptions } from '../errors.ts';
import { findClosest } from './curve/closest.ts';
import type { Curve2D, Curve2DOptions } from './curve/curve.ts';
import { fillCurve, insertPoint } from './curve/editing.ts';
import { ownRotationAt } from './curve/frames.ts';
import { bakedForSampling, checkSegmentPlace, clampOffset, mapBakedPoints, segmentCoordinate } from './curve/sampling.ts';
import { smoothPoints } from './curve/smooth.ts';
import { coordinateAt, offsetAt, type Spans, spanAt, weightAt } from './curve/spans.ts';
import { tessellateByAngle, tessellateByLength } from './curve/tessellate.ts';
import type { Point } from './point.ts';
import * as transform2d from './transform2d.ts';
import type { Transform2D, Vector2 } from './types.ts';
import * as vec2 from './vec2.ts';
import { isVector2, readList, readVector2 } from './vector-input.ts';

export { clearPoints, duplicate, removePoint, setPointIn, setPointOut, setPointPosition } from './curve/editing.ts';
export { getBakedLength } from './curve/sampling.ts';

/** Godot's default, which suits pixels. */
const DEFAULT_BAKE_INTERVAL = 5;

/** A new curve, by default open and empty. */
export function create(options: Curve2DOptions = {}): Curve2D {
  checkOptions('curve2d.create', options, ['points', 'closed', 'bakeInterval']);
  const { points = [], closed = false, bakeInterval = DEFAULT_BAKE_INTERVAL } = options;
  return fillCurve<Curve2D>({ dimensions: 2, points: [], closed, bakeInterval }, points);
}

/** A smooth curve through some positions: a centripetal Catmull-Rom spline, as points with handles that can be edited. */
export function throughPoints(positions: readonly Point[], options: Omit<Curve2DOptions, 'points'> = {}): Curve2D {
  checkOptions('curve2d.throughPoints', options, ['closed', 'bakeInterval']);
  const flat = readList('positions', positions, readVector2).map(({ x, y }) => ({ x, y, z: 0 }));
  return create({ ...options, points: smoothPoints(flat, options.closed === true) });
}

/** Adds a point at the end, or before the one at `index`. Its handles are relative to it. */
export function addPoint(curve: Curve2D, position: Point, inHandle?: Point, outHandle?: Point, index = -1): void {
  insertPoint(curve, { position, in: inHandle, out: outHandle }, index);
}

/** The position at `t`, from 0 to 1, on the segment that starts at point `index`. An index beyond either end gives that end. */
export function sample(curve: Curve2D, index: number, t: number, out: Vector2 = vec2.create()): Vector2 {
  checkSegmentPlace(curve, index, t);
  return vec2.set(out, segmentCoordinate(curve, index, t, 'x'), segmentCoordinate(curve, index, t, 'y'));
}

/** {@link sample} with the index and `t` added together. */
export function samplef(curve: Curve2D, place: number, out: Vector2 = vec2.create()): Vector2 {
  const index = Math.floor(checkFinite('place', place));
  return sample(curve, index, place - index, out);
}

/** A polyline with a point wherever the curve bends by more than the tolerance, looking down to `maxStages` halvings. */
export function tessellate(curve: Curve2D, maxStages = 5, toleranceDegrees = 4): Vector2[] {
  return tessellateByAngle(curve, maxStages, toleranceDegrees).map((point) => vec2.copy(point));
}

/** A polyline whose points lie at most `toleranceLength` apart, as far as `maxStages` halvings of each segment allow. */
export function tessellateEvenLength(curve: Curve2D, maxStages = 5, toleranceLength = 20): Vector2[] {
  return tessellateByLength(curve, maxStages, toleranceLength).map((point) => vec2.copy(point));
}

/** The polyline along which distances are measured. The curve's own points are among its points. */
export function getBakedPoints(curve: Curve2D): Vector2[] {
  return mapBakedPoints(curve, (baked, span) => positionAt(baked, span, 0, false, vec2.create()));
}

/** The position at a distance along the curve, limited to its ends. `cubic` follows the bend between baked points. */
export function sampleBaked(curve: Curve2D, offset: number, cubic = false, out: Vector2 = vec2.create()): Vector2 {
  const baked = bakedForSampling(curve);
  const along = clampOffset(baked, offset);
  const span = spanAt(baked, along);
  return positionAt(baked, span, weightAt(baked, span, along), cubic, out);
}

/** {@link sampleBaked} as a transform whose X axis is the direction of travel. */
export function sampleBakedWithRotation(
  curve: Curve2D,
  offset: number,
  cubic = false,
  out: Transform2D = transform2d.create(),
): Transform2D {
  const baked = bakedForSampling(curve);
  const along = clampOffset(baked, offset);
  const span = spanAt(baked, along);
  const weight = weightAt(baked, span, along);
  const { z: sine, w: cosine } = ownRotationAt(baked, span, weight, false);
  vec2.set(out.x, cosine * cosine - sine * sine, 2 * sine * cosine);
  vec2.set(out.y, 0 - out.x.y, out.x.x);
  positionAt(baked, span, weight, cubic, out.origin);
  return out;
}

/** The point of the baked curve that is closest to `point`. */
export function getClosestPoint(curve: Curve2D, point: Point, out: Vector2 = vec2.create()): Vector2 {
  const baked = bakedForSampling(curve);
  const { x, y } = isVector2(point) ? point : readVector2('point', point);
  const { span, weight } = findClosest(baked, x, y, 0);
  return positionAt(baked, span, weight, false, out);
}

/** The distance along the curve of {@link getClosestPoint}. */
export function getClosestOffset(curve: Curve2D, point: Point): number {
  const baked = bakedForSampling(curve);
  const { x, y } = isVector2(point) ? point : readVector2('point', point);
  const { span, weight } = findClosest(baked, x, y, 0);
  return offsetAt(baked, span, weight);
}

function positionAt(spans: Spans, span: number, weight: number, cubic: boolean, out: Vector2): Vector2 {
  return vec2.set(out, coordinateAt(spans, span, weight, cubic, 0), coordinateAt(spans, span, weight, cubic, 1));
}
