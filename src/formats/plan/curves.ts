// Turns curves into straight pieces.
import { atan, atan2, cos, sin } from '../../math/portable.ts';
import { orientation } from '../../math/ring.ts';
import type { Vector2, Vector3 } from '../../math/types.ts';
import { directionTo, distanceTo, lerp } from '../../math/vec2.ts';

/** Straight pieces to a whole turn. They stray from the arc by 0.12 % of its radius at most. */
const PIECES_PER_TURN = 64;
/** A shallow arc, as of a long curved wall, is still no chord. */
const LEAST_PIECES = 4;
/** A quarter turn that rounding has made a little more gets no piece for that. */
const PIECE_ROUNDING = 1e-6;
/** Each at least halves the error in a spline's tangents. */
const SWEEPS = 40;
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

/**
 * Points along the circular arc through three points, after `from` and up to `to`. If those two are equal, it is a whole circle.
 */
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

/** Turns a point from +x towards +y. Quarter turns, the usual kind, are exact. */
export function turnBy(degrees: number, { x, y }: Vector2): Vector2 {
  const exact = (value: number): number => (degrees % 90 === 0 ? Math.round(value) : value);
  const angle = ((degrees % 360) * Math.PI) / 180;
  const [cosine, sine] = [exact(cos(angle)), exact(sin(angle))];
  return { x: x * cosine - y * sine, y: x * sine + y * cosine };
}

/** An ellipse as its centre and two half axes. The point at the parameter t is `center + major cos t + minor sin t`. */
export interface Ellipse {
  center: Vector2;
  major: Vector2;
  minor: Vector2;
}

export function circle(center: Vector2, radius: number): Ellipse {
  return { center, major: { x: radius, y: 0 }, minor: { x: 0, y: radius } };
}

/** Points along an ellipse, both ends included. The parameters are in degrees, and `sweep` is at most a turn either way. */
export function ellipseArc({ center, major, minor }: Ellipse, start = 0, sweep = 360): Vector2[] {
  const pieces = Math.max(LEAST_PIECES, Math.ceil((Math.abs(sweep) / 360) * PIECES_PER_TURN - PIECE_ROUNDING));
  return Array.from({ length: pieces + 1 }, (_, index) => {
    const { x, y } = turnBy(start + (sweep * index) / pieces, { x: 1, y: 0 });
    return { x: center.x + major.x * x + minor.x * y, y: center.y + major.y * x + minor.y * y };
  });
}

/** Points of a polyline's segment, after `from` and up to `to`. A bulge is the tangent of a quarter of the arc's angle. */
export function bulgeArc(from: Vector2, to: Vector2, bulge: number): Vector2[] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  if (Math.abs(bulge) <= STRAIGHT_SINE || (dx === 0 && dy === 0)) return [to];
  const aside = (1 / bulge - bulge) / 4;
  const center = { x: from.x + dx / 2 - dy * aside, y: from.y + dy / 2 + dx * aside };
  const major = { x: from.x - center.x, y: from.y - center.y };
  const arc = ellipseArc({ center, major, minor: { x: -major.y, y: major.x } }, 0, (4 * atan(bulge) * 360) / TURN);
  return [...arc.slice(1, -1), to];
}

/** How many straight pieces a stretch of a spline needs. It turns no more than its control polygon does. */
function piecesFor(controls: readonly Vector2[]): number {
  const legs = controls
    .slice(1)
    .map(({ x, y }, index) => ({ x: x - controls[index].x, y: y - controls[index].y }))
    .filter(({ x, y }) => x !== 0 || y !== 0);
  let turned = 0;
  for (let index = 1; index < legs.length; index++) {
    const [a, b] = [legs[index - 1], legs[index]];
    turned += Math.abs(atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y));
  }
  return Math.max(1, Math.ceil(Math.min(turned / TURN, 1) * PIECES_PER_TURN - PIECE_ROUNDING));
}

/** Points along a Bézier curve of any degree, after its first control point, by de Casteljau's algorithm. */
export function bezier(controls: readonly Vector2[]): Vector2[] {
  const pieces = piecesFor(controls);
  const between = Array.from({ length: pieces - 1 }, (_, index) => {
    const points = [...controls];
    for (let left = points.length - 1; left > 0; left--)
      for (let at = 0; at < left; at++) points[at] = lerp(points[at], points[at + 1], (index + 1) / pieces);
    return points[0];
  });
  return [...between, controls[controls.length - 1]];
}

/**
 * A non-uniform rational B-spline. It has `degree + 1` more knots than control points, and a positive weight for each of those.
 */
export interface Nurbs {
  degree: number;
  controls: readonly Vector2[];
  weights: readonly number[];
  knots: readonly number[];
}

/** De Boor's algorithm, in homogeneous coordinates. */
function nurbsPoint({ degree, controls, weights, knots }: Nurbs, span: number, at: number): Vector2 {
  const first = span - degree;
  const points = controls.slice(first, span + 1).map(({ x, y }, index) => {
    const weight = weights[first + index];
    return [x * weight, y * weight, weight];
  });
  for (let round = 1; round <= degree; round++) {
    for (let index = degree; index >= round; index--) {
      const from = knots[first + index];
      const share = (at - from) / (knots[span + 1 + index - round] - from);
      for (let axis = 0; axis < 3; axis++)
        points[index][axis] = (1 - share) * points[index - 1][axis] + share * points[index][axis];
    }
  }
  const [x, y, weight] = points[degree];
  return { x: x / weight, y: y / weight };
}

/** Points along a spline, both ends included. */
export function nurbs(spline: Nurbs): Vector2[] {
  const { degree, controls, knots } = spline;
  const points: Vector2[] = [];
  for (let span = degree; span < controls.length; span++) {
    const [from, to] = [knots[span], knots[span + 1]];
    if (to === from) continue;
    const pieces = piecesFor(controls.slice(span - degree, span + 1));
    for (let piece = points.length > 0 ? 1 : 0; piece <= pieces; piece++)
      points.push(nurbsPoint(spline, span, piece === pieces ? to : from + ((to - from) * piece) / pieces));
  }
  return points;
}

/**
 * Points along the cubic spline through some points, none of which repeats the last, with chord lengths as its parameter. An end
 * without a tangent is natural. The equations are diagonally dominant, so Gauss-Seidel sweeps solve them, open or closed.
 */
export function splineThrough(points: readonly Vector2[], isClosed: boolean, ends: readonly (Vector2 | undefined)[]): Vector2[] {
  const count = points.length;
  const chords = (isClosed ? points : points.slice(0, -1)).map((from, index) => {
    const to = points[(index + 1) % count];
    return { from, to, length: distanceTo(from, to), direction: directionTo(from, to) };
  });
  const tangents = points.map((): Vector2 => ({ x: 0, y: 0 }));
  const solve = (index: number, axis: 'x' | 'y'): number => {
    const [previous, next] = [(index + count - 1) % count, (index + 1) % count];
    const [before, after] = [chords.at(isClosed || index > 0 ? previous : count), chords.at(index)];
    const pullBack = before ? 3 * before.direction[axis] - tangents[previous][axis] : 0;
    const pullAhead = after ? 3 * after.direction[axis] - tangents[next][axis] : 0;
    if (!before || !after) return ends[before ? 1 : 0]?.[axis] ?? (pullBack + pullAhead) / 2;
    return (after.length * pullBack + before.length * pullAhead) / (2 * (before.length + after.length));
  };
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (let index = 0; index < count; index++) tangents[index] = { x: solve(index, 'x'), y: solve(index, 'y') };
  const handle = ({ x, y }: Vector2, tangent: Vector2, reach: number): Vector2 => ({
    x: x + tangent.x * reach,
    y: y + tangent.y * reach,
  });
  const pieces = chords.flatMap(({ from, to, length }, index) =>
    bezier([from, handle(from, tangents[index], length / 3), handle(to, tangents[(index + 1) % count], -length / 3), to]),
  );
  return [points[0], ...pieces];
}
