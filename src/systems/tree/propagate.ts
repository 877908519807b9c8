// Transform propagation: works out each child's global Transform from its parent's, once before agents move and once after.
// Children that move by themselves are in riders.ts.
import type { World } from '../../components/world.ts';
import { forEachEntity, NO_ENTITY } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { derived, useDerived } from './links.ts';
import { placeStretch } from './place-children.ts';
import { carryRiders, placeWrittenRiders, RiderMemories, runLength, takeUpMoves } from './riders.ts';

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

function propagationOrder(world: World): PropagationOrder {
  return useDerived(world, Order, orderByIds);
}

/** Works out the Transform of each of these children from its parent's. A parent that is in the list must come first. */
export function propagate(world: World, children: readonly number[]): void {
  const movesItself = world.stores.Velocity.present;
  const parentOf = world.components.Node.parent;
  let carrier = NO_ENTITY;
  for (let start = 0, end = 0; start < children.length; start = end) {
    while (end < children.length && !movesItself[children[end]]) end++;
    if (end > start) {
      placeStretch(world, children, start, end);
      continue;
    }
    const parent = parentOf[children[start]];
    if (parent !== carrier) carryRiders(world, parent);
    carrier = parent;
    end += runLength(world, children, start, children.length);
    placeWrittenRiders(world, use(world, RiderMemories), children, start, end);
  }
}

/** Works out the Transform of every entity that has a parent. */
export function propagateTransforms(world: World): void {
  if (world.stores.LocalTransform.count > 0) propagate(world, propagationOrder(world).all);
}

/** Once agents and obstacles have moved: brings their children along, and their own LocalTransform up to date. */
export function propagateFromAgents(world: World): void {
  if (world.stores.LocalTransform.count === 0) return;
  const { riders, belowMovers } = propagationOrder(world);
  takeUpMoves(world, riders);
  propagate(world, belowMovers);
}
