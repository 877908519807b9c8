import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { invalidArgument } from '../../errors.ts';
import { readNeighbors, writeNeighbors } from '../../systems/crowd/neighbor-lists.ts';

/**
 * The agents and discs that `findNeighbors` last found for an agent, nearest first. That was before the step's move, and the list is
 * empty until a step has run. Passing `out` saves an allocation.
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
