// Widens lines into shapes. Corners are rounded with tangents, as chords would come closer than the radius, and those are found
// with square roots alone, as trigonometry differs between engines.

import type { Shape } from '../../math/geometry/noding.ts';
import type { Vector2 } from '../../math/types.ts';
import { after, before, distanceBetween, isSamePlace, withoutRepeats } from '../mesh/ring.ts';

/** The cosine of the widest turn, 50°, that one vertex makes. A right angle gets two, which stand 8 % beyond the radius. */
const WIDEST_TURN = 0.64;
/** No vertex of a stroke is farther from its line than this many radii. */
export const CORNER_REACH = 1.11;
/** The widest turn on a disc, 25°: it gets sixteen vertices, 2 % beyond the radius. */
const WIDEST_DISC_TURN = 0.9;
/** Grid steps added to the radius of a slanting line, whose ends and crossings are rounded. */
const ROUNDING_ALLOWANCE = 4;
/** A fraction of a grid step that is noise from multiplying, and not to be rounded up. */
const NOISE = 1e-4;

function leftNormal(from: Vector2, to: Vector2): Vector2 {
  const length = distanceBetween(from, to);
  return { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
}

function shifted(point: Vector2, x: number, y: number): Vector2 {
  const outward = (steps: number): number => Math.sign(steps) * Math.ceil(Math.abs(steps) - NOISE);
  return { x: point.x + outward(x), y: point.y + outward(y) };
}

/** The vertices of tangents round `center`, clockwise from one normal to another, at most half a turn on. */
function arc(center: Vector2, from: Vector2, to: Vector2, radius: number, widestTurn: number): Vector2[] {
  const cosine = from.x * to.x + from.y * to.y;
  if (cosine >= widestTurn) {
    const reach = radius / (1 + cosine);
    return [shifted(center, (from.x + to.x) * reach, (from.y + to.y) * reach)];
  }
  const middle = leftNormal(from, to);
  return [...arc(center, from, middle, radius, widestTurn), ...arc(center, middle, to, radius, widestTurn)];
}

/**
 * The curve at a distance to the left of a loop. At a tight inner corner it runs in to the corner and out again, so that it winds
 * exactly as a rectangle on each edge and a wedge at each outer corner would together (Chen and McMains 2005).
 */
function offsetLoop(loop: readonly Vector2[], radius: number): Vector2[] {
  const around = (corner: Vector2, index: number): Vector2[] => {
    const [from, to] = [leftNormal(before(loop, index), corner), leftNormal(corner, after(loop, index))];
    const sine = from.x * to.y - from.y * to.x;
    if (sine <= 0) return arc(corner, from, to, radius, WIDEST_TURN);
    // Between long edges the detour would lie in both rectangles, and only add crossings.
    const room = Math.min(distanceBetween(before(loop, index), corner), distanceBetween(corner, after(loop, index)));
    if (from.x * to.x + from.y * to.y >= 0 && room >= 2 * radius * sine) return arc(corner, from, to, radius, 0);
    return [shifted(corner, from.x * radius, from.y * radius), corner, shifted(corner, to.x * radius, to.y * radius)];
  };
  const curve: Vector2[] = [];
  for (let index = 0; index < loop.length; index++) curve.push(...around(loop[index], index));
  return curve;
}

function disc(center: Vector2, radius: number): Vector2[] {
  const east = { x: 1, y: 0 };
  const west = { x: -1, y: 0 };
  return [...arc(center, east, west, radius, WIDEST_DISC_TURN), ...arc(center, west, east, radius, WIDEST_DISC_TURN)];
}

function isSlanting(line: readonly Vector2[]): boolean {
  return line.some((point, index) => index > 0 && point.x !== line[index - 1].x && point.y !== line[index - 1].y);
}

const reachOf = (line: readonly Vector2[], radius: number): number => (isSlanting(line) ? radius + ROUNDING_ALLOWANCE : radius);

/** A shape that holds everything within `radius` of a line, all in grid steps. A line that ends where it began is a loop. */
export function stroke(line: readonly Vector2[], radius: number): Shape {
  const isLoop = isSamePlace(line[0], line[line.length - 1]);
  const loop = withoutRepeats(isLoop ? line : [...line, ...line.toReversed()]);
  if (loop.length === 0) return [disc(line[0], radius + ROUNDING_ALLOWANCE).reverse()];
  const sides = isLoop ? [loop, loop.toReversed()] : [loop];
  return sides.map((side) => offsetLoop(side, reachOf(line, radius)).reverse());
}

/** A convex ring with the inside to its left, and all within `radius` of it. */
export function inflate(ring: readonly Vector2[], radius: number): Vector2[] {
  return offsetLoop(ring.toReversed(), reachOf([...ring, ring[0]], radius)).reverse();
}
