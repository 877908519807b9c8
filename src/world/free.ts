import { removeEntity } from 'bitecs';
import type { World } from '../components/world.ts';
import { checkEntity } from '../ecs/entity.ts';
import { WayfolkError } from '../errors.ts';

/** Removes an entity at once, with its children. Its id will be used again: `getReference` tells the two apart. */
export function free(world: World, entity: number): void {
  checkEntity(world, 'entity', entity);
  if (entity === world.defaultMap || entity === world.root) {
    const what = entity === world.root ? 'the root of the tree' : 'the default map';
    throw new WayfolkError('invalid-argument', `entity ${entity} is ${what}, which cannot be freed`);
  }
  removeEntity(world, entity);
}
