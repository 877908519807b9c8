// A query filter: where a route may go, and what it pays there.
import { greater } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { Area, Edge, isNone, Polygon } from '../mesh/records.ts';
import { EDGE_AT_BORDER, EDGE_INTO_DEAD_END } from '../protocol.ts';
import { Workspace } from './workspace.ts';

/** @unmanaged */
export class Filter {
  /** The lowest cost of a unit of distance anywhere, which keeps estimates from being too high. */
  leastRate: f64;
  layers: u32;
  /** The layers that have a factor on their cost, and a factor for each of the 32. */
  costLayers: u32;
  factors: Column<f64>;
  /** A search seldom takes a step for each edge of the mesh. One that takes this many is going in circles, and gives up. */
  maxSteps: i32;
  /** Whether all ground costs the same and there is no link, so that the cheapest route is simply the shortest. */
  isUniform: bool;

  /** The cost of a unit of distance. */
  rateOf(area: Area): f64 {
    let layers = area.layers & this.costLayers;
    let factor: f64 = layers === 0 ? 1 : 0;
    for (; layers !== 0; layers &= layers - 1) factor = greater(factor, this.factors[ctz(layers)]);
    return factor * area.travelCost;
  }

  /** Whether the cost changes at an open edge, or something is paid there. A cheapest route may bend anywhere on such an edge. */
  isCostBoundary(edge: Edge): bool {
    return edge.isBorder && this.differ(edge.polygon.area, edge.neighbor.area);
  }

  /** Whether a taut string may cross an edge. @inline */
  isLevelWith(edge: Edge): bool {
    return edge.isOpenTo(this.layers) && !this.isCostBoundary(edge);
  }

  /** Whether an edge starts in open ground, where a taut string has nothing to turn round. */
  startsInOpen(start: Edge): bool {
    if (start.startsAtWall || !(start.flags & EDGE_AT_BORDER)) return !start.startsAtWall;
    let edge = start;
    do {
      if (!this.isLevelWith(edge)) return false;
      edge = edge.twin.next;
    } while (edge !== start);
    return true;
  }

  private differ(a: Area, b: Area): bool {
    return this.rateOf(a) !== this.rateOf(b) || enterCost(a, b) + enterCost(b, a) > 0;
  }
}

/** What a route pays to step from one area into another. @inline */
export function enterCost(from: Area, into: Area): f64 {
  return from.owner === into.owner ? 0 : into.enterCost;
}

/** Under this key a search notes whether it may enter a polygon of a dead end. @inline */
function deadEndKey(polygon: Polygon): usize {
  return changetype<usize>(polygon) + 4;
}

/** Gives the polygon at which it met one that was open already, or 0. */
function openWayOut(work: Workspace, first: Polygon): Polygon {
  for (let polygon = first; !isNone(polygon.wayOut) && work.hasRoom(0, 1); polygon = polygon.wayOut) {
    const note = work.note(deadEndKey(polygon));
    if (load<usize>(note) !== 0) return polygon;
    store<usize>(note, 1);
    if (polygon.wayOut === polygon) break;
  }
  return changetype<Polygon>(0);
}

/**
 * Lets a search between two polygons into the dead ends that it needs, and no others. On a triangulated map that leaves out a
 * large share of the polygons. If both lie in one dead end, only the way between them is opened: which end of a map without loops
 * counts as the way out depends on the order of edits.
 */
export function openDeadEnds(work: Workspace, from: Polygon, to: Polygon): void {
  openWayOut(work, from);
  const meeting = openWayOut(work, to);
  if (isNone(meeting) || meeting.wayOut === meeting || !work.hasRoom(0, 1)) return;
  store<usize>(work.note(deadEndKey(meeting.wayOut)), 0);
}

export function leadsIntoDeadEnd(work: Workspace, edge: Edge): bool {
  return (edge.flags & EDGE_INTO_DEAD_END) !== 0 && work.find(deadEndKey(edge.neighbor)) === 0;
}
