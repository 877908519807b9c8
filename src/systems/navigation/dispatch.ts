// Has the kernel's searchers work on the planner's jobs.
//
// There are always the same number of searchers, however many threads take them, and each gets an equal share of what is left of
// the step's budget. They work in turns of a few requests each. While the other threads begin a turn, the caller's hands over the
// routes of the last, in the searchers' order. So neither the work done nor its results depend on the threads.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { RECORD_BYTES } from '../../kernel/assembly/protocol.ts';
import type { Phase } from '../../kernel/instance.ts';
import type { ExitGoal } from '../../kernel/navmesh/exit-goals.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import type { HubLabels } from '../../kernel/navmesh/hub-labels.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import { ENDLESS, type FieldGoal, NO_PROGRESS, type Place, Searcher } from '../../kernel/navmesh/searcher.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { AgentMeshes } from './agent-meshes.ts';
import { waitsOf } from './congestion.ts';
import { deliver } from './delivery.ts';
import { filterFor, openExitGoals } from './destinations.ts';
import { hasJobs, type Job, type KeyedPlace, type Planner, ROW, type Task } from './planner.ts';

const SEARCHERS = 8;
/** The most requests that a searcher is given in a turn, and the fewest search steps that one takes. */
const MAX_REQUESTS = 32;
const MIN_REQUEST_STEPS = 6;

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

/** The address of the list of searchers that the threads go through. */
const Roster: Resource<number> = {
  name: 'searchRoster',
  role: 'cache',
  create: (world) => world.ecs.arena.allocate(4 * SEARCHERS),
  restored() {},
};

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

function prepare(world: World, worker: Worker, task: Task, allowance: number, quota: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const { searcher, places } = worker;
  const { rows, roots } = task.job;
  const mesh = use(world, AgentMeshes).get(task.job.mesh)?.mesh as TiledMesh;
  loadJob(world, worker, task, mesh);
  const room = Math.min(MAX_REQUESTS, quota, Math.ceil(allowance / MIN_REQUEST_STEPS), rows.length / ROW);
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

/** Notes how far a searcher has got, and frees it for its next turn. Gives a function that hands over what it has found. */
function collect(world: World, planner: Planner, worker: Worker): () => void {
  const { columns, hidden } = world.stores.NavAgent;
  const { searcher, places, exitGoals } = worker;
  const [task, filter] = [worker.task as Task, worker.filter as QueryFilter];
  const { answered } = searcher;
  const agents = places.slice(0, answered).map((place) => task.job.rows[place]);
  searcher.setOutputAside();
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
  return () => {
    for (const agent of agents) deliver(world, filter, agent, searcher.nextRoute(filter.mesh), exitGoals[searcher.goal]);
  };
}

function runAll(world: World, phase: Phase, workers: readonly Worker[], meanwhile?: () => void): void {
  const { kernel } = world;
  const roster = use(world, Roster);
  for (const [index, { searcher }] of workers.entries()) kernel.arena.int32[(roster >> 2) + index] = searcher.address;
  kernel.exports.setSearchers(roster);
  kernel.run(phase, workers.length, 1, meanwhile);
  const unfinished = workers.filter(({ searcher }) => searcher.grow());
  if (unfinished.length > 0) runAll(world, phase, unfinished);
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
  if (busy.length > 0) runAll(world, 'labelHubs', busy);
}

/** Gives each searcher that has a task its share of a turn's search steps and requests. */
function beginTurn(world: World, planner: Planner, allowance: number, quota: number, labels: HubLabels | undefined): Worker[] {
  const busy: [Worker, Task][] = [];
  for (let index = 0; index < SEARCHERS; index++) {
    const task = taskFor(world, planner, index);
    if (task) busy.push([workerAt(world, index), task]);
  }
  for (const [worker, task] of busy) {
    prepare(world, worker, task, Math.min(ENDLESS, Math.ceil(allowance / busy.length)), Math.ceil(quota / busy.length));
    if (labels) worker.searcher.useLabels(labels);
  }
  return busy.map(([worker]) => worker);
}

/** Has the searchers work on the jobs until about so many search steps are spent, or requests answered. Returns the work done. */
export function dispatch(world: World, planner: Planner, allowance: number, quota = Infinity, labels?: HubLabels): number {
  let [spent, answered] = [0, 0];
  let deliveries: (() => void)[] = [];
  const handOver = (): void => {
    for (const delivery of deliveries) delivery();
  };
  while (spent < allowance && answered < quota && hasJobs(planner)) {
    const busy = beginTurn(world, planner, allowance - spent, quota - answered, labels);
    runAll(world, 'runSearchers', busy, handOver);
    for (const { searcher } of busy) {
      spent += searcher.spent;
      answered += searcher.answered;
    }
    deliveries = busy.map((worker) => collect(world, planner, worker));
    for (const [index, task] of planner.tasks.entries()) if (task && !skipVoid(world, task)) planner.tasks[index] = undefined;
  }
  handOver();
  return spent;
}
