// The entry point `wayfolk/math`. The receiver comes first, and an optional `out` last.
export { type ErrorCode, WayfolkError } from '../errors.ts';
export {
  angleDifference,
  cubicInterpolateAngle,
  cubicInterpolateAngleInTime,
  degToRad,
  lerpAngle,
  radToDeg,
  rotateToward,
} from './angle.ts';
export * as basis from './basis.ts';
export { bsearch, bsearchCustom } from './binary-search.ts';
export type { Curve, Curve2D, Curve2DOptions, Curve3D, Curve3DOptions, CurvePoint2D, CurvePoint3D } from './curve/curve.ts';
export { correctPosture, type RotationMode } from './curve/posture.ts';
export * as curve2d from './curve2d.ts';
export * as curve3d from './curve3d.ts';
export type { Atlas } from './geometry/atlas.ts';
export type { PolyEndType, PolyJoinType } from './geometry/offsets.ts';
export type { SurfaceHit } from './geometry/solids.ts';
export * as geometry2d from './geometry2d.ts';
export * as geometry3d from './geometry3d.ts';
export {
  bezierDerivative,
  bezierInterpolate,
  cubicInterpolate,
  cubicInterpolateInTime,
  ease,
  inverseLerp,
  lerp,
  moveToward,
  remap,
  smoothstep,
} from './interpolation.ts';
export * as plane from './plane.ts';
export type { Point, Ring } from './point.ts';
export * as portable from './portable.ts';
export * as quat from './quat.ts';
export { createRandom, type Random, randf, randfn, randfRange, randi, randiRange, shuffle } from './random.ts';
export type { EulerOrder } from './rotation.ts';
export {
  CMP_EPSILON,
  clamp,
  dbToLinear,
  fposmod,
  fract,
  isEqualApprox,
  isZeroApprox,
  linearToDb,
  nearestPo2,
  pingpong,
  posmod,
  range,
  round,
  TAU,
  wrapf,
  wrapi,
} from './scalar.ts';
export { snapped, snapScalar, snapScalarSeparation, stepDecimals } from './snapping.ts';
export * as transform2d from './transform2d.ts';
export * as transform3d from './transform3d.ts';
export type { Basis, Plane, Quaternion, Transform2D, Transform3D, Vector2, Vector3 } from './types.ts';
export * as vec2 from './vec2.ts';
export * as vec3 from './vec3.ts';
