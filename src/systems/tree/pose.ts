// Poses as objects: for edits, and for the rare cases of a step. The common case works on the columns, in place-children.ts.
import type { Components, World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import * as basis from '../../math/basis.ts';
import * as quat from '../../math/quat.ts';
import type { Basis, Quaternion, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';

/** A position, a rotation and a scale, along the world's axes. */
export interface Pose {
  position: Vector3;
  rotation: Quaternion;
  scale: Vector3;
}

/** A global pose with its shear: XY, XZ and YZ as x, y and z. */
export interface Frame extends Pose {
  shear: Vector3;
}

export type PoseColumns = Components['Transform'];

export function createPose(): Pose {
  return { position: vec3.create(), rotation: quat.create(), scale: vec3.create(1, 1, 1) };
}

function createFrame(): Frame {
  return { ...createPose(), shear: vec3.create() };
}

/** Working space, so that a step allocates nothing. */
export const PoseScratch: Resource<{ parent: Frame; child: Frame; stretch: Basis; turn: Basis; product: Basis }> = {
  name: 'poseScratch',
  role: 'cache',
  create: () => ({
    parent: createFrame(),
    child: createFrame(),
    stretch: basis.create(),
    turn: basis.create(),
    product: basis.create(),
  }),
};

export function readPose(columns: PoseColumns, entity: number, out: Pose = createPose()): Pose {
  vec3.set(out.position, columns.x[entity], columns.y[entity], columns.z[entity]);
  quat.set(out.rotation, columns.qx[entity], columns.qy[entity], columns.qz[entity], columns.qw[entity]);
  vec3.set(out.scale, columns.sx[entity], columns.sy[entity], columns.sz[entity]);
  return out;
}

export function writePose(columns: PoseColumns, entity: number, { position, rotation, scale }: Pose): void {
  columns.x[entity] = position.x;
  columns.y[entity] = position.y;
  columns.z[entity] = position.z;
  columns.qx[entity] = rotation.x;
  columns.qy[entity] = rotation.y;
  columns.qz[entity] = rotation.z;
  columns.qw[entity] = rotation.w;
  columns.sx[entity] = scale.x;
  columns.sy[entity] = scale.y;
  columns.sz[entity] = scale.z;
}

/** An entity's global pose and shear, with the rotation at unit length in double precision. */
export function readFrame(world: World, entity: number, out: Frame = createFrame()): Frame {
  const { shearXY, shearXZ, shearYZ } = world.stores.LocalTransform.hidden;
  readPose(world.components.Transform, entity, out);
  quat.normalized(out.rotation, out.rotation);
  vec3.set(out.shear, shearXY[entity], shearXZ[entity], shearYZ[entity]);
  return out;
}

export function writeShear(world: World, entity: number, shear: Vector3): void {
  const { shearXY, shearXZ, shearYZ, isSheared } = world.stores.LocalTransform.hidden;
  shearXY[entity] = shear.x;
  shearXZ[entity] = shear.y;
  shearYZ[entity] = shear.z;
  isSheared[entity] = Number(!vec3.equals(shear, vec3.ZERO));
}

/** Whether a scale of 0 has flattened the frame, so that global coordinates cannot be taken back into it. */
export function isFlat({ scale }: Pose): boolean {
  return scale.x === 0 || scale.y === 0 || scale.z === 0;
}

/** Whether scaling and then turning is the same as turning and then scaling. */
export function commutes(sx: number, sy: number, sz: number, qx: number, qy: number, qz: number): boolean {
  return (sy === sz || qx === 0) && (sx === sz || qy === 0) && (sx === sy || qz === 0);
}

/** The part of a frame's matrix that comes before its rotation. */
export function stretchOf({ scale, shear }: Frame, out: Basis = basis.create()): Basis {
  vec3.set(out.x, scale.x, 0, 0);
  vec3.set(out.y, shear.x * scale.y, scale.y, 0);
  vec3.set(out.z, shear.y * scale.z, shear.z * scale.z, scale.z);
  return out;
}

/** Takes a global point into a frame that is not flat. */
export function toFrame({ position, rotation, scale, shear }: Frame, point: Vector3, out: Vector3): Vector3 {
  const { x, y, z } = quat.xformInv(rotation, vec3.subtract(point, position, out), out);
  const unsheared = y - shear.z * z;
  return vec3.set(out, (x - shear.x * unsheared - shear.y * z) / scale.x, unsheared / scale.y, z / scale.z);
}

/**
 * Splits `stretch * rotation` into a new rotation, a shear and a scale by Gram-Schmidt, and puts them in the child. The scale
 * takes the signs of the stretch, so that a mirrored parent mirrors the same axes of its children.
 */
function stretchChild(world: World, stretch: Basis, child: Frame): void {
  const { turn, product } = use(world, PoseScratch);
  const { x, y, z } = basis.multiply(stretch, basis.fromQuaternion(child.rotation, turn), product);
  const scaleX = Math.sign(stretch.x.x) * vec3.length(x);
  vec3.divide(x, scaleX, x);
  const [xy, xz] = [vec3.dot(x, y), vec3.dot(x, z)];
  const scaleY = Math.sign(stretch.y.y) * vec3.length(vec3.addScaled(y, x, -xy, y));
  vec3.divide(y, scaleY, y);
  const yz = vec3.dot(y, z);
  const scaleZ = vec3.dot(z, vec3.cross(x, y, turn.z));
  vec3.copy(turn.z, z);
  basis.getRotationQuaternion(product, child.rotation);
  vec3.set(child.scale, child.scale.x * scaleX, child.scale.y * scaleY, child.scale.z * scaleZ);
  vec3.set(child.shear, xy / scaleY, xz / scaleZ, yz / scaleZ);
}

function isPlain({ scale, shear }: Frame, { x, y, z }: Quaternion): boolean {
  return vec3.equals(shear, vec3.ZERO) && commutes(scale.x, scale.y, scale.z, x, y, z);
}

/** Turns a child's local pose into its global one, in place. */
export function composeFrame(world: World, parent: Frame, child: Frame): void {
  const stretch = stretchOf(parent, use(world, PoseScratch).stretch);
  const { position, rotation, scale, shear } = child;
  vec3.add(parent.position, quat.xform(parent.rotation, basis.xform(stretch, position, position), position), position);
  if (isFlat(parent) || isPlain(parent, rotation)) {
    vec3.multiply(scale, parent.scale, scale);
    vec3.copy(vec3.ZERO, shear);
  } else stretchChild(world, stretch, child);
  quat.multiply(parent.rotation, rotation, rotation);
}

/** Turns a child's global pose into its local one, in place. Only shear is lost. The parent must not be flat. */
function relateFrame(world: World, parent: Frame, child: Frame): void {
  const { position, rotation, scale } = child;
  toFrame(parent, position, position);
  // The inverse of (inverse(child) * parent), which needs no third quaternion.
  quat.inverse(quat.multiply(quat.inverse(rotation, rotation), parent.rotation, rotation), rotation);
  if (isPlain(parent, rotation)) vec3.divide(scale, parent.scale, scale);
  else {
    const { stretch } = use(world, PoseScratch);
    stretchChild(world, basis.inverse(stretchOf(parent, stretch), stretch), child);
  }
}

/** Writes the LocalTransform under which an entity keeps its Transform, if there is one. */
export function deriveLocal(world: World, entity: number, parent: Frame): void {
  const { child } = use(world, PoseScratch);
  if (isFlat(parent)) return;
  readPose(world.components.Transform, entity, child);
  relateFrame(world, parent, child);
  const size = vec3.lengthSquared(child.position) + quat.dot(child.rotation, child.rotation) + vec3.lengthSquared(child.scale);
  if (Number.isFinite(size)) writePose(world.components.LocalTransform, entity, child);
}
