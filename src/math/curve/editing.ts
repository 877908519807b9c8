// Making and changing curves of either kind. Points are frozen and replaced whole, so no edit can get past the baked form.
import { checkFinite, checkInteger, checkOptions, WayfolkError } from '../../errors.ts';
import type { Point } from '../point.ts';
import * as vec3 from '../vec3.ts';
import { readList, readVector2, readVector3 } from '../vector-input.ts';
import { checkCurve, keepBaked } from './bake.ts';
import type { Curve, Curve3DOptions, CurvePoint } from './curve.ts';

interface PointParts {
  position: Point;
  in?: Point;
  out?: Point;
  tilt?: number;
}

function readParts(curve: Curve, prefix: string, parts: PointParts): CurvePoint {
  const read = curve.dimensions === 2 ? readVector2 : readVector3;
  const { position, in: inHandle = vec3.ZERO, out: outHandle = vec3.ZERO, tilt = 0 } = parts;
  const point = {
    position: Object.freeze(read(`${prefix}position`, position)),
    in: Object.freeze(read(`${prefix}in`, inHandle)),
    out: Object.freeze(read(`${prefix}out`, outHandle)),
  };
  return Object.freeze(curve.dimensions === 2 ? point : { ...point, tilt: checkFinite(`${prefix}tilt`, tilt) });
}

function readCurvePoint(curve: Curve, name: string, given: Point | PointParts): CurvePoint {
  if (typeof given !== 'object' || given === null || !('position' in given))
    return readParts(curve, `${name}.`, { position: given });
  checkOptions(name, given, curve.dimensions === 2 ? ['position', 'in', 'out'] : ['position', 'in', 'out', 'tilt']);
  return readParts(curve, `${name}.`, given);
}

/** Checks a new, empty curve and gives it its points. */
export function fillCurve<Kind extends Curve>(curve: Kind, points: NonNullable<Curve3DOptions['points']>): Kind {
  checkCurve('curve', curve);
  keepBaked(curve, undefined);
  return Object.assign(curve, { points: readList('points', points, (name, point) => readCurvePoint(curve, name, point)) });
}

function splicePoints(curve: Curve, index: number, removed: number, ...added: CurvePoint[]): void {
  (curve.points as CurvePoint[]).splice(index, removed, ...added);
  keepBaked(curve, undefined);
}

/** Refuses a curve that has no point to give. */
export function checkNotEmpty(curve: Curve): void {
  if (!Array.isArray(curve?.points)) checkCurve('curve', curve);
  if (curve.points.length === 0) throw new WayfolkError('invalid-geometry', 'the curve has no points: add one first');
}

function checkIndex(curve: Curve, index: number): void {
  checkNotEmpty(curve);
  checkInteger('index', index, 0, curve.points.length - 1);
}

/** Inserts a point before the one at `index`, or at the end for -1. */
export function insertPoint(curve: Curve, parts: PointParts, index: number): void {
  checkCurve('curve', curve);
  checkInteger('index', index, -1, curve.points.length);
  splicePoints(curve, index < 0 ? curve.points.length : index, 0, readParts(curve, '', parts));
}

function changePoint(curve: Curve, index: number, change: Partial<PointParts>): void {
  checkIndex(curve, index);
  splicePoints(curve, index, 1, readParts(curve, '', { ...curve.points[index], ...change }));
}

/** Moves a point, and its handles with it. */
export function setPointPosition(curve: Curve, index: number, position: Point): void {
  changePoint(curve, index, { position });
}

/** Sets the handle that shapes the way into a point, relative to the point. */
export function setPointIn(curve: Curve, index: number, handle: Point): void {
  changePoint(curve, index, { in: readVector3('handle', handle) });
}

/** Sets the handle that shapes the way out of a point, relative to the point. */
export function setPointOut(curve: Curve, index: number, handle: Point): void {
  changePoint(curve, index, { out: readVector3('handle', handle) });
}

/** Sets the radians by which the up vector is turned about the direction of travel at a point. */
export function setPointTilt(curve: Extract<Curve, { dimensions: 3 }>, index: number, tilt: number): void {
  changePoint(curve, index, { tilt: checkFinite('tilt', tilt) });
}

/** Removes a point, which joins its neighbours. */
export function removePoint(curve: Curve, index: number): void {
  checkIndex(curve, index);
  splicePoints(curve, index, 1);
}

/** Removes all points. */
export function clearPoints(curve: Curve): void {
  checkCurve('curve', curve);
  splicePoints(curve, 0, curve.points.length);
}

/** A copy that can be edited on its own. */
export function duplicate<Kind extends Curve>(curve: Kind): Kind {
  return fillCurve({ ...curve }, curve?.points);
}
