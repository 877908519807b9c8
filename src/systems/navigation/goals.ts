import { GOAL_ENTITY, GOAL_NONE, OUTCOME_UNREACHABLE, Quarries } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_FINISHED, STATUS_INVALID, STATUS_ON_LINK, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import { resetHeadway } from '../crowd/legs.ts';
import { useExits } from './exit-sets.ts';
import { cancelRequest, requestRoute } from './requests.ts';
import { dropRoute } from './routes.ts';

/** Records the kind of an agent's goal, and forgets what belonged to the last. */
export function switchGoal(world: World, agent: number, goal: number, exitSet = 0): void {
  const { hidden } = world.stores.NavAgent;
  if (hidden.goal[agent] === GOAL_ENTITY) recordsOf(world, Quarries).delete(agent);
  // A route to an exit ends in a way that only makes sense with that set.
  if (goal === GOAL_NONE || exitSet !== hidden.exitSet[agent]) {
    cancelRequest(world, agent);
    dropRoute(world, agent);
  }
  hidden.goal[agent] = goal;
  hidden.outcome[agent] = OUTCOME_UNREACHABLE;
  useExits(world, agent, exitSet);
  resetHeadway(world, agent);
}

/** Sends an agent on its way to a goal that is new or has moved. It keeps walking its old leg until it has a route. */
export function setOut(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  if (status === STATUS_FINISHED || status === STATUS_ON_LINK) dropRoute(world, agent);
  if (status === STATUS_ON_LINK || status === STATUS_INVALID) return;
  columns.status[agent] = STATUS_PLANNING;
  if (hidden.stage[agent] !== 0) requestRoute(world, agent);
}
