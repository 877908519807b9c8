import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';

/** A handler that waits for events of one type. */
export interface Connection {
  readonly type: string;
  readonly handler: (event: { entity: number }) => void;
  readonly once: boolean;
  /** False once disconnected: a list that is being delivered to, or that a duplicate shares, may still hold it. */
  active: boolean;
}

/** Connections by entity, with those for all entities under NO_ENTITY. Lists are replaced, so handlers may edit them freely. */
export const Connections: Records<readonly Connection[]> = { name: 'connections', role: 'cache' };

export function addConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = recordsOf(world, Connections);
  lists.set(entity, [...(lists.get(entity) ?? []), connection]);
}

export function removeConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = recordsOf(world, Connections);
  const rest = lists.get(entity)?.filter((other) => other !== connection) ?? [];
  if (rest.length > 0) lists.set(entity, rest);
  else lists.delete(entity);
}
