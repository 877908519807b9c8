import { NodeGroups } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkName } from '../../errors.ts';
import { sortInTreeOrder } from '../../systems/tree/links.ts';

/** The groups that an entity is in, in the order that it joined them. */
export function getGroups(world: World, entity: number): string[] {
  checkEntity(world, 'entity', entity);
  return [...(recordsOf(world, NodeGroups).get(entity) ?? [])];
}

/** Whether an entity is in a group. */
export function isInGroup(world: World, entity: number, group: string): boolean {
  return getGroups(world, entity).includes(checkName('group', group));
}

/** Puts any entity in a group, unless it is in it. */
export function addToGroup(world: World, entity: number, group: string): void {
  if (!isInGroup(world, entity, group)) recordsOf(world, NodeGroups).set(entity, [...getGroups(world, entity), group]);
}

/** Takes an entity out of a group, if it is in it. */
export function removeFromGroup(world: World, entity: number, group: string): void {
  checkName('group', group);
  const rest = getGroups(world, entity).filter((other) => other !== group);
  if (rest.length > 0) recordsOf(world, NodeGroups).set(entity, rest);
  else recordsOf(world, NodeGroups).delete(entity);
}

/** A group's members: those inside the tree in tree order, and then the others, such as agents with no parent, by id. */
export function getNodesInGroup(world: World, group: string): number[] {
  checkName('group', group);
  const members: number[] = [];
  for (const [entity, groups] of recordsOf(world, NodeGroups)) if (groups.includes(group)) members.push(entity);
  return sortInTreeOrder(world, members);
}
