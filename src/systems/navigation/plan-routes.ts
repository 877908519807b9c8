// How a target becomes a route.
//
// `setTarget` only writes the goal and queues the agent (agent-state.ts). The queue is then worked off in rounds, within a budget
// of search steps for each step. A round finds each goal on the navmesh and groups the requests into jobs (jobs.ts), which the
// kernel searches (dispatch.ts): by Polyanya or A* for a lone agent, by one flow field for many with one goal, and by hub labels
// for a crowd with scattered goals (labelling.ts). Whoever asks during a round is in the next, so nobody starves.
//
// A route is a list of legs, each a corridor of portals with an end point. The first is written into the agent's columns
// (routes.ts), where kernel/assembly/steering/steer.ts turns it into a wanted velocity. track-progress.ts hands over the next
// when it ends.

import { GOAL_NONE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { STATUS_FINISHED } from '../../kernel/assembly/protocol.ts';
import { hooksOf } from '../hooks.ts';
import { groundOf, joinMesh } from './agent-meshes.ts';
import { replan } from './agent-state.ts';
import { watchQueues } from './congestion.ts';
import { dispatch } from './dispatch.ts';
import { CROWD, jobsByFields, sortRequest } from './jobs.ts';
import { label, labellingFor, labelsOf, releaseLabels } from './labelling.ts';
import { followMaps } from './map-changes.ts';
import { countRequests, hasJobs, isRoundOver, type Planner, Planning } from './planner.ts';
import { reviewRoutes } from './reviews.ts';
import { findNearestPoint, setNearestPoint } from './routes.ts';

/** The default budget in search steps: this many, or so many for each agent if that is more. */
const MIN_BUDGET = 20_000;
const BUDGET_PER_AGENT = 2;
/** A call that sets a goal takes about this many search steps. Such calls are charged up to this share of the allowance. */
const ASK_STEPS = 0.875;
const ASKING_SHARE = 0.5;
/** A route from hub labels takes about this many. A step that has done other work answers that much fewer. */
const HUB_ROUTE_STEPS = 12;
/** The most of a step's allowance that goes to looking over routes for shortcuts. The rest is for those who have no route. */
const REVIEW_SHARE = 0.5;
/** Corridors are mended at once whatever that takes. It is charged up to this share, so that the planner is never starved. */
const MENDING_SHARE = 0.875;

/** The budget that the user has set, if any. */
export const PlanningBudget: Resource<{ steps: number | undefined }> = {
  name: 'planningBudget',
  role: 'state',
  create: () => ({ steps: undefined }),
};

export function budgetOf(world: World): number {
  return use(world, PlanningBudget).steps ?? Math.max(MIN_BUDGET, Math.ceil(BUDGET_PER_AGENT * world.stores.NavAgent.count));
}

/**
 * The search steps that this step may spend. They double for each further edit that interrupts the round, or a map that changes
 * at every step would keep a long search from ever ending.
 */
function allowanceOf(world: World, planner: Planner): number {
  return budgetOf(world) * (1 << Math.min(Math.max(0, planner.interruptions - 1), 16));
}

/** Places new agents, and those that have jumped, on their navmeshes. This is not budgeted, as nobody can move before it. */
export function placeAgents(world: World, { unplaced }: Planner): void {
  const { columns, hidden, present } = world.stores.NavAgent;
  for (const agent of unplaced) {
    if (!present[agent] || hidden.mesh[agent] !== 0) continue;
    joinMesh(world, agent);
    const mesh = groundOf(world, agent);
    setNearestPoint(world, agent, mesh && findNearestPoint(world, agent, mesh));
    if (hidden.goal[agent] !== GOAL_NONE && columns.status[agent] !== STATUS_FINISHED) replan(world, agent);
  }
  unplaced.length = 0;
}

/** Returns the work that the calls which asked for the routes have done, so that the step after many of them plans less. */
function beginRound(world: World, planner: Planner): number {
  watchQueues(world);
  if (planner.queue.length === 0) return 0;
  planner.unsorted = planner.queue.reverse();
  planner.queue = [];
  planner.stepsLeft = Math.floor(Math.sqrt(Math.sqrt(planner.unsorted.length))) - 1;
  // Those of an interrupted round have not asked again.
  return planner.interruptions > 0 ? 0 : ASK_STEPS * planner.unsorted.length;
}

/** Takes up the next batch that is worth hub labels, or else turns all that are left into jobs. */
function takeBatches(world: World, planner: Planner): void {
  planner.unsorted = []; // An array that has been emptied keeps its room.
  for (const [index, batch] of planner.batches.entries()) {
    planner.labelling = labellingFor(world, planner, batch);
    if (!planner.labelling) continue;
    planner.batches.splice(index, 1);
    return;
  }
  planner.jobs = planner.batches.flatMap((batch) => jobsByFields(world, batch)).reverse();
  planner.batches = [];
}

/**
 * How many of the round's requests may wait for later steps, if they are answered from hub labels. By default such a round is
 * spread evenly over a number of steps that grows with the fourth root of its size: 9 for 10,000 agents, and 16 for 100,000.
 */
function reserveOf(world: World, planner: Planner): number {
  if (use(world, PlanningBudget).steps !== undefined || planner.stepsLeft <= 1) return 0;
  const count = countRequests(planner);
  return Math.max(0, count - Math.max(CROWD, Math.ceil(count / planner.stepsLeft--)));
}

/** Does the next thing in the round, and returns how many search steps that is worth. */
function work(world: World, planner: Planner, allowance: number, quota: number): number {
  const { unsorted, labelling } = planner;
  let spent = 0;
  if (unsorted.length > 0)
    while (unsorted.length > 0 && spent < allowance) spent += sortRequest(world, planner, unsorted.pop() as number);
  else if (hasJobs(planner)) spent = dispatch(world, planner, allowance, quota, labelling && labelsOf(world, labelling));
  else if (labelling?.batch.rows.length) spent = label(world, planner, labelling, allowance);
  else takeBatches(world, planner);
  return Math.ceil(spent);
}

/** Keeps agents on their maps, and plans routes for as many of those who wait as the budget allows. */
export function planRoutes(world: World): void {
  const planner = use(world, Planning);
  const mending = followMaps(world);
  placeAgents(world, planner);
  const hooks = hooksOf(world);
  hooks.chase?.(world);
  hooks.flee?.(world);
  hooks.reassignSlots?.(world);
  hooks.links?.weighWaits(world);
  const allowance = allowanceOf(world, planner);
  let spent = planner.debt + Math.min(mending, Math.floor(MENDING_SHARE * allowance));
  spent += reviewRoutes(world, planner.reviews, REVIEW_SHARE * (allowance - spent));
  if (isRoundOver(planner)) spent += Math.floor(Math.min(beginRound(world, planner), ASKING_SHARE * allowance));
  const reserve = reserveOf(world, planner);
  while (spent < allowance && !isRoundOver(planner)) {
    const isPaced = reserve > 0 && planner.labelling && hasJobs(planner);
    const quota = isPaced ? countRequests(planner) - reserve - spent / HUB_ROUTE_STEPS : Infinity;
    if (quota <= 0) break;
    spent += work(world, planner, allowance - spent, quota);
  }
  if (isRoundOver(planner)) {
    planner.interruptions = 0;
    planner.labelling = undefined;
  }
  releaseLabels(world, planner);
  planner.lastSteps = Math.min(spent, allowance);
  planner.debt = spent - planner.lastSteps;
}
