// How far a crowd reaches round a point, by the walk, when it covers a given area of floor.
//
// Polygons are visited in order of their distance from the point, as by Dijkstra's algorithm. Each keeps the corner round which
// the way to it last turns, so distances within it are straight lines from there. Samples of its ground are then counted by
// distance.
import { greater, lesser, norm } from '../data/agent.ts';
import { Column } from '../data/columns.ts';
import { Edge, isNone, none, Polygon } from '../mesh/records.ts';

const MAX_VISITS = 512;
const BINS = 64;
/** Ground is sampled on a grid of at least this many cells across, and at most this many. */
const COARSEST: f64 = 16;
const FINEST: f64 = 160;
/** How often the search is widened, by half each time. */
const MAX_WIDENINGS = 12;

/** @unmanaged */
class Visit {
  /** The corner from which it is seen, and the walk to there. */
  rootX: f64;
  rootY: f64;
  behind: f64;
  /** The walk to its nearest point. */
  distance: f64;
  polygon: Polygon;
  entry: Edge;
}

/** @unmanaged */
class Flood {
  range: f64;
  /** The side of a sample. */
  cell: f64;
  count: i32;

  /** The area that lies at each distance. @inline */
  get bins(): Column<f64> {
    return changetype<Column<f64>>(changetype<usize>(this) + 32);
  }

  at(index: i32): Visit {
    return changetype<Visit>(this.bins.at(BINS) + usize(index) * offsetof<Visit>());
  }

  add(visit: Visit, x: f64, y: f64, area: f64): void {
    const distance = visit.behind + norm(x - visit.rootX, y - visit.rootY);
    if (distance < this.range) this.bins[min(BINS - 1, i32((BINS * distance) / this.range))] += area;
  }
}

/** Counts a polygon's ground row by row, and the strips along its walls, which bodies cover although their centres cannot. */
function sample(flood: Flood, visit: Visit, inset: f64): void {
  const polygon = visit.polygon;
  const reach = flood.range - visit.behind;
  const cell = flood.cell;
  let bottom: f64 = Infinity;
  let top: f64 = -Infinity;
  for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
    bottom = lesser(bottom, edge.y);
    top = greater(top, edge.y);
    if (!edge.isWall) continue;
    const from = greater<f64>(0, edge.along(visit.rootX, visit.rootY) - reach);
    const length = lesser(edge.length, edge.along(visit.rootX, visit.rootY) + reach) - from;
    const piece = length / ceil(length / cell);
    for (let along = piece / 2; along < length; along += piece)
      flood.add(visit, edge.xAt(from + along), edge.yAt(from + along), inset * piece);
  }
  bottom = greater(bottom, visit.rootY - reach);
  const height = lesser(top, visit.rootY + reach) - bottom;
  const rise = height / ceil(height / cell);
  for (let up = rise / 2; up < height; up += rise) {
    const y = bottom + up;
    let left = visit.rootX - reach;
    let right = visit.rootX + reach;
    for (let edge = polygon.firstEdge; edge !== polygon.endEdge; edge = edge.following) {
      if (edge.y > y === edge.next.y > y) continue;
      const x = edge.x + ((y - edge.y) * edge.directionX) / edge.directionY;
      if (edge.directionY > 0) right = lesser(right, x);
      else left = greater(left, x);
    }
    const run = (right - left) / ceil((right - left) / cell);
    for (let across = run / 2; across < right - left; across += run) flood.add(visit, left + across, y, run * rise);
  }
}

/** Lists the polygon beyond a portal, or shortens the way to it. Those before `open` are settled. */
function spread(flood: Flood, from: Visit, portal: Edge, open: i32): void {
  let rootX = from.rootX;
  let rootY = from.rootY;
  let behind = from.behind;
  if (!isNone(from.entry)) {
    // The way turns round an end of the entry if that hides the middle of the portal.
    const toX = portal.xAt(portal.length / 2) - rootX;
    const toY = portal.yAt(portal.length / 2) - rootY;
    const right = from.entry;
    const left = right.next;
    const isPastLeft = (left.x - rootX) * toY > (left.y - rootY) * toX;
    const corner = isPastLeft ? left : right;
    if ((isPastLeft || (right.x - rootX) * toY < (right.y - rootY) * toX) && corner.startsAtWall) {
      behind += norm(corner.x - rootX, corner.y - rootY);
      rootX = corner.x;
      rootY = corner.y;
    }
  }
  const distance = behind + portal.distanceTo(rootX, rootY);
  if (distance >= flood.range) return;
  let index = 0;
  while (index < flood.count && flood.at(index).polygon !== portal.neighbor) index++;
  if (index < open || index === MAX_VISITS || (index < flood.count && flood.at(index).distance <= distance)) return;
  if (index === flood.count) flood.count++;
  const visit = flood.at(index);
  visit.rootX = rootX;
  visit.rootY = rootY;
  visit.behind = behind;
  visit.distance = distance;
  visit.polygon = portal.neighbor;
  visit.entry = portal;
}

function fill(flood: Flood, layers: u32, inset: f64): void {
  memory.fill(flood.bins.at(0), 0, BINS * sizeof<f64>());
  flood.count = 1;
  for (let index = 0; index < flood.count; index++) {
    let nearest = index;
    for (let other = index + 1; other < flood.count; other++)
      if (flood.at(other).distance < flood.at(nearest).distance) nearest = other;
    const visit = flood.at(index);
    const spare = changetype<usize>(flood.at(MAX_VISITS));
    memory.copy(spare, changetype<usize>(visit), offsetof<Visit>());
    memory.copy(changetype<usize>(visit), changetype<usize>(flood.at(nearest)), offsetof<Visit>());
    memory.copy(changetype<usize>(flood.at(nearest)), spare, offsetof<Visit>());
    sample(flood, visit, inset);
    for (let edge = visit.polygon.firstEdge; edge !== visit.polygon.endEdge; edge = edge.following) {
      if (edge.isOpenTo(layers)) spread(flood, visit, edge, index + 1);
    }
  }
}

/**
 * The walk from a point within which the floor has the area of a disc of radius `open`. The mesh is set in from the walls by
 * `inset`.
 */
export function reachOfArea(polygon: Polygon, x: f64, y: f64, layers: u32, open: f64, inset: f64, scratch: usize): f64 {
  const flood = changetype<Flood>(scratch);
  const start = flood.at(0);
  start.rootX = x;
  start.rootY = y;
  start.behind = 0;
  start.distance = 0;
  start.polygon = polygon;
  start.entry = none<Edge>();
  flood.range = open;
  for (let widenings = 0; widenings < MAX_WIDENINGS; widenings++) {
    flood.range *= 1.5;
    flood.cell = (2 * flood.range) / greater(COARSEST, lesser(FINEST, open / inset));
    fill(flood, layers, inset);
    let wanted = Math.PI * open * open;
    for (let bin = 0; bin < BINS; bin++) {
      if (flood.bins[bin] >= wanted) return greater(open, ((f64(bin) + wanted / flood.bins[bin]) * flood.range) / BINS);
      wanted -= flood.bins[bin];
    }
    if (flood.count === MAX_VISITS) break;
  }
  return flood.range;
}
