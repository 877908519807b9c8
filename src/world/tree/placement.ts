// Keeps Transform and LocalTransform in line through an edit, so that its result can be read at once.
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { WayfolkError } from '../../errors.ts';
import * as vec3 from '../../math/vec3.ts';
import { noteAgentMoved } from '../../systems/crowd/agent-index.ts';
import { settleFollower } from '../../systems/curves/follow-paths.ts';
import { relocateAgent } from '../../systems/navigation/links.ts';
import { parentsFirst } from '../../systems/tree/links.ts';
import { deriveLocal, isFlat, type Pose, readFrame, readPose, writePose } from '../../systems/tree/pose.ts';
import { propagate } from '../../systems/tree/propagate.ts';
import {
  carryRiders,
  forgetRider,
  isAsRemembered,
  RiderMemories,
  rememberRider,
  takeUpMoves,
} from '../../systems/tree/riders.ts';

/** Refuses an entity that a scale of 0 has flattened: nothing global can be put into its coordinates. */
export function checkNotFlat(world: World, entity: number): void {
  if (world.stores.Transform.present[entity] && isFlat(readPose(world.components.Transform, entity))) {
    throw new WayfolkError(
      'invalid-state',
      `entity ${entity} has a scale of 0, so global coordinates cannot be taken into its own`,
    );
  }
}

/** Queries over agents must find those of these entities where they are now. */
function noteMoves(world: World, entities: readonly number[]): void {
  for (const entity of entities) if (world.stores.NavAgent.present[entity]) noteAgentMoved(world, entity);
}

/** Brings an entity's own two transforms in line, if it has a parent. */
export function placeEntity(world: World, entity: number): void {
  const { Node, LocalTransform } = world.components;
  noteMoves(world, [entity]);
  if (!Node.parent[entity]) return;
  const isRider = world.stores.Velocity.present[entity];
  if (isRider && isAsRemembered(LocalTransform, use(world, RiderMemories).local, entity)) takeUpMoves(world, [entity]);
  propagate(world, [entity]);
}

/** Puts a follower where its settings say on its parent's curve, if that has one. Its descendants are left behind. */
export function placeOnCurve(world: World, follower: number): void {
  settleFollower(world, follower);
  placeEntity(world, follower);
}

/** Works out the Transform of an entity's descendants, and gives them. */
export function placeDescendants(world: World, entity: number): number[] {
  if (!world.components.Node.firstChild[entity]) return [];
  const descendants = parentsFirst(world, entity).slice(1);
  propagate(world, descendants);
  noteMoves(world, descendants);
  return descendants;
}

/** An entity's pose in its parent's coordinates, which with no parent are the global ones. */
export function readLocalPose(world: World, entity: number): Pose {
  const { Node, LocalTransform, Transform } = world.components;
  return readPose(Node.parent[entity] ? LocalTransform : Transform, entity);
}

/** Sets that pose, and the entity's own Transform with it. */
export function writeLocalPose(world: World, entity: number, pose: Pose): void {
  const { Node, LocalTransform, Transform } = world.components;
  writePose(Node.parent[entity] ? LocalTransform : Transform, entity, pose);
  forgetRider(world, entity);
  placeEntity(world, entity);
}

/** Gives an entity the LocalTransform that goes with its Transform, if it has a parent. */
export function keepGlobalPose(world: World, entity: number): void {
  const parent = world.components.Node.parent[entity];
  noteMoves(world, [entity]);
  if (!parent) return;
  deriveLocal(world, entity, readFrame(world, parent));
  if (!world.stores.Velocity.present[entity]) {
    placeEntity(world, entity);
    return;
  }
  // Its siblings catch up with the parent first, without it, so that it is not carried a second time.
  forgetRider(world, entity);
  carryRiders(world, parent);
  rememberRider(world, use(world, RiderMemories), entity);
}

function relocateAgents(world: World, entities: readonly number[]): void {
  for (const entity of entities) if (world.stores.NavAgent.present[entity]) relocateAgent(world, entity);
}

/** After a change of parent: if that has moved the entity, its descendants jump with it and the agents plan anew. */
export function followJump(world: World, entity: number, before: Pose): void {
  const { position, rotation, scale } = readPose(world.components.Transform, entity);
  const isTurned = !vec3.equals(rotation, before.rotation) || rotation.w !== before.rotation.w;
  const isMoved = !vec3.equals(position, before.position);
  if (isMoved) relocateAgents(world, [entity]);
  if (isMoved || isTurned || !vec3.equals(scale, before.scale)) relocateAgents(world, placeDescendants(world, entity));
}

/** Brings an entity's local transform, and its children, in line after its global Transform has been made to jump. */
export function adoptGlobalTransform(world: World, entity: number): void {
  keepGlobalPose(world, entity);
  relocateAgents(world, placeDescendants(world, entity));
}

/** Works out the Transform of an entity and its descendants now, after writes to the columns, rather than at the next step. */
export function forceUpdateTransform(world: World, entity: number): void {
  checkEntity(world, 'entity', entity, world.stores.Transform);
  placeEntity(world, entity);
  placeDescendants(world, entity);
}
