// Answers a searcher's requests.
//
// A crowd with goals all over the map has its routes from hub labels, but for the short ones. Any other route is put together
// from up to three searches, each going on from where the one before left off:
// - the job's field, from a set of exits or from the middle of a cluster of goals, takes it most of the way;
// - a group's field, from the middle of the goals in one polygon, takes it to its end if little can be lost by that;
// - a search of its own does the rest, or all of it for one who plans alone.
import { greater, norm } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { clampToPolygon } from '../mesh/locate.ts';
import { Edge, isNone, none, Place, Polygon } from '../mesh/records.ts';
import { SEARCH_SHORTEST } from '../protocol.ts';
import { Hub, spreadFromHub } from './hub-labels.ts';
import { routeByHubs } from './hub-routes.ts';
import { endsAtBoundary, Leg, lengthOf, smooth } from './route.ts';
import { Request, Searcher } from './searcher.ts';

/** A cluster's field hands a route on when it is this many times as far from the field's goal as the route's own goal is. */
const HANDOVER: f64 = 4;
/** Making for a cluster's middle can lose twice the way from there to the goal, so only routes this many times as long do it. */
const MIN_CLUSTER_RATIO: f64 = 14;
/** A group's field finishes a route unless that could make it longer than need be by this share. Most lose nothing. */
const MAX_LOSS: f64 = 0.09;
/** Among costs, a search of one route spaces the points of portals by this share of the distance to go. */
const SPACING: f64 = 1.0 / 40;
/**
 * Handing a route over and setting out on it take about as long as this many search steps, and one more for every few portals.
 */
const ROUTE_STEPS = 6;
const PORTALS_PER_STEP = 6;

function advanceJob(searcher: Searcher, x: f64, y: f64, polygon: Polygon): bool {
  const field = searcher.jobField;
  if (!field.work.isBegun) {
    field.begin(searcher.goals, searcher.goalCount, searcher.spacing, none<Place>(), searcher.waits, searcher.waitCount);
    field.replay(searcher.jobSteps);
  }
  field.aimAt(x, y, polygon);
  const isDone = field.advance(searcher.limitAfter(searcher.jobSteps));
  if (searcher.jobSteps === 0 && field.work.steps > 0) searcher.searches++;
  searcher.jobSteps = searcher.charge(field.work, searcher.jobSteps);
  return isDone;
}

function advanceGroup(searcher: Searcher, request: Request): bool {
  const field = searcher.groupField;
  if (searcher.group !== request.group) {
    searcher.group = request.group;
    searcher.groupSteps = 0;
    field.work.isBegun = false;
  }
  if (!field.work.isBegun) {
    searcher.from.set(request.rootX, request.rootY, request.goalPolygon);
    searcher.from.value = 0;
    field.begin(changetype<usize>(searcher.from), 1, searcher.spacing, none<Place>(), searcher.waits, searcher.waitCount);
    field.replay(searcher.groupSteps);
  }
  const leg = searcher.route.last;
  field.aimAt(leg.endX, leg.endY, leg.endPolygon);
  const isDone = field.advance(searcher.limitAfter(searcher.groupSteps));
  if (searcher.groupSteps === 0 && field.work.steps > 0) searcher.searches++;
  searcher.groupSteps = searcher.charge(field.work, searcher.groupSteps);
  return isDone;
}

/**
 * Finishes a route by its group's field, and says whether it did. The best route to a request's own goal is at most the offset
 * shorter than that to the group's. So it loses nothing if it passes its goal on the way, and up to twice the offset if that lies
 * beyond.
 */
function followGroup(searcher: Searcher, request: Request, costBefore: f64): bool {
  const field = searcher.groupField;
  const rate = searcher.filter.rateOf(request.goalPolygon.area);
  const offset = norm(request.goalX - request.rootX, request.goalY - request.rootY);
  const bend = searcher.to;
  let loss = 2 * offset;
  if (offset > 0 && field.findLastBend(bend))
    loss = offset + norm(request.goalX - bend.x, request.goalY - bend.y) - norm(request.rootX - bend.x, request.rootY - bend.y);
  const isNearEnough = rate * loss <= MAX_LOSS * greater(costBefore, field.cost);
  if (isNearEnough) field.trace(searcher.route, 0);
  return isNearEnough;
}

function beginOwnField(searcher: Searcher): void {
  const from = searcher.from;
  const spacing = SPACING * norm(from.x - searcher.to.x, from.y - searcher.to.y);
  from.value = 0;
  searcher.ownField.begin(changetype<usize>(from), 1, spacing, searcher.to, searcher.waits, searcher.waitCount);
}

/** What a search of its own has made of a route. */
const UNFINISHED = 0;
const FOUND = 1;
const NO_WAY = 2;

function searchAlone(searcher: Searcher, request: Request): i32 {
  const route = searcher.route;
  const field = searcher.ownField;
  const polyanya = searcher.polyanya;
  const isExact = request.algorithm === SEARCH_SHORTEST && searcher.filter.isUniform && searcher.waitCount === 0;
  searcher.from.set(request.goalX, request.goalY, request.goalPolygon);
  searcher.to.set(route.last.endX, route.last.endY, route.last.endPolygon);
  if (searcher.ownSteps === 0 || !field.work.isBegun) {
    if (isExact) polyanya.begin(searcher.from, searcher.to, Infinity);
    else beginOwnField(searcher);
  }
  const limit = searcher.limitAfter(searcher.ownSteps);
  const isDone = isExact ? polyanya.advance(limit) : field.advance(limit);
  if (searcher.ownSteps === 0 && field.work.steps > 0) searcher.searches++;
  searcher.ownSteps = searcher.charge(field.work, searcher.ownSteps);
  if (!isDone) return UNFINISHED;
  if (isExact && polyanya.isFound) {
    polyanya.trace(route);
    return FOUND;
  }
  if (isExact) {
    // The exact search relies on convex polygons, so one that rounding has dented could hide a way from it.
    beginOwnField(searcher);
    field.work.isBegun = false;
    if (!field.advance(i32.MAX_VALUE)) return UNFINISHED;
    route.work += PORTALS_PER_STEP * field.work.steps;
  }
  if (field.isFound) field.trace(route, 0);
  return field.isFound ? FOUND : NO_WAY;
}

/** Searches exactly between two places on ground of one cost, and adds the way to the route's last leg. */
export function connect(searcher: Searcher, maxLength: f64): bool {
  const polyanya = searcher.polyanya;
  polyanya.begin(searcher.from, searcher.to, maxLength);
  polyanya.work.isBegun = false;
  if (!polyanya.advance(i32.MAX_VALUE) || !polyanya.isFound) return false;
  searcher.route.work += PORTALS_PER_STEP * polyanya.work.steps;
  polyanya.trace(searcher.route);
  return !searcher.route.isFull;
}

/** Swaps the portals of each leg of a closed route for those of the exactly shortest way at the leg's cost. */
function shortenLegs(searcher: Searcher): void {
  const route = searcher.route;
  const last = route.last;
  let followsBoundary = false;
  for (let leg = route.first; !isNone(leg) && route.fits(2 * offsetof<Leg>()); leg = leg.next) {
    const trial = route.take<Leg>();
    trial.count = 0;
    trial.portals = changetype<Column<Edge>>(route.top);
    route.last = trial;
    if (followsBoundary) trial.append(leg.portals[0]);
    searcher.from.set(leg.endX, leg.endY, leg.endPolygon);
    searcher.to.set(leg.startX, leg.startY, followsBoundary ? leg.portals[0].neighbor : leg.startPolygon);
    if (leg.count > trial.count && connect(searcher, lengthOf(leg))) {
      leg.portals = trial.portals;
      leg.count = trial.count;
    }
    route.closeLeg();
    followsBoundary = endsAtBoundary(leg);
  }
  route.last = last;
}

function isOutOfRoom(searcher: Searcher): bool {
  return searcher.route.isFull || searcher.ownField.work.isFull;
}

/** Copies the route to the output, or notes that there is none. Gives false if there is no room. */
export function writeRoute(searcher: Searcher, isFound: bool, goal: i32): bool {
  const output = searcher.output;
  const first = isFound ? searcher.route.first : none<Leg>();
  let bytes: usize = 8;
  for (let leg = first; !isNone(leg); leg = leg.next) bytes += offsetof<Leg>() + usize(leg.count + 1) * sizeof<usize>();
  if (!output.fits(bytes)) return false;
  const header = changetype<Column<i32>>(output.takeBytes(8));
  header[0] = 0;
  header[1] = goal;
  for (let leg = first; !isNone(leg); leg = leg.next) {
    const size = usize(leg.count) * sizeof<usize>();
    header[0]++;
    memory.copy(output.takeBytes(offsetof<Leg>()), changetype<usize>(leg), offsetof<Leg>());
    memory.copy(output.takeBytes(size), leg.portals.at(0), size);
    searcher.route.work += leg.count;
  }
  return true;
}

/** Plans one route from its beginning, and says whether it got to the end. The searches keep what they have found either way. */
function answer(searcher: Searcher, request: Request): bool {
  const route = searcher.route;
  const jobField = searcher.jobField;
  if (!route.fits(0)) return false;
  route.begin(request.startX, request.startY, request.startPolygon);
  const hasOwnGoal = !isNone(request.goalPolygon);
  let outcome = UNFINISHED;
  let cost: f64 = 0;
  let goal = 0;
  if (!isNone(searcher.hubLabels) && routeByHubs(searcher.hubLabels, route, request.goalX, request.goalY, request.goalPolygon)) {
    outcome = FOUND;
  } else if (searcher.goalCount > 0) {
    if (hasOwnGoal && !advanceJob(searcher, request.goalX, request.goalY, request.goalPolygon)) return false;
    const offset = hasOwnGoal ? jobField.cost : 0;
    if (!advanceJob(searcher, request.startX, request.startY, request.startPolygon)) return false;
    if (jobField.isFound && jobField.cost >= MIN_CLUSTER_RATIO * offset) {
      jobField.trace(route, HANDOVER * offset);
      cost = jobField.cost;
      goal = jobField.goal;
    }
    if (offset === 0) outcome = jobField.isFound ? FOUND : hasOwnGoal ? UNFINISHED : NO_WAY;
  }
  if (route.isFull) return false;
  if (outcome === UNFINISHED && request.group !== 0) {
    if (!advanceGroup(searcher, request)) return false;
    if (searcher.groupField.isFound && followGroup(searcher, request, cost)) outcome = FOUND;
  }
  const isAlone = outcome === UNFINISHED;
  if (isAlone) outcome = searchAlone(searcher, request);
  if (outcome === UNFINISHED || route.isFull) return false;
  if (outcome === FOUND) {
    if (hasOwnGoal) route.last.endAt(request.goalX, request.goalY, request.goalPolygon);
    route.closeLeg();
    smooth(route, searcher.filter);
    if (isAlone && request.algorithm === SEARCH_SHORTEST && !searcher.filter.isUniform && searcher.waitCount === 0) {
      shortenLegs(searcher);
      smooth(route, searcher.filter);
    }
  }
  if (isOutOfRoom(searcher) || !writeRoute(searcher, outcome === FOUND, goal)) return false;
  searcher.spent += ROUTE_STEPS + route.work / PORTALS_PER_STEP;
  searcher.ownSteps = 0;
  return true;
}

/** Answers requests until they or the allowance are used up, or a pool is full. */
export function search(searcher: Searcher): void {
  while (searcher.answered < searcher.requestCount) {
    if (!answer(searcher, changetype<Request>(searcher.requests + usize(searcher.answered) * offsetof<Request>()))) return;
    searcher.answered++;
    if (searcher.spent >= searcher.allowance) return;
  }
}

/** Says where the list of searchers for `runSearchers` lies. */
export function setSearchers(list: usize): void {
  frame().searchers = list;
}

export function runSearchers(start: i32, end: i32, _scratch: usize): void {
  for (let index = start; index < end; index++) search(changetype<Column<Searcher>>(frame().searchers)[index]);
}

/** Has searchers whose requests are hubs spread their fields, until a workspace is full. */
export function labelHubs(start: i32, end: i32, _scratch: usize): void {
  for (let index = start; index < end; index++) {
    const searcher = changetype<Column<Searcher>>(frame().searchers)[index];
    for (; searcher.answered < searcher.requestCount; searcher.answered++)
      if (!spreadFromHub(searcher.ownField.work, changetype<Hub>(searcher.requests + usize(searcher.answered) * offsetof<Hub>())))
        break;
  }
}

/**
 * Searches from the start of the first request toward its goal, through at most so many polygons and none that is farther than
 * `maxDistance` from the start. Writes the nearest place to the goal that it got to.
 */
export function searchWithin(searcher: Searcher, maxPolygons: i32, maxDistance: f64, out: Place): void {
  const request = changetype<Request>(searcher.requests);
  const field = searcher.ownField;
  searcher.from.set(request.startX, request.startY, request.startPolygon);
  searcher.to.set(request.goalX, request.goalY, request.goalPolygon);
  field.isLimited = true;
  field.polygonsLeft = maxPolygons;
  field.maxDistance = maxDistance;
  beginOwnField(searcher);
  if (field.advance(i32.MAX_VALUE))
    clampToPolygon(field.isFound ? request.goalPolygon : field.nearest, request.goalX, request.goalY, out);
  field.isLimited = false;
  searcher.spent += field.work.steps;
}
