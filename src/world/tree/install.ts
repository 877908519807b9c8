import type { World } from '../../components/world.ts';
import { createEntity } from '../../ecs/entity.ts';

/** Sets the scene tree up in a new world, and gives its root. */
export function installTree(world: World): number {
  return createEntity(world, world.components.Transform);
}
