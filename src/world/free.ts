import { removeEntity } from 'bitecs';
import type { World } from '../components/world.ts';
import { checkEntity } from '../ecs/entity.ts';
import { WayfolkError } from '../errors.ts';
import { throwFailure } from '../systems/tree/failures.ts';
import { checkMovable } from './tree/lifecycle.ts';

/** Refuses a dead entity, and those that a world cannot do without. */
export function checkFreeable(world: World, entity: number): void {
  checkEntity(world, 'entity', entity);
  if (entity === world.defaultMap || entity === world.root) {
    const what = entity === world.root ? 'the root of the tree' : 'the default map';
    throw new WayfolkError('invalid-argument', `entity ${entity} is ${what}, which cannot be freed`);
  }
}

/** Removes an entity at once, with its children. Its id will be used again: `getReference` tells the two apart. */
export function free(world: World, entity: number): void {
  checkFreeable(world, entity);
  checkMovable(world, entity);
  removeEntity(world, entity);
  throwFailure(world);
}
