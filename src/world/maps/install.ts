import type { World } from '../../components/world.ts';
import { createEntity } from '../../ecs/entity.ts';

/** Sets maps up in a new world, and gives the default map. */
export function installMaps(world: World): number {
  return createEntity(world);
}
