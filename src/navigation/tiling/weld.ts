// Makes faces that run together share their vertices exactly, whichever tiles or regions they come from.
//
// Corners within the tolerance of each other all move to the least of them, and an edge that passes within the tolerance of a
// corner is split there. Two sides of a border then have the very same edges, and a sliver folds flat and goes. A face's result
// depends only on the faces whose boxes touch its own, so a change rewelds only those, in any order.
import RBush from 'rbush';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf, signedArea } from '../../math/ring.ts';
import { boxAround, boxesTouch, extentOf, insertAll } from '../mesh/boxes.ts';
import { type Face, heightRangeOf, isSameFace, RELATIVE_TOLERANCE } from '../mesh/face.ts';
import { after, distanceBetween, isSamePlace } from '../mesh/ring.ts';
import { isWithinStep } from './contacts.ts';
import type { Area } from './content.ts';

/** A face, and a box round all that it can be welded to. */
export interface Weldable extends Bounds {
  readonly face: Face;
  readonly tolerance: number;
  readonly bottom: number;
  readonly top: number;
}

/** A corner of some face, or the place that a cluster of them moves to. */
interface Vertex {
  readonly point: GroundPoint;
  tolerance: number;
}

/** In tolerances: how far a chain of corners, each near the next, is followed. */
const CLUSTER_REACH = 4;
/** So many faces, in a box so many times as wide as the widest, are quicker gone through than searched. */
const FEW = 128;
const FEW_TIMES = 8;

export function weldable(face: Face, tolerance: number): Weldable {
  const { minX, minY, maxX, maxY } = boundsOf(face.corners);
  const [bottom, top] = heightRangeOf(face.corners);
  const reach = CLUSTER_REACH * tolerance;
  return { minX: minX - reach, minY: minY - reach, maxX: maxX + reach, maxY: maxY + reach, face, tolerance, bottom, top };
}

function isInBox({ x, y }: GroundPoint, box: Bounds, reach: number): boolean {
  return x + reach >= box.minX && x - reach <= box.maxX && y + reach >= box.minY && y - reach <= box.maxY;
}

/** Several faces share each corner, and it is listed once. */
function addVertex(vertices: Vertex[], point: GroundPoint, tolerance: number): void {
  for (const vertex of vertices) {
    if (vertex.point.x !== point.x || vertex.point.y !== point.y || vertex.point.height !== point.height) continue;
    vertex.tolerance = Math.max(vertex.tolerance, tolerance);
    return;
  }
  vertices.push({ point, tolerance });
}

/** The corners that lie near a face's outline, and whether any of them is not simply one of its own. */
function cornersAlong(own: Weldable, near: readonly Weldable[], reach: number): Vertex[] | undefined {
  const { corners } = own.face;
  const inBox: Vertex[] = [];
  for (const { face, tolerance } of near) {
    for (const point of face.corners) if (isInBox(point, own, 2 * reach)) addVertex(inBox, point, tolerance);
  }
  const found: Vertex[] = [];
  let hasWork = false;
  for (let index = 0; index < corners.length; index++) {
    const from = corners[index];
    const to = after(corners, index);
    const dx = to.x - from.x;
    const dy = to.y - from.y;
    const squared = dx * dx + dy * dy;
    const slack = reach * Math.sqrt(squared);
    for (const vertex of inBox) {
      const x = vertex.point.x - from.x;
      const y = vertex.point.y - from.y;
      if (Math.abs(dx * y - dy * x) > slack || dx * x + dy * y < -slack || dx * x + dy * y > squared + slack) continue;
      if (isSamePlace(vertex.point, to)) continue;
      if (!found.includes(vertex)) found.push(vertex);
      hasWork ||= x !== 0 || y !== 0;
    }
    hasWork ||= squared <= reach * reach;
  }
  return hasWork ? found : undefined;
}

/** Where a corner goes: to the least of those that it is joined to, with the largest of their tolerances. */
function clusterOf(first: Vertex, vertices: readonly Vertex[], stepHeight: number): Vertex {
  const members = [first];
  let { point, tolerance } = first;
  for (const member of members) {
    for (const other of vertices) {
      const reach = Math.max(member.tolerance, other.tolerance);
      if (Math.abs(other.point.x - member.point.x) > reach || Math.abs(other.point.y - member.point.y) > reach) continue;
      if (members.includes(other) || !isWithinStep(member.point, other.point, stepHeight, reach)) continue;
      members.push(other);
      tolerance = Math.max(tolerance, other.tolerance);
      if ((other.point.x - point.x || other.point.y - point.y) < 0) point = other.point;
    }
  }
  const { height } = first.point;
  return { point: isSamePlace(point, first.point) ? first.point : { x: point.x, y: point.y, height }, tolerance };
}

/** The vertices that lie along an edge, between its ends, in order and at the edge's own heights. */
function stopsOn(from: Vertex, to: Vertex, vertices: readonly Vertex[], stepHeight: number): GroundPoint[] {
  const [a, b] = [from.point, to.point];
  const length = distanceBetween(a, b);
  const stops: { point: GroundPoint; share: number }[] = [];
  for (const { point, tolerance } of vertices) {
    const reach = Math.max(tolerance, from.tolerance, to.tolerance);
    const share = ((point.x - a.x) * (b.x - a.x) + (point.y - a.y) * (b.y - a.y)) / (length * length);
    const aside = Math.abs((b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x)) / length;
    if (!(share > 0 && share < 1 && aside <= reach) || isSamePlace(point, b)) continue;
    const onEdge = { x: point.x, y: point.y, height: a.height + share * (b.height - a.height) };
    if (isWithinStep(onEdge, point, stepHeight, reach))
      stops.push({ point: onEdge.height === point.height ? point : onEdge, share });
  }
  return stops.sort((first, second) => first.share - second.share).map(({ point }) => point);
}

/** A ring without repeated corners, and without spikes that run out and straight back. */
function withoutFolds(ring: readonly GroundPoint[]): GroundPoint[] {
  const kept: GroundPoint[] = [];
  for (const corner of ring) {
    if (kept.length > 1 && isSamePlace(corner, kept[kept.length - 2])) kept.pop();
    else if (kept.length === 0 || !isSamePlace(corner, kept[kept.length - 1])) kept.push(corner);
  }
  while (kept.length > 2) {
    const last = kept.length - 1;
    if (isSamePlace(kept[last], kept[0]) || isSamePlace(kept[last - 1], kept[0])) kept.pop();
    else if (isSamePlace(kept[last], kept[1])) kept.shift();
    else break;
  }
  return kept;
}

/**
 * A face welded to those near it, which include itself: the same object if nothing changes, and undefined if it folds flat.
 * The corners that move are noted in `moved`.
 */
export function weldFace(
  own: Weldable,
  near: readonly Weldable[],
  stepHeight: number,
  moved?: Map<GroundPoint, GroundPoint>,
): Face | undefined {
  const { face } = own;
  const reach = CLUSTER_REACH * near.reduce((max, { tolerance }) => Math.max(max, tolerance), 0);
  const found = cornersAlong(own, near, reach);
  if (!found) return face;
  const vertices = found.map((vertex) => clusterOf(vertex, found, stepHeight));
  const corners = face.corners.map((point) => {
    const vertex = clusterOf({ point, tolerance: own.tolerance }, found, stepHeight);
    if (vertex.point !== point) moved?.set(point, vertex.point);
    return vertex;
  });
  const ring = withoutFolds(
    corners.flatMap((from, index) => [from.point, ...stopsOn(from, after(corners, index), vertices, stepHeight)]),
  );
  if (ring.length < 3 || !(signedArea(ring) > 0)) return undefined;
  const isSame = ring.length === face.corners.length && ring.every((corner, index) => corner === face.corners[index]);
  return isSame ? face : { corners: ring, detail: face.detail };
}

/** A welded face: what becomes a polygon of the mesh. */
export interface Polygon {
  readonly face: Face;
  readonly area: Area;
}

/** A baked face on its way to being a polygon. */
export interface BakedFace extends Weldable {
  readonly area: Area;
  polygon: Polygon | undefined;
}

/** How the polygons of a mesh differ from those before. */
export interface PolygonChange {
  readonly added: Polygon[];
  readonly removed: Polygon[];
}

/** `tolerance` is the least; a large face gets more. */
export function bakedFace(face: Face, tolerance: number, area: Area): BakedFace {
  const least = Math.max(tolerance, RELATIVE_TOLERANCE * extentOf(boundsOf(face.corners)));
  const { minX, minY, maxX, maxY, bottom, top } = weldable(face, least);
  return { minX, minY, maxX, maxY, face, tolerance: least, bottom, top, area, polygon: undefined };
}

/** Keeps a changing set of faces welded. */
export class Welder {
  private readonly tree = new RBush<BakedFace>();
  private count = 0;

  update(added: BakedFace[], removed: readonly BakedFace[], stepHeight: number): PolygonChange {
    const change: PolygonChange = { added: [], removed: [] };
    for (const { polygon } of removed) if (polygon) change.removed.push(polygon);
    this.count -= removed.length;
    if (this.count === 0) this.tree.clear();
    else for (const item of removed) this.tree.remove(item);
    for (const item of removed) item.polygon = undefined;
    const dirty = new Set(added);
    if (this.count > 0) {
      const changed = [...added, ...removed];
      const search = this.searchAround(changed);
      for (const item of changed) for (const other of search(item)) if (bearsOn(item, other, stepHeight)) dirty.add(other);
    }
    insertAll(this.tree, added);
    this.count += added.length;
    const search = this.searchAround([...dirty]);
    for (const item of dirty) {
      const near = search(item).filter((other) => bearsOn(other, item, stepHeight));
      const [old, face] = [item.polygon, weldFace(item, near, stepHeight)];
      if (face && old ? isSameFace(face, old.face) : !face && !old) continue;
      item.polygon = face && { face, area: item.area };
      if (old) change.removed.push(old);
      if (item.polygon) change.added.push(item.polygon);
    }
    return change;
  }

  /**
   * Finds the faces whose boxes touch that of one of some. Where those lie together, as after one edit, the tree is asked only
   * once.
   */
  private searchAround(items: readonly BakedFace[]): (item: BakedFace) => BakedFace[] {
    const all = boxAround(items);
    const isCompact = items.length <= FEW && items.some((item) => FEW_TIMES * extentOf(item) >= extentOf(all));
    const around = isCompact ? this.tree.search(all) : undefined;
    if (!around || around.length > 2 * FEW) return (item) => this.tree.search(item);
    return (item) => around.filter((other) => boxesTouch(item, other));
  }
}

/** Whether one face has a corner that another may have to take in. */
function bearsOn({ face, bottom, top, tolerance }: BakedFace, other: BakedFace, stepHeight: number): boolean {
  if (Math.max(other.bottom - top, bottom - other.top) > 2 * stepHeight + tolerance + other.tolerance) return false;
  const reach = CLUSTER_REACH * tolerance;
  for (const corner of face.corners) if (isInBox(corner, other, reach)) return true;
  return false;
}
