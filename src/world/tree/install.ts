import { observe, onAdd, removeComponent, removeEntity } from 'bitecs';
import { Transform } from '../../components/transform.ts';
import { NodeNames } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { createEntity } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { Connections } from '../../systems/tree/deliver-events.ts';
import { forgetDerived, parentsFirst } from '../../systems/tree/links.ts';
import { forgetRider } from '../../systems/tree/riders.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
import { checkNotBuiltIn } from '../free.ts';
import { unhang } from './attachment.ts';
import { exitTree, forEachSurvivor } from './lifecycle.ts';

/** Takes a node out of the tree and frees its descendants, each after its own children, so that nothing recurses. */
function dismantle(world: World, entity: number): void {
  if (!world.stores.Node.present[entity]) return;
  exitTree(world, entity);
  const descendants = parentsFirst(world, entity).slice(1).reverse();
  forEachSurvivor(world, descendants, (descendant) => removeEntity(world, descendant));
  unhang(world, entity);
}

/** For bitECS's `removeComponent`: the entity lives on, with nothing of the tree left on it. */
function dropNode(world: World, entity: number): void {
  const hadParent = world.components.Node.parent[entity];
  dismantle(world, entity);
  if (hadParent) removeComponent(world, entity, world.components.LocalTransform);
  world.stores.Transform.hidden.stops[entity] = Transform.hidden.stops.default;
}

/** A node can start or stop moving by itself at any time, through bitECS's `addComponent` and `removeComponent`. */
function watchMovers(world: World): void {
  const reconsider = (entity: number): void => {
    if (!world.stores.Node.present[entity]) return;
    forgetRider(world, entity);
    forgetDerived(world);
  };
  observe(world, onAdd(world.components.Velocity), reconsider);
  world.stores.Velocity.onRemove.push(reconsider);
}

/** Sets the scene tree up in a new world, and gives its root. */
export function installTree(world: World): number {
  const root = createEntity(world, world.components.Transform, world.components.Node);
  world.stores.Node.hidden.isInside[root] = 1;
  world.stores.Node.hidden.isReady[root] = 1;
  recordsOf(world, NodeNames).set(root, 'root');
  // First, so that hooks see the entity whole.
  world.ecs.beforeFree.unshift((entity) => {
    checkNotBuiltIn(world, entity);
    dismantle(world, entity);
    use(world, Scripts).set(entity, undefined);
    use(world, Connections).set(entity, undefined);
  });
  world.stores.Node.onRemove.push((entity) => dropNode(world, entity));
  watchMovers(world);
  return root;
}
