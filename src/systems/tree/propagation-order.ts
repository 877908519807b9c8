import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { derived, useDerived } from './links.ts';

/** Lists of entities that have a parent, in which each comes after that parent. */
export interface PropagationOrder {
  readonly all: number[];
  /** The agents and obstacles among them, and whatever hangs from any agent or obstacle. */
  readonly afterMoving: number[];
}

const Order = /* @__PURE__ */ derived<PropagationOrder>('propagationOrder');

const LISTED = 1;
const LISTED_AFTER_MOVING = 2;

/** Keeps as near to the order of ids as parents allow, so that the columns are read from front to back. */
function orderByIds(world: World): PropagationOrder {
  const parentOf = world.components.Node.parent;
  const movesItself = world.stores.Velocity.present;
  const order: PropagationOrder = { all: [], afterMoving: [] };
  const listed = new Uint8Array(world.ecs.entityIndex.maxId + 1);
  const waiting: number[] = [];
  forEachEntity(world, world.stores.LocalTransform, (entity) => {
    for (let above = entity; parentOf[above] && !listed[above]; above = parentOf[above]) waiting.push(above);
    for (let child = waiting.pop(); child; child = waiting.pop()) {
      const parent = parentOf[child];
      const isMoved = movesItself[child] || movesItself[parent] || listed[parent] === LISTED_AFTER_MOVING;
      listed[child] = isMoved ? LISTED_AFTER_MOVING : LISTED;
      order.all.push(child);
      if (isMoved) order.afterMoving.push(child);
    }
  });
  return order;
}

export function propagationOrder(world: World): PropagationOrder {
  return useDerived(world, Order, orderByIds);
}
