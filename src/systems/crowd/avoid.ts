import type { World } from '../../components/world.ts';
import { ensureNeighborLists } from './neighbor-lists.ts';
import { runOverEntities, runOverSlots, workspaceOf } from './workspace.ts';

/** Turns each agent's wanted velocity into a safe one, in `Velocity`. */
export function avoid(world: World): void {
  if (workspaceOf(world).isAnyoneAwake) {
    ensureNeighborLists(world);
    runOverEntities(world, 'packMotions');
    runOverSlots(world, 'avoid');
  }
  runOverEntities(world, 'unpackOutcomes');
}
