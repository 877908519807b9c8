import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { userCode } from './user-code.ts';

/** A handler that waits for events of one type. */
export interface Connection {
  readonly type: string;
  readonly handler: (event: { entity: number }) => void;
  readonly once: boolean;
  /** False once disconnected: a list that is being delivered to, or that a duplicate shares, may still hold it. */
  active: boolean;
}

/** Connections by entity, with those for all entities under NO_ENTITY. Lists are replaced, so handlers may edit them freely. */
export const Connections = /* @__PURE__ */ userCode<readonly Connection[]>('connections');

export function addConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = use(world, Connections);
  lists.set(entity, [...(lists.get(entity) ?? []), connection]);
}

export function removeConnection(world: World, connection: Connection, entity = NO_ENTITY): void {
  const lists = use(world, Connections);
  const rest = lists.get(entity)?.filter((other) => other !== connection) ?? [];
  lists.set(entity, rest.length > 0 ? rest : undefined);
}
