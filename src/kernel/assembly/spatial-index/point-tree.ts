// A packed tree over agents' centres, for users' queries, and the search for the nearest agent to each of many.
//
// Points are put in the order of a Hilbert curve by a counting sort, and a cell that gets too many is sorted again within its own
// bounds, so no outlier can spoil the grid. Each run of eight is a leaf, and the boxes above them lie as a binary heap. The
// queries are sorted in the same way, and go down the tree eight at a time (packet traversal), two to a vector. Distances are
// doubles and ties go to the lower id, so the answers are exactly those of a look at every agent.
import { greater, lesser } from '../data/agent.ts';
import { Column, NavAgent, Position } from '../data/columns.ts';

const LEAF = 8;
const PACKET = 8;
/** The grid of one pass has at most 2 ** ORDER cells a side. */
const ORDER = 6;
const SIDE = 1 << ORDER;
/** A cell with more points than this is sorted again, to at most this depth. */
const CROWDED_CELL = 16;
const MAX_DEPTH = 5;
const LARGEST_COORDINATE: f64 = 1e100;

/** @unmanaged */
class Point {
  x: f64;
  y: f64;
  height: f64;
  id: i32;
  /** Its cell during a sort. */
  cell: u16;
}

/** @unmanaged */
class Box {
  min: v128;
  max: v128;
}

/** Two queries, and the best that each has found. @unmanaged */
class Pair {
  x: v128;
  y: v128;
  height: v128;
  self: v128;
  squared: v128;
  nearest: v128;
}

const POINT_BYTES: usize = 32;
const PAIR_BYTES: usize = offsetof<Pair>();

function pointAt(points: usize, index: i32): Point {
  return changetype<Point>(points + usize(index) * POINT_BYTES);
}

function boxAt(boxes: usize, node: i32): Box {
  return changetype<Box>(boxes + usize(node) * offsetof<Box>());
}

/** @inline */
function groundOf(point: Point): v128 {
  return v128.load(changetype<usize>(point));
}

function copyPoint(to: Point, from: Point): void {
  v128.store(changetype<usize>(to), groundOf(from));
  v128.store(changetype<usize>(to), v128.load(changetype<usize>(from), 16), 16);
}

/** Fills a table of 4,096 short words with each cell's place along the curve. */
export function layOutCurve(curve: Column<u16>): void {
  for (let cell = 0; cell < SIDE * SIDE; cell++) {
    let x = cell % SIDE;
    let y = cell / SIDE;
    let place = 0;
    for (let half = SIDE / 2; half > 0; half /= 2) {
      const isRight = (x & half) !== 0;
      const isUpper = (y & half) !== 0;
      place = 4 * place + (isUpper ? 1 + i32(isRight) : 3 * i32(isRight));
      if (isUpper) continue;
      const turned = isRight ? ~y : y;
      y = isRight ? ~x : x;
      x = turned;
    }
    curve[cell] = u16(place);
  }
}

function enclose(box: Box, points: usize, start: i32, end: i32): void {
  let min = f64x2.splat(Infinity);
  let max = f64x2.splat(-Infinity);
  for (let index = start; index < end; index++) {
    min = f64x2.pmin(min, groundOf(pointAt(points, index)));
    max = f64x2.pmax(max, groundOf(pointAt(points, index)));
  }
  box.min = min;
  box.max = max;
}

/** `spare` has room for as many points. Each level of the recursion keeps its counts in `scratch`. */
function sortPoints(points: usize, count: i32, spare: usize, curve: Column<u16>, scratch: usize, depth: i32): void {
  const box = changetype<Box>(scratch);
  enclose(box, points, 0, count);
  const min = box.min;
  const size = f64x2.sub(box.max, min);
  const extent = greater(f64x2.extract_lane(size, 0), f64x2.extract_lane(size, 1));
  if (!(extent > 1 / LARGEST_COORDINATE)) return;
  const scale = f64x2.splat((f64(SIDE) - 0.001) / extent);
  const order = lesser(ORDER, (33 - clz(count)) / 2);
  const cells = 1 << (2 * order);
  const ends = changetype<Column<i32>>(scratch);
  memory.fill(scratch, 0, usize(4 * cells));
  for (let index = 0; index < count; index++) {
    const point = pointAt(points, index);
    const at = i32x4.trunc_sat_f64x2_s_zero(f64x2.mul(f64x2.sub(groundOf(point), min), scale));
    const cell = i32(curve[i32x4.extract_lane(at, 0) + SIDE * i32x4.extract_lane(at, 1)]) >> (2 * (ORDER - order));
    copyPoint(pointAt(spare, index), point);
    pointAt(spare, index).cell = u16(cell);
    ends[cell] += 1;
  }
  let fullest = 0;
  for (let cell = 0, start = 0; cell < cells; cell++) {
    const inCell = ends[cell];
    fullest = greater(fullest, inCell);
    ends[cell] = start;
    start += inCell;
  }
  for (let index = 0; index < count; index++) {
    const point = pointAt(spare, index);
    copyPoint(pointAt(points, ends[point.cell]), point);
    ends[point.cell] += 1;
  }
  if (fullest <= CROWDED_CELL || depth === MAX_DEPTH) return;
  for (let cell = 0, start = 0; cell < cells; start = ends[cell++]) {
    if (ends[cell] - start <= CROWDED_CELL) continue;
    sortPoints(points + usize(start) * POINT_BYTES, ends[cell] - start, spare, curve, ends.at(cells), depth + 1);
  }
}

/** Writes an agent's point, and gives 1 if that is sound and 0 if not. */
function takePoint(point: Point, agent: i32, id: i32): i32 {
  point.x = Position.x[agent];
  point.y = Position.y[agent];
  point.height = Position.height[agent];
  point.id = id;
  return i32(abs(point.x) + abs(point.y) + abs(point.height) <= LARGEST_COORDINATE);
}

/**
 * Lists the agents below `end` that are on some layers, or all of them, and gives their count. There must be room for one more.
 */
export function gatherAgents(points: usize, end: i32, layers: u32, takesAll: bool): i32 {
  let count = 0;
  for (let agent = 1; agent < end; agent++) {
    const isWanted = i32(NavAgent.present[agent]) & (i32(takesAll) | i32((NavAgent.avoidanceLayers[agent] & layers) !== 0));
    count += isWanted & takePoint(pointAt(points, count), agent, agent);
  }
  return count;
}

/**
 * Boxes the points, after sorting them if `curve` is given. The root is node 1, and `leaves`, a power of two, is the first leaf.
 */
export function buildPointTree(
  points: usize,
  count: i32,
  boxes: usize,
  leaves: i32,
  spare: usize,
  curve: usize,
  scratch: usize,
): void {
  if (curve) sortPoints(points, count, spare, changetype<Column<u16>>(curve), scratch, 0);
  for (let leaf = 0; leaf < leaves; leaf++)
    enclose(boxAt(boxes, leaves + leaf), points, LEAF * leaf, lesser(count, LEAF * leaf + LEAF));
  for (let node = leaves - 1; node > 0; node--) {
    boxAt(boxes, node).min = f64x2.pmin(boxAt(boxes, 2 * node).min, boxAt(boxes, 2 * node + 1).min);
    boxAt(boxes, node).max = f64x2.pmax(boxAt(boxes, 2 * node).max, boxAt(boxes, 2 * node + 1).max);
  }
}

/** How far values lie outside a range. */
function outside(value: v128, min: v128, max: v128): v128 {
  return f64x2.sub(value, f64x2.pmin(f64x2.pmax(value, min), max));
}

/** 1 if the box may hold something better for either query. */
function mayImprove(pairs: usize, index: i32, box: Box): i32 {
  const pair = changetype<Pair>(pairs + usize(index) * PAIR_BYTES);
  const at = changetype<usize>(box);
  const x = outside(pair.x, v128.load64_splat(at), v128.load64_splat(at, 16));
  const y = outside(pair.y, v128.load64_splat(at, 8), v128.load64_splat(at, 24));
  return i32(v128.any_true(f64x2.le(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), pair.squared))) << index;
}

function squaredGap(box: Box, point: v128): f64 {
  const gap = outside(point, box.min, box.max);
  const squares = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

/** Ids fill both halves of a lane, so that comparing them as words gives a mask for the doubles. */
function scanLeaf(pair: Pair, from: usize, to: usize): void {
  let squared = pair.squared;
  let nearest = pair.nearest;
  for (let at = from; at < to; at += POINT_BYTES) {
    const x = f64x2.sub(v128.load64_splat(at), pair.x);
    const y = f64x2.sub(v128.load64_splat(at, 8), pair.y);
    const up = f64x2.sub(v128.load64_splat(at, 16), pair.height);
    const id = v128.load32_splat(at, 24);
    // All bits set is NaN, which is never nearer: that leaves the query itself out.
    const found = v128.or(f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(up, up)), i32x4.eq(id, pair.self));
    const kept = v128.or(nearest, f64x2.lt(found, squared));
    nearest = i32x4.min_u(kept, v128.or(id, v128.not(f64x2.le(found, squared))));
    squared = f64x2.pmin(squared, found);
  }
  pair.squared = squared;
  pair.nearest = nearest;
}

function searchPacket(pairs: usize, middle: v128, points: usize, count: i32, boxes: usize, leaves: i32): void {
  const stack = changetype<Column<i32>>(pairs + (PACKET / 2) * PAIR_BYTES);
  stack[0] = 1;
  for (let size = 1; size > 0; ) {
    let node = stack[--size];
    const box = boxAt(boxes, node);
    if (!(mayImprove(pairs, 0, box) | mayImprove(pairs, 1, box) | mayImprove(pairs, 2, box) | mayImprove(pairs, 3, box)))
      continue;
    while (node < leaves) {
      node = 2 * node + i32(squaredGap(boxAt(boxes, 2 * node + 1), middle) < squaredGap(boxAt(boxes, 2 * node), middle));
      stack[size++] = node ^ 1;
    }
    const leaf = boxAt(boxes, node);
    const from = points + usize(LEAF * (node - leaves)) * POINT_BYTES;
    const to = lesser(from + LEAF * POINT_BYTES, points + usize(count) * POINT_BYTES);
    let bits = mayImprove(pairs, 0, leaf) | mayImprove(pairs, 1, leaf) | mayImprove(pairs, 2, leaf) | mayImprove(pairs, 3, leaf);
    for (; bits !== 0; bits &= bits - 1) scanLeaf(changetype<Pair>(pairs + usize(ctz(bits)) * PAIR_BYTES), from, to);
  }
}

/** Makes points of a list of agents, in the curve's order, and gives their count. One whose position is not sound becomes -1. */
export function gatherQueries(
  list: Column<i32>,
  length: i32,
  queries: usize,
  spare: usize,
  curve: Column<u16>,
  scratch: usize,
): i32 {
  let count = 0;
  for (let index = 0; index < length; index++) {
    if (takePoint(pointAt(queries, count), list[index], index)) count++;
    else list[index] = -1;
  }
  if (count > PACKET) sortPoints(queries, count, spare, curve, scratch, 0);
  return count;
}

/** Replaces each agent of the list by the nearest other in a tree whose squared distance is within a limit, or by -1. */
export function findNearest(
  list: Column<i32>,
  queries: usize,
  queryCount: i32,
  limit: f64,
  points: usize,
  count: i32,
  boxes: usize,
  leaves: i32,
  scratch: usize,
): void {
  for (let first = 0; first < queryCount; first += PACKET) {
    const last = lesser(first + PACKET, queryCount) - 1;
    for (let lane = 0; lane < PACKET; lane++) {
      const query = pointAt(queries, lesser(first + lane, last));
      const at = scratch + usize(lane >> 1) * PAIR_BYTES + usize(lane & 1) * 8;
      store<f64>(at, query.x, offsetof<Pair>('x'));
      store<f64>(at, query.y, offsetof<Pair>('y'));
      store<f64>(at, query.height, offsetof<Pair>('height'));
      store<i64>(at, i64(list[query.id]) * 0x100000001, offsetof<Pair>('self'));
      store<f64>(at, limit, offsetof<Pair>('squared'));
      store<i64>(at, -1, offsetof<Pair>('nearest'));
    }
    searchPacket(scratch, groundOf(pointAt(queries, (first + last) >> 1)), points, count, boxes, leaves);
    for (let lane = 0; first + lane <= last; lane++) {
      const at = scratch + usize(lane >> 1) * PAIR_BYTES + usize(lane & 1) * 8;
      list[pointAt(queries, first + lane).id] = load<i32>(at, offsetof<Pair>('nearest'));
    }
  }
}
