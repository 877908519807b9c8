import { checkChoice } from '../../errors.ts';
import * as bases from '../basis.ts';
import { atan2, hypot } from '../portable.ts';
import * as transform3d from '../transform3d.ts';
import type { Basis, Transform3D } from '../types.ts';
import * as vec3 from '../vec3.ts';

/** A direction with a level part below this is vertical. */
const VERTICAL = 1e-7;

/** In the order of Godot's `RotationMode`. */
export const ROTATION_MODES = ['none', 'y', 'xy', 'xyz', 'oriented'] as const;

/**
 * How much of a 3D curve's frame a follower takes: nothing; its yaw; its yaw and pitch; all of it, up vector included; or its
 * direction, staying as upright as it can.
 */
export type RotationMode = (typeof ROTATION_MODES)[number];

/** Takes out of a rotation, in place, what a mode does not allow. Forward is -Z and up is +Y. */
export function restrictRotation(basis: Basis, mode: RotationMode): Basis {
  if (mode === 'xyz') return basis;
  if (mode === 'none') return bases.copy(bases.IDENTITY, basis);
  if (mode === 'oriented') return bases.lookingAt(basis.z, vec3.UP, true, basis);
  const { x, z } = bases.orthonormalized(basis, basis);
  const level = hypot(z.x, z.z);
  const pitch = atan2(-z.y, level);
  // Pointing straight up or down, only the sideways axis still tells the yaw.
  const yaw = level > VERTICAL ? atan2(z.x, z.z) : atan2(-x.z, x.x);
  bases.fromAxisAngle(vec3.RIGHT, mode === 'xy' ? pitch : 0, basis);
  return bases.rotated(basis, vec3.UP, yaw, basis);
}

/** A transform on a curve with only the rotation that a mode allows: Godot's `PathFollow3D.correct_posture`. */
export function correctPosture(transform: Transform3D, mode: RotationMode, out: Transform3D = transform3d.create()): Transform3D {
  checkChoice('mode', mode, ROTATION_MODES);
  restrictRotation(transform3d.copy(transform, out).basis, mode);
  return out;
}
