import { writeGround } from '../components/ground.ts';
import type { World } from '../components/world.ts';
import { checkEntity } from '../ecs/entity.ts';
import { MAX_MAGNITUDE } from '../ecs/field.ts';
import { invalidArgument } from '../errors.ts';
import { type GroundPoint, type Point, readGroundPoint } from '../math/point.ts';
import { relocateAgent, takeOver } from '../systems/navigation/links.ts';
import { adoptGlobalTransform } from './tree/placement.ts';

/** Checks a velocity from a user and gives it in ground coordinates. */
export function readVelocity(world: World, velocity: Point): GroundPoint {
  const read = readGroundPoint('velocity', velocity, world.up);
  if (Math.max(Math.abs(read.x), Math.abs(read.y), Math.abs(read.height)) <= MAX_MAGNITUDE) return read;
  throw invalidArgument('velocity', `at most ${MAX_MAGNITUDE} along each axis`, velocity);
}

/**
 * Steers an agent by hand: it drops its goal and wants this velocity until it is given another, or a target. It then avoids
 * others by plain ORCA. For an obstacle, this is the velocity that it moves at.
 */
export function setVelocity(world: World, entity: number, velocity: Point): void {
  checkEntity(world, 'entity', entity, world.stores.Velocity);
  const value = readVelocity(world, velocity);
  if (!world.stores.NavAgent.present[entity]) {
    writeGround(world.ground.velocity, entity, value);
    return;
  }
  takeOver(world, entity);
  writeGround(world.ground.wanted, entity, value);
}

/** Replaces the velocity that an entity has now, as after a knock or a jump. What an agent wants stays as it was. */
export function setVelocityForced(world: World, entity: number, velocity: Point): void {
  checkEntity(world, 'entity', entity, world.stores.Velocity);
  writeGround(world.ground.velocity, entity, readVelocity(world, velocity));
}

/** Puts an entity at a global position at once; two numbers keep its height. An agent keeps its goal and plans anew. */
export function teleport(world: World, entity: number, point: Point): void {
  checkEntity(world, 'entity', entity, world.stores.Transform);
  const { position } = world.ground;
  writeGround(position, entity, readGroundPoint('point', point, world.up, position.height[entity]));
  adoptGlobalTransform(world, entity);
  if (world.stores.NavAgent.present[entity]) relocateAgent(world, entity);
}
