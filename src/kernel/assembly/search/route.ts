// A route as the searches build it, and what pulls it taut.
//
// A route is a list of legs. Each is walked as a taut string through a row of portals, at one cost. A leg ends at a link, at a
// cost boundary or at the goal. One that follows a cost boundary starts where the last ended, and has that boundary as its first
// portal.
import { norm } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { Edge, isNone, LinkEnd, none, Polygon } from '../mesh/records.ts';
import { Filter } from './filter.ts';
import { Pool } from './workspace.ts';

/** @unmanaged */
export class Leg {
  startX: f64;
  startY: f64;
  endX: f64;
  endY: f64;
  startPolygon: Polygon;
  endPolygon: Polygon;
  /** The far end of the link that is taken from its end, or 0. */
  link: LinkEnd;
  count: i32;
  /** Each as the polygon being left has it. */
  portals: Column<Edge>;
  next: Leg;

  endAt(x: f64, y: f64, polygon: Polygon): void {
    this.endX = x;
    this.endY = y;
    this.endPolygon = polygon;
  }

  /** Adds a portal, unless it leads straight back, in which case the two cancel. @inline */
  append(portal: Edge): void {
    if (this.count > 0 && this.portals[this.count - 1] === portal.twin) this.count--;
    else this.portals[this.count++] = portal;
  }
}

/** A route under construction. Its last leg's portals lie at the top of the pool, and so can grow. @unmanaged */
export class Route extends Pool {
  first: Leg;
  last: Leg;
  /** Whether it may be caught on a vertex in open ground. */
  isSlack: bool;
  /** Portals visited in smoothing it. */
  work: i32;

  begin(x: f64, y: f64, polygon: Polygon): void {
    this.top = this.start;
    this.last = none<Leg>();
    this.isSlack = false;
    this.work = 0;
    this.addLeg(x, y, polygon);
    this.first = this.last;
  }

  /** Whether so many more portals fit, even if each starts a leg. */
  hasRoomFor(count: i32): bool {
    return this.fits(usize(this.last.count + 2) * sizeof<usize>() + usize(count + 1) * (offsetof<Leg>() + 16));
  }

  /** Moves the top of the pool past the last leg's portals. */
  closeLeg(): void {
    this.takeBytes(usize(this.last.count) * sizeof<usize>());
  }

  addLeg(x: f64, y: f64, polygon: Polygon): void {
    if (!isNone(this.last)) this.closeLeg();
    const leg = this.take<Leg>();
    leg.startX = x;
    leg.startY = y;
    leg.startPolygon = polygon;
    leg.endAt(x, y, polygon);
    leg.link = none<LinkEnd>();
    leg.count = 0;
    leg.portals = changetype<Column<Edge>>(this.top);
    leg.next = none<Leg>();
    if (!isNone(this.last)) this.last.next = leg;
    this.last = leg;
  }
}

/** Stands for "no more bends". Any other bend is twice the place of its portal, plus 1 if it is at the left end. */
export const NO_BEND = -1;
/** Radians within which vertices that should be in a row, such as those along a turned tile's side, may be out of line. */
const IN_LINE: f64 = 1e-5;

/** The edge that starts at a bend's vertex. @inline */
export function vertexOf(leg: Leg, bend: i32): Edge {
  return bend & 1 ? leg.portals[bend >> 1].next : leg.portals[bend >> 1];
}

/**
 * Whether a point lies on the way to a vertex. Rounding may put it on the wrong side, but a string need not go out and back.
 * @inline
 */
function liesOnWay(vertexX: f64, vertexY: f64, x: f64, y: f64): bool {
  const along = vertexX * x + vertexY * y;
  const squared = vertexX * vertexX + vertexY * vertexY;
  return along >= 0 && along < squared && abs(vertexX * y - vertexY * x) <= IN_LINE * squared;
}

/**
 * The bend of a leg's taut string that follows another, or its start: the funnel algorithm (Lee and Preparata 1984), without a
 * deque. It reads only the ends of the portals, so these may be retired.
 */
export function nextBend(leg: Leg, last: i32): i32 {
  const x = last === NO_BEND ? leg.startX : vertexOf(leg, last).x;
  const y = last === NO_BEND ? leg.startY : vertexOf(leg, last).y;
  let first = (last >> 1) + 1;
  // A portal that the string already touches holds it nowhere, and would open the funnel to a straight angle.
  while (first < leg.count && leg.portals[first].touches(x, y)) first++;
  let leftX: f64 = 0;
  let leftY: f64 = 0;
  let rightX: f64 = 0;
  let rightY: f64 = 0;
  let left = first;
  let right = first;
  for (let index = first; index <= leg.count; index++) {
    const isEnd = index === leg.count;
    const newRightX = (isEnd ? leg.endX : leg.portals[index].x) - x;
    const newRightY = (isEnd ? leg.endY : leg.portals[index].y) - y;
    const newLeftX = (isEnd ? leg.endX : leg.portals[index].next.x) - x;
    const newLeftY = (isEnd ? leg.endY : leg.portals[index].next.y) - y;
    const narrowsRight = rightX * newRightY >= rightY * newRightX;
    const narrowsLeft = leftX * newLeftY <= leftY * newLeftX;
    if (narrowsRight && leftX * newRightY > leftY * newRightX && !liesOnWay(leftX, leftY, newRightX, newRightY))
      return 2 * left + 1;
    if (narrowsLeft && rightX * newLeftY < rightY * newLeftX && !liesOnWay(rightX, rightY, newLeftX, newLeftY)) return 2 * right;
    if (narrowsRight) {
      rightX = newRightX;
      rightY = newRightY;
      right = index;
    }
    if (narrowsLeft) {
      leftX = newLeftX;
      leftY = newLeftY;
      left = index;
    }
  }
  return NO_BEND;
}

/** The length of a leg's taut string. */
export function lengthOf(leg: Leg): f64 {
  let length: f64 = 0;
  let x = leg.startX;
  let y = leg.startY;
  for (let bend = nextBend(leg, NO_BEND); bend !== NO_BEND; bend = nextBend(leg, bend)) {
    const vertex = vertexOf(leg, bend);
    length += norm(vertex.x - x, vertex.y - y);
    x = vertex.x;
    y = vertex.y;
  }
  return length + norm(leg.endX - x, leg.endY - y);
}

/** Each pass moves the string past one more row of vertices. A corridor from a search is seldom more than a few rows out. */
const MAX_PASSES = 64;
/** Room for the portals that one pass adds, beyond as many as there were. */
const SPARE_PORTALS = 64;

/** Adds a full turn round one end of the portal just crossed, beginning with the step back over it. */
function loopBack(leg: Leg, crossed: Edge, isLeft: bool, capacity: i32): bool {
  let portal = crossed.twin;
  do {
    if (leg.count === capacity) return false;
    leg.append(portal);
    portal = isLeft ? portal.twin.next : portal.twin.previous;
  } while (portal !== crossed.twin);
  return true;
}

/**
 * Copies a leg's portals, leading them round the other side of each vertex in the open that it bends at. Says whether any did.
 */
function freeBends(leg: Leg, copy: Leg, filter: Filter, capacity: i32): bool {
  let copied = 0;
  copy.count = 0;
  for (let bend = nextBend(leg, NO_BEND); bend !== NO_BEND; bend = nextBend(leg, bend)) {
    if (!filter.startsInOpen(vertexOf(leg, bend))) continue;
    while (copied <= bend >> 1) copy.append(leg.portals[copied++]);
    // A full turn, against the sense in which the corridor passes the vertex, cancels down to the way round its other side.
    if (!loopBack(copy, leg.portals[bend >> 1], (bend & 1) === 1, capacity - (leg.count - copied))) return false;
  }
  if (copied === 0) return false;
  while (copied < leg.count) copy.append(leg.portals[copied++]);
  return true;
}

/**
 * Frees a leg from the vertices in open ground that it is caught on, such as those between tiles (FlipOut: Sharp and Crane 2020).
 */
function straighten(route: Route, leg: Leg, filter: Filter): void {
  const capacity = 2 * leg.count + SPARE_PORTALS;
  const bytes = usize(capacity) * sizeof<usize>();
  if (!route.fits(2 * bytes + 2 * offsetof<Leg>())) return;
  const copy = route.take<Leg>();
  let spare = route.takeBytes(bytes);
  let other = route.takeBytes(bytes);
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    route.work += leg.count;
    copy.portals = changetype<Column<Edge>>(spare);
    if (!freeBends(leg, copy, filter, capacity)) break;
    leg.portals = copy.portals;
    leg.count = copy.count;
    spare = other;
    other = changetype<usize>(leg.portals);
  }
}

const MAX_REFRACTIONS = 24;
const HALVINGS = 24;
/** Passes end once no crossing point moves by more than this share of the legs beside it. */
const SETTLED: f64 = 1e-4;

/** How fast the distance to a point grows as a crossing slides along an edge. */
function slopeAlong(edge: Edge, along: f64, x: f64, y: f64): f64 {
  const ahead = along - edge.along(x, y);
  return ahead === 0 ? 0 : ahead / norm(ahead, edge.insideBy(x, y));
}

/**
 * Slides the point where two legs meet along their boundary to where they cost least (Snell's law). Says whether it moved much.
 */
function refract(before: Leg, after: Leg, filter: Filter): bool {
  let last = NO_BEND;
  for (let bend = nextBend(before, NO_BEND); bend !== NO_BEND; bend = nextBend(before, bend)) last = bend;
  const first = nextBend(after, NO_BEND);
  const fromX = last === NO_BEND ? before.startX : vertexOf(before, last).x;
  const fromY = last === NO_BEND ? before.startY : vertexOf(before, last).y;
  const toX = first === NO_BEND ? after.endX : vertexOf(after, first).x;
  const toY = first === NO_BEND ? after.endY : vertexOf(after, first).y;
  const edge = after.portals[0];
  const rateBefore = filter.rateOf(before.endPolygon.area);
  const rateAfter = filter.rateOf(after.endPolygon.area);
  let low: f64 = 0;
  let high = edge.length;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (rateBefore * slopeAlong(edge, middle, fromX, fromY) + rateAfter * slopeAlong(edge, middle, toX, toY) < 0) low = middle;
    else high = middle;
  }
  const along = high === edge.length ? high : low;
  const moved = norm(edge.xAt(along) - before.endX, edge.yAt(along) - before.endY);
  before.endAt(edge.xAt(along), edge.yAt(along), before.endPolygon);
  after.startX = before.endX;
  after.startY = before.endY;
  return moved > SETTLED * norm(toX - fromX, toY - fromY);
}

/** Whether a leg is followed by one that starts on a cost boundary. @inline */
export function endsAtBoundary(leg: Leg): bool {
  return !isNone(leg.next) && isNone(leg.link) && leg.next.count > 0;
}

/** Pulls a closed route taut: off the vertices in open ground, and along each cost boundary to where it is cheapest to cross. */
export function smooth(route: Route, filter: Filter): void {
  for (let leg = route.first; !isNone(leg) && route.isSlack; leg = leg.next) straighten(route, leg, filter);
  if (route.first === route.last) return;
  for (let pass = 0, hasMoved = true; hasMoved && pass < MAX_REFRACTIONS; pass++) {
    hasMoved = false;
    for (let leg = route.first; !isNone(leg); leg = leg.next) {
      if (!endsAtBoundary(leg)) continue;
      route.work += HALVINGS / 2 + leg.count + leg.next.count;
      hasMoved = refract(leg, leg.next, filter) || hasMoved;
    }
  }
  for (let leg = route.first; !isNone(leg); leg = leg.next) straighten(route, leg, filter);
}

/** Lists a leg's bends, and counts them. */
export function listBends(leg: Leg, out: usize): i32 {
  let count = 0;
  for (let bend = nextBend(leg, NO_BEND); bend !== NO_BEND; bend = nextBend(leg, bend))
    changetype<Column<i32>>(out)[count++] = bend;
  return count;
}
