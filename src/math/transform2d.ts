import { invalidArgument } from '../errors.ts';
import { lerpAngle } from './angle.ts';
import { lerp } from './interpolation.ts';
import { transform2DOf } from './matrix-shapes.ts';
import { atan2, cos, sin } from './portable.ts';
import type { Transform2D, Vector2 } from './types.ts';
import * as vec2 from './vec2.ts';

/** The transform that changes nothing. */
export const IDENTITY: Readonly<Transform2D> = /* @__PURE__ */ Object.freeze(
  /* @__PURE__ */ transform2DOf(vec2.RIGHT, vec2.DOWN, vec2.ZERO),
);

/** A new transform with copies of two axes and an origin, by default the identity. */
export function create(x: Vector2 = vec2.RIGHT, y: Vector2 = vec2.DOWN, origin: Vector2 = vec2.ZERO): Transform2D {
  return transform2DOf(vec2.copy(x), vec2.copy(y), vec2.copy(origin));
}

/** A copy. */
export function copy(transform: Transform2D, out: Transform2D = create()): Transform2D {
  vec2.copy(transform.origin, out.origin);
  return setAxes(out, transform.x.x, transform.x.y, transform.y.x, transform.y.y);
}

/** Godot's `Transform2D(rotation, position)`. */
export function fromRotationPosition(rotation: number, position: Vector2, out: Transform2D = create()): Transform2D {
  return fromRotationScaleSkewPosition(rotation, vec2.ONE, 0, position, out);
}

/** Godot's `Transform2D(rotation, scale, skew, position)`. Skew turns the Y axis further than the X axis. */
export function fromRotationScaleSkewPosition(
  rotation: number,
  scale: Vector2,
  skew: number,
  position: Vector2,
  out: Transform2D = create(),
): Transform2D {
  vec2.copy(position, out.origin);
  return composeAxes(out, rotation, scale.x, scale.y, skew);
}

/** The angle of the X axis. */
export function getRotation(transform: Transform2D): number {
  return vec2.angle(transform.x);
}

/** The lengths of the axes. That of Y is negative if the transform mirrors. */
export function getScale(transform: Transform2D, out: Vector2 = vec2.create()): Vector2 {
  return vec2.set(out, vec2.length(transform.x), signedScaleY(transform));
}

/** How much more than a right angle lies between the axes. */
export function getSkew(transform: Transform2D): number {
  const area = determinant(transform);
  return atan2(vec2.dot(transform.x, transform.y) * (area < 0 ? 1 : -1), Math.abs(area));
}

/** The factor by which areas grow: negative if the transform mirrors, 0 if it flattens. */
export function determinant(transform: Transform2D): number {
  return vec2.cross(transform.x, transform.y);
}

/** `a * b`: the transform `b`, then `a`. */
export function multiply(a: Transform2D, b: Transform2D, out: Transform2D = create()): Transform2D {
  xform(a, b.origin, out.origin);
  return setAxes(out, mapX(a, b.x), mapY(a, b.x), mapX(a, b.y), mapY(a, b.y));
}

/** The inverse of a transform that only rotates and moves. For any other, use {@link affineInverse}. */
export function inverse(transform: Transform2D, out: Transform2D = create()): Transform2D {
  const { x, y, origin } = transform;
  basisXform(setAxes(out, x.x, y.x, x.y, y.y), vec2.negate(origin, out.origin), out.origin);
  return out;
}

/** The true inverse. A transform that flattens has none, and is refused. */
export function affineInverse(transform: Transform2D, out: Transform2D = create()): Transform2D {
  const area = determinant(transform);
  if (area === 0) throw invalidArgument('transform', 'invertible (its determinant is 0)', transform);
  const { x, y, origin } = transform;
  basisXform(setAxes(out, y.y / area, -x.y / area, -y.x / area, x.x / area), vec2.negate(origin, out.origin), out.origin);
  return out;
}

/** The transform with perpendicular unit axes. X keeps its direction. */
export function orthonormalized(transform: Transform2D, out: Transform2D = create()): Transform2D {
  const { x, y } = copy(transform, out);
  vec2.normalized(vec2.slide(y, vec2.normalized(x, x), y), y);
  return out;
}

/** `transform * point`. */
export function xform(transform: Transform2D, point: Vector2, out: Vector2 = vec2.create()): Vector2 {
  return vec2.set(out, mapX(transform, point) + transform.origin.x, mapY(transform, point) + transform.origin.y);
}

/** `point * transform`. It undoes {@link xform} for a transform that only rotates and moves. */
export function xformInv(transform: Transform2D, point: Vector2, out: Vector2 = vec2.create()): Vector2 {
  return basisXformInv(transform, vec2.subtract(point, transform.origin, out), out);
}

/** {@link xform} for a direction: the origin is left out. */
export function basisXform(transform: Transform2D, v: Vector2, out: Vector2 = vec2.create()): Vector2 {
  return vec2.set(out, mapX(transform, v), mapY(transform, v));
}

/** {@link xformInv} for a direction: the origin is left out. */
export function basisXformInv(transform: Transform2D, v: Vector2, out: Vector2 = vec2.create()): Vector2 {
  return vec2.set(out, vec2.dot(transform.x, v), vec2.dot(transform.y, v));
}

/** The transform turned about its parent's origin. */
export function rotated(transform: Transform2D, angle: number, out: Transform2D = create()): Transform2D {
  vec2.rotated(transform.x, angle, out.x);
  vec2.rotated(transform.y, angle, out.y);
  vec2.rotated(transform.origin, angle, out.origin);
  return out;
}

/** The transform turned in its own space. The origin stays. */
export function rotatedLocal(transform: Transform2D, angle: number, out: Transform2D = create()): Transform2D {
  const { x, y } = copy(transform, out);
  const sine = sin(angle);
  const cosine = cos(angle);
  return setAxes(out, x.x * cosine + y.x * sine, x.y * cosine + y.y * sine, y.x * cosine - x.x * sine, y.y * cosine - x.y * sine);
}

/** The transform scaled in its parent's space, origin included. */
export function scaled(transform: Transform2D, scale: Vector2, out: Transform2D = create()): Transform2D {
  vec2.multiply(transform.x, scale, out.x);
  vec2.multiply(transform.y, scale, out.y);
  vec2.multiply(transform.origin, scale, out.origin);
  return out;
}

/** The transform scaled along its own axes. The origin stays. */
export function scaledLocal(transform: Transform2D, scale: Vector2, out: Transform2D = create()): Transform2D {
  const { x, y } = copy(transform, out);
  return setAxes(out, x.x * scale.x, x.y * scale.x, y.x * scale.y, y.y * scale.y);
}

/** The transform moved in its parent's space. */
export function translated(transform: Transform2D, offset: Vector2, out: Transform2D = create()): Transform2D {
  vec2.add(copy(transform, out).origin, offset, out.origin);
  return out;
}

/** The transform moved along its own axes. */
export function translatedLocal(transform: Transform2D, offset: Vector2, out: Transform2D = create()): Transform2D {
  xform(copy(transform, out), offset, out.origin);
  return out;
}

/** Blends rotation, scale, skew and origin separately. */
export function interpolateWith(from: Transform2D, to: Transform2D, weight: number, out: Transform2D = create()): Transform2D {
  vec2.lerp(from.origin, to.origin, weight, out.origin);
  return composeAxes(
    out,
    lerpAngle(getRotation(from), getRotation(to), weight),
    lerp(vec2.length(from.x), vec2.length(to.x), weight),
    lerp(signedScaleY(from), signedScaleY(to), weight),
    lerp(getSkew(from), getSkew(to), weight),
  );
}

/** Whether all components are approximately equal. */
export function isEqualApprox(a: Transform2D, b: Transform2D): boolean {
  return vec2.isEqualApprox(a.x, b.x) && vec2.isEqualApprox(a.y, b.y) && vec2.isEqualApprox(a.origin, b.origin);
}

function signedScaleY(transform: Transform2D): number {
  return determinant(transform) < 0 ? -vec2.length(transform.y) : vec2.length(transform.y);
}

function mapX(transform: Transform2D, v: Vector2): number {
  return transform.x.x * v.x + transform.y.x * v.y;
}

function mapY(transform: Transform2D, v: Vector2): number {
  return transform.x.y * v.x + transform.y.y * v.y;
}

function composeAxes(out: Transform2D, rotation: number, scaleX: number, scaleY: number, skew: number): Transform2D {
  return setAxes(
    out,
    cos(rotation) * scaleX,
    sin(rotation) * scaleX,
    -sin(rotation + skew) * scaleY,
    cos(rotation + skew) * scaleY,
  );
}

function setAxes(out: Transform2D, xx: number, xy: number, yx: number, yy: number): Transform2D {
  vec2.set(out.x, xx, xy);
  vec2.set(out.y, yx, yy);
  return out;
}
