import { NodeMetadata } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkName } from '../../errors.ts';
import { copyPlainData } from './plain-copy.ts';

function metadataOf(world: World, entity: number): ReadonlyMap<string, unknown> | undefined {
  checkEntity(world, 'entity', entity);
  return recordsOf(world, NodeMetadata).get(entity);
}

/** Keeps a copy of some plain data on any entity, under a name. It is saved and duplicated. Undefined removes the entry. */
export function setMeta(world: World, entity: number, name: string, value: unknown): void {
  const entries = new Map(metadataOf(world, entity));
  checkName('name', name);
  if (value === undefined) entries.delete(name);
  else entries.set(name, copyPlainData('value', value));
  if (entries.size > 0) recordsOf(world, NodeMetadata).set(entity, entries);
  else recordsOf(world, NodeMetadata).delete(entity);
}

/** A copy of what {@link setMeta} keeps under the name, or undefined. */
export function getMeta(world: World, entity: number, name: string): unknown {
  return copyPlainData('value', metadataOf(world, entity)?.get(checkName('name', name)));
}

/** The names of an entity's metadata. */
export function getMetaList(world: World, entity: number): string[] {
  return [...(metadataOf(world, entity)?.keys() ?? [])];
}
