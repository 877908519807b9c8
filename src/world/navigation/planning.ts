import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { checkInteger } from '../../errors.ts';
import { budgetOf, PlanningBudget } from '../../systems/navigation/plan-routes.ts';
import { Planning } from '../../systems/navigation/planner.ts';
import { isAwaitingRoute } from './agent-path.ts';

/** How route planning is getting on. */
export interface PlanningInfo {
  /** The search steps that each step of the world may spend. */
  budget: number;
  /**
   * Those that the last step did spend. Work that cannot be interrupted, such as smoothing a route, is paid for by the steps
   * after it.
   */
  spent: number;
  /** How many agents wait for a route. */
  waiting: number;
  /** How many searches have been begun since the world was made. */
  searches: number;
}

/**
 * Sets how many search steps each step of the world may spend on agents' routes; a search step looks at one polygon.
 * `Infinity` plans everything at once. Without a number the budget is the default again, which grows with the crowd.
 */
export function setPlanningBudget(world: World, steps?: number): void {
  if (steps !== undefined && steps !== Infinity) checkInteger('steps', steps, 1, Number.MAX_SAFE_INTEGER);
  use(world, PlanningBudget).steps = steps;
}

/** Tells how route planning is getting on. */
export function getPlanningInfo(world: World): PlanningInfo {
  const { lastSteps, searches } = use(world, Planning);
  let waiting = 0;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    if (isAwaitingRoute(world, agent)) waiting++;
  });
  return { budget: budgetOf(world), spent: lastSteps, waiting, searches };
}
