import type { World } from '../../components/world.ts';
import { propagate } from './propagate.ts';
import { propagationOrder } from './propagation-order.ts';

/** Once agents and obstacles have moved: brings their children along, and their own LocalTransform up to date. */
export function propagateFromAgents(world: World): void {
  if (world.stores.LocalTransform.count > 0) propagate(world, propagationOrder(world).afterMoving);
}
