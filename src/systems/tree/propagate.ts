import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { placeStretch } from './place-children.ts';
import { RiderMemories } from './rider-memory.ts';
import { runLength } from './rider-runs.ts';
import { carryRiders, placeWrittenRiders } from './riders.ts';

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
