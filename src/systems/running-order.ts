import type { World } from '../components/world.ts';
import type { System } from '../ecs/schedule.ts';
import { avoid } from './crowd/avoid.ts';
import { findNeighbors } from './crowd/find-neighbors.ts';
import { inspectAgents } from './crowd/inspect-agents.ts';
import { move } from './crowd/move.ts';
import { moveObstacles } from './crowd/move-obstacles.ts';
import { observeObstacles } from './crowd/observe-obstacles.ts';
import { sortBodies } from './crowd/sort-bodies.ts';
import { steer } from './crowd/steer.ts';
import { followPaths } from './curves/follow-paths.ts';
import { syncMaps } from './maps/sync-maps.ts';
import { planRoutes } from './navigation/plan-routes.ts';
import { trackProgress } from './navigation/track-progress.ts';
import { deliverEvents } from './tree/deliver-events.ts';
import { processNodes } from './tree/process-nodes.ts';
import { propagateFromAgents } from './tree/propagate-from-agents.ts';
import { propagateTransforms } from './tree/propagate-transforms.ts';

/** A step, from first to last. */
export const builtInSystems: readonly System<World>[] = [
  { name: 'processNodes', run: processNodes },
  { name: 'followPaths', run: followPaths },
  { name: 'propagateTransforms', run: propagateTransforms },
  { name: 'syncMaps', run: syncMaps },
  { name: 'planRoutes', run: planRoutes },
  { name: 'observeObstacles', run: observeObstacles },
  { name: 'inspectAgents', run: inspectAgents },
  { name: 'steer', run: steer },
  { name: 'sortBodies', run: sortBodies },
  { name: 'findNeighbors', run: findNeighbors },
  { name: 'avoid', run: avoid },
  { name: 'move', run: move },
  { name: 'moveObstacles', run: moveObstacles },
  { name: 'trackProgress', run: trackProgress },
  { name: 'propagateFromAgents', run: propagateFromAgents },
  { name: 'deliverEvents', run: deliverEvents },
];
