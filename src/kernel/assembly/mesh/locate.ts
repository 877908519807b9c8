// Finds polygons by place, in the bounding volume hierarchy that ../../navmesh/polygon-tree.ts keeps.
import { greater, norm } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { isNone, none, Place, Polygon } from './records.ts';

/** A box, and either two children or one polygon. @unmanaged */
export class TreeNode {
  minX: f64;
  minY: f64;
  maxX: f64;
  maxY: f64;
  bottom: f64;
  top: f64;
  /** 0 in a leaf, whose `right` is its polygon. */
  left: TreeNode;
  right: TreeNode;

  /** @inline */
  get polygon(): Polygon {
    return changetype<Polygon>(this.right);
  }

  /** Whether its box holds a point, whose x and y are two lanes. It has no branch. @inline */
  holds(point: v128, height: f64): i32 {
    const box = changetype<usize>(this);
    const isOver = i64x2.all_true(v128.and(f64x2.le(v128.load(box), point), f64x2.le(point, v128.load(box, 16))));
    return i32(isOver) & i32(this.bottom <= height) & i32(height <= this.top);
  }
}

/** A height breaks ties between floors when scaled by this, and does nothing else. */
const TIE_BREAK: f64 = 1e-9;

/** What is asked for, and the best so far. It starts with the answer, as a `Place`. @unmanaged */
class Nearest extends Place {
  distance: f64;
  askedX: f64;
  askedY: f64;
  askedHeight: f64;
  anyHeight: bool;
  layers: u32;
  /** If not 0: each polygon's island, and a list of the islands that count, which ends with 0. */
  islands: Column<i32>;
  wanted: Column<i32>;

  measure(aside: f64, rise: f64): f64 {
    return this.anyHeight ? aside + TIE_BREAK * abs(rise) : norm(aside, rise);
  }

  distanceTo(node: TreeNode): f64 {
    const x = greater<f64>(0, greater(node.minX - this.askedX, this.askedX - node.maxX));
    const y = greater<f64>(0, greater(node.minY - this.askedY, this.askedY - node.maxY));
    return this.measure(norm(x, y), greater<f64>(0, greater(node.bottom - this.askedHeight, this.askedHeight - node.top)));
  }

  accepts(polygon: Polygon): bool {
    if (!polygon.area.admits(this.layers) && this.layers !== 0) return false;
    if (isNone(this.islands)) return true;
    let index = 0;
    while (this.wanted[index] !== 0 && this.wanted[index] !== this.islands[polygon.index]) index++;
    return this.wanted[index] !== 0;
  }
}

/** Finds the point of a polygon that is nearest to another, as seen from above, and gives the distance. */
export function clampToPolygon(polygon: Polygon, x: f64, y: f64, out: Place): f64 {
  let nearest: f64 = 0;
  out.set(x, y, polygon);
  if (!polygon.encloses(x, y)) {
    nearest = Infinity;
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      const distance = edge.distanceTo(x, y);
      if (distance >= nearest) continue;
      nearest = distance;
      const along = edge.nearest(x, y);
      out.set(distance > 0 ? edge.xAt(along) : x, distance > 0 ? edge.yAt(along) : y, polygon);
    }
  }
  out.value = polygon.heightAt(out.x, out.y);
  return nearest;
}

/** A box is left out only if it is farther by more than rounding, so that ties do not depend on the tree's shape. */
const SURELY_FARTHER: f64 = 1 + 1e-9;

function visit(node: TreeNode, best: Nearest, trial: Place): void {
  if (isNone(node.left)) {
    const polygon = node.polygon;
    if (!best.accepts(polygon)) return;
    const aside = clampToPolygon(polygon, best.askedX, best.askedY, trial);
    const distance = best.measure(aside, trial.value - best.askedHeight);
    if (distance > best.distance || (distance === best.distance && polygon.key > best.polygon.key)) return;
    best.set(trial.x, trial.y, polygon);
    best.value = trial.value;
    best.distance = distance;
    return;
  }
  const toLeft = best.distanceTo(node.left);
  const toRight = best.distanceTo(node.right);
  const isLeftFirst = toLeft <= toRight;
  if ((isLeftFirst ? toLeft : toRight) <= SURELY_FARTHER * best.distance)
    visit(isLeftFirst ? node.left : node.right, best, trial);
  if ((isLeftFirst ? toRight : toLeft) <= SURELY_FARTHER * best.distance)
    visit(isLeftFirst ? node.right : node.left, best, trial);
}

/**
 * The level polygon that a point lies well inside and exactly on, if any. Nearly all points do, and no other polygon is as near.
 */
function findUnder(root: TreeNode, x: f64, y: f64, height: f64): Polygon {
  const point = f64x2(x, y);
  let node = root;
  while (!isNone(node.left)) {
    const isLeft = node.left.holds(point, height);
    const isRight = node.right.holds(point, height);
    if (isLeft === isRight) {
      const found = isLeft ? findUnder(node.left, x, y, height) : none<Polygon>();
      if (!isLeft || !isNone(found)) return found;
    }
    node = select(node.right, node.left, isRight);
  }
  const polygon = node.polygon;
  const margin = WELL_INSIDE * (node.maxX - node.minX + node.maxY - node.minY);
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    if (edge.insideBy(x, y) <= margin) return none<Polygon>();
  }
  return node.holds(point, height) && polygon.isLevel() ? polygon : none<Polygon>();
}

/** As a share of the polygon's size: more than polygons can overlap by. */
const WELL_INSIDE: f64 = 1e-4;

/**
 * Where a body at the point stands: straight below or above it on the nearest floor, or else on the nearest border. With
 * `anyHeight` only the ground distance counts, and the height merely chooses between floors. `layers` of 0 accepts every polygon.
 * Gives the polygon, or 0, and writes a `Place` to `out`, which has room for 256 bytes.
 */
export function locate(
  root: TreeNode,
  x: f64,
  y: f64,
  height: f64,
  anyHeight: bool,
  layers: u32,
  islands: usize,
  wanted: usize,
  out: usize,
): Polygon {
  const best = changetype<Nearest>(out);
  best.anyHeight = anyHeight;
  best.layers = layers;
  best.islands = changetype<Column<i32>>(islands);
  best.wanted = changetype<Column<i32>>(wanted);
  best.set(x, y, isNone(root) ? none<Polygon>() : findUnder(root, x, y, height));
  best.value = height;
  if (isNone(root) || (!isNone(best.polygon) && best.accepts(best.polygon))) return best.polygon;
  best.polygon = none<Polygon>();
  best.distance = Infinity;
  best.askedX = x;
  best.askedY = y;
  best.askedHeight = height;
  visit(root, best, changetype<Place>(out + 128));
  return best.polygon;
}
