import type { World } from '../../components/world.ts';
import { ensureNeighborLists } from './neighbor-lists.ts';
import { runOverEntities, runOverSlots, workspaceOf } from './workspace.ts';

/** Seconds between two rounds of taking turns, and between two looks of an agent at the crowd beside it. */
const TURN_INTERVAL = 0.15;
const FLANK_INTERVAL = 0.5;

/** What agents learn from each other, and steer by from the next step on. */
function survey(world: World, dt: number): void {
  const { exports, scratch } = world.kernel;
  const period = Math.max(1, Math.round(TURN_INTERVAL / dt));
  if (world.stepCount % period === 0) {
    exports.takeTurns(world.stepCount / period, world.time + dt, period * dt, scratch);
    exports.spreadGroups();
  }
  exports.measureFlanks(Math.min(1000, Math.ceil(FLANK_INTERVAL / dt)), scratch);
}

/** Turns each agent's wanted velocity into a safe one, in `Velocity`. */
export function avoid(world: World, dt: number): void {
  const { isAnyoneAwake } = workspaceOf(world);
  if (isAnyoneAwake) {
    ensureNeighborLists(world);
    runOverEntities(world, 'packMotions');
    runOverSlots(world, 'avoid');
  }
  runOverEntities(world, 'unpackOutcomes');
  // It comes last because it wakes agents, and unpacking takes whoever is awake to have chosen a velocity.
  if (isAnyoneAwake) survey(world, dt);
}
