import { queueEvent } from '../ecs/event-queue.ts';
import type { AgentEvents } from './agent-events.ts';
import type { CurveEvents } from './curves/index.ts';
import type { MapEvents } from './maps/index.ts';
import type { TreeEvents } from './tree/index.ts';
import type { World } from './world.ts';

/** Every built-in event by name, with its fields beside `entity`. */
export interface WorldEvents extends AgentEvents, MapEvents, CurveEvents, TreeEvents {}

/** Queues a built-in event, to be delivered at the end of the step. */
export function raise<Type extends keyof WorldEvents>(
  world: World,
  type: Type,
  entity: number,
  details?: WorldEvents[Type],
): void {
  queueEvent(world, type, entity, details);
}
