// A node is one way into a polygon. It carries the funnel of its corridor, so its cost is that of the taut string, where the
// usual line through the middles of the portals is often a fifth too long. Funnels share a tree of bends, each with the bend
// before it on the string. A node holds only the two at the ends of its portal: the sides of its funnel are their ways up the
// tree, until they meet.
import { norm } from '../data/agent.ts';
import { Edge, isNone, LinkEnd, none, Polygon } from '../mesh/records.ts';
import { Route } from './route.ts';
import { Pool } from './workspace.ts';

/** @unmanaged */
export class Bend {
  x: f64;
  y: f64;
  cost: f64;
  /** 0 where a leg ends. A bend lies later in the pool than the one before it. */
  before: Bend;
  /** The edge that starts at it, or 0. */
  vertex: Edge;
}

/** @unmanaged */
export class Node {
  /** The least that the whole route can cost by this way, for the queues on it: nobody passes one before those ahead have. */
  wait: f64;
  polygon: Polygon;
  parent: Node;
  /** The edge that it crossed, as the polygon nearer to the goal has it; or else the end of a link there. */
  portal: Edge;
  link: LinkEnd;
  /** How many points it holds. One that holds none is of no more use. */
  holds: i32;
  /** The next settled node of the same polygon. */
  sibling: Node;
  left: Bend;
  right: Bend;
  /** How many nodes lead from it to its goal, and which goal that is. */
  depth: i32;
  goal: i32;

  /** The last bend of the string to a point beyond the portal. */
  hinge(x: f64, y: f64): Bend {
    let left = this.left;
    let right = this.right;
    while (left !== right) {
      const isLeft = changetype<usize>(left) > changetype<usize>(right);
      const bend = isLeft ? left : right;
      const last = bend.before;
      const turn = (bend.x - last.x) * (y - last.y) - (bend.y - last.y) * (x - last.x);
      if (isLeft ? turn > 0 : turn < 0) return bend;
      if (isLeft) left = last;
      else right = last;
    }
    return left;
  }

  /** The cost to go from a point of its polygon, at `rate` a unit. @inline */
  costFrom(x: f64, y: f64, rate: f64): f64 {
    const hinge = this.hinge(x, y);
    return hinge.cost + rate * norm(x - hinge.x, y - hinge.y);
  }
}

function addNode(pool: Pool, parent: Node, polygon: Polygon): Node {
  const node = pool.take<Node>();
  node.polygon = polygon;
  node.parent = parent;
  node.portal = none<Edge>();
  node.link = none<LinkEnd>();
  node.holds = 0;
  node.wait = isNone(parent) ? 0 : parent.wait;
  node.depth = isNone(parent) ? 0 : parent.depth + 1;
  node.goal = isNone(parent) ? 0 : parent.goal;
  return node;
}

function addBend(pool: Pool, x: f64, y: f64, cost: f64, before: Bend, vertex: Edge): Bend {
  const bend = pool.take<Bend>();
  bend.x = x;
  bend.y = y;
  bend.cost = cost;
  bend.before = before;
  bend.vertex = vertex;
  return bend;
}

/** A node whose funnel starts afresh from a point. */
export function startLeg(pool: Pool, parent: Node, x: f64, y: f64, cost: f64, polygon: Polygon): Node {
  const node = addNode(pool, parent, polygon);
  node.left = node.right = addBend(pool, x, y, cost, none<Bend>(), none<Edge>());
  return node;
}

/** The bend that a node's string makes at the vertex where an edge starts. @inline */
function bendAt(pool: Pool, node: Node, vertex: Edge, rate: f64): Bend {
  const hinge = node.hinge(vertex.x, vertex.y);
  return addBend(pool, vertex.x, vertex.y, hinge.cost + rate * norm(vertex.x - hinge.x, vertex.y - hinge.y), hinge, vertex);
}

/** Carries a node's funnel on through an edge of its polygon, which it came into by `entry`. */
export function passPortal(pool: Pool, parent: Node, entry: Edge, edge: Edge, rate: f64): Node {
  const node = addNode(pool, parent, edge.neighbor);
  const isFunnel = parent.left !== parent.right;
  node.portal = edge;
  node.right = isFunnel && entry.next === edge ? parent.right : bendAt(pool, parent, edge, rate);
  node.left = isFunnel && edge.next === entry ? parent.left : bendAt(pool, parent, edge.next, rate);
  return node;
}

/**
 * Carries a route on from a point along a node's way. It stops at the last bend before less than `minCost` is left, and ends
 * the route there; with 0 it goes all the way to the goal.
 */
export function traceBack(best: Node, x: f64, y: f64, route: Route, minCost: f64): void {
  if (!route.hasRoomFor(best.depth)) return;
  let node = best;
  let bend = node.hinge(x, y);
  if (bend.cost < minCost) return;
  for (; !isNone(node.parent); node = node.parent) {
    const parent = node.parent;
    if (node.left === node.right) {
      endLeg(route, node);
      bend = parent.hinge(route.last.startX, route.last.startY);
      if (bend.cost < minCost) return;
      continue;
    }
    route.last.append(node.portal.twin);
    if ((bend !== node.left && bend !== node.right) || bend === parent.left || bend === parent.right) continue;
    // That was the last portal with an end at this bend.
    if (!bend.vertex.startsAtWall) route.isSlack = true;
    route.last.endAt(bend.x, bend.y, parent.polygon);
    bend = bend.before;
    if (bend.cost < minCost) return;
  }
  route.last.endAt(node.left.x, node.left.y, node.polygon);
}

/** Ends a route's last leg where a node starts afresh, at a link or a cost boundary, and begins the next. */
function endLeg(route: Route, node: Node): void {
  const end = node.left;
  route.last.endAt(end.x, end.y, node.polygon);
  route.last.link = node.link;
  if (!isNone(node.link)) {
    route.addLeg(node.link.x, node.link.y, node.link.polygon);
    return;
  }
  route.addLeg(end.x, end.y, node.polygon);
  route.last.append(node.portal.twin);
  route.last.endAt(end.x, end.y, node.portal.polygon);
}
