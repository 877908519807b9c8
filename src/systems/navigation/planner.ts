// What the planner has yet to do.
//
// Routes are planned in rounds. A round takes everyone who waits, finds their goals on the mesh, sorts them into jobs that share
// searches, and works the jobs off. Whoever asks meanwhile is in the next round, so that nobody starves. It is all plain data and
// names no address, so it goes through a snapshot as it is.
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { Progress } from '../../kernel/navmesh/searcher.ts';
import type { Bounds } from '../../math/ring.ts';

/** What those who share a search must have in common. */
export interface Terms {
  /** The number of their mesh. */
  readonly mesh: number;
  readonly layers: number;
  /** The numbers of their layer costs and of their set of exits, or 0. */
  readonly costSet: number;
  readonly exitSet: number;
  /** How much they mind queues; 0 if there are none. */
  readonly queueWeight: number;
}

/** A point, and the key of its polygon. */
export interface KeyedPlace {
  readonly x: number;
  readonly y: number;
  readonly key: number;
}

/**
 * The requests of a round that have the same terms. A request is an agent and its ticket, and is void once the agent has another.
 */
export interface Batch extends Terms {
  /** Agents and their tickets in turn. */
  readonly rows: number[];
}

/**
 * A batch whose routes are to come from hub labels. These follow from the mesh, so all that is saved of them is how far they have
 * got.
 */
export interface Labelling {
  /** The latest that they have served. */
  batch: Batch;
  /** Portals that are wider count as several. */
  readonly spacing: number;
  /** The most stretches of portals that the hubs' fields may cover in all, to be quicker than a field for each goal. */
  readonly maxSize: number;
  /** How many parts of the mesh have been cut, and how many hubs have their fields. */
  cuts: number;
  fields: number;
}

/** The numbers of one request among a job's rows. */
export const ROW = 3;

/** Requests that one searcher answers in a row. */
export interface Job extends Terms {
  /** Where its field spreads from, if it has one and that is not its exits. */
  readonly center?: KeyedPlace;
  /** For each request: the agent, its ticket, and the number of its group from 1, or 0. */
  readonly rows: number[];
  /** For each group: x and y of where its field spreads from. */
  readonly roots: number[];
  /** The distance between the points of portals in its shared fields. */
  readonly spacing: number;
}

/** The time that a job's agents expect to queue at some portals and exits, as costs. */
export interface Waits {
  readonly portals: { readonly key: number; readonly place: number; readonly wait: number }[];
  readonly exits: number[];
}

/** A job that a searcher has taken up. */
export interface Task extends Progress {
  readonly job: Job;
  /** The place among the job's rows of the next request. */
  next: number;
  /** Where that agent stood when its own search began, and which search it is, if that has been interrupted. */
  start: (KeyedPlace & { readonly algorithm: number }) | undefined;
  readonly waits: Waits | undefined;
}

/** Something that has opened or become cheaper. */
export interface Gain {
  readonly box: Bounds;
  /** The most by which it can shorten any route. */
  readonly limit: number;
}

/** A pass over the ids up to `maxId`, round and round, for the agents on one mesh whose routes could do better. */
export interface Review {
  readonly gains: readonly Gain[];
  readonly maxId: number;
  /** The id that was looked at last, and how many are still to come. */
  last: number;
  left: number;
}

export interface Planner {
  /** Agents that are new or have jumped. They are all placed at the next step. */
  unplaced: number[];
  /** Who waits for the next round. An entry counts only while the agent's `isQueued` is set. */
  queue: number[];
  /** Who has yet to be sorted in this round, the next last. */
  unsorted: number[];
  batches: Batch[];
  /** The batch that labels are being made for. It has no rows once its jobs have them. */
  labelling: Labelling | undefined;
  /** The last labelling that was finished, which serves later rounds until a mesh changes. */
  lastLabelling: Labelling | undefined;
  /** The jobs of this round that no searcher has taken, the next last. */
  jobs: Job[];
  /** By searcher. */
  readonly tasks: (Task | undefined)[];
  /** By the number of the mesh. */
  readonly reviews: Map<number, Review>;
  lastTicket: number;
  /** How many steps are left of those that this round may be spread over. */
  stepsLeft: number;
  /** How many rounds in a row a change of the map has cut short before they had answered anyone. */
  interruptions: number;
  /** Search steps that have been taken but did not fit in their step's budget. */
  debt: number;
  /** Search steps spent in the last step, and searches begun so far. */
  lastSteps: number;
  searches: number;
}

export const Planning: Resource<Planner, World> = {
  name: 'planning',
  role: 'plan',
  create(world) {
    const unplaced: number[] = [];
    forEachEntity(world, world.stores.NavAgent, (agent) => unplaced.push(agent));
    const round = { unsorted: [], batches: [], labelling: undefined, jobs: [], tasks: [] };
    return {
      unplaced,
      queue: [],
      ...round,
      lastLabelling: undefined,
      reviews: new Map(),
      lastTicket: 0,
      stepsLeft: 0,
      interruptions: 0,
      debt: 0,
      lastSteps: 0,
      searches: 0,
    };
  },
};

/** Has a route planned for an agent's goal. Its status and its leg stay as they are until then. */
export function requestRoute(world: World, agent: number): void {
  const { isQueued } = world.stores.NavAgent.hidden;
  if (isQueued[agent]) return;
  isQueued[agent] = 1;
  use(world, Planning).queue.push(agent);
}

/** Voids the request that is being worked on for an agent. */
export function dropTicket(world: World, agent: number): void {
  const { ticket, goalPolygon } = world.stores.NavAgent.hidden;
  ticket[agent] = 0;
  goalPolygon[agent] = NONE;
}

export function cancelRequest(world: World, agent: number): void {
  world.stores.NavAgent.hidden.isQueued[agent] = 0;
  dropTicket(world, agent);
}

export function isWaiting(world: World, agent: number): boolean {
  const { isQueued, ticket } = world.stores.NavAgent.hidden;
  return isQueued[agent] === 1 || ticket[agent] !== 0;
}

export function hasJobs({ jobs, tasks }: Planner): boolean {
  return jobs.length > 0 || tasks.some(Boolean);
}

/** How many of the round's requests are not answered yet, void ones included. */
export function countRequests({ unsorted, batches, labelling, jobs, tasks }: Planner): number {
  let count = unsorted.length + (labelling?.batch.rows.length ?? 0) / 2;
  for (const { rows } of batches) count += rows.length / 2;
  for (const { rows } of jobs) count += rows.length / ROW;
  for (const task of tasks) if (task) count += (task.job.rows.length - task.next) / ROW;
  return count;
}

export function isRoundOver(planner: Planner): boolean {
  return planner.unsorted.length + planner.batches.length === 0 && !planner.labelling?.batch.rows.length && !hasJobs(planner);
}

/** Ends the round, because the mesh that it searched has changed. Those not yet answered go to the head of the queue. */
export function interruptRound(world: World): void {
  const planner = use(world, Planning);
  planner.lastLabelling = undefined;
  if (isRoundOver(planner)) return;
  const { isQueued, ticket } = world.stores.NavAgent.hidden;
  const waiting: number[] = [];
  const takeBack = (rows: readonly number[], stride: number): void => {
    for (let at = 0; at < rows.length; at += stride) {
      if (ticket[rows[at]] !== rows[at + 1]) continue;
      dropTicket(world, rows[at]);
      isQueued[rows[at]] = 1;
      waiting.push(rows[at]);
    }
  };
  for (const job of [...planner.tasks.flatMap((task) => task?.job ?? []), ...planner.jobs.reverse()]) takeBack(job.rows, ROW);
  takeBack(planner.labelling?.batch.rows ?? [], 2);
  for (const { rows } of planner.batches) takeBack(rows, 2);
  planner.queue = [...waiting, ...planner.unsorted.reverse(), ...planner.queue];
  planner.unsorted = [];
  planner.batches = [];
  planner.labelling = undefined;
  planner.jobs = [];
  planner.tasks.length = 0;
  planner.interruptions++;
}
