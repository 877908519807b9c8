import type { EcsWorld } from './ecs.ts';
import { type Records, type Resource, recordsOf, use } from './resource.ts';

/** Events in the order they happened, as parallel arrays: most events then cost no object. */
export interface EventLog {
  readonly types: string[];
  readonly entities: number[];
  /** The entity's generation at the time, so that an event is never taken for one of the id's next owner. */
  readonly generations: number[];
  /** Further fields of the event, as plain data, or undefined. */
  readonly details: (object | undefined)[];
}

export function createEventLog(): EventLog {
  return { types: [], entities: [], generations: [], details: [] };
}

/** The events that wait for the end of the step. */
export const PendingEvents: Resource<EventLog> = { name: 'pendingEvents', role: 'state', create: createEventLog };

/** The entities that raise no events. */
export const BlockedSignals: Records<true> = { name: 'blockedSignals', role: 'state' };

export function queueEvent(world: EcsWorld, type: string, entity: number, details?: object): void {
  if (recordsOf(world, BlockedSignals).has(entity)) return;
  const log = use(world, PendingEvents);
  log.types.push(type);
  log.entities.push(entity);
  log.generations.push(world.ecs.generation[entity]);
  log.details.push(details);
}

/** Empties one log onto the end of another. */
export function moveEvents(from: EventLog, to: EventLog): void {
  for (let i = 0; i < from.types.length; i++) {
    to.types.push(from.types[i]);
    to.entities.push(from.entities[i]);
    to.generations.push(from.generations[i]);
    to.details.push(from.details[i]);
  }
  from.types.length = from.entities.length = from.generations.length = from.details.length = 0;
}
