import { atan2, cos, sin } from '../../math/portable.ts';
import { orientation } from '../../math/ring.ts';
import type { Vector2, Vector3 } from '../../math/types.ts';

/** Straight pieces to a whole turn. They stray from the arc by 0.12 % of its radius at most. */
const PIECES_PER_TURN = 64;
const TURN = 2 * Math.PI;
/** Three points whose bend has a sine below this are a straight line. */
const STRAIGHT_SINE = 1e-9;

function centerOf(from: Vector2, via: Vector2, to: Vector2): Vector2 | undefined {
  const [ax, ay, bx, by] = [via.x - from.x, via.y - from.y, to.x - from.x, to.y - from.y];
  if (bx === 0 && by === 0) return { x: from.x + ax / 2, y: from.y + ay / 2 };
  const [a, b, cross] = [ax * ax + ay * ay, bx * bx + by * by, ax * by - ay * bx];
  if (Math.abs(cross) <= STRAIGHT_SINE * Math.sqrt(a * b)) return undefined;
  return { x: from.x + (by * a - ay * b) / (2 * cross), y: from.y + (ax * b - bx * a) / (2 * cross) };
}

/** Points along the circular arc through three points, after `from` and up to `to`. If those two are equal, it is a whole circle. */
export function arcThrough(from: Vector3, via: Vector3, to: Vector3): Vector3[] {
  const center = centerOf(from, via, to);
  if (!center) return [to];
  const [dx, dy] = [from.x - center.x, from.y - center.y];
  const side = orientation(from, via, to) < 0 ? -1 : 1;
  const sweep = (side * (atan2(to.y - center.y, to.x - center.x) - atan2(dy, dx)) + TURN) % TURN || TURN;
  const pieces = Math.ceil((sweep / TURN) * PIECES_PER_TURN);
  const between = Array.from({ length: pieces - 1 }, (_, index) => {
    const angle = (side * sweep * (index + 1)) / pieces;
    return { x: center.x + dx * cos(angle) - dy * sin(angle), y: center.y + dx * sin(angle) + dy * cos(angle), z: from.z };
  });
  return [...between, to];
}
