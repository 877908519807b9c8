// The squares that floors and crowded polygons are cut into. Their sides are powers of two and they are anchored at the origin,
// so they need no unit and a place lies in the same squares whatever else is on the map.
import type { GroundPoint } from '../../math/point.ts';
import type { Bounds } from '../../math/ring.ts';
import { extentOf } from '../mesh/boxes.ts';
import { pointBetween } from '../mesh/face.ts';

/** The least square that is as large as the box. No more than four of them cover it. */
function sideFor(box: Bounds): number {
  let side = 1;
  while (side < extentOf(box)) side *= 2;
  while (side / 2 >= extentOf(box) && side > Number.EPSILON) side /= 2;
  return side;
}

/** The squares, or their parts, that a box is divided into next: up to four, which cover it. */
export function quarter(box: Bounds): Bounds[] {
  for (let side = sideFor(box); side > Number.EPSILON; side /= 2) {
    const cutsOf = (min: number, max: number): number[] => {
      const cut = (Math.floor(min / side) + 1) * side;
      return cut > min && cut < max ? [min, cut, max] : [min, max];
    };
    const [xs, ys] = [cutsOf(box.minX, box.maxX), cutsOf(box.minY, box.maxY)];
    if (xs.length + ys.length === 4) continue;
    return ys
      .slice(1)
      .flatMap((maxY, row) => xs.slice(1).map((maxX, column) => ({ minX: xs[column], minY: ys[row], maxX, maxY })));
  }
  return [];
}

/**
 * Where an edge meets a line along one axis. It is the same point from either end, so both sides of a cut get the same vertex.
 */
function crossing(a: GroundPoint, b: GroundPoint, axis: 'x' | 'y', at: number): GroundPoint {
  const [from, to] = a[axis] < b[axis] ? [a, b] : [b, a];
  const { x, y, height } = pointBetween(from, to, (at - from[axis]) / (to[axis] - from[axis]));
  return axis === 'x' ? { x: at, y, height } : { x, y: at, height };
}

/** The part of a ring on one side of a line (Sutherland and Hodgman 1974). It winds round each point there as the whole did. */
function clipToSide(ring: readonly GroundPoint[], axis: 'x' | 'y', at: number, side: 1 | -1): readonly GroundPoint[] {
  const kept: GroundPoint[] = [];
  for (let index = 0, last = ring[ring.length - 1]; index < ring.length; last = ring[index++]) {
    const depth = side * (ring[index][axis] - at);
    if (depth * side * (last[axis] - at) < 0) kept.push(crossing(last, ring[index], axis, at));
    if (depth >= 0) kept.push(ring[index]);
  }
  return kept;
}

/** The part of a ring that lies in a square. `box` is the ring's own. */
export function clipToSquare(ring: readonly GroundPoint[], box: Bounds, square: Bounds): readonly GroundPoint[] {
  let rest = ring;
  if (box.minX < square.minX) rest = clipToSide(rest, 'x', square.minX, 1);
  if (box.maxX > square.maxX) rest = clipToSide(rest, 'x', square.maxX, -1);
  if (box.minY < square.minY) rest = clipToSide(rest, 'y', square.minY, 1);
  if (box.maxY > square.maxY) rest = clipToSide(rest, 'y', square.maxY, -1);
  return rest;
}
