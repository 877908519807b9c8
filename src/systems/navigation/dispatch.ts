// Has the kernel's searchers work on the planner's jobs, and gives agents the routes that they find.
//
// There are always the same number of searchers, however many threads take them, and each gets an equal share of what is left of
// the step's budget. Their routes are handed over in the searchers' order. So neither the work done nor its results depend on the
// threads.
import { OUTCOME_REACHABLE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { LEG_EXIT, LEG_LAST, LEG_VIA, RECORD_BYTES, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import type { Phase } from '../../kernel/instance.ts';
import type { ExitGoal } from '../../kernel/navmesh/exit-goals.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import type { HubLabels } from '../../kernel/navmesh/hub-labels.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import { joinPortals, type Route } from '../../kernel/navmesh/route.ts';
import { ENDLESS, type FieldGoal, NO_PROGRESS, type Place, Searcher } from '../../kernel/navmesh/searcher.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { AgentMeshes } from './agent-meshes.ts';
import { announceRoute, isHalted, isRouteCurrent, isUnderWay } from './agent-state.ts';
import { prefersOwnRoute, queueWeightOf, waitsOf } from './congestion.ts';
import { filterFor, openExitGoals, QuerySearcher, ROUNDING } from './destinations.ts';
import { enterLink } from './links.ts';
import { dropTicket, type Job, type KeyedPlace, type Planner, requestRoute, type Task } from './planner.ts';
import { dropRoute, Itineraries, nearestPointOf, stackOf, throughDoors, walk } from './routes.ts';

const SEARCHERS = 8;
/** The most requests that a searcher is given at a time, and the fewest search steps that one takes. */
const MAX_REQUESTS = 96;
const MIN_REQUEST_STEPS = 6;
/** The numbers of one request among a job's rows. */
const ROW = 3;

/** A searcher, and the task that it holds the searches of. */
interface Worker {
  readonly searcher: Searcher;
  task: Task | undefined;
  filter: QueryFilter | undefined;
  revision: number;
  exitGoals: readonly ExitGoal[];
  /** Where in the job's rows each of its present requests lies. */
  readonly places: number[];
}

/** A restored snapshot has other tasks, so their searches are run again as far as they had got. */
const Workers: Resource<Worker[], World> = { name: 'searchWorkers', role: 'cache', create: () => [], restored() {} };

const placeOf = (mesh: TiledMesh, { x, y, key }: KeyedPlace): Place => ({ x, y, polygon: mesh.polygonByKey(key) });

function workerAt(world: World, index: number): Worker {
  const all = use(world, Workers);
  all[index] ??= {
    searcher: new Searcher(world.kernel),
    task: undefined,
    filter: undefined,
    revision: NONE,
    exitGoals: [],
    places: [],
  };
  return all[index];
}

function isValid(world: World, { rows }: Job, at: number): boolean {
  return world.stores.NavAgent.hidden.ticket[rows[at]] === rows[at + 1];
}

/** Passes over a task's void requests, and says whether it has any left. */
function skipVoid(world: World, task: Task): boolean {
  for (; task.next < task.job.rows.length && !isValid(world, task.job, task.next); task.next += ROW) {
    task.ownSteps = 0;
    task.start = undefined;
  }
  return task.next < task.job.rows.length;
}

/** The task of one searcher, which takes the next job if it has none. */
function taskFor(world: World, planner: Planner, index: number): Task | undefined {
  let task = planner.tasks[index];
  while (!task || !skipVoid(world, task)) {
    const job = planner.jobs.pop();
    const waits = job?.queueWeight ? waitsOf(world, job) : undefined;
    task = job && { job, next: 0, start: undefined, waits, ...NO_PROGRESS };
    if (!task) break;
  }
  planner.tasks[index] = task;
  return task;
}

/** Shows a searcher its job, unless it holds that job's searches on the mesh as it is. */
function loadJob(world: World, worker: Worker, task: Task, mesh: TiledMesh): void {
  if (worker.task === task && worker.revision === mesh.revision) return;
  const { job, waits } = task;
  const filter = filterFor(world, job);
  const exitGoals = job.exitSet ? openExitGoals(world, job.rows[task.next], filter) : [];
  const goals: FieldGoal[] = job.center
    ? [placeOf(mesh, job.center)]
    : exitGoals.map((goal) => ({ ...goal, wait: waits?.exits[goal.exit] }));
  const portals = waits?.portals.map(({ key, place, wait }) => ({ portal: mesh.polygonByKey(key) + RECORD_BYTES * place, wait }));
  worker.searcher.setJob(filter, goals, portals, job.spacing);
  Object.assign(worker, { task, filter, exitGoals, revision: mesh.revision });
}

function prepare(world: World, worker: Worker, task: Task, allowance: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const { searcher, places } = worker;
  const { rows, roots } = task.job;
  const mesh = use(world, AgentMeshes).get(task.job.mesh)?.mesh as TiledMesh;
  loadJob(world, worker, task, mesh);
  const room = Math.min(MAX_REQUESTS, Math.ceil(allowance / MIN_REQUEST_STEPS), rows.length / ROW);
  searcher.reserve(room);
  places.length = 0;
  for (let at = task.next; at < rows.length && places.length < room; at += ROW) {
    if (!isValid(world, task.job, at)) continue;
    const agent = rows[at];
    const group = rows[at + 2];
    const request = places.push(at) - 1;
    searcher.setStart(request, hidden.footX[agent], hidden.footY[agent], hidden.polygon[agent]);
    searcher.setGoal(request, hidden.goalX[agent], hidden.goalY[agent], hidden.goalPolygon[agent]);
    if (group === 0) searcher.setMethod(request, columns.pathfindingAlgorithm[agent]);
    else searcher.setMethod(request, columns.pathfindingAlgorithm[agent], group, roots[2 * group - 2], roots[2 * group - 1]);
  }
  if (task.start) {
    searcher.setStart(0, task.start.x, task.start.y, mesh.polygonByKey(task.start.key));
    searcher.setAlgorithm(0, task.start.algorithm);
  }
  searcher.begin(places.length, allowance, task);
}

/** Leads a route's start to where the agent is now, if it has walked on during a search of several steps. */
function catchUp(world: World, filter: QueryFilter, agent: number, route: Route): Route | undefined {
  const [leg] = route;
  if (world.stores.NavAgent.hidden.polygon[agent] === leg.start.polygon) return route;
  const back = use(world, QuerySearcher).findRoute(filter, nearestPointOf(world, agent), leg.start, 'shortest');
  return back?.length === 1
    ? route.with(0, { ...leg, portals: joinPortals(filter.mesh, back[0].portals, leg.portals) })
    : undefined;
}

/** Whether a second look at an agent's route has found nothing better. */
function isWalkingAlready(world: World, agent: number, route: Route, exit: ExitGoal | undefined): boolean {
  const { hidden } = world.stores.NavAgent;
  const { portals } = route[0];
  if (
    hidden.corridorLength[agent] !== portals.length ||
    hidden.legPolygon[agent] !== route[0].end.polygon ||
    !isUnderWay(world, agent)
  )
    return false;
  const legs = recordsOf(world, Itineraries).get(agent)?.legs;
  const { x, y } = legs?.at(-1)?.end ?? { x: hidden.legX[agent], y: hidden.legY[agent] };
  const { end } = route[route.length - 1];
  if ((legs?.length ?? 1) !== route.length || (exit ? exit.exit !== hidden.exitIndex[agent] : x !== end.x || y !== end.y))
    return false;
  const isSameLeg = ({ link, portals: old }: Route[number], index: number): boolean =>
    link === route[index].link && (index === 0 || String(old) === String(route[index].portals));
  return (
    stackOf(world, agent).every((portal, index) => portal === portals[portals.length - 1 - index]) &&
    (!legs || legs.every(isSameLeg))
  );
}

/**
 * An agent that waits for a route stops at a link, since its new goal may lie on this side. One that gets new goals faster than
 * routes would stop there for ever, so it goes by the route that it has just been given.
 */
function takeLinkAtOnce(world: World, agent: number, route: Route): void {
  const { pathDesiredDistance, radius, status } = world.components.NavAgent;
  if (!route[0].link || status[agent] !== STATUS_PLANNING || isHalted(world, agent)) return;
  if (distanceInSpace(nearestPointOf(world, agent), route[0].end) > pathDesiredDistance[agent] + ROUNDING * radius[agent]) return;
  enterLink(world, agent, route);
  // What lies beyond the link leads to the earlier goal.
  dropRoute(world, agent);
}

/** Gives an agent the route that was found for it. One that has meanwhile got to where the route is of no use asks again. */
function deliver(world: World, filter: QueryFilter, agent: number, found: Route | undefined, exit: ExitGoal | undefined): void {
  const { columns, hidden } = world.stores.NavAgent;
  const whole = found && catchUp(world, filter, agent, found);
  dropTicket(world, agent);
  if (!whole) {
    requestRoute(world, agent);
    return;
  }
  const route = throughDoors(filter.mesh, whole, columns.radius[agent]);
  const mayStay = hidden.outcome[agent] === OUTCOME_REACHABLE && hidden.reachesGoal[agent] && queueWeightOf(world, agent) > 0;
  hidden.outcome[agent] = hidden.reachesGoal[agent] ? OUTCOME_REACHABLE : OUTCOME_UNREACHABLE;
  if (isWalkingAlready(world, agent, route, exit)) return;
  if (mayStay && prefersOwnRoute(world, filter, agent, route, exit?.exit ?? 0)) return;
  hidden.exitIndex[agent] = exit?.exit ?? 0;
  // An exit that lies off the mesh cannot be entered, so coming up to it has to do.
  walk(world, agent, route, !exit ? LEG_LAST : exit.gap > 0 ? LEG_VIA : LEG_EXIT);
  announceRoute(world, agent, isRouteCurrent(world, agent));
  if (hidden.isQueued[agent]) takeLinkAtOnce(world, agent, route);
}

/** Hands over what a searcher has found, and notes how far it has got. Returns the work done. */
function collect(world: World, planner: Planner, worker: Worker): number {
  const { columns, hidden } = world.stores.NavAgent;
  const { searcher, places, exitGoals } = worker;
  const [task, filter] = [worker.task as Task, worker.filter as QueryFilter];
  const { answered } = searcher;
  for (let request = 0; request < answered; request++) {
    const route = searcher.nextRoute();
    deliver(world, filter, task.job.rows[places[request]], route, exitGoals[searcher.goal]);
  }
  searcher.readProgress(task);
  if (answered > 0) {
    task.next = places[answered] ?? places[answered - 1] + ROW;
    task.start = undefined;
    planner.interruptions = 0;
  }
  if (task.ownSteps > 0 && !task.start) {
    const agent = task.job.rows[task.next];
    const key = filter.mesh.keyOf(hidden.polygon[agent]);
    task.start = { x: hidden.footX[agent], y: hidden.footY[agent], key, algorithm: columns.pathfindingAlgorithm[agent] };
  }
  planner.searches += searcher.searches;
  return searcher.spent;
}

function runAll(world: World, phase: Phase, workers: readonly Worker[]): void {
  const { kernel } = world;
  for (let running = workers; running.length > 0; running = running.filter(({ searcher }) => searcher.grow())) {
    const list = kernel.list.fit(4 * running.length);
    for (const [index, { searcher }] of running.entries()) kernel.arena.int32[(list >> 2) + index] = searcher.address;
    kernel.exports.setSearchers(list);
    kernel.run(phase, running.length, 1);
  }
}

/** Has the searchers spread the fields of some labels' hubs, up to the one at `end`. */
export function fillLabels(world: World, labels: HubLabels, end: number): void {
  const { fieldSizes } = labels;
  // The labels do not depend on who spreads which field, so one thread needs the memory of one searcher only.
  const searchers = world.kernel.runner ? SEARCHERS : 1;
  const share = fieldSizes.slice(labels.filled, end).reduce((sum, size) => sum + size, 0) / searchers;
  const busy: Worker[] = [];
  for (let dealt = 0; labels.filled < end; ) {
    const [worker, first] = [workerAt(world, busy.length), labels.filled];
    busy.push(worker);
    while (labels.filled < end && dealt < share * busy.length) dealt += fieldSizes[labels.filled++];
    worker.searcher.setHubs(labels, first, labels.filled);
  }
  runAll(world, 'labelHubs', busy);
}

/** Has each searcher work on a job, for about so many search steps in all. Returns the work done. */
export function dispatch(world: World, planner: Planner, allowance: number, labels: HubLabels | undefined): number {
  const busy: [Worker, Task][] = [];
  for (let index = 0; index < SEARCHERS; index++) {
    const task = taskFor(world, planner, index);
    if (task) busy.push([workerAt(world, index), task]);
  }
  for (const [worker, task] of busy) {
    prepare(world, worker, task, Math.min(ENDLESS, Math.ceil(allowance / busy.length)));
    if (labels) worker.searcher.useLabels(labels);
  }
  runAll(
    world,
    'runSearchers',
    busy.map(([worker]) => worker),
  );
  let work = 0;
  for (const [worker] of busy) work += collect(world, planner, worker);
  for (const [index, task] of planner.tasks.entries()) if (task && !skipVoid(world, task)) planner.tasks[index] = undefined;
  return work;
}
