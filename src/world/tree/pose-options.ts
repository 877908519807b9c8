import type { World } from '../../components/world.ts';
import { MAX_MAGNITUDE } from '../../ecs/field.ts';
import { checkFinite, invalidArgument } from '../../errors.ts';
import { type Point, readGroundPoint, toWorldPoint, type UpAxis } from '../../math/point.ts';
import * as quat from '../../math/quat.ts';
import type { Quaternion, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import type { Pose } from '../../systems/tree/pose.ts';

/** Some or all of a pose. What is left out stays as it is, also the height where two numbers are given. */
export interface PoseOptions {
  position?: Point;
  /** Radians about the up axis, right-handed, or a quaternion. */
  rotation?: number | Quaternion;
  /** One factor for all axes, or one for each. */
  scale?: number | Point;
}

export const POSE_OPTIONS = ['position', 'rotation', 'scale'];

function upVector(up: UpAxis): Vector3 {
  return toWorldPoint({ x: 0, y: 0, height: 1 }, up);
}

/** Checks a point from a user. One of two numbers is as high as `like`. */
export function readPointLike(world: World, name: string, point: Point, like: Vector3): Vector3 {
  return toWorldPoint(readGroundPoint(name, point, world.up, like[world.up]), world.up);
}

export function readRotation(world: World, name: string, rotation: number | Quaternion): Quaternion {
  if (typeof rotation === 'number') return quat.fromAxisAngle(upVector(world.up), checkFinite(name, rotation));
  const parts = [rotation?.x, rotation?.y, rotation?.z, rotation?.w];
  const length = parts.every(Number.isFinite) ? quat.length(rotation) : 0;
  if (length > 0 && length < Infinity) return quat.normalized(rotation);
  throw invalidArgument(name, 'an angle or a quaternion { x, y, z, w } other than zero', rotation);
}

export function readScale(world: World, name: string, scale: number | Point, like: Vector3): Vector3 {
  const factors = typeof scale === 'number' ? vec3.create(scale, scale, scale) : readPointLike(world, name, scale, like);
  if (Math.max(Math.abs(factors.x), Math.abs(factors.y), Math.abs(factors.z)) <= MAX_MAGNITUDE) return factors;
  throw invalidArgument(name, `at most ${MAX_MAGNITUDE} in size`, scale);
}

/** Checks the options, and gives the pose that they make of this one. */
export function readPoseOptions(world: World, { position, rotation, scale }: PoseOptions, current: Pose): Pose {
  return {
    position: position === undefined ? current.position : readPointLike(world, 'position', position, current.position),
    rotation: rotation === undefined ? current.rotation : readRotation(world, 'rotation', rotation),
    scale: scale === undefined ? current.scale : readScale(world, 'scale', scale, current.scale),
  };
}
