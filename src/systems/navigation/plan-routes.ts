import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { chase } from './chase.ts';
import { watchQueues } from './congestion.ts';
import { beginJob, pursue } from './jobs.ts';
import { followMaps } from './map-changes.ts';
import { placeAgents } from './placement.ts';
import { isRoundOver, type Planner, Planning } from './requests.ts';
import { reviewRoutes } from './reviews.ts';
import { sortRequest } from './sort-requests.ts';

/** The default budget in search steps: this many, or so many for each agent if that is more. */
const LEAST_BUDGET = 12_000;
const BUDGET_PER_AGENT = 1.2;
/** Only a crowd that has just been added, and stands until it has routes, gets all of that. Other steps get this share. */
const USUAL_SHARE = 0.5;
/** The most of a step's allowance that goes to looking over routes for shortcuts. The rest is for those who have no route. */
const REVIEW_SHARE = 0.5;
/** In a round of more agents than this, those bound for one polygon share a search. */
const CROWDED_ROUND = 1000;

/** The budget that the user has set, if any. */
export const PlanningBudget: Resource<{ steps: number | undefined }> = {
  name: 'planningBudget',
  role: 'state',
  create: () => ({ steps: undefined }),
};

export function budgetOf(world: World): number {
  return use(world, PlanningBudget).steps ?? Math.max(LEAST_BUDGET, Math.ceil(BUDGET_PER_AGENT * world.stores.NavAgent.count));
}

/** The search steps that this step may spend. */
function allowanceOf(world: World, planner: Planner): number {
  const share = planner.isForNewcomers || use(world, PlanningBudget).steps !== undefined ? 1 : USUAL_SHARE;
  // A map that changes at every step would otherwise keep a long round from ever ending.
  return Math.ceil(share * budgetOf(world)) * (1 << Math.min(Math.max(0, planner.interruptions - 1), 16));
}

/** Keeps agents on their maps, and plans routes for as many of those who wait as the budget allows. */
export function planRoutes(world: World): void {
  const planner = use(world, Planning);
  const newcomers = planner.unplaced.length;
  followMaps(world);
  placeAgents(world);
  chase(world);
  let spent = reviewRoutes(world, planner.reviews, REVIEW_SHARE * allowanceOf(world, planner));
  if (isRoundOver(planner)) beginRound(world, planner, newcomers);
  const allowance = allowanceOf(world, planner);
  const mostReserve = (allowance - spent) / 2;
  while (spent < allowance && !isRoundOver(planner)) spent += work(world, planner, allowance - spent, mostReserve);
  if (isRoundOver(planner)) planner.interruptions = 0;
  planner.lastSteps = spent;
}

function beginRound(world: World, planner: Planner, newcomers: number): void {
  watchQueues(world);
  planner.isForNewcomers = newcomers > planner.queue.length / 2;
  if (planner.queue.length === 0) return;
  planner.unsorted = planner.queue.reverse();
  planner.queue = [];
  planner.isCrowded = planner.unsorted.length > CROWDED_ROUND;
}

/** Does the next thing in the round, and returns how many search steps that is worth. */
function work(world: World, planner: Planner, allowance: number, mostReserve: number): number {
  if (planner.attempt) return pursue(world, planner, planner.attempt, allowance, mostReserve);
  const agent = planner.unsorted.pop();
  if (agent !== undefined) return sortRequest(world, planner, agent);
  if (planner.groups.size > 0) {
    planner.unsorted = []; // An array that has been emptied keeps its room.
    planner.jobs = [...planner.groups.values()].reverse();
    planner.groups.clear();
  }
  const job = planner.jobs.pop();
  return Math.min(job ? beginJob(world, planner, job) : 1, allowance);
}
