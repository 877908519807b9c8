// Joins polygons up after some have come or gone: twins, the fans of edges round each vertex, and dead ends. Each is a function
// of the polygons nearby, and is redone only there.
import { greater, lesser } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { EDGE_AT_BORDER, EDGE_AT_CORNER, EDGE_AT_WALL, EDGE_INTO_DEAD_END, EDGE_IS_BORDER } from '../protocol.ts';
import { TreeNode } from './locate.ts';
import { Edge, isNone, none, Polygon } from './records.ts';

/** The sine of the turn below which a wall counts as straight. Rounding bends it by less where a tile's side cuts it. */
const STRAIGHT: f64 = 1e-4;
/** A step of exactly the step height is still one after rounding. */
const STEP_SLACK: f64 = 1.0001;
const HEIGHT_NOISE: f64 = 1e-5;

/** How far two edges with the same ends on the ground are apart in height. */
function riseBetween(edge: Edge, other: Edge): f64 {
  return max(abs(edge.height - other.next.height), abs(edge.next.height - other.height));
}

/** A search for the edge that runs back along one, nearest in height and within a step. @unmanaged */
class Match {
  minX: f64;
  minY: f64;
  maxX: f64;
  maxY: f64;
  height: f64;
  step: f64;
  edge: Edge;
  best: Edge;
  /** Whether another polygon has an edge with the same start and end, which the best might prefer. */
  hasRival: bool;

  find(root: TreeNode, edge: Edge): Edge {
    this.minX = lesser(edge.x, edge.next.x);
    this.minY = lesser(edge.y, edge.next.y);
    this.maxX = greater(edge.x, edge.next.x);
    this.maxY = greater(edge.y, edge.next.y);
    this.height = edge.height;
    this.edge = edge;
    this.best = none<Edge>();
    this.hasRival = false;
    this.visit(root);
    return this.best;
  }

  /** Whether a node's box holds the edge, give or take two steps in height: a rival may be a step beyond the best. @inline */
  private isWithin(node: TreeNode): bool {
    if (i32(this.minX < node.minX) | i32(this.maxX > node.maxX) | i32(this.minY < node.minY) | i32(this.maxY > node.maxY))
      return false;
    const reach = 2 * (this.step + HEIGHT_NOISE * (node.maxX - node.minX + node.maxY - node.minY));
    return this.height + reach >= node.bottom && this.height - reach <= node.top;
  }

  private visit(node: TreeNode): void {
    if (!isNone(node.left)) {
      if (this.isWithin(node.left)) this.visit(node.left);
      if (this.isWithin(node.right)) this.visit(node.right);
      return;
    }
    const polygon = node.polygon;
    const edge = this.edge;
    if (polygon === edge.polygon) return;
    for (let other = polygon.firstEdge; other !== polygon.endEdge; other = other.following) {
      if (isSamePlace(other, edge) && isSamePlace(other.next, edge.next)) this.hasRival = true;
      if (isSamePlace(other, edge.next) && isSamePlace(other.next, edge)) this.offer(other);
    }
  }

  private offer(other: Edge): void {
    const rise = riseBetween(this.edge, other);
    if (rise > this.step + HEIGHT_NOISE * this.edge.length) return;
    const bestRise = isNone(this.best) ? Infinity : riseBetween(this.edge, this.best);
    if (rise < bestRise || (rise === bestRise && other.polygon.key < this.best.polygon.key)) this.best = other;
  }
}

/** Whether two edges start at the same place on the ground. @inline */
function isSamePlace(edge: Edge, other: Edge): bool {
  return edge.x === other.x && edge.y === other.y;
}

/** Where three polygons meet along a line, the two that choose each other get it. */
function findTwins(root: TreeNode, polygon: Polygon, match: Match): void {
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    const other = match.find(root, edge);
    const isJoined = !isNone(other) && (!match.hasRival || match.find(root, other) === edge);
    edge.twin = isJoined ? other : none<Edge>();
    edge.neighbor = isJoined ? other.polygon : none<Polygon>();
    edge.flags = isJoined && other.polygon.area !== polygon.area ? EDGE_IS_BORDER : 0;
    edge.vertex = none<Edge>();
  }
}

/** Tells all the edges that start at one vertex what lies round it. */
function markFan(start: Edge): void {
  let first = start;
  while (!first.previous.isWall && first.previous.twin !== start) first = first.previous.twin;
  let flags = 0;
  let last = first;
  while (true) {
    if (last.isBorder) flags |= EDGE_AT_BORDER;
    if (last.isWall || last.twin.next === first) break;
    last = last.twin.next;
  }
  if (last.isWall) {
    const before = first.previous;
    const sine = before.directionX * last.directionY - before.directionY * last.directionX;
    const isStraight = abs(sine) < STRAIGHT && before.directionX * last.directionX + before.directionY * last.directionY > 0;
    flags |= isStraight ? EDGE_AT_WALL : EDGE_AT_WALL | EDGE_AT_CORNER;
  }
  for (let edge = first; ; edge = edge.twin.next) {
    edge.vertex = first;
    edge.flags = (edge.flags & ~(EDGE_AT_WALL | EDGE_AT_CORNER | EDGE_AT_BORDER)) | flags;
    if (edge === last) break;
  }
}

function setWayOut(polygon: Polygon, wayOut: Polygon): void {
  polygon.wayOut = wayOut;
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    if (edge.isWall) continue;
    edge.twin.flags = isNone(wayOut) ? edge.twin.flags & ~EDGE_INTO_DEAD_END : edge.twin.flags | EDGE_INTO_DEAD_END;
  }
}

/** Marks a polygon as a dead end if at most one portal leads on from it, and then tries the polygon that this leads to. */
function peel(first: Polygon): void {
  for (let polygon = first; isNone(polygon.wayOut); polygon = polygon.wayOut) {
    let wayOut = polygon;
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      if (edge.isWall || !isNone(edge.neighbor.wayOut)) continue;
      if (wayOut !== polygon) return;
      wayOut = edge.neighbor;
    }
    setWayOut(polygon, wayOut);
  }
}

/** Joins some polygons anew. They must include all that touch one that has come or gone. The list has room for as many again. */
export function joinPolygons(root: TreeNode, list: usize, count: i32, step: f64, scratch: usize): void {
  const polygons = changetype<Column<Polygon>>(list);
  const match = changetype<Match>(scratch);
  match.step = STEP_SLACK * step;
  for (let index = 0; index < count; index++) findTwins(root, polygons[index], match);
  for (let index = 0; index < count; index++) {
    const polygon = polygons[index];
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      if (isNone(edge.vertex)) markFan(edge);
      if (!edge.isWall && !isNone(edge.neighbor.wayOut)) edge.flags |= EDGE_INTO_DEAD_END;
    }
  }
  // The dead ends that hold these polygons may have become ways through, all the way out.
  let end = count;
  for (let index = 0; index < count; index++) {
    for (let polygon = polygons[index]; !isNone(polygon.wayOut) && !polygon.isRetired; ) {
      const wayOut = polygon.wayOut;
      setWayOut(polygon, none<Polygon>());
      if (wayOut === polygon) polygons[end++] = polygon;
      polygon = wayOut;
    }
  }
  for (let index = 0; index < end; index++) peel(polygons[index]);
}
