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
import { followMaps } from './navigation/map-changes.ts';
import { planRoutes } from './navigation/plan-routes.ts';
import { trackProgress } from './navigation/track-progress.ts';
import { deliverEvents } from './tree/deliver-events.ts';
import { processNodes } from './tree/process-nodes.ts';
import { propagateFromAgents, propagateTransforms } from './tree/propagate.ts';

/**
 * For the systems that walk the mesh. A user's system before one of them may have edited a map, and a query would then have
 * changed the mesh under the agents' feet. They are moved over to it whether or not there was a query.
 */
function onMesh(run: System<World>['run']): System<World>['run'] {
  return (world, dt) => {
    if (world.schedule.isCustomized) followMaps(world);
    run(world, dt);
  };
}

/** A step, from first to last. */
export const builtInSystems: readonly System<World>[] = [
  { name: 'processNodes', run: processNodes },
  { name: 'followPaths', run: followPaths },
  { name: 'propagateTransforms', run: propagateTransforms },
  { name: 'syncMaps', run: syncMaps },
  { name: 'planRoutes', run: planRoutes },
  { name: 'observeObstacles', run: observeObstacles },
  { name: 'inspectAgents', run: onMesh(inspectAgents) },
  { name: 'steer', run: onMesh(steer) },
  { name: 'sortBodies', run: sortBodies },
  { name: 'findNeighbors', run: findNeighbors },
  { name: 'avoid', run: onMesh(avoid) },
  { name: 'move', run: onMesh(move) },
  { name: 'moveObstacles', run: moveObstacles },
  { name: 'trackProgress', run: onMesh(trackProgress) },
  { name: 'propagateFromAgents', run: propagateFromAgents },
  { name: 'deliverEvents', run: deliverEvents },
];
