import { removeEntity } from 'bitecs';
import type { World } from '../../components/world.ts';
import { type EntityReference, isInstanceValid } from '../../ecs/entity.ts';
import { type Records, type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { callUser } from './user-code.ts';

export interface DeferredCall {
  readonly call: () => void;
  /** The call is dropped if this entity is freed first. */
  readonly owner: EntityReference | undefined;
}

export const DeferredCalls: Resource<DeferredCall[]> = { name: 'deferredCalls', role: 'cache', create: () => [] };

/** The entities that are to be freed at the end of the step, each with its place in the queue. */
export const QueuedFrees: Records<number> = { name: 'queuedFrees', role: 'state' };

/** How often handlers and deferred calls may set each other off in one step. What is left then waits for the next. */
export const MAX_ROUNDS = 16;

/** Makes the calls that are waiting now, but not those that they defer in turn. Says whether there were any. */
export function runDeferredCalls(world: World): boolean {
  const waiting = use(world, DeferredCalls);
  if (waiting.length === 0) return false;
  for (const { call, owner } of waiting.splice(0)) {
    if (!owner || isInstanceValid(world, owner)) callUser(world, call);
  }
  return true;
}

export function freeQueued(world: World): void {
  const queued = recordsOf(world, QueuedFrees);
  for (let round = 0; round < MAX_ROUNDS && queued.size > 0; round++) {
    for (const [entity] of [...queued].sort((a, b) => a[1] - b[1] || a[0] - b[0])) {
      // One that has gone with an ancestor has lost its record.
      if (queued.has(entity)) removeEntity(world, entity);
    }
  }
}
