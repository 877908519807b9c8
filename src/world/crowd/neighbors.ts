import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { invalidArgument } from '../../errors.ts';
import { readNeighbors, writeNeighbors } from '../../systems/crowd/neighbor-lists.ts';
import { type HalfPlane, halfPlanesOf } from '../../systems/crowd/reference/orca.ts';

/**
 * The agents and discs that `findNeighbors` last found for an agent, nearest first. That was before the step's move, and the list
 * is empty until a step has run. Passing `out` saves an allocation.
 */
export function getNeighbors(world: World, agent: number, out: number[] = []): number[] {
  checkEntity(world, 'agent', agent, world.stores.NavAgent);
  return readNeighbors(world, agent, out);
}

/** Gives an agent its neighbours for this step, nearest first. For a system that replaces or follows `findNeighbors`. */
export function setNeighbors(world: World, agent: number, neighbors: readonly number[]): void {
  checkEntity(world, 'agent', agent, world.stores.NavAgent);
  if (!Array.isArray(neighbors)) throw invalidArgument('neighbors', 'a list of entities', neighbors);
  for (const other of neighbors) checkEntity(world, 'neighbors', other);
  writeNeighbors(world, agent, neighbors);
}

/** The velocities that plain ORCA allows an agent against each of its neighbours, as they stand and move now. For drawing. */
export function getHalfPlanes(world: World, agent: number): HalfPlane[] {
  checkEntity(world, 'agent', agent, world.stores.NavAgent);
  return halfPlanesOf(world, agent, world.clock.dt);
}
