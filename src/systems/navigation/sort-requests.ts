import { OUTCOME_REACHABLE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { LEG_EXIT, LEG_LAST, STATUS_FINISHED } from '../../kernel/assembly/protocol.ts';
import { norm } from '../../navigation/query/polygon.ts';
import { NONE } from '../../navigation/surface.ts';
import { setLeg } from '../crowd/legs.ts';
import { mindsQueues } from './congestion.ts';
import { type Destination, findExit, findOpenEnd, findTarget } from './destinations.ts';
import { exitsOf } from './exit-sets.ts';
import { appendRow } from './request-rows.ts';
import type { Planner } from './requests.ts';
import { announceRoute, dropRoute, finish, footholdOf, legEndOf } from './routes.ts';
import { type Stage, stageOf } from './stages.ts';

/** Finding a goal on the surface takes about as long as this many search steps, and finding the nearest reachable place. */
const LOCATE_STEPS = 6;
const DETOUR_STEPS = 60;

/** Finds a queued agent's goal, and files its request with others that can share a search. Returns the work done. */
export function sortRequest(world: World, planner: Planner, agent: number): number {
  const { columns, hidden } = world.stores.NavAgent;
  if (!hidden.isQueued[agent]) return 0;
  hidden.isQueued[agent] = 0;
  hidden.ticket[agent] = 0;
  const stage = stageOf(world, agent) as Stage;
  if (hidden.polygon[agent] === NONE) {
    if (stage.surface) giveUp(world, agent);
    else headStraight(world, agent);
    return 0;
  }
  const layers = columns.navigationLayers[agent];
  const navigator = stage.navigator(world, layers);
  const set = hidden.exitSet[agent];
  const destination = set
    ? findExit(navigator, footholdOf(world, agent), stage.exitGoals(exitsOf(world, set)), stage.radius)
    : findTarget(world, agent, navigator, hidden.polygon[agent]);
  if (!isNoNearer(world, agent, destination)) file(world, planner, agent, destination);
  return destination.isReachable ? LOCATE_STEPS : DETOUR_STEPS;
}

function file(world: World, planner: Planner, agent: number, { goal, isReachable }: Destination): void {
  const { columns, hidden } = world.stores.NavAgent;
  const [stage, layers, exitSet] = [hidden.stage[agent], columns.navigationLayers[agent], goal ? 0 : hidden.exitSet[agent]];
  planner.lastTicket = (planner.lastTicket + 1) >>> 0 || 1;
  hidden.ticket[agent] = planner.lastTicket;
  const request = { agent, ticket: planner.lastTicket, goal, isReachable };
  const place = !goal ? -exitSet : planner.isCrowded ? goal.polygon : `${goal.polygon} ${goal.x} ${goal.y}`;
  const key = mindsQueues(world, agent) ? `${agent}` : `${stage} ${layers} ${place}`;
  const job = planner.groups.get(key);
  if (job) appendRow(job.rows, request);
  else planner.groups.set(key, { rows: appendRow([], request), stage, layers, exitSet });
}

/** Whether the agent has stopped at the nearest place to a goal that it still cannot reach. */
function isNoNearer(world: World, agent: number, { goal, isReachable }: Destination): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  if (isReachable || !goal || columns.status[agent] !== STATUS_FINISHED) return false;
  const end = legEndOf(world, agent);
  return hidden.outcome[agent] === OUTCOME_UNREACHABLE && norm(goal.x - end.x, goal.y - end.y) <= columns.radius[agent];
}

function headStraight(world: World, agent: number): void {
  const { hidden } = world.stores.NavAgent;
  const end = findOpenEnd(world, agent);
  hidden.outcome[agent] = OUTCOME_REACHABLE;
  hidden.exitIndex[agent] = end.exit;
  setLeg(world, agent, hidden.exitSet[agent] ? LEG_EXIT : LEG_LAST, [], end);
  announceRoute(world, agent);
}

/** For an agent whose map has no ground on its layers. */
function giveUp(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  dropRoute(world, agent);
  hidden.outcome[agent] = OUTCOME_UNREACHABLE;
  if (columns.status[agent] !== STATUS_FINISHED) finish(world, agent, false);
}
