// Event delivery. Events are queued during a step, and handed to their handlers at its end.
import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { createEventLog, type EventLog, moveEvents, PendingEvents } from '../../ecs/event-queue.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { freeQueued, MAX_ROUNDS, runDeferredCalls } from './deferred.ts';
import { callUser, throwFailure, userCode } from './user-code.ts';

/** A handler that waits for events of one type. */
export interface Connection {
  readonly type: string;
  readonly handler: (event: { entity: number }) => void;
  readonly once: boolean;
  /** False once disconnected: a list that is being delivered to, or that a duplicate shares, may still hold it. */
  active: boolean;
}

/** Connections by entity, with those for all entities under NO_ENTITY. Lists are replaced, so handlers may edit them freely. */
export const Connections = /* @__PURE__ */ userCode<readonly Connection[]>('connections');

export function addConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = use(world, Connections);
  lists.set(entity, [...(lists.get(entity) ?? []), connection]);
}

export function removeConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = use(world, Connections);
  const rest = lists.get(entity)?.filter((other) => other !== connection) ?? [];
  lists.set(entity, rest.length > 0 ? rest : undefined);
}

/** The events of the last step. They are state, as a user's system may act on them in the next. */
export const DeliveredEvents: Resource<{ log: EventLog }> = {
  name: 'deliveredEvents',
  role: 'state',
  create: () => ({ log: createEventLog() }),
};

function callHandlers(world: World, log: EventLog, index: number, list: readonly Connection[], listedUnder: number): void {
  const entity = log.entities[index];
  for (const connection of list) {
    if (connection.type !== log.types[index] || !connection.active) continue;
    // Any handler may free the entity, and its id may be another's by now.
    if (world.ecs.generation[entity] !== log.generations[index]) return;
    if (connection.once) removeConnection(world, connection, listedUnder);
    callUser(world, () => connection.handler({ entity, ...log.details[index] }));
  }
}

function deliverFrom(world: World, log: EventLog, start: number): void {
  const connections = use(world, Connections);
  for (let index = start; index < log.types.length && connections.size > 0; index++) {
    const entity = log.entities[index];
    const own = connections.get(entity);
    const shared = connections.get(NO_ENTITY);
    if (own) callHandlers(world, log, index, own, entity);
    if (shared) callHandlers(world, log, index, shared, NO_ENTITY);
  }
}

/** Ends a step: calls the handlers of its events in the order that they happened, then deferred calls, then queued frees. */
export function deliverEvents(world: World): void {
  const pending = use(world, PendingEvents);
  const log = createEventLog();
  use(world, DeliveredEvents).log = log;
  for (let round = 1; round <= MAX_ROUNDS; round++) {
    const start = log.types.length;
    moveEvents(pending, log);
    deliverFrom(world, log, start);
    if (pending.types.length > 0 && round < MAX_ROUNDS) continue;
    if (!runDeferredCalls(world) && pending.types.length === 0) break;
  }
  freeQueued(world);
  throwFailure(world);
}
