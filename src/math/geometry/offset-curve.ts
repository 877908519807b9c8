// The curve at a distance beside a loop. It may cross itself: the offset is what it winds round positively (Chen and McMains 2005).
import { acos, atan2, tan } from '../portable.ts';
import { TAU } from '../scalar.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';

/** How the curve gets round the outside of a corner. `butt` goes straight across. */
export type CornerShape = 'square' | 'round' | 'miter' | 'butt';

export interface Pen {
  /** How far to the right of the loop the curve runs, or if negative to its left. */
  readonly delta: number;
  /** The radians that one chord of an arc spans. */
  readonly chordAngle: number;
}

/** In multiples of `delta`. No point of the curve lies farther from the loop. */
export const MITER_LIMIT = 2;
/** The cosine of a turn, about 2.6°, so slight that cutting the corner off would only add a point. */
const SLIGHT_TURN = 0.999;
/** Keeps rounding from adding a chord of no length to an arc that whole chords fill. */
const CHORD_SLACK = 1e-9;

/** A pen whose chords lie at most `tolerance` inside their arcs. */
export function createPen(delta: number, tolerance: number): Pen {
  return { delta, chordAngle: 2 * acos(1 - tolerance / Math.abs(delta)) };
}

/** The points that stand for a corner, relative to it. The two directions have unit length. */
function cornerPoints(arriving: Vector2, leaving: Vector2, shape: CornerShape, { delta, chordAngle }: Pen): Vector2[] {
  const [from, to] = [arriving, leaving].map(({ x, y }) => vec2.create(y * delta, -x * delta));
  const sine = vec2.cross(arriving, leaving) * Math.sign(delta);
  const cosine = vec2.dot(arriving, leaving);
  // On the inside it runs in to the corner and out again, so that short edges wind as long ones do.
  if (sine < 0) return [from, vec2.ZERO, to];
  if (shape === 'butt') return [from, to];
  const angle = atan2(Math.abs(sine), cosine);
  if (shape === 'round') {
    const length = Math.ceil(angle / chordAngle - CHORD_SLACK);
    return [...Array.from({ length }, (_, chord) => vec2.rotated(from, chord * chordAngle * Math.sign(delta))), to];
  }
  const isPointed = shape === 'miter' ? (1 + cosine) * MITER_LIMIT * MITER_LIMIT > 2 : cosine > SLIGHT_TURN;
  if (isPointed) return [vec2.divide(vec2.add(from, to), 1 + cosine)];
  const reach = Math.abs(delta) * tan(angle / 4);
  return [vec2.addScaled(from, arriving, reach), vec2.addScaled(to, leaving, -reach)];
}

/** The curve beside a loop of two or more points, none of which repeats the one before it. */
export function curveBeside(loop: readonly Vector2[], pen: Pen, shapeAt: (corner: number) => CornerShape): Vector2[] {
  const directions = loop.map((point, index) => vec2.directionTo(point, loop[(index + 1) % loop.length]));
  return loop.flatMap((corner, index) => {
    const points = cornerPoints(directions.at(index - 1) as Vector2, directions[index], shapeAt(index), pen);
    return points.map((point) => vec2.add(corner, point));
  });
}

/** The curve round a lone point, which has no direction: a circle, or else an upright square. */
export function curveAround(center: Vector2, { delta, chordAngle }: Pen, shape: CornerShape): Vector2[] {
  const length = shape === 'round' ? Math.ceil(TAU / chordAngle - CHORD_SLACK) : 4;
  const first = vec2.create(delta, shape === 'round' ? 0 : delta);
  return Array.from({ length }, (_, index) => vec2.add(center, vec2.rotated(first, (index * TAU) / length)));
}
