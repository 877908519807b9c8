// Node2D's properties, moves and conversions, for any entity with a Transform. Descendants follow each change at once.
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { checkBoolean, checkOptions, invalidArgument } from '../../errors.ts';
import * as basis from '../../math/basis.ts';
import { type Point, readPoint } from '../../math/point.ts';
import { atan2 } from '../../math/portable.ts';
import * as quat from '../../math/quat.ts';
import * as transform3d from '../../math/transform3d.ts';
import type { Quaternion, Transform3D, Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import { isWithin } from '../../systems/tree/links.ts';
import { type Frame, type Pose, readFrame, readPose, stretchOf, toFrame, writePose } from '../../systems/tree/pose.ts';
import { checkNotFlat, keepGlobalPose, placeDescendants, readLocalPose, writeLocalPose } from './placement.ts';
import { POSE_OPTIONS, type PoseOptions, readPointLike, readPoseOptions, readRotation, readScale } from './pose-options.ts';

function checkPlaced(world: World, entity: number): void {
  checkEntity(world, 'entity', entity, world.stores.Transform);
}

/** An entity's pose in its parent's coordinates. With no parent, those are the global ones. */
export function getTransform(world: World, entity: number): Pose {
  checkPlaced(world, entity);
  return readLocalPose(world, entity);
}

/** Sets some or all of an entity's pose in its parent's coordinates. */
export function setTransform(world: World, entity: number, pose: PoseOptions): void {
  checkOptions('setTransform', pose, POSE_OPTIONS);
  writeLocalPose(world, entity, readPoseOptions(world, pose, getTransform(world, entity)));
  placeDescendants(world, entity);
}

/** An entity's pose in the world: its row of `Transform`. */
export function getGlobalTransform(world: World, entity: number): Pose {
  checkPlaced(world, entity);
  return readPose(world.components.Transform, entity);
}

/** Sets some or all of an entity's pose in the world. An agent is followed over its mesh; `teleport` makes it jump. */
export function setGlobalTransform(world: World, entity: number, pose: PoseOptions): void {
  checkOptions('setGlobalTransform', pose, POSE_OPTIONS);
  const global = readPoseOptions(world, pose, getGlobalTransform(world, entity));
  checkNotFlat(world, world.components.Node.parent[entity]);
  writePose(world.components.Transform, entity, global);
  keepGlobalPose(world, entity);
  placeDescendants(world, entity);
}

/** The angle about the up axis from where an unturned entity faces to a direction: from +x, or under `up: 'y'` from -z. */
function headingOf(world: World, { x, y, z }: Vector3): number {
  return world.up === 'z' ? atan2(y, x) : atan2(0 - x, 0 - z);
}

function angleOf(world: World, rotation: Quaternion): number {
  return headingOf(world, quat.xform(quat.normalized(rotation), world.up === 'z' ? vec3.RIGHT : vec3.FORWARD));
}

/** How far an entity is turned about the up axis in its parent's coordinates, from -π to π. */
export function getRotation(world: World, entity: number): number {
  return angleOf(world, getTransform(world, entity).rotation);
}

/** How far an entity is turned about the up axis in the world, from -π to π. */
export function getGlobalRotation(world: World, entity: number): number {
  return angleOf(world, getGlobalTransform(world, entity).rotation);
}

/** Moves an entity by an offset in its parent's coordinates. */
export function translate(world: World, entity: number, offset: Point): void {
  const position = vec3.add(getTransform(world, entity).position, readPoint('offset', offset, world.up));
  setTransform(world, entity, { position });
}

/** Moves an entity by an offset in the world. */
export function globalTranslate(world: World, entity: number, offset: Point): void {
  const position = vec3.add(getGlobalTransform(world, entity).position, readPoint('offset', offset, world.up));
  setGlobalTransform(world, entity, { position });
}

/** Moves an entity along its own axes, by its parent's units or, with `scaled`, by its own. */
export function moveLocal(world: World, entity: number, offset: Point, options: { scaled?: boolean } = {}): void {
  checkOptions('moveLocal', options, ['scaled']);
  const { rotation, scale } = getTransform(world, entity);
  const lengths = checkBoolean('scaled', options.scaled ?? false) ? scale : vec3.sign(scale);
  translate(world, entity, quat.xform(quat.normalized(rotation), vec3.multiply(readPoint('offset', offset, world.up), lengths)));
}

/** Turns an entity further in its parent's coordinates, by radians about the up axis or by a quaternion. */
export function rotate(world: World, entity: number, by: number | Quaternion): void {
  const rotation = quat.multiply(readRotation(world, 'by', by), getTransform(world, entity).rotation);
  setTransform(world, entity, { rotation });
}

/** Multiplies an entity's scale. */
export function applyScale(world: World, entity: number, ratio: number | Point): void {
  const scale = vec3.multiply(getTransform(world, entity).scale, readScale(world, 'ratio', ratio, vec3.ONE));
  setTransform(world, entity, { scale });
}

function matrixOf(frame: Frame): Transform3D {
  return { basis: basis.multiply(basis.fromQuaternion(frame.rotation), stretchOf(frame)), origin: frame.position };
}

/** Takes a point from an entity's own coordinates to the world's. */
export function toGlobal(world: World, entity: number, point: Point): Vector3 {
  checkPlaced(world, entity);
  return transform3d.xform(matrixOf(readFrame(world, entity)), readPoint('point', point, world.up));
}

/** Takes a point from the world's coordinates to an entity's own. One of two numbers is taken to be level with the entity. */
export function toLocal(world: World, entity: number, point: Point): Vector3 {
  checkPlaced(world, entity);
  checkNotFlat(world, entity);
  const frame = readFrame(world, entity);
  return toFrame(frame, readPointLike(world, 'point', point, frame.position), vec3.create());
}

/** The angle by which {@link rotate} would make an entity face a global point. It faces along +x, or under `up: 'y'` along -z. */
export function getAngleTo(world: World, entity: number, point: Point): number {
  const direction = vec3.multiply(toLocal(world, entity, point), getTransform(world, entity).scale);
  return vec3.lengthSquared(direction) === 0 ? 0 : headingOf(world, direction);
}

/** Turns an entity about its own up axis until it faces a global point. */
export function lookAt(world: World, entity: number, point: Point): void {
  const turn = readRotation(world, 'angle', getAngleTo(world, entity, point));
  setTransform(world, entity, { rotation: quat.multiply(getTransform(world, entity).rotation, turn) });
}

/** The matrix that takes an entity's own coordinates to those of one of its ancestors. */
export function getRelativeTransformToParent(world: World, entity: number, ancestor: number): Transform3D {
  checkPlaced(world, entity);
  checkEntity(world, 'ancestor', ancestor);
  if (!isWithin(world, entity, ancestor)) throw invalidArgument('ancestor', `entity ${entity} or one of its ancestors`, ancestor);
  let relative = transform3d.create();
  for (let node = entity; node !== ancestor; node = world.components.Node.parent[node]) {
    relative = transform3d.multiply(matrixOf({ ...readLocalPose(world, node), shear: vec3.ZERO }), relative);
  }
  return relative;
}
