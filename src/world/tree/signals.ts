import type { WorldEvents } from '../../components/events.ts';
import { EVENT_NAMES } from '../../components/events.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, NO_ENTITY } from '../../ecs/entity.ts';
import { BlockedSignals, queueEvent } from '../../ecs/event-queue.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import {
  checkBoolean,
  checkFunction,
  checkName,
  checkOptions,
  closestWord,
  describeValue,
  invalidArgument,
  WayfolkError,
} from '../../errors.ts';
import {
  addConnection,
  type Connection,
  Connections,
  DeliveredEvents,
  removeConnection,
} from '../../systems/tree/deliver-events.ts';
import { FrameEvents } from './frame.ts';
import { copyPlainData } from './plain-copy.ts';

/** A type of event of your own, from {@link defineEvent}. `Details` are its fields beside `entity`. */
export interface UserEvent<Details extends object = object> {
  readonly name: string;
  /** Never set: it carries the type. */
  readonly details?: Details;
}

/** The name of a built-in event, or an event of your own. */
export type EventType = keyof WorldEvents | UserEvent;

/** The fields that an event has beside `entity`. */
export type EventDetails<Type extends EventType> = Type extends keyof WorldEvents
  ? WorldEvents[Type]
  : Type extends UserEvent<infer Details>
    ? Details
    : never;

/** What {@link on} takes. */
export interface ConnectOptions {
  /** Listens to this entity only, and for as long as it lives. */
  entity?: number;
  /** Disconnects after the first event. */
  once?: boolean;
}

/** Events of one type as parallel arrays, in the order that they happened. */
export interface EventArrays<Details> {
  entities: number[];
  /** Each event's further fields; an empty object where it has none. */
  details: Details[];
}

/** Keeps users' events apart from the built-in ones, also from those of later releases. */
const USER_PREFIX = 'user:';
const NO_DETAILS = /* @__PURE__ */ Object.freeze({});

/** A type of event of your own, for any world: `defineEvent<{ amount: number }>('hurt')`. The name is its identity. */
export function defineEvent<Details extends object = object>(name: string): UserEvent<Details> {
  return Object.freeze({ name: checkName('name', name) });
}

function keyOf(type: EventType): string {
  if (typeof type === 'object' && typeof type?.name === 'string') return USER_PREFIX + type.name;
  if (typeof type !== 'string') throw invalidArgument('type', "a built-in event's name or the result of defineEvent", type);
  if (Object.hasOwn(EVENT_NAMES, type)) return type;
  const guess = closestWord(type, Object.keys(EVENT_NAMES));
  const hint = guess ? `did you mean "${guess}"?` : 'for one of your own, pass the result of defineEvent';
  throw new WayfolkError('invalid-argument', `there is no built-in event named ${describeValue(type)}: ${hint}`);
}

/**
 * Calls the handler at the end of each step, once for each event of this type whose entity is still alive. The handler may add,
 * free or retarget anything. Gives a function that disconnects it.
 */
export function on<Type extends EventType>(
  world: World,
  type: Type,
  handler: (event: { entity: number } & EventDetails<Type>) => void,
  options: ConnectOptions = {},
): () => void {
  checkFunction('handler', handler);
  checkOptions('on', options, ['entity', 'once']);
  const { entity, once = false } = options;
  if (entity !== undefined) checkEntity(world, 'entity', entity);
  const connection = { type: keyOf(type), handler, once: checkBoolean('once', once), active: true } as Connection;
  addConnection(world, connection, entity);
  return () => {
    connection.active = false;
    removeConnection(world, connection, entity);
  };
}

/** Whether {@link on} has connected this handler to this type of event, for this entity or else for all, and it still is. */
export function isConnected<Type extends EventType>(
  world: World,
  type: Type,
  handler: (event: { entity: number } & EventDetails<Type>) => void,
  options: Pick<ConnectOptions, 'entity'> = {},
): boolean {
  checkOptions('isConnected', options, ['entity']);
  if (options.entity !== undefined) checkEntity(world, 'entity', options.entity);
  const key = keyOf(type);
  const connections = use(world, Connections).get(options.entity ?? NO_ENTITY) ?? [];
  return connections.some((connection) => connection.active && connection.type === key && connection.handler === handler);
}

/** While this is true an entity raises no events at all. Those that it raised before are still delivered. */
export function setBlockSignals(world: World, entity: number, blocked: boolean): void {
  checkEntity(world, 'entity', entity);
  if (checkBoolean('blocked', blocked)) recordsOf(world, BlockedSignals).set(entity, true);
  else recordsOf(world, BlockedSignals).delete(entity);
}

/** What {@link setBlockSignals} has set. */
export function isBlockingSignals(world: World, entity: number): boolean {
  checkEntity(world, 'entity', entity);
  return recordsOf(world, BlockedSignals).has(entity);
}

/** Queues an event for the end of this step or, between steps, of the next. Its details are copied, and must be plain data. */
export function emit<Type extends EventType>(
  world: World,
  type: Type,
  entity: number,
  ...[details]: object extends EventDetails<Type> ? [details?: EventDetails<Type>] : [details: EventDetails<Type>]
): void {
  checkEntity(world, 'entity', entity);
  const isFields = typeof details === 'object' && details !== null && !Array.isArray(details) && !('entity' in details);
  if (details !== undefined && !isFields) throw invalidArgument('details', 'an object with no field named entity', details);
  queueEvent(world, keyOf(type), entity, copyPlainData('details', details) as object | undefined);
}

/**
 * The events of the last step, or of all the steps of the last `advance`, with no callback each. Those of entities that have been
 * freed since are left out unless `includeFreed` is set, as their ids may be in use again.
 */
export function getEvents<Type extends EventType>(
  world: World,
  type: Type,
  options: { includeFreed?: boolean } = {},
): EventArrays<EventDetails<Type>> {
  checkOptions('getEvents', options, ['includeFreed']);
  const includeFreed = checkBoolean('includeFreed', options.includeFreed ?? false);
  const key = keyOf(type);
  const frame = use(world, FrameEvents);
  const logs = frame.stepCount === world.stepCount ? frame.logs : [use(world, DeliveredEvents).log];
  const found: EventArrays<EventDetails<Type>> = { entities: [], details: [] };
  for (const { types, entities, generations, details } of logs) {
    for (let i = types.indexOf(key); i >= 0; i = types.indexOf(key, i + 1)) {
      if (!includeFreed && world.ecs.generation[entities[i]] !== generations[i]) continue;
      found.entities.push(entities[i]);
      found.details.push((details[i] ?? NO_DETAILS) as EventDetails<Type>);
    }
  }
  return found;
}
