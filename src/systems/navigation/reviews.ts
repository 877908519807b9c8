// When a map opens somewhere, every route on it may have become a detour. They are looked over within the planner's budget.
import { GOAL_NONE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { STATUS_FINISHED } from '../../kernel/assembly/protocol.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { boxAround } from '../../navigation/mesh/boxes.ts';
import { norm } from '../../navigation/query/polygon.ts';
import { traceRoute } from '../../navigation/search/waypoints.ts';
import { Planning, type Review, requestRoute } from './requests.ts';
import { remainingRoute } from './routes.ts';
import { stageOf } from './stages.ts';
import { terrainOf } from './terrains.ts';

/** Measuring a route takes about as long as this many search steps. */
const REVIEW_STEPS = 10;

/** Has the routes on a stage looked over. A review that is under way goes on from where it is, so that nobody starves. */
export function beginReview(world: World, stage: number, gain: Bounds): void {
  const { reviews } = use(world, Planning);
  const old = reviews.get(stage);
  const { maxId } = world.ecs.entityIndex;
  reviews.set(stage, { gain: old ? boxAround([old.gain, gain]) : gain, last: old?.last ?? 0, left: maxId, maxId });
}

/** Goes on with the reviews for about so many search steps, and returns the work done. */
export function reviewRoutes(world: World, reviews: Map<number, Review>, allowance: number): number {
  const { present, hidden } = world.stores.NavAgent;
  let work = 0;
  for (const [stage, review] of reviews) {
    for (; review.left > 0 && work < allowance; review.left--) {
      const agent = (review.last % review.maxId) + 1;
      review.last = agent;
      if (!present[agent] || hidden.stage[agent] !== stage || hidden.isQueued[agent]) continue;
      if (mayDoBetter(world, agent, review.gain)) requestRoute(world, agent);
      work += REVIEW_STEPS;
    }
    if (review.left === 0) reviews.delete(stage);
  }
  return work;
}

/** Whether what has been opened could shorten a route: it could not if even a straight line by way of it costs more. */
function mayDoBetter(world: World, agent: number, gain: Bounds): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const surface = stageOf(world, agent)?.surface;
  if (!surface || hidden.goal[agent] === GOAL_NONE || columns.status[agent] === STATUS_FINISHED) return false;
  const route = hidden.ticket[agent] === 0 ? remainingRoute(world, agent, surface) : undefined;
  if (!route) return false;
  const onwards = hidden.exitSet[agent] ? 0 : distanceToBox(route[route.length - 1].end, gain);
  const { leastTravelCost } = terrainOf(world, surface, columns.navigationLayers[agent]);
  return leastTravelCost * (distanceToBox(route[0].start, gain) + onwards) < traceRoute(surface, route, 'corridorFunnel').cost;
}

function distanceToBox({ x, y }: Vector2, { minX, minY, maxX, maxY }: Bounds): number {
  return norm(Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY));
}
