import { addComponent } from 'bitecs';
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { WayfolkError } from '../../errors.ts';

/** Refuses an id that cannot be made a node: a dead one, or one that bitECS has handed out beyond the world's capacity. */
export function checkNode(world: World, name: string, entity: number): void {
  checkEntity(world, name, entity);
  if (entity >= world.ecs.idLimit) {
    throw new WayfolkError('capacity', `entity ${entity} lies beyond the world's capacity of ${world.capacity}`);
  }
}

/** Gives an entity what a node needs, unless it has that. Agents and the like pay nothing for the tree until then. */
export function ensureNode(world: World, entity: number): void {
  if (!world.stores.Transform.present[entity]) addComponent(world, entity, world.components.Transform);
  if (!world.stores.Node.present[entity]) addComponent(world, entity, world.components.Node);
}
