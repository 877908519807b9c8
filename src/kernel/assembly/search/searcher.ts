// The state of one job's searches, which plan.ts works on within an allowance of steps. Searchers share nothing, so threads may
// take one each.
//
// All that a searcher carries from step to step is how many steps each search has taken. Running a fresh search that far brings
// it to the same state, which is how it goes on after a snapshot, or in a larger block when it has run out of room.
import { Column } from '../data/columns.ts';
import { none, Place, Polygon } from '../mesh/records.ts';
import { Field } from './field.ts';
import { Filter } from './filter.ts';
import { HubLabels } from './hub-routes.ts';
import { Polyanya } from './polyanya.ts';
import { Route } from './route.ts';
import { Pool, Workspace } from './workspace.ts';

/** One route to plan. @unmanaged */
export class Request {
  startX: f64;
  startY: f64;
  goalX: f64;
  goalY: f64;
  /** Where its group's field starts, in the goal's polygon. */
  rootX: f64;
  rootY: f64;
  startPolygon: Polygon;
  /** 0 for the best of the job's goals. */
  goalPolygon: Polygon;
  /** A number that those of one group share, or 0. */
  group: i32;
  algorithm: i32;
}

/** Its first eight words are read and written by ../../navmesh/searcher.ts. @unmanaged */
export class Searcher {
  allowance: i32;
  spent: i32;
  /** How many of the requests have their routes in the output. */
  answered: i32;
  /** The steps that its three searches have taken, and the group that the second is for. */
  jobSteps: i32;
  groupSteps: i32;
  ownSteps: i32;
  group: i32;
  /** How many searches it has begun since that was last read. */
  searches: i32;

  spacing: f64;
  requests: usize;
  requestCount: i32;
  goals: usize;
  goalCount: i32;
  waits: usize;
  waitCount: i32;
  /** 0 unless the job's routes come from labels. */
  hubLabels: HubLabels;
  filter: Filter;
  jobField: Field;
  groupField: Field;
  ownField: Field;
  polyanya: Polyanya;
  route: Route;
  /** For each route: its number of legs and the goal that it leads to, and then each leg with its portals. */
  output: Pool;
  from: Place;
  to: Place;

  /** Its three workspaces, the route's pool and the output's. */
  pool(index: i32): Pool {
    if (index < 3) return index === 0 ? this.jobField.work : index === 1 ? this.groupField.work : this.ownField.work;
    return index === 3 ? this.route : this.output;
  }

  /** @inline */
  limitAfter(steps: i32): i32 {
    return steps + max(0, this.allowance - this.spent);
  }

  /** Pays for the steps that a search has taken beyond those paid for, and gives their new number. */
  charge(work: Workspace, paid: i32): i32 {
    this.spent += max(0, work.steps - paid);
    return max(paid, work.steps);
  }
}

/** Lays a searcher out in a zeroed block of 1,024 bytes. */
export function createSearcher(address: usize): void {
  const searcher = changetype<Searcher>(address);
  const pool = changetype<Pool>(address + 128);
  pool.top = address + 144;
  searcher.filter = pool.take<Filter>();
  searcher.jobField = addField(pool, searcher.filter);
  searcher.groupField = addField(pool, searcher.filter);
  searcher.ownField = addField(pool, searcher.filter);
  searcher.polyanya = pool.take<Polyanya>();
  searcher.polyanya.work = searcher.ownField.work;
  searcher.polyanya.filter = searcher.filter;
  searcher.route = pool.take<Route>();
  searcher.output = pool.take<Pool>();
  searcher.from = pool.take<Place>();
  searcher.to = pool.take<Place>();
}

function addField(pool: Pool, filter: Filter): Field {
  const field = pool.take<Field>();
  field.work = pool.take<Workspace>();
  field.filter = filter;
  return field;
}

/** Gives one of a searcher's five pools a new block. The output's contents move along. */
export function adoptBlock(searcher: Searcher, index: i32, address: usize, bytes: usize): void {
  const pool = searcher.pool(index);
  if (index < 3) {
    changetype<Workspace>(pool).adopt(address, bytes);
    return;
  }
  if (pool === searcher.output) memory.copy(address, pool.start, pool.top - pool.start);
  pool.top = address + (pool.top - pool.start);
  pool.start = address;
  pool.end = address + bytes;
  pool.isFull = false;
}

/** The pool that has run out of room, or -1. */
export function fullPool(searcher: Searcher): i32 {
  for (let index = 0; index < 5; index++) if (searcher.pool(index).isFull) return index;
  return -1;
}

export function setFilter(
  searcher: Searcher,
  layers: u32,
  costLayers: u32,
  factors: usize,
  leastRate: f64,
  isUniform: bool,
  maxSteps: i32,
): void {
  const filter = searcher.filter;
  filter.layers = layers;
  filter.costLayers = costLayers;
  filter.factors = changetype<Column<f64>>(factors);
  filter.leastRate = leastRate;
  filter.isUniform = isUniform;
  filter.maxSteps = maxSteps;
}

/** Drops the searches that it holds, so that they are run again as far as they had got. */
export function setJob(searcher: Searcher, goals: usize, goalCount: i32, waits: usize, waitCount: i32, spacing: f64): void {
  searcher.goals = goals;
  searcher.goalCount = goalCount;
  searcher.waits = waits;
  searcher.waitCount = waitCount;
  searcher.spacing = spacing;
  searcher.hubLabels = none<HubLabels>();
  searcher.jobField.work.isBegun = searcher.groupField.work.isBegun = searcher.ownField.work.isBegun = false;
}

export function setHubLabels(searcher: Searcher, labels: HubLabels): void {
  searcher.hubLabels = labels;
}

/** Gives a searcher its next requests, and empties its output. */
export function setRequests(searcher: Searcher, requests: usize, count: i32): void {
  searcher.requests = requests;
  searcher.requestCount = count;
  searcher.answered = 0;
  searcher.output.top = searcher.output.start;
}

export function outputOf(searcher: Searcher): usize {
  return searcher.output.start;
}

export function outputEndOf(searcher: Searcher): usize {
  return searcher.output.top;
}
