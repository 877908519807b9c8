// Puts a snapshot's image back into a world: entities and components, then columns, records and resources. Only the entities that
// differ are touched, which is what makes a rollback quick.
import { addEntity, entityExists, removeComponent, removeEntity } from 'bitecs';
import type { World } from '../../../components/world.ts';
import { attach, type ComponentStore } from '../../../ecs/component.ts';
import type { EcsWorld } from '../../../ecs/ecs.ts';
import type { Role } from '../../../ecs/field.ts';
import { type Resource, recordsOf, use } from '../../../ecs/resource.ts';
import { WayfolkError } from '../../../errors.ts';
import { enableBarriers } from '../../../systems/crowd/barriers.ts';
import { enableSpeedAreas } from '../../../systems/crowd/speed-areas.ts';
import { enableFollowers } from '../../../systems/curves/followers.ts';
import { enableChasing } from '../../../systems/navigation/chase.ts';
import { enableFleeing } from '../../../systems/orders/flee.ts';
import { enableFormations } from '../../../systems/orders/formations.ts';
import { enableLinks } from '../../../systems/orders/link-queues.ts';
import { enableTimers } from '../../../systems/tree/timers.ts';
import { enableTweens } from '../../../systems/tree/tweens.ts';
import { type Layer, livingIds, type State, type WorldImage } from './image.ts';
import { isSameData } from './plain-data.ts';
import { releaseName } from './release.ts';
import { columnsOf, unpackRows } from './rows.ts';

/** Hooks would raise events and free children, though nothing happens in a restore: the world is only put back. */
function withoutHooks({ ecs }: EcsWorld, action: () => void): void {
  const lists = [ecs.beforeFree, ...Array.from(ecs.stores.values(), (store) => store.onRemove)];
  const hooks = lists.map((list) => list.splice(0));
  try {
    action();
  } finally {
    for (const [index, list] of lists.entries()) list.unshift(...hooks[index]);
  }
}

/** bitECS hands out ids from the part of `dense` after the living, so putting ids there chooses them. */
function queueIds({ ecs: { entityIndex } }: EcsWorld, ids: readonly number[], maxId: number): void {
  const { dense, sparse, aliveCount } = entityIndex;
  dense.length = aliveCount;
  sparse.length = Math.min(sparse.length, maxId + 1);
  for (const id of ids) sparse[id] = dense.push(id) - 1;
  entityIndex.maxId = maxId;
}

function restoreIds(world: EcsWorld, state: State): void {
  const { entityIndex, generation } = world.ecs;
  const isLiving = livingIds(state);
  const oldEnd = entityIndex.maxId + 1;
  for (let id = 1; id < oldEnd; id++) if (!isLiving[id] || generation[id] !== state.generations[id]) removeEntity(world, id);

  const missing: number[] = [];
  for (let id = 1; id < isLiving.length; id++) if (isLiving[id] && !entityExists(world, id)) missing.push(id);
  queueIds(world, [...missing, ...state.freeIds], isLiving.length - 1);
  for (let i = 0; i < missing.length; i++) addEntity(world);
  generation.fill(0, 0, oldEnd).set(state.generations.subarray(0, generation.length));
}

function restoreMembers(world: EcsWorld, { present, columns }: ComponentStore, runs: Uint32Array, end: number): void {
  let entity = 0;
  for (const [index, bound] of [...runs, Math.min(end, present.length)].entries()) {
    const isMember = index % 2;
    for (; entity < bound; entity++) {
      if (present[entity] === isMember) continue;
      if (isMember) attach(world, entity, columns);
      else removeComponent(world, entity, columns);
    }
  }
}

function restoreEntities(world: EcsWorld, state: State): void {
  withoutHooks(world, () => {
    restoreIds(world, state);
    for (const [name, store] of world.ecs.stores) {
      const runs = state.members.get(name) ?? new Uint32Array();
      if (runs.length > 0 || store.count > 0) restoreMembers(world, store, runs, state.generations.length);
    }
  });
}

/** The data to put back, by role. Caches have none, nor do another release's plans. */
type Layers = { readonly state: State } & { readonly [Name in Role]?: Layer };

function checkFit(world: World, state: State): void {
  for (const option of ['up', 'seed'] as const) {
    if (world[option] === state[option]) continue;
    const difference = `the snapshot's ${option} is ${state[option]} but the world's is ${world[option]}`;
    throw new WayfolkError('invalid-snapshot', `${difference}: open it with loadWorld instead`);
  }
  for (const [name, runs] of state.members) {
    if (!world.ecs.stores.has(name)) {
      const advice = 'call defineComponent first, or use loadWorld';
      throw new WayfolkError('invalid-snapshot', `the snapshot has the component ${name}, which the world lacks: ${advice}`);
    }
    const shortage = (runs.at(-1) ?? 0) - world.ecs.idLimit;
    if (shortage > 0) {
      throw new WayfolkError('capacity', `the snapshot needs a capacity of ${world.capacity + shortage}, not ${world.capacity}`);
    }
  }
}

const isKept = (resource: Resource<unknown> | undefined): boolean => resource?.role === 'cache' && !!resource.restored;

/** Drops every resource but the caches that look after themselves, and gives those that were in use and are saved. */
function dropResources(world: World): Resource<unknown>[] {
  const { resources } = world.ecs;
  const inUse: Resource<unknown>[] = [];
  for (const slot of resources.values()) {
    if (!slot.resource || isKept(slot.resource)) continue;
    slot.resource.dispose?.(slot.value, world);
    if (slot.resource.role !== 'cache') inUse.push(slot.resource);
  }
  for (const [name, slot] of resources) if (!isKept(slot.resource)) resources.delete(name);
  return inUse;
}

function restoreColumns(layers: Layers, stores: readonly ComponentStore[], oldEnd: number): void {
  for (const store of stores) {
    const { name } = store.definition;
    const runs = layers.state.members.get(name) ?? new Uint32Array();
    for (const column of columnsOf(store)) {
      unpackRows(column, runs, layers[column.role]?.columns.get(name)?.get(column.name), oldEnd);
    }
  }
}

/**
 * Takes the world's own object wherever a saved record equals it, so that caches that go by identity, such as baked meshes, hold.
 */
function adoptEqualRecords({ ecs }: World, state: State): void {
  for (const [name, saved] of state.records) {
    for (const [entity, current] of ecs.records.get(name)?.byEntity ?? []) {
      if (saved.has(entity) && isSameData(current, saved.get(entity))) saved.set(entity, current);
    }
  }
}

function restoreRecordsAndResources(world: World, layers: Layers): void {
  for (const { byEntity } of world.ecs.records.values()) byEntity.clear();
  for (const role of ['state', 'plan'] as const) {
    for (const [name, saved] of layers[role]?.records ?? []) {
      const byEntity = recordsOf(world, { name, role });
      for (const [entity, record] of saved) byEntity.set(entity, record);
    }
    for (const [name, saved] of layers[role]?.resources ?? []) world.ecs.resources.set(name, { role, saved });
  }
}

/** Makes the world what the image shows, or refuses before anything has changed. The image is used up. */
export function restoreImage(world: World, { state, plans, release }: WorldImage): void {
  checkFit(world, state);
  const layers: Layers = { state, plan: release === releaseName() ? plans : undefined };
  const stores = [...world.ecs.stores.values()].filter((store) => store.count > 0 || state.members.has(store.definition.name));
  const oldEnd = world.ecs.entityIndex.maxId + 1;
  const inUse = dropResources(world);
  adoptEqualRecords(world, state);

  restoreEntities(world, state);
  restoreColumns(layers, stores, oldEnd);
  restoreRecordsAndResources(world, layers);
  Object.assign(world.clock, state.clock);

  for (const slot of [...world.ecs.resources.values()]) {
    if (slot.resource && isKept(slot.resource)) slot.resource.restored?.(slot.value, world);
  }
  for (const resource of inUse) use(world, resource);
  enableFollowers(world);
  enableTimers(world);
  enableBarriers(world);
  enableSpeedAreas(world);
  enableTweens(world);
  enableLinks(world);
  enableChasing(world);
  enableFormations(world);
  enableFleeing(world);
}
