import type { World } from '../../components/world.ts';
import { runOverSlots, workspaceOf } from './workspace.ts';

/** Lists each waking agent's `maxNeighbors` nearest within its `neighborDistance`. */
export function findNeighbors(world: World): void {
  const workspace = workspaceOf(world);
  runOverSlots(world, 'findNeighbors');
  workspace.hasNeighborLists = workspace.slotCount > 0;
}
