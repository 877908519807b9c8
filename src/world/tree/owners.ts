import { NodeOwners } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { invalidArgument } from '../../errors.ts';
import { isWithin, parentsFirst } from '../../systems/tree/links.ts';

/** Refuses an owner that is neither the parent nor one of its ancestors. */
export function checkOwner(world: World, owner: number, parent: number): void {
  checkEntity(world, 'owner', owner);
  if (!isWithin(world, parent, owner)) throw invalidArgument('owner', 'an ancestor of the node', owner);
}

/** The ancestor that owns a node, such as the top of the scene that it came with. */
export function getOwner(world: World, entity: number): number | undefined {
  checkEntity(world, 'entity', entity);
  return recordsOf(world, NodeOwners).get(entity);
}

/** Makes an ancestor a node's owner, until it is its ancestor no longer; or with undefined, takes the owner away. */
export function setOwner(world: World, entity: number, owner: number | undefined): void {
  checkEntity(world, 'entity', entity);
  if (owner === undefined) {
    recordsOf(world, NodeOwners).delete(entity);
    return;
  }
  checkOwner(world, owner, world.components.Node.parent[entity]);
  recordsOf(world, NodeOwners).set(entity, owner);
}

/** After a subtree has been moved: takes away the owners that were left behind. */
export function dropLostOwners(world: World, top: number): void {
  const owners = recordsOf(world, NodeOwners);
  if (owners.size === 0) return;
  const subtree = parentsFirst(world, top);
  const isKept = new Map(subtree.map((entity) => [entity, true]));
  for (const entity of subtree) {
    const owner = owners.get(entity);
    if (owner === undefined) continue;
    if (!isKept.has(owner)) isKept.set(owner, isWithin(world, top, owner));
    if (!isKept.get(owner)) owners.delete(entity);
  }
}
