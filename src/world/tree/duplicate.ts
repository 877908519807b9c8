import { NodeGroups, NodeOwners } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import type { ComponentStore } from '../../ecs/component.ts';
import { attach } from '../../ecs/component.ts';
import { checkEntity, checkRoom, createEntity } from '../../ecs/entity.ts';
import { BlockedSignals } from '../../ecs/event-queue.ts';
import type { Column, Fields } from '../../ecs/field.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { checkBoolean, checkOptions, invalidArgument } from '../../errors.ts';
import { relocateAgent } from '../../systems/navigation/links.ts';
import { QueuedFrees } from '../../systems/tree/deferred.ts';
import { Connections } from '../../systems/tree/deliver-events.ts';
import { link, parentsFirst } from '../../systems/tree/links.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
import { Timers } from '../../systems/tree/timers.ts';
import { Tweens } from '../../systems/tree/tweens.ts';
import type { CodeByEntity } from '../../systems/tree/user-code.ts';
import { resolveStops } from './pause.ts';
import { placeDescendants, readLocalPose, writeLocalPose } from './placement.ts';

/** What {@link duplicate} copies beside the components. All are true by default. */
export interface DuplicateOptions {
  /** The handlers that listen to the originals only. Disconnecting one ends it for the copies too. */
  signals?: boolean;
  groups?: boolean;
  scripts?: boolean;
}

type Copies = ReadonlyMap<number, number>;

function copyState(fields: Fields, columns: Readonly<Record<string, Column>>, original: number, copy: number): void {
  for (const name in fields) if ((fields[name].role ?? 'state') === 'state') columns[name][copy] = columns[name][original];
}

function copyComponent(world: World, store: ComponentStore, original: number, copy: number): void {
  attach(world, copy, store.columns);
  if (store === world.stores.Node) {
    world.components.Node.processMode[copy] = world.components.Node.processMode[original];
    return;
  }
  copyState(store.definition.fields, store.columns, original, copy);
  copyState(store.definition.hidden, store.hidden, original, copy);
}

/** Copies an entity's components and, if its parent has been copied, hangs it from that copy. */
function copyEntity(world: World, original: number, copies: Copies): number {
  const copy = createEntity(world);
  const parent = copies.get(world.components.Node.parent[original]);
  for (const store of world.ecs.stores.values()) {
    if (store.present[original] && (parent || store !== world.stores.LocalTransform)) copyComponent(world, store, original, copy);
  }
  if (parent) {
    const { internal } = world.stores.Node.hidden;
    internal[copy] = internal[original];
    link(world, parent, copy);
  }
  return copy;
}

function copyRecords(world: World, copies: Copies, groups: boolean): void {
  const leftOut = [QueuedFrees.name, BlockedSignals.name, Tweens.name, NodeOwners.name, !groups && NodeGroups.name];
  for (const [name, { role, byEntity }] of world.ecs.records) {
    if (role !== 'state' || leftOut.includes(name)) continue;
    for (const [original, copy] of copies) if (byEntity.has(original)) byEntity.set(copy, byEntity.get(original));
  }
  const [owners, timers] = [recordsOf(world, NodeOwners), recordsOf(world, Timers)];
  for (const [original, copy] of copies) {
    const owner = copies.get(owners.get(original) ?? 0);
    if (owner) owners.set(copy, owner);
    const timer = timers.get(original);
    if (timer) timers.set(copy, { ...timer });
  }
}

/** What was on a map that has been copied too goes on that copy. */
function moveToCopiedMap(world: World, copy: number, copies: Copies): void {
  const { NavRegion, NavLink, Obstacle, NavAgent } = world.stores;
  for (const { present, columns } of [NavRegion, NavLink, Obstacle, NavAgent]) {
    if (present[copy]) columns.map[copy] = copies.get(columns.map[copy]) ?? columns.map[copy];
  }
}

function copyCode<Value>(code: CodeByEntity<Value>, copies: Copies): void {
  for (const [original, copy] of copies) code.set(copy, code.get(original));
}

/**
 * Copies an entity and its descendants, and gives the copy. It has no parent, and the original's local transform as its own, so
 * that `addChild` to the same parent puts it in the same place. Agents keep their goals and plan anew.
 */
export function duplicate(world: World, entity: number, options: DuplicateOptions = {}): number {
  checkEntity(world, 'entity', entity);
  if (entity === world.root) throw invalidArgument('entity', 'an entity other than the root', entity);
  checkOptions('duplicate', options, ['signals', 'groups', 'scripts']);
  const { signals = true, groups = true, scripts = true } = options;
  for (const [name, value] of Object.entries({ signals, groups, scripts })) checkBoolean(name, value);
  const originals = parentsFirst(world, entity);
  checkRoom(world, originals.length);

  const copies = new Map<number, number>();
  for (const original of originals) copies.set(original, copyEntity(world, original, copies));
  copyRecords(world, copies, groups);
  if (signals) copyCode(use(world, Connections), copies);
  if (scripts) copyCode(use(world, Scripts), copies);
  const top = copies.get(entity) as number;
  if (world.components.Node.parent[entity]) {
    writeLocalPose(world, top, readLocalPose(world, entity));
    placeDescendants(world, top);
    resolveStops(world, top);
  }
  for (const [original, copy] of copies) {
    moveToCopiedMap(world, copy, copies);
    for (const hook of world.ecs.afterDuplicate) hook(copy, original, copies);
    if (world.stores.NavAgent.present[copy]) relocateAgent(world, copy);
  }
  return top;
}
