import type { World } from '../../components/world.ts';
import { propagate } from './propagate.ts';
import { propagationOrder } from './propagation-order.ts';

/** Works out the Transform of every entity that has a parent. */
export function propagateTransforms(world: World): void {
  if (world.stores.LocalTransform.count > 0) propagate(world, propagationOrder(world).all);
}
