import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Location } from '../../navigation/surface.ts';
import { type Request, readRows } from './request-rows.ts';

/** Requests that one search may answer. */
export interface Job {
  readonly rows: number[];
  readonly stage: number;
  readonly layers: number;
  /** The number of the set of exits, or 0. */
  readonly exitSet: number;
}

/** The search under way: all that is needed to start it again and bring it to where it was. */
export interface Attempt {
  readonly job: Job;
  /** Those of the job's requests that it has yet to answer, the next last. */
  readonly requests: Request[];
  /** The start of a search for one agent. A shared search, which runs backwards, has none. */
  readonly start: Location | undefined;
  readonly goal: Location | undefined;
  readonly isExact: boolean;
  /** For an agent that minds queues: how much, and the gates of the route that it has. */
  readonly queueing: { readonly weight: number; readonly gates: readonly number[] } | undefined;
  steps: number;
}

/** A pass over the ids up to `maxId`, round and round, for the agents whose routes could gain by what has opened in a box. */
export interface Review {
  readonly gain: Bounds;
  readonly maxId: number;
  /** The id that was looked at last, and how many are still to come. */
  last: number;
  left: number;
}

/**
 * Routes are planned in rounds. A round takes everyone who waits, sorts them into jobs by goal, and then works the jobs off.
 * Whoever asks meanwhile is in the next round, so that nobody starves.
 */
export interface Planner {
  /** Agents that are new or have jumped. They are all placed at the next step. */
  unplaced: number[];
  /** Who waits for the next round. An entry counts only while the agent's `isQueued` is set. */
  queue: number[];
  /** Who has yet to be sorted in this round, the next last. */
  unsorted: number[];
  /** Whether the round is so large that agents bound for one polygon share a search. */
  isCrowded: boolean;
  /** Whether most in it have only just been placed. */
  isForNewcomers: boolean;
  readonly groups: Map<string, Job>;
  /** The jobs of this round, the next last. */
  jobs: Job[];
  attempt: Attempt | undefined;
  /** By stage. */
  readonly reviews: Map<number, Review>;
  lastTicket: number;
  /** How many rounds in a row a change of the map has cut short. */
  interruptions: number;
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
    const round = { unsorted: [], isCrowded: false, isForNewcomers: false, groups: new Map(), jobs: [], attempt: undefined };
    return {
      unplaced,
      queue: [],
      ...round,
      reviews: new Map(),
      lastTicket: 0,
      interruptions: 0,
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

export function cancelRequest(world: World, agent: number): void {
  const { isQueued, ticket } = world.stores.NavAgent.hidden;
  isQueued[agent] = 0;
  ticket[agent] = 0;
}

export function isWaiting(world: World, agent: number): boolean {
  const { isQueued, ticket } = world.stores.NavAgent.hidden;
  return isQueued[agent] === 1 || ticket[agent] !== 0;
}

export function isValid(world: World, { agent, ticket }: Request): boolean {
  return world.stores.NavAgent.hidden.ticket[agent] === ticket;
}

export function isRoundOver({ unsorted, groups, jobs, attempt }: Planner): boolean {
  return unsorted.length === 0 && groups.size === 0 && jobs.length === 0 && !attempt;
}

/** Ends the round, because the polygons that its requests name are gone. Those not yet answered go to the head of the queue. */
export function interruptRound(world: World): void {
  const planner = use(world, Planning);
  if (isRoundOver(planner)) return;
  const { isQueued, ticket } = world.stores.NavAgent.hidden;
  const filed = [...planner.groups.values(), ...planner.jobs].flatMap(({ rows }) => readRows(rows));
  const requests = [...filed, ...(planner.attempt?.requests ?? [])];
  const waiting = requests.filter((request) => isValid(world, request)).map(({ agent }) => agent);
  for (const agent of waiting) {
    isQueued[agent] = 1;
    ticket[agent] = 0;
  }
  planner.queue = [...waiting.reverse(), ...planner.unsorted.reverse(), ...planner.queue];
  planner.unsorted = [];
  planner.groups.clear();
  planner.jobs = [];
  planner.attempt = undefined;
  planner.interruptions++;
}
