import type { World } from '../../components/world.ts';
import { takeUpMoves } from './own-moves.ts';
import { propagate } from './propagate.ts';
import { propagationOrder } from './propagation-order.ts';

/** Once agents and obstacles have moved: brings their children along, and their own LocalTransform up to date. */
export function propagateFromAgents(world: World): void {
  if (world.stores.LocalTransform.count === 0) return;
  const { riders, belowMovers } = propagationOrder(world);
  takeUpMoves(world, riders);
  propagate(world, belowMovers);
}
