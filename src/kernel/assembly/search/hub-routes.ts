// Reads routes from hub labels, which hub-labels.ts explains.
import { greater, lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { add, choose, LANES, length, less, min4, mul, splat, sub } from '../data/simd.ts';
import { isNone, Polygon } from '../mesh/records.ts';
import { Arc, Hub, NO_WAY, Part } from './hub-labels.ts';
import { Route } from './route.ts';

/** The costs are good to about that of walking along a stretch, so only a route this many times as dear is chosen by them. */
const MIN_STRETCHES: f32 = 8;

/** What the labels know of a polygon. @unmanaged */
class PolygonArcs {
  firstArc: Arc;
  endArc: Arc;
  leaf: Part;
}

/** The head of the labels. A table of polygons follows it. @unmanaged */
export class HubLabels {
  /**
   * How many columns, and how many bytes, lie between a hub's field of ways in and that of its ways out. 0 where they are one.
   */
  outboundColumn: i32;
  outboundHub: usize;

  /** @inline */
  arcsOf(polygon: Polygon): PolygonArcs {
    return changetype<PolygonArcs>(
      changetype<usize>(this) + offsetof<HubLabels>() + usize(polygon.index) * offsetof<PolygonArcs>(),
    );
  }
}

/** For each hub: the cost of the way between it and a point, and the arc by which that leaves the point's polygon. @unmanaged */
class Ways {
  /** Four costs and their four arcs lie together. @inline */
  private at(hub: i32): usize {
    return changetype<usize>(this) + usize(hub & ~3) * 8 + usize(hub & 3) * 4;
  }

  /** @inline */
  costOf(hub: i32): f32 {
    return load<f32>(this.at(hub));
  }

  /** @inline */
  arcOf(hub: i32): Arc {
    return load<Arc>(this.at(hub), 16);
  }

  /** Fills them in for a point and some columns. Gives the most that it costs to walk along one of the polygon's stretches. */
  measure(polygon: PolygonArcs, x: f64, y: f64, firstColumn: i32, count: i32): f32 {
    let dearest: f32 = 0;
    for (let hub = 0; hub < count; hub += LANES) v128.store(this.at(hub), splat(NO_WAY));
    for (let arc = polygon.firstArc; arc !== polygon.endArc; arc = arc.following) {
      this.lowerThrough(arc, f32(x - arc.x), f32(y - arc.y), firstColumn, count);
      dearest = greater(dearest, arc.twin.rate * arc.width);
    }
    return dearest;
  }

  /**
   * Tries the ways through an arc's two ends and through its nearest point, from a point given from the arc's start. The best of
   * the three is at most a twelfth longer than the straight line to the best point between.
   * @inline
   */
  private lowerThrough(arc: Arc, x: f32, y: f32, firstColumn: i32, count: i32): void {
    const ahead = (x * arc.spanX + y * arc.spanY) / (arc.spanX * arc.spanX + arc.spanY * arc.spanY);
    // For an arc of no width that is NaN, which counts as 0.
    const share = lesser<f32>(1, greater<f32>(0, ahead));
    const shares = f32x4(0, 1, share, 0);
    const distances = length(sub(splat(x), mul(shares, splat(arc.spanX))), sub(splat(y), mul(shares, splat(arc.spanY))));
    const walks = mul(distances, splat(arc.twin.rate));
    const toStart = splat(f32x4.extract_lane(walks, 0));
    const toEnd = splat(f32x4.extract_lane(walks, 1));
    const toNearest = splat(f32x4.extract_lane(walks, 2));
    const startCosts = changetype<Column<f32>>(arc.startCosts.at(firstColumn));
    const endCosts = changetype<Column<f32>>(arc.endCosts.at(firstColumn));
    const arcs = i32x4.splat(changetype<i32>(arc));
    for (let hub = 0, at = this.at(0); hub < count; hub += LANES, at += 32) {
      const atStart = startCosts.vector(hub);
      const atEnd = endCosts.vector(hub);
      const byNearest = add(add(toNearest, atStart), mul(sub(atEnd, atStart), splat(share)));
      const costs = min4(byNearest, min4(add(toStart, atStart), add(toEnd, atEnd)));
      const least = v128.load(at);
      v128.store(at, choose(less(costs, least), arcs, v128.load(at, 16)), 16);
      v128.store(at, min4(least, costs));
    }
  }
}

/** The first arc of a way that would cross one and turn straight back. @inline */
function withoutReturn(hub: Hub, arc: Arc): Arc {
  return !hub.liesOn(arc) && hub.after(arc) === arc.twin ? hub.after(arc.twin) : arc;
}

/**
 * Lists the way from one arc into a hub, and out of it to where another starts, and counts its arcs. `spare` has room for half.
 */
function listArcs(inbound: Hub, first: Arc, outbound: Hub, last: Arc, arcs: Column<Arc>, spare: Column<Arc>): i32 {
  let fromStart = withoutReturn(inbound, first);
  let fromGoal = withoutReturn(outbound, last);
  let count = 0;
  let spareCount = 0;
  // Both are followed at once, so that their waits for memory overlap.
  while (!inbound.liesOn(fromStart) || !outbound.liesOn(fromGoal)) {
    if (!inbound.liesOn(fromStart)) {
      arcs[count++] = fromStart;
      fromStart = inbound.after(fromStart);
    }
    if (!outbound.liesOn(fromGoal)) {
      spare[spareCount++] = fromGoal;
      fromGoal = outbound.after(fromGoal);
    }
  }
  if (fromStart !== fromGoal) arcs[count++] = fromStart;
  // Ways that come to the hub from the same side have their last portals in common.
  for (; count > 0 && spareCount > 0 && arcs[count - 1].isAlongside(spare[spareCount - 1]); spareCount--) count--;
  while (spareCount > 0) arcs[count++] = spare[--spareCount].twin;
  return count;
}

/** Carries a route on across an arc. */
function cross(route: Route, arc: Arc): void {
  if (arc.endsLeg) {
    const isLink = isNone(arc.edge);
    const polygon = isLink ? arc.twin.link.polygon : arc.edge.polygon;
    // Single precision may have put the middle beside the edge.
    const along = isLink ? 0 : arc.edge.nearest(arc.middleX, arc.middleY);
    route.last.endAt(isLink ? arc.x : arc.edge.xAt(along), isLink ? arc.y : arc.edge.yAt(along), polygon);
    route.last.link = arc.link;
    if (isLink) route.addLeg(arc.link.x, arc.link.y, arc.link.polygon);
    else route.addLeg(route.last.endX, route.last.endY, polygon);
    if (isLink) return;
  }
  route.last.portals[route.last.count++] = arc.edge;
}

/**
 * Leads a route that has just begun to a goal. Gives false, and leaves the route as it was, if it is too short for the labels.
 * The route may be caught on vertices in open ground. That costs next to no length, and steering frees it as it goes.
 */
export function routeByHubs(labels: HubLabels, route: Route, goalX: f64, goalY: f64, goalPolygon: Polygon): bool {
  const from = labels.arcsOf(route.last.startPolygon);
  const to = labels.arcsOf(goalPolygon);
  if (from.leaf === to.leaf) return false;
  let part = from.leaf;
  while (!part.holds(to.firstArc)) part = part.parent;
  const count = part.endColumn;
  const waysBytes = usize(count + LANES) * 8;
  if (!route.fits(2 * waysBytes)) return false;
  const fromStart = changetype<Ways>(route.top);
  const fromGoal = changetype<Ways>(route.top + waysBytes);
  const atStart = fromStart.measure(from, route.last.startX, route.last.startY, 0, count);
  const atGoal = fromGoal.measure(to, goalX, goalY, labels.outboundColumn, count);
  let best = 0;
  let cost = NO_WAY;
  for (let column = 0; column < count; column++) {
    const total = fromStart.costOf(column) + fromGoal.costOf(column);
    best = select(column, best, total < cost);
    cost = select(total, cost, total < cost);
  }
  if (cost === NO_WAY) return false;

  while (best < part.firstColumn) part = part.parent;
  const inbound = changetype<Hub>(part.hubs + usize(best - part.firstColumn) * offsetof<Hub>());
  const outbound = changetype<Hub>(changetype<usize>(inbound) + labels.outboundHub);
  if (cost < MIN_STRETCHES * max(max(atStart, atGoal), inbound.arc.rate * inbound.arc.width)) return false;
  // The arcs are listed at the far end of the pool. A field's way crosses no stretch twice.
  const wayBytes = (part.arcCount / 2 + 1) * sizeof<usize>();
  if (!route.fits(2 * waysBytes + 3 * wayBytes)) return false;
  const arcs = changetype<Column<Arc>>(route.end - 2 * wayBytes);
  const spare = changetype<Column<Arc>>(route.end - 3 * wayBytes);
  const arcCount = listArcs(inbound, fromStart.arcOf(best), outbound, fromGoal.arcOf(best), arcs, spare);
  if (!route.hasRoomFor(arcCount + i32(wayBytes / 32))) return false;
  for (let index = 0; index < arcCount; index++) cross(route, arcs[index]);
  return true;
}
