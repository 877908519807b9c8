import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { derived, useDerived } from './links.ts';

/** Lists of entities that have a parent, in which each comes after that parent. */
export interface PropagationOrder {
  readonly all: number[];
  /** The agents and obstacles among them. */
  readonly riders: number[];
  /** Whatever hangs from an agent or an obstacle, however far down. */
  readonly belowMovers: number[];
}

const Order = /* @__PURE__ */ derived<PropagationOrder>('propagationOrder');

const LISTED = 1;
const LISTED_BELOW_MOVER = 2;

/** Keeps as near to the order of ids as parents allow, so that the columns are read from front to back. */
function orderByIds(world: World): PropagationOrder {
  const parentOf = world.components.Node.parent;
  const movesItself = world.stores.Velocity.present;
  const order: PropagationOrder = { all: [], riders: [], belowMovers: [] };
  const listed = new Uint8Array(world.ecs.entityIndex.maxId + 1);
  const waiting: number[] = [];
  forEachEntity(world, world.stores.LocalTransform, (entity) => {
    for (let above = entity; parentOf[above] && !listed[above]; above = parentOf[above]) waiting.push(above);
    for (let child = waiting.pop(); child; child = waiting.pop()) {
      const parent = parentOf[child];
      const isMoved = movesItself[parent] || listed[parent] === LISTED_BELOW_MOVER;
      listed[child] = isMoved ? LISTED_BELOW_MOVER : LISTED;
      order.all.push(child);
      if (movesItself[child]) order.riders.push(child);
      if (isMoved) order.belowMovers.push(child);
    }
  });
  return order;
}

export function propagationOrder(world: World): PropagationOrder {
  return useDerived(world, Order, orderByIds);
}
