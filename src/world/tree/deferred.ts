import type { World } from '../../components/world.ts';
import { checkEntity, getReference } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { checkFunction, checkOptions } from '../../errors.ts';
import { DeferredCalls, QueuedFrees } from '../../systems/tree/deferred.ts';
import { checkFreeable } from '../free.ts';

/** Makes a call at the end of the step or frame, after the handlers. With an `entity`, only if that is still alive then. */
export function callDeferred(world: World, call: () => void, options: { entity?: number } = {}): void {
  checkFunction('call', call);
  checkOptions('callDeferred', options, ['entity']);
  const owner = options.entity === undefined ? undefined : getReference(world, options.entity);
  use(world, DeferredCalls).push({ call, owner });
}

/** Frees an entity and its children at the end of the step or frame, once its events have been delivered. */
export function queueFree(world: World, entity: number): void {
  checkFreeable(world, entity);
  const queued = recordsOf(world, QueuedFrees);
  if (!queued.has(entity)) queued.set(entity, queued.size);
}

/** Whether {@link queueFree} has been called on the entity itself. */
export function isQueuedForDeletion(world: World, entity: number): boolean {
  checkEntity(world, 'entity', entity);
  return recordsOf(world, QueuedFrees).has(entity);
}
