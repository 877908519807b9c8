// Which way a thing on a curve is turned. Each posture has a table of quaternions, two a span, so that sampling needs no
// trigonometry.
import * as bases from '../basis.ts';
import type { UpAxis } from '../point.ts';
import * as quat from '../quat.ts';
import type { Quaternion, Vector2, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { type BakedCurve, carriesUpVector } from './bake.ts';
import { ROTATION_MODES, type RotationMode, restrictRotation } from './posture.ts';
import { offsetAt, tiltAt } from './spans.ts';

/** Directions whose cosine is above this count as the same: a start as vertical, or a seam as smooth. Godot's tolerance. */
const SAME_DIRECTION = 0.999;
/** Directions whose cosine is within this of -1 count as opposite. */
const OPPOSITE = 1e-9;
/** The quaternion at the start of a span, and what is added to it by the end. */
const FRAME_SIZE = 8;

/** The bits of a posture. */
const TILTED = 1;
const MODEL_FRONT = 2;
const Z_UP = 4;
const MODE_SHIFT = 3;

/** Turns Godot's axes (-Z forward, +Y up) into those of a world whose up is Z (+X forward, +Z up). */
const Y_UP_TO_Z_UP: Quaternion = { x: 0.5, y: -0.5, z: -0.5, w: 0.5 };
const ABOUT_FACE: Quaternion = { x: 0, y: 1, z: 0, w: 0 };

/**
 * All that decides a rotation, as one small number. `mode` is a place in `ROTATION_MODES`. On a 2D curve only `isZUp`
 * matters.
 */
export function postureOf(mode: number, isTilted: boolean, usesModelFront: boolean, isZUp: boolean): number {
  return (mode << MODE_SHIFT) | (isTilted ? TILTED : 0) | (usesModelFront ? MODEL_FRONT : 0) | (isZUp ? Z_UP : 0);
}

/** The curve's own rotation at a point of a span, as Godot has it. The result is overwritten by the next call. */
export function ownRotationAt(baked: BakedCurve, span: number, weight: number, isTilted: boolean): Quaternion {
  const posture = postureOf(ROTATION_MODES.indexOf('xyz'), isTilted, false, baked.isFlat);
  return rotationAt(framesOf(baked, posture), span, weight, baked.rotation);
}

/** The table of rotations for a posture. */
export function framesOf(baked: BakedCurve, posture: number): Float64Array {
  return baked.frames[posture] ?? makeFrames(baked, posture);
}

/** The rotation at a point of a span. */
export function rotationAt(frames: Float64Array, span: number, weight: number, out: Quaternion): Quaternion {
  const at = span * FRAME_SIZE;
  const x = frames[at] + weight * frames[at + 4];
  const y = frames[at + 1] + weight * frames[at + 5];
  const z = frames[at + 2] + weight * frames[at + 6];
  const w = frames[at + 3] + weight * frames[at + 7];
  const scale = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
  return quat.set(out, x * scale, y * scale, z * scale, w * scale);
}

/**
 * The turn about the up axis that faces a direction on the ground other than zero: with +X where Z is up, and otherwise
 * with -Z.
 */
export function headingToward(direction: Vector2, up: UpAxis, out: Quaternion): Quaternion {
  const x = up === 'z' ? direction.x : -direction.y;
  const y = up === 'z' ? direction.y : -direction.x;
  // Both pairs are multiples of the half angle's sine and cosine. Each vanishes on one side, where the other is used.
  const length = Math.sqrt(x * x + y * y);
  const sine = x >= 0 ? y : (length - x) * (y < 0 ? -1 : 1);
  const cosine = x >= 0 ? length + x : Math.abs(y);
  const size = Math.sqrt(sine * sine + cosine * cosine);
  return quat.set(out, 0, up === 'y' ? sine / size : 0, up === 'z' ? sine / size : 0, cosine / size);
}

function makeFrames(baked: BakedCurve, posture: number): Float64Array {
  const { tangents } = baked;
  const rotations = baked.isFlat
    ? tangents.map((tangent) => headingToward(tangent, posture & Z_UP ? 'z' : 'y', quat.create()))
    : rotationsInSpace(baked, tangents, posture);
  const frames = new Float64Array(FRAME_SIZE * baked.count);
  for (let span = 0; span < baked.count; span++) {
    const { x, y, z, w } = rotations[2 * span];
    const end = rotations[2 * span + 1];
    // q and -q are one rotation. A blend goes the short way only between those on the same side.
    const side = quat.dot(rotations[2 * span], end) < 0 ? -1 : 1;
    frames.set([x, y, z, w, side * end.x - x, side * end.y - y, side * end.z - z, side * end.w - w], span * FRAME_SIZE);
  }
  baked.frames[posture] = frames;
  return frames;
}

/** Where Z is up, the tangents are turned into Godot's axes, and the rotations are turned back. */
function rotationsInSpace(baked: BakedCurve, worldTangents: readonly Vector3[], posture: number): Quaternion[] {
  const mode = ROTATION_MODES[posture >> MODE_SHIFT] ?? 'xyz';
  if (mode === 'none' || baked.length === 0) return worldTangents.map(() => quat.IDENTITY);
  const toWorld = posture & Z_UP ? Y_UP_TO_Z_UP : quat.IDENTITY;
  const tangents = worldTangents.map((tangent) => quat.xformInv(toWorld, tangent));
  const ups = carriesUpVector(baked.source) ? carryUpVector(baked, tangents) : undefined;
  return tangents.map((tangent, end) => {
    const tilt = posture & TILTED ? tiltAt(baked, end >> 1, end & 1) : 0;
    const rotation = rotationOf(tangent, ups?.[end] ?? vec3.UP, mode, tilt);
    if (posture & MODEL_FRONT) quat.multiply(rotation, ABOUT_FACE, rotation);
    return quat.multiply(quat.multiply(toWorld, rotation), quat.inverse(toWorld));
  });
}

function rotationOf(tangent: Vector3, up: Vector3, mode: RotationMode, tilt: number): Quaternion {
  const untilted = bases.getRotationQuaternion(restrictRotation(bases.lookingAt(tangent, up), mode));
  return quat.multiply(quat.fromAxisAngle(tangent, tilt), untilted);
}

/** Up vectors that never twist: each is the last, turned as little as the tangent was (Bishop, 1975). */
function carryUpVector(baked: BakedCurve, tangents: Vector3[]): Vector3[] {
  const [first] = tangents;
  const ups = [vec3.normalized(vec3.slide(Math.abs(first.y) > SAME_DIRECTION ? vec3.RIGHT : vec3.UP, first))];
  for (let end = 1; end < tangents.length; end++) ups.push(carry(ups[end - 1], tangents[end - 1], tangents[end]));

  const last = tangents.length - 1;
  if (!baked.isRing || vec3.dot(first, tangents[last]) < SAME_DIRECTION) return ups;
  // Carried round a ring, the vector comes back turned. Undoing that bit by bit leaves no seam.
  const twist = vec3.signedAngleTo(carry(ups[last], tangents[last], first), ups[0], first);
  return ups.map((up, end) => vec3.rotated(up, tangents[end], (twist * offsetAt(baked, end >> 1, end & 1)) / baked.length));
}

/** Where the curve doubles back, no turn is the smallest, and the one about the up vector is taken. */
function carry(up: Vector3, from: Vector3, to: Vector3): Vector3 {
  const turned = vec3.dot(from, to) < OPPOSITE - 1 ? up : quat.xform(quat.fromArc(from, to), up);
  return vec3.normalized(vec3.slide(turned, to));
}
