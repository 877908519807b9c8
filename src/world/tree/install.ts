import { removeEntity } from 'bitecs';
import { NodeNames } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { createEntity } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { Connections } from '../../systems/tree/connections.ts';
import { parentsFirst } from '../../systems/tree/links.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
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

/** Sets the scene tree up in a new world, and gives its root. */
export function installTree(world: World): number {
  const root = createEntity(world, world.components.Transform, world.components.Node);
  world.stores.Node.hidden.isInside[root] = 1;
  world.stores.Node.hidden.isReady[root] = 1;
  recordsOf(world, NodeNames).set(root, 'root');
  // First, so that hooks see the entity whole.
  world.ecs.beforeFree.unshift((entity) => {
    dismantle(world, entity);
    use(world, Scripts).set(entity, undefined);
    use(world, Connections).set(entity, undefined);
  });
  world.stores.Node.onRemove.push((entity) => dismantle(world, entity));
  return root;
}
