import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { locationIn, norm } from '../../navigation/query/polygon.ts';
import { CorridorSearch } from '../../navigation/search/corridor-search.ts';
import { type ExitGoal, middleOf } from '../../navigation/search/exit-goals.ts';
import type { Navigator } from '../../navigation/search/navigator.ts';
import type { Route, Search } from '../../navigation/search/route.ts';
import { smooth } from '../../navigation/search/smooth.ts';
import { mostStraightening } from '../../navigation/search/straighten.ts';
import { regionOf } from '../../navigation/search/terrain.ts';
import type { Location } from '../../navigation/surface.ts';
import { answer } from './answers.ts';
import { delaysFor, queueingOf } from './congestion.ts';
import { opensExit } from './destinations.ts';
import { exitsOf } from './exit-sets.ts';
import { appendRow, type Request, readRows } from './request-rows.ts';
import { type Attempt, isValid, type Job, type Planner } from './requests.ts';
import { footholdOf } from './routes.ts';
import { type Stage, Stages } from './stages.ts';

/** Fewer agents than this are quicker served by a search each, which is exact too. */
const LEAST_SHARERS = 8;
/** A search is not tried for those who are nearer to its goal than this many times their own goal is. */
const LEAST_RANGE = 4;
/** A shared route is refused if it could be longer than need be by this share. Most lose nothing, and the mean is under 1 %. */
const MOST_LOSS = 0.15;
/** Handing a route over takes about as long as this many search steps, and one more for every few portals. */
const ANSWER_STEPS = 12;
const PORTALS_PER_STEP = 4;

/** The running search of an attempt. After a load it is run again up to where it was. */
interface Running {
  readonly attempt: Attempt;
  readonly navigator: Navigator;
  readonly search: Search;
  readonly exitGoals: readonly ExitGoal[];
}

const RunningSearch: Resource<{ current?: Running }> = { name: 'runningSearch', role: 'cache', create: () => ({}) };

/** Takes up the next job, and returns the work done. */
export function beginJob(world: World, planner: Planner, job: Job): number {
  const filed = readRows(job.rows);
  const requests = filed.filter((request) => isValid(world, request));
  if (requests.length === 1) planner.attempt = attemptAlone(world, job, requests[0]);
  else if (requests.length > 1) planner.attempt = attemptTogether(world, planner, job, requests);
  if (planner.attempt) planner.searches++;
  return filed.length;
}

function attemptAlone(world: World, job: Job, request: Request): Attempt {
  const { agent, goal } = request;
  const isExact = world.components.NavAgent.pathfindingAlgorithm[agent] === 0;
  const start = footholdOf(world, agent);
  return { job, requests: [request], start, goal, isExact, queueing: queueingOf(world, agent), steps: 0 };
}

/** The requests that had better not share become jobs of their own, which may leave none. */
function attemptTogether(world: World, planner: Planner, job: Job, requests: Request[]): Attempt | undefined {
  const goal = job.exitSet ? undefined : commonGoal(world, job, requests);
  const far = goal ? requests.filter((request) => isFarFrom(world, request, goal)) : requests;
  const sharers = new Set(goal && far.length < LEAST_SHARERS ? [] : far);
  for (const request of requests.reverse()) if (!sharers.has(request)) fileAlone(planner, job, request);
  if (sharers.size === 0) return undefined;
  return { job, requests: [...sharers], start: undefined, goal, isExact: false, queueing: undefined, steps: 0 };
}

function fileAlone(planner: Planner, { stage, layers, exitSet }: Job, request: Request): void {
  planner.jobs.push({ rows: appendRow([], request), stage, layers, exitSet });
}

function commonGoal(world: World, job: Job, requests: readonly Request[]): Location {
  const goals = requests.map(({ goal }) => goal as Location);
  const { x, y } = middleOf(goals);
  return locationIn((use(world, Stages).get(job.stage) as Stage).navigator(world, job.layers).surface, goals[0].polygon, x, y);
}

function isFarFrom(world: World, { agent, goal }: Request, { x, y }: Location): boolean {
  const { footX, footY } = world.stores.NavAgent.hidden;
  const own = goal as Location;
  return norm(footX[agent] - x, footY[agent] - y) >= LEAST_RANGE * norm(own.x - x, own.y - y);
}

/**
 * Works on the attempt's next request for at most so many search steps, and returns the work done. Handing a route over cannot be
 * interrupted, so it is left for the next step unless there is room for it, or room for `mostReserve` at least.
 */
export function pursue(world: World, planner: Planner, attempt: Attempt, allowance: number, mostReserve: number): number {
  const { requests } = attempt;
  const request = requests[requests.length - 1];
  let work = 0;
  if (isValid(world, request)) {
    const running = resume(world, attempt);
    const { search } = running;
    if (!attempt.start) running.navigator.corridors.aimAt([footholdOf(world, request.agent)]);
    const isDone = search.advance(attempt.steps + allowance);
    work = search.steps - attempt.steps;
    attempt.steps = search.steps;
    if (!isDone) return allowance;
    const route = search.route();
    const dearest = ANSWER_STEPS + mostStraightening(running.navigator.terrain, route ?? []) / PORTALS_PER_STEP;
    if (work + Math.min(dearest, mostReserve) > allowance) return allowance;
    work += deliver(world, planner, running, request, route);
  }
  requests.pop();
  if (requests.length === 0) planner.attempt = use(world, RunningSearch).current = undefined;
  return work;
}

function deliver(world: World, planner: Planner, running: Running, request: Request, found: Route | undefined): number {
  const { attempt, navigator, search, exitGoals } = running;
  const { start, goal } = attempt;
  const route = found ?? (start && goal && navigator.findRoute(start, goal, 'corridor'));
  if (route && !start && request.goal && mayLoseMuch(navigator, route, request.goal)) {
    fileAlone(planner, attempt.job, request);
    return ANSWER_STEPS;
  }
  let portals = route?.[0].portals.length ?? 0;
  let exit: ExitGoal | undefined;
  if (route && search instanceof CorridorSearch) {
    exit = request.goal ? undefined : exitGoals[search.goal];
    if (request.goal) route[route.length - 1].end = request.goal;
    portals += smooth(navigator.terrain, route);
  }
  answer(world, navigator, request, route, exit);
  return ANSWER_STEPS + Math.ceil(portals / PORTALS_PER_STEP);
}

/**
 * The best route to an agent's own goal is at most the offset shorter than that to the common one. So a route loses nothing if it
 * passes the agent's goal on the way, and up to twice the offset if that lies beyond.
 */
function mayLoseMuch({ surface, corridors }: Navigator, route: Route, own: Location): boolean {
  const { start, portals, end } = route[route.length - 1];
  const edge = portals.at(-1);
  if (edge === undefined && route.length === 1) return false;
  const x = edge === undefined ? start.x : (surface.edgeX[edge] + surface.edgeX[surface.edgeNext[edge]]) / 2;
  const y = edge === undefined ? start.y : (surface.edgeY[edge] + surface.edgeY[surface.edgeNext[edge]]) / 2;
  const loss = norm(own.x - end.x, own.y - end.y) + norm(own.x - x, own.y - y) - norm(end.x - x, end.y - y);
  return loss * regionOf(surface, end.polygon).travelCost > MOST_LOSS * corridors.cost;
}

function resume(world: World, attempt: Attempt): Running {
  const slot = use(world, RunningSearch);
  const { job, start, goal, isExact, queueing } = attempt;
  const stage = use(world, Stages).get(job.stage) as Stage;
  const navigator = stage.navigator(world, job.layers);
  if (slot.current?.attempt === attempt && slot.current.navigator === navigator) return slot.current;

  const exitGoals = goal ? [] : stage.exitGoals(exitsOf(world, job.exitSet)).filter((point) => opensExit(point, stage.radius));
  let search: Search;
  if (start && goal && !queueing) search = navigator.begin(start, goal, isExact ? 'shortest' : 'corridor');
  else {
    search = navigator.corridors;
    const goals = goal ? [goal] : exitGoals;
    if (start) navigator.corridors.begin(start, goals, queueing && delaysFor(world, attempt, queueing, exitGoals));
    else navigator.corridors.beginBackwards(goals);
  }
  search.advance(attempt.steps);
  slot.current = { attempt, navigator, search, exitGoals };
  return slot.current;
}
