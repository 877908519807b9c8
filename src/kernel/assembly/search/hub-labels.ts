// Hub labels (Abraham, Delling, Goldberg and Werneck 2011) over a nested dissection: routes between any two points without a search.
//
// ../../navmesh/dissection.ts has cut the mesh in two along a few portals, each half in two again, and so on. A route either stays in one
// half of a part or crosses its cut. So it passes a hub, a point on a cut, of the smallest part that holds both its ends or of a part
// round that. A field is spread from each hub over its part, and leaves at each portal the length of the way to the hub and the next
// portal on that way. A query adds up the two ends' lengths for the hubs that they share, and follows the best hub's ways.
//
// A wide portal counts as several stretches, since the best ways from its two ends may differ.
import { greater, lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { add, choose, LANES, length, less, min4, mul, splat, sub } from '../data/simd.ts';
import { Edge, isNone, none, Polygon } from '../mesh/records.ts';
import { Node, passPortal, startLeg } from './node.ts';
import { Leg, Route } from './route.ts';
import { Workspace } from './workspace.ts';

const ARC_BYTES: usize = 32;
export const HUB_BYTES: usize = 16;
/** Stands for "no way". It is finite, so that two lengths can be interpolated. */
const FAR: f32 = 1e30;
/** A node and its two bends. */
const NODE_BYTES: usize = 48 + 2 * 32;

/** A stretch of a portal, crossed in one direction. The arcs that leave one polygon lie in a row, as do those of one part. @unmanaged */
class Arc {
  edge: Edge;
  twin: Arc;
  /** The arcs that leave the polygon beyond. */
  firstBeyond: Arc;
  endBeyond: Arc;
  /** The lengths of the ways from its two ends, with a column for each hub of its polygon's parts, the outermost first. */
  startLengths: Column<f32>;
  endLengths: Column<f32>;
  /** Where it starts and ends, as shares of the edge. */
  start: f32;
  end: f32;

  /** @inline */
  get width(): f32 {
    return (this.end - this.start) * f32(this.edge.length);
  }

  /** @inline */
  get following(): Arc {
    return changetype<Arc>(changetype<usize>(this) + ARC_BYTES);
  }

  /** How many arcs lie between an earlier one and this. @inline */
  placeAfter(first: Arc): usize {
    return (changetype<usize>(this) - changetype<usize>(first)) / ARC_BYTES;
  }
}

/** @unmanaged */
class Part {
  parent: Part;
  firstArc: Arc;
  arcCount: usize;
  /** The columns of the hubs on its cut. A leaf has none. */
  firstColumn: i32;
  endColumn: i32;
  hubs: usize;

  /** @inline */
  holds(arc: Arc): bool {
    return changetype<usize>(arc) - changetype<usize>(this.firstArc) < this.arcCount * ARC_BYTES;
  }
}

/** The middle of an arc on a cut. @unmanaged */
class Hub {
  arc: Arc;
  part: Part;
  column: i32;
  /** For each arc of the part: the next on the way to the hub. */
  nextArcs: Column<Arc>;

  /** @inline */
  liesOn(arc: Arc): bool {
    return arc === this.arc || arc.twin === this.arc;
  }

  /** @inline */
  after(arc: Arc): Arc {
    return this.nextArcs[i32(arc.placeAfter(this.part.firstArc))];
  }

  /** @inline */
  setAfter(arc: Arc, next: Arc): void {
    this.nextArcs[i32(arc.placeAfter(this.part.firstArc))] = next;
  }
}

/** What the labels know of a polygon. @unmanaged */
class PolygonArcs {
  firstArc: Arc;
  endArc: Arc;
  leaf: Part;
}

/** The best way so far to the middle of a stretch. @unmanaged */
class Visit {
  length: f32;
  /** As that way crosses it, going from the hub; the arc that the way crossed before; and the node that it had there. */
  arc: Arc;
  before: Arc;
  node: Node;
}

/** @inline */
function visitOf(visits: usize, part: Part, arc: Arc): Visit {
  const shared = changetype<usize>(arc) < changetype<usize>(arc.twin) ? arc : arc.twin;
  return changetype<Visit>(visits + shared.placeAfter(part.firstArc) * offsetof<Visit>());
}

/** @inline */
function lengthAt(node: Node, edge: Edge, share: f32): f32 {
  const along = f64(share) * edge.length;
  return f32(node.costFrom(edge.x + along * edge.directionX, edge.y + along * edge.directionY, 1));
}

/** Offers the way of a node, which has come into a polygon by `entry`, to the polygon's other portals within a part. */
function relax(work: Workspace, visits: usize, part: Part, node: Node, entry: Arc): void {
  const back = entry.twin.edge;
  for (let arc = entry.firstBeyond; arc !== entry.endBeyond; arc = arc.following) {
    if (arc.edge === back || !part.holds(arc.twin)) continue;
    const visit = visitOf(visits, part, arc);
    if (isSettled(visit)) continue;
    const offered = lengthAt(node, arc.edge, (arc.start + arc.end) / 2);
    if (!isNone(visit.arc) && offered >= visit.length) continue;
    if (!work.hasHeapRoom()) return;
    visit.length = offered;
    visit.arc = arc;
    visit.before = entry;
    visit.node = node;
    work.push(changetype<usize>(visit), offered);
  }
}

/** A settled visit has given up its node. @inline */
function isSettled(visit: Visit): bool {
  return !isNone(visit.arc) && isNone(visit.node);
}

/** Notes the way that has won a stretch, and gives its node beyond. */
function settle(work: Workspace, hub: Hub, visit: Visit): Node {
  const arc = visit.arc;
  const edge = arc.edge;
  const parent = visit.node;
  const node = passPortal(work, parent, visit.before.twin.edge, edge, 1);
  visit.node = none<Node>();
  arc.startLengths[hub.column] = arc.start === 0 ? f32(node.right.cost) : lengthAt(parent, edge, arc.start);
  arc.endLengths[hub.column] = arc.end === 1 ? f32(node.left.cost) : lengthAt(parent, edge, arc.end);
  hub.setAfter(arc.twin, visit.before.twin);
  hub.setAfter(arc, arc.twin);
  return node;
}

/** Dijkstra's algorithm from a hub over its part, by the lengths of taut strings. Gives false if the workspace is too small. */
export function spreadFromHub(work: Workspace, address: usize): bool {
  const hub = changetype<Hub>(address);
  const part = hub.part;
  const source = hub.arc;
  work.clear();
  work.isBegun = false;
  if (!work.fits(part.arcCount * (offsetof<Visit>() + NODE_BYTES / 2))) return false;
  const visits = work.takeBytes(part.arcCount * offsetof<Visit>());
  memory.fill(visits, 0, part.arcCount * offsetof<Visit>());

  const middle = (f64(source.start + source.end) / 2) * source.edge.length;
  const seed = startLeg(work, none<Node>(), source.edge.xAt(middle), source.edge.yAt(middle), 0, source.edge.polygon);
  visitOf(visits, part, source).arc = source;
  source.startLengths[hub.column] = source.endLengths[hub.column] = lengthAt(seed, source.edge, source.start);
  relax(work, visits, part, seed, source);
  relax(work, visits, part, seed, source.twin);
  while (work.heapSize > 0) {
    const visit = changetype<Visit>(work.pop());
    if (!isSettled(visit)) relax(work, visits, part, settle(work, hub, visit), visit.arc);
  }
  return !work.isFull;
}

/**
 * How a point stands to an arc: its distances to the arc's start, to its end and to its nearest point, and how far along that is, as a
 * share. The best of the ways by those three is at most a twelfth longer than the straight line to the best point between.
 * @inline
 */
function approach(arc: Arc, x: f64, y: f64): v128 {
  const edge = arc.edge;
  const width = arc.width;
  const along = f32(edge.along(x, y) - f64(arc.start) * edge.length);
  const nearest = lesser(width, greater<f32>(0, along));
  const distances = length(sub(splat(along), f32x4(0, width, nearest, 0)), splat(f32(edge.insideBy(x, y))));
  return f32x4.replace_lane(distances, 3, nearest / width);
}

/** For each column: the length of the way from a point to that hub, and the arc by which it leaves the polygon. @unmanaged */
class Ways {
  /** @inline */
  lengths(column: i32): usize {
    return changetype<usize>(this) + usize(column & ~3) * 8 + usize(column & 3) * 4;
  }

  /** @inline */
  arcs(column: i32): usize {
    return this.lengths(column) + 16;
  }

  /** Fills in the first columns for a point in a polygon, and gives the width of the polygon's widest arc. */
  measure(polygon: PolygonArcs, x: f64, y: f64, columns: i32): f32 {
    let widest: f32 = 0;
    for (let column = 0; column < columns; column += LANES) v128.store(this.lengths(column), splat(FAR));
    for (let arc = polygon.firstArc; arc !== polygon.endArc; arc = arc.following) {
      const way = approach(arc, x, y);
      const toStart = splat(f32x4.extract_lane(way, 0));
      const toEnd = splat(f32x4.extract_lane(way, 1));
      const toNearest = splat(f32x4.extract_lane(way, 2));
      const share = splat(f32x4.extract_lane(way, 3));
      const arcs = i32x4.splat(changetype<i32>(arc));
      const startLengths = arc.startLengths;
      const endLengths = arc.endLengths;
      widest = greater(widest, arc.width);
      for (let column = 0, at = this.lengths(0); column < columns; column += LANES, at += 32) {
        const atStart = startLengths.vector(column);
        const atEnd = endLengths.vector(column);
        const byNearest = add(add(toNearest, atStart), mul(sub(atEnd, atStart), share));
        const lengths = min4(byNearest, min4(add(toStart, atStart), add(toEnd, atEnd)));
        const least = v128.load(at);
        v128.store(at, choose(less(lengths, least), arcs, v128.load(at, 16)), 16);
        v128.store(at, min4(least, lengths));
      }
    }
    return widest;
  }
}

/** The first arc of a way that would cross one and turn straight back. @inline */
function withoutReturn(hub: Hub, arc: Arc): Arc {
  return !hub.liesOn(arc) && hub.after(arc) === arc.twin ? hub.after(arc.twin) : arc;
}

/** Fills a leg with the way from one arc to a hub, and then with that from another, backward. `spare` has room for the second. */
function joinAt(hub: Hub, first: Arc, last: Arc, leg: Leg, spare: Column<Edge>): void {
  const portals = leg.portals;
  let out = withoutReturn(hub, first);
  let back = withoutReturn(hub, last);
  let outCount = 0;
  let backCount = 0;
  // Both are followed at once, so that their waits for memory overlap.
  while (!hub.liesOn(out) || !hub.liesOn(back)) {
    if (!hub.liesOn(out)) {
      portals[outCount++] = out.edge;
      out = hub.after(out);
    }
    if (!hub.liesOn(back)) {
      spare[backCount++] = back.edge;
      back = hub.after(back);
    }
  }
  if (out !== back) portals[outCount++] = out.edge;
  // Ways that come to the hub from the same side have their last portals in common.
  for (; outCount > 0 && backCount > 0 && portals[outCount - 1] === spare[backCount - 1]; backCount--) outCount--;
  while (backCount > 0) portals[outCount++] = spare[--backCount].twin;
  leg.count = outCount;
}

/** The lengths are good to about the width of a stretch, so only a route this many times as long is chosen by them. */
const MIN_WIDTHS: f32 = 7;

/**
 * Leads a route that has just begun to a goal, by the labels whose table of polygons lies at `polygons`. Gives false, and leaves the route as
 * it was, if it is too short for them. The route may be caught on vertices in open ground. That costs next to no length, and steering
 * frees it as it goes.
 */
export function routeByHubs(polygons: usize, route: Route, goalX: f64, goalY: f64, goalPolygon: Polygon): bool {
  const leg = route.last;
  const from = changetype<PolygonArcs>(polygons + usize(leg.startPolygon.index) * offsetof<PolygonArcs>());
  const to = changetype<PolygonArcs>(polygons + usize(goalPolygon.index) * offsetof<PolygonArcs>());
  if (from.leaf === to.leaf) return false;
  let part = from.leaf;
  while (!part.holds(to.firstArc)) part = part.parent;
  const columns = part.endColumn;
  const waysBytes = usize(columns + LANES) * 8;
  if (!route.fits(2 * waysBytes)) return false;
  const fromStart = changetype<Ways>(route.top);
  const fromGoal = changetype<Ways>(route.top + waysBytes);
  const widest = max(fromStart.measure(from, leg.startX, leg.startY, columns), fromGoal.measure(to, goalX, goalY, columns));
  let best = 0;
  let shortest = FAR;
  for (let column = 0; column < columns; column++) {
    const total = load<f32>(fromStart.lengths(column)) + load<f32>(fromGoal.lengths(column));
    best = select(column, best, total < shortest);
    shortest = select(total, shortest, total < shortest);
  }
  if (shortest === FAR) return false;

  while (best < part.firstColumn) part = part.parent;
  const hub = changetype<Hub>(part.hubs + usize(best - part.firstColumn) * HUB_BYTES);
  const wayBytes = (part.arcCount / 2 + 1) * sizeof<usize>();
  if (shortest < MIN_WIDTHS * max(widest, hub.arc.width) || !route.fits(3 * wayBytes)) return false;
  const spare = changetype<Column<Edge>>(route.end - wayBytes);
  joinAt(hub, load<Arc>(fromStart.arcs(best)), load<Arc>(fromGoal.arcs(best)), leg, spare);
  return true;
}
