import type { World } from '../../components/world.ts';
import { forgetAgentIndex } from './agent-index.ts';
import { runOverEntities } from './workspace.ts';

/** Moves agents by their velocities without leaving the navmesh, turns them, and notes who has arrived or is stuck. */
export function move(world: World): void {
  runOverEntities(world, 'move');
  forgetAgentIndex(world);
}
