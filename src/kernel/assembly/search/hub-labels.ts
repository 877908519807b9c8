// Hub labels (Abraham, Delling, Goldberg and Werneck 2011) over a nested dissection: routes between any two points without a
// search.
//
// ../../navmesh/dissection.ts has cut the mesh in two along a few portals, each half in two again, and so on. A route either
// stays in one half of a part or crosses its cut. So it passes a hub, a point on a cut, of the smallest part that holds both its
// ends or of a part round that. This file spreads a field from each hub over its part, which leaves at each portal the cost of
// the way to the hub and the next portal on that way. hub-routes.ts adds up two points' costs for the hubs that they share, and
// follows the best.
//
// A wide portal counts as several stretches, since the best ways from its two ends may differ. A link is a stretch of no width.
// If any link is one-way, each hub has a second field, of the ways out from it. ../../navmesh/hub-labels.ts lays the records out.
import { norm } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { Edge, isNone, LinkEnd, none, Polygon } from '../mesh/records.ts';
import { NO_WAY_COST } from '../protocol.ts';
import { Node, passPortal, startLeg } from './node.ts';
import { Workspace } from './workspace.ts';

export const NO_WAY = f32(NO_WAY_COST);
/** A node and its two bends. */
const NODE_BYTES: usize = 48 + 2 * 32;

/** A stretch, crossed in one direction. The arcs that leave one polygon lie in a row, as do those of one part. @unmanaged */
export class Arc {
  /** Where it starts, and from there to where it ends. */
  x: f64;
  y: f64;
  spanX: f32;
  spanY: f32;
  /** What crossing it costs, and a unit of distance beyond. */
  price: f32;
  rate: f32;
  /** The portal that it is a stretch of, or else the far end of its link. */
  edge: Edge;
  link: LinkEnd;
  twin: Arc;
  /** The arcs that leave the polygon beyond. */
  firstBeyond: Arc;
  endBeyond: Arc;
  /**
   * The costs of the ways through it from its two ends, with a column for each hub of its polygon's parts, the outermost first.
   */
  startCosts: Column<f32>;
  endCosts: Column<f32>;
  /** Whether a leg ends at it: it is a link, or on a cost boundary. */
  endsLeg: i32;

  /** @inline */
  get width(): f32 {
    return norm(this.spanX, this.spanY);
  }

  /** @inline */
  get middleX(): f64 {
    return this.x + 0.5 * this.spanX;
  }

  /** @inline */
  get middleY(): f64 {
    return this.y + 0.5 * this.spanY;
  }

  /** @inline */
  get following(): Arc {
    return changetype<Arc>(changetype<usize>(this) + offsetof<Arc>());
  }

  /**
   * Whether crossing it and coming back by another's twin gains nothing. Over a cost boundary it may: the way between can be
   * cheaper.
   * @inline
   */
  isAlongside(other: Arc): bool {
    return this === other || (this.edge === other.edge && !this.endsLeg);
  }
}

/** @unmanaged */
export class Part {
  parent: Part;
  firstArc: Arc;
  arcCount: usize;
  /** The columns of the hubs on its cut. A leaf has none. */
  firstColumn: i32;
  endColumn: i32;
  hubs: usize;

  /** How many of its arcs lie before one. It is `arcCount` or more for one that is not its own. @inline */
  placeOf(arc: Arc): usize {
    return (changetype<usize>(arc) - changetype<usize>(this.firstArc)) / offsetof<Arc>();
  }

  /** @inline */
  holds(arc: Arc): bool {
    return this.placeOf(arc) < this.arcCount;
  }
}

/** The middle of an arc on a cut, and one field round it. @unmanaged */
export class Hub {
  arc: Arc;
  part: Part;
  column: i32;
  /** Whether the field is of the ways out from the hub, rather than to it. */
  isOutbound: i32;
  /** For each arc of the part: the next toward the hub. */
  nextArcs: Column<Arc>;

  /** @inline */
  liesOn(arc: Arc): bool {
    return arc === this.arc || arc.twin === this.arc;
  }

  /** @inline */
  after(arc: Arc): Arc {
    return this.nextArcs[i32(this.part.placeOf(arc))];
  }

  /** @inline */
  setAfter(arc: Arc, next: Arc): void {
    this.nextArcs[i32(this.part.placeOf(arc))] = next;
  }

  /** What the field pays to spread across an arc. @inline */
  priceOf(arc: Arc): f32 {
    return this.isOutbound ? arc.price : arc.twin.price;
  }
}

/** The best way so far to the middle of a stretch. @unmanaged */
class Visit {
  cost: f32;
  /** As that way crosses it, going from the hub; the arc that the way crossed before; and the node that it had there. */
  arc: Arc;
  before: Arc;
  node: Node;
  isSettled: i32;
}

/** @inline */
function visitOf(visits: usize, part: Part, arc: Arc): Visit {
  const shared = changetype<usize>(arc) < changetype<usize>(arc.twin) ? arc : arc.twin;
  return changetype<Visit>(visits + part.placeOf(shared) * offsetof<Visit>());
}

/** Offers the way of a node, which has come into a polygon by `entry`, to the polygon's other arcs within the hub's part. */
function relax(work: Workspace, visits: usize, hub: Hub, node: Node, entry: Arc): void {
  const part = hub.part;
  for (let arc = entry.firstBeyond; arc !== entry.endBeyond; arc = arc.following) {
    if (arc.isAlongside(entry.twin) || !part.holds(arc.twin)) continue;
    const visit = visitOf(visits, part, arc);
    if (visit.isSettled) continue;
    const cost = f32(node.costFrom(arc.middleX, arc.middleY, entry.rate)) + hub.priceOf(arc);
    if (cost >= (isNone(visit.arc) ? NO_WAY : visit.cost) || !work.hasHeapRoom()) continue;
    visit.cost = cost;
    visit.arc = arc;
    visit.before = entry;
    visit.node = node;
    work.push(changetype<usize>(visit), cost);
  }
}

/** A node whose string starts afresh beyond an arc. */
function startBeyond(work: Workspace, arc: Arc, cost: f32): Node {
  return startLeg(work, none<Node>(), arc.twin.middleX, arc.twin.middleY, cost, none<Polygon>());
}

/** Notes the way that has won a stretch, and gives its node beyond. */
function settle(work: Workspace, hub: Hub, visit: Visit): Node {
  const arc = visit.arc;
  const back = arc.twin;
  const parent = visit.node;
  const rate = visit.before.rate;
  const node = arc.endsLeg
    ? startBeyond(work, arc, visit.cost)
    : passPortal(work, parent, visit.before.twin.edge, arc.edge, rate);
  // Most stretches are whole portals, at whose ends the node has its bends.
  const isWhole =
    !arc.endsLeg && node.right.x === arc.x && node.right.y === arc.y && node.left.x === back.x && node.left.y === back.y;
  const atStart = isWhole ? node.right.cost : parent.costFrom(arc.x, arc.y, rate);
  const atEnd = isWhole ? node.left.cost : parent.costFrom(arc.x + arc.spanX, arc.y + arc.spanY, rate);
  back.startCosts[hub.column] = f32(atEnd) + hub.priceOf(arc);
  back.endCosts[hub.column] = f32(atStart) + hub.priceOf(arc);
  hub.setAfter(back, visit.before.twin);
  hub.setAfter(arc, back);
  visit.isSettled = 1;
  return node;
}

/** Starts a hub's field on one side of its arc. Ways in and ways out each pay half the arc's price. */
function seed(work: Workspace, visits: usize, hub: Hub, arc: Arc): void {
  if (hub.priceOf(arc) >= NO_WAY) return;
  const cost = hub.priceOf(arc) / 2;
  arc.twin.startCosts[hub.column] = arc.twin.endCosts[hub.column] = cost + (arc.rate * arc.width) / 2;
  relax(work, visits, hub, startBeyond(work, arc, cost), arc);
}

/** Dijkstra's algorithm from a hub over its part, by the costs of taut strings. Gives false if the workspace is too small. */
export function spreadFromHub(work: Workspace, hub: Hub): bool {
  const arcCount = hub.part.arcCount;
  work.clear();
  work.isBegun = false;
  if (!work.fits(arcCount * offsetof<Visit>() + (arcCount / 2 + 2) * NODE_BYTES)) return false;
  const visits = work.takeBytes(arcCount * offsetof<Visit>());
  memory.fill(visits, 0, arcCount * offsetof<Visit>());
  visitOf(visits, hub.part, hub.arc).isSettled = 1;
  seed(work, visits, hub, hub.arc);
  seed(work, visits, hub, hub.arc.twin);
  while (work.heapSize > 0) {
    const visit = changetype<Visit>(work.pop());
    if (!visit.isSettled) relax(work, visits, hub, settle(work, hub, visit), visit.arc);
  }
  return !work.isFull;
}
