import type { World } from '../../components/world.ts';
import type { System } from '../../ecs/schedule.ts';
import { avoidByPlainOrca } from '../../systems/crowd/reference/avoid.ts';
import { findNeighborsByTree } from '../../systems/crowd/reference/find-neighbors.ts';

/**
 * Plain TypeScript stand-ins for two of the kernel's systems, to pass to `replaceSystem`, to read, and to start experiments from.
 * `findNeighbors` searches an R-tree. `avoid` is ORCA as its paper states it, against agents and discs on the ground: it knows no
 * polygon obstacle, acceleration limit or yielding.
 */
export const referenceSystems: { readonly findNeighbors: System<World>; readonly avoid: System<World> } = {
  findNeighbors: { name: 'findNeighbors', run: findNeighborsByTree },
  avoid: { name: 'avoid', run: avoidByPlainOrca },
};
