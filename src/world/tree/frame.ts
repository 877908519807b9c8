import type { World } from '../../components/world.ts';
import type { EventLog } from '../../ecs/event-queue.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { freeQueued, MAX_ROUNDS, runDeferredCalls } from '../../systems/tree/deferred.ts';
import { DeliveredEvents } from '../../systems/tree/deliver-events.ts';
import { runScripts } from '../../systems/tree/scripts.ts';
import { throwFailure } from '../../systems/tree/user-code.ts';
import { step } from '../step.ts';

/** The events of the last `advance`, a log for each of its steps. They are out of date once `stepCount` has moved on. */
export const FrameEvents: Resource<{ logs: EventLog[]; stepCount: number }> = {
  name: 'frameEvents',
  role: 'cache',
  create: () => ({ logs: [], stepCount: -1 }),
};

function processFrame(world: World, elapsed: number): void {
  world.schedule.isRunning = true;
  try {
    runScripts(world, 'process', elapsed);
    for (let round = 0; round < MAX_ROUNDS; round++) if (!runDeferredCalls(world)) break;
    freeQueued(world);
  } finally {
    world.schedule.isRunning = false;
  }
  throwFailure(world);
}

/** One frame: its steps, then scripts' `process`, then deferred calls and queued frees. */
export function runFrame(world: World, steps: number, timeStep: number, elapsed: number): void {
  const logs: EventLog[] = [];
  for (let i = 0; i < steps; i++) {
    step(world, timeStep);
    logs.push(use(world, DeliveredEvents).log);
  }
  Object.assign(use(world, FrameEvents), { logs, stepCount: world.stepCount });
  processFrame(world, elapsed);
}
