import { builtInComponents, type World } from '../../../components/world.ts';
import type { Role } from '../../../ecs/field.ts';
import type { Resource, ResourceSlot } from '../../../ecs/resource.ts';
import type { ComponentSchema } from '../../extension/components.ts';
import { saveSystems } from '../../extension/saved-systems.ts';
import type { Layer, State, WorldImage } from './image.ts';
import { isSameData } from './plain-data.ts';
import { releaseName } from './release.ts';
import { columnsOf, membersOf, packRows } from './rows.ts';

/** In order of name, so that it does not matter which was used first. */
function byName<Value>(entries: Iterable<[string, Value]>): Map<string, Value> {
  return new Map([...entries].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function toPlainData(world: World, resource: Resource<unknown>, value: unknown): unknown {
  return resource.save ? resource.save(value, world) : value;
}

/** State that was only looked at is left out, as if it had never been made. */
function isUntouched(world: World, slot: ResourceSlot, saved: unknown): boolean {
  return slot.resource?.role === 'state' && isSameData(saved, toPlainData(world, slot.resource, slot.resource.create(world)));
}

function captureResources(world: World, role: Role): Layer['resources'] {
  const resources = new Map<string, unknown>();
  for (const [name, slot] of byName(world.ecs.resources)) {
    if ((slot.resource ? slot.resource.role : slot.role) !== role) continue;
    const saved = slot.resource ? toPlainData(world, slot.resource, slot.value) : slot.saved;
    if (!isUntouched(world, slot, saved)) resources.set(name, saved);
  }
  return resources;
}

function captureLayer(world: World, members: State['members'], role: Role): Layer {
  const layer: Layer = { columns: new Map(), records: new Map(), resources: captureResources(world, role) };
  for (const [name, store] of byName(world.ecs.stores)) {
    const runs = members.get(name);
    if (!runs) continue;
    const columns = columnsOf(store).filter((column) => column.role === role);
    layer.columns.set(name, byName(columns.map((column) => [column.name, packRows(column, runs)])));
  }
  for (const [name, slot] of byName(world.ecs.records)) {
    if (slot.role === role && slot.byEntity.size > 0) layer.records.set(name, slot.byEntity);
  }
  return layer;
}

/** A world's state. Not all of it is copied, so encode it before the world changes. */
export function captureState(world: World): State {
  const { entityIndex, generation, stores } = world.ecs;
  const end = entityIndex.maxId + 1;
  const generations = new Uint32Array(end);
  generations.set(generation.subarray(0, end));
  const freeIds = Uint32Array.from(entityIndex.dense.slice(entityIndex.aliveCount));
  const inUse = [...stores].filter(([, store]) => store.count > 0);
  const members = byName(inUse.map(([name, store]) => [name, membersOf(store, end)]));
  const { up, seed, clock } = world;
  return { up, seed, clock, generations, freeIds, members, ...captureLayer(world, members, 'state') };
}

function usersSchemas({ ecs }: World): ComponentSchema[] {
  const definitions = Array.from(ecs.stores.values(), (store) => store.definition);
  return definitions
    .filter(({ name }) => !Object.hasOwn(builtInComponents, name))
    .map(({ name, fields }) => {
      const entries = Object.entries(fields).map(([key, field]) => [key, { type: field.type, default: field.default }]);
      return { name, fields: Object.fromEntries(entries) };
    });
}

export function captureWorld(world: World): WorldImage {
  const state = captureState(world);
  return {
    capacity: world.capacity,
    maxMemory: world.ecs.arena.maxBytes,
    schemas: usersSchemas(world),
    systems: saveSystems(world),
    state,
    release: releaseName(),
    plans: captureLayer(world, state.members, 'plan'),
  };
}
