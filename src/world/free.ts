import { removeEntity } from 'bitecs';
import type { World } from '../components/world.ts';
import { checkEntity } from '../ecs/entity.ts';
import { WayfolkError } from '../errors.ts';
import { throwFailure } from '../systems/tree/user-code.ts';
import { checkMovable } from './tree/lifecycle.ts';

/** Refuses the entities that a world cannot do without. */
export function checkNotBuiltIn(world: World, entity: number): void {
  if (entity !== world.defaultMap && entity !== world.root) return;
  const what = entity === world.root ? 'the root of the tree' : 'the default map';
  throw new WayfolkError('invalid-argument', `entity ${entity} is ${what}, which cannot be freed`);
}

/** Refuses those, and a dead entity. */
export function checkFreeable(world: World, entity: number): void {
  checkEntity(world, 'entity', entity);
  checkNotBuiltIn(world, entity);
}

/** Removes an entity at once, with its children. Its id will be used again: `getReference` tells the two apart. */
export function free(world: World, entity: number): void {
  checkFreeable(world, entity);
  checkMovable(world, entity);
  removeEntity(world, entity);
  throwFailure(world);
}
