import type { EcsWorld } from './ecs.ts';
import type { Role } from './field.ts';

/**
 * Something that each world has one of, made on first use. Unless its role is `cache` it goes into snapshots: as it is, if it
 * is plain data (objects, arrays, typed arrays, Map, Set), or else through `save` and `load`.
 */
export interface Resource<Value, World extends EcsWorld = EcsWorld> {
  readonly name: string;
  readonly role: Role;
  create(world: World): Value;
  /** Plain data from which `load` makes an equal value. It must not change anything. */
  save?(value: Value, world: World): unknown;
  load?(saved: unknown, world: World): Value;
  /** Gives back what the value holds outside itself, such as blocks of the arena, just before a restore drops it. */
  dispose?(value: Value, world: World): void;
  /** A cache with this outlives `restoreWorld`, which calls it once the columns and records are back. */
  restored?(value: Value, world: World): void;
}

/** A resource in use, or one that came from a snapshot and has not been asked for yet. */
export type ResourceSlot =
  | { readonly resource: Resource<unknown>; value: unknown }
  | { readonly resource?: undefined; readonly role: Role; readonly saved: unknown };

/** The world's instance of a resource. */
export function use<Value, World extends EcsWorld>(world: World, resource: Resource<Value, World>): Value {
  const slot = world.ecs.resources.get(resource.name);
  if (slot?.resource) return slot.value as Value;
  const value = slot ? revive(world, resource, slot.saved) : resource.create(world);
  world.ecs.resources.set(resource.name, { resource, value });
  return value;
}

function revive<Value, World extends EcsWorld>(world: World, resource: Resource<Value, World>, saved: unknown): Value {
  return resource.load ? resource.load(saved, world) : (saved as Value);
}

/**
 * Plain data that some entities have and that does not fit in columns, such as an outline. An entity's record is dropped when it
 * is freed. A record of role `state` is shared with duplicates, so it is replaced rather than changed in place.
 */
export interface Records<Value> {
  readonly name: string;
  readonly role: Role;
  /** Never set: it carries the type. */
  readonly value?: Value;
}

export interface RecordSlot {
  readonly role: Role;
  readonly byEntity: Map<number, unknown>;
}

/** The world's records of one kind, by entity. */
export function recordsOf<Value>(world: EcsWorld, { name, role }: Records<Value>): Map<number, Value> {
  let slot = world.ecs.records.get(name);
  if (!slot) {
    slot = { role, byEntity: new Map() };
    world.ecs.records.set(name, slot);
  }
  return slot.byEntity as Map<number, Value>;
}
