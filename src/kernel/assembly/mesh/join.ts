// Joins polygons up after some have come or gone: twins, the fans of edges round each vertex, and dead ends. Each is a function of
// the polygons nearby, and is redone only there.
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

/** The edge under a node that runs back along this one, nearest in height and within a step, or else `best`. */
function findOpposite(node: TreeNode, edge: Edge, step: f64, best: Edge): Edge {
  const end = edge.next;
  if (min(edge.x, end.x) < node.minX || max(edge.x, end.x) > node.maxX) return best;
  if (min(edge.y, end.y) < node.minY || max(edge.y, end.y) > node.maxY) return best;
  const reach = STEP_SLACK * step + HEIGHT_NOISE * (node.maxX - node.minX + node.maxY - node.minY);
  if (edge.height + reach < node.bottom || edge.height - reach > node.top) return best;
  if (!isNone(node.left)) return findOpposite(node.right, edge, step, findOpposite(node.left, edge, step, best));
  const polygon = node.polygon;
  if (polygon === edge.polygon) return best;
  for (let other = polygon.firstEdge; other !== polygon.endEdge; other = other.following) {
    if (other.x !== end.x || other.y !== end.y || other.next.x !== edge.x || other.next.y !== edge.y) continue;
    const rise = riseBetween(edge, other);
    if (rise > STEP_SLACK * step + HEIGHT_NOISE * edge.length) continue;
    if (isNone(best) || rise < riseBetween(edge, best)) return other;
    return rise === riseBetween(edge, best) && polygon.key < best.polygon.key ? other : best;
  }
  return best;
}

/** Where three polygons meet along a line, the two that choose each other get it. */
function findTwins(root: TreeNode, polygon: Polygon, step: f64): void {
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    const other = findOpposite(root, edge, step, none<Edge>());
    const isJoined = !isNone(other) && findOpposite(root, other, step, none<Edge>()) === edge;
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
export function joinPolygons(root: TreeNode, list: usize, count: i32, step: f64): void {
  const polygons = changetype<Column<Polygon>>(list);
  for (let index = 0; index < count; index++) findTwins(root, polygons[index], step);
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
