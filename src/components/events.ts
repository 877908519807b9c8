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

/** The built-in events at run time, so that a misspelt name is refused. The compiler keeps this complete. */
export const EVENT_NAMES: Readonly<Record<keyof WorldEvents, true>> = {
  pathChanged: true,
  waypointReached: true,
  linkReached: true,
  linkExited: true,
  targetReached: true,
  exitReached: true,
  admitted: true,
  alighted: true,
  navigationFinished: true,
  targetLost: true,
  agentStuck: true,
  agentInvalid: true,
  mapChanged: true,
  lapCompleted: true,
  endReached: true,
  treeEntered: true,
  ready: true,
  treeExited: true,
  parented: true,
  unparented: true,
  childOrderChanged: true,
  renamed: true,
  paused: true,
  unpaused: true,
  timeout: true,
  tweenFinished: true,
};
