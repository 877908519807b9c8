import { checkChoice, checkPositive, checkRange } from '../../errors.ts';
import { MAX_COORDINATE, type Point, type Ring } from '../point.ts';
import { acos, atan2, tan } from '../portable.ts';
import { signedArea } from '../ring.ts';
import { clamp, TAU } from '../scalar.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { fitGrid } from './decimal-grid.ts';
import type { Shape } from './noding.ts';
import { simpleRings } from './simple-rings.ts';

// The curve at a distance beside a loop. It may cross itself: the offset is what it winds round positively (Chen and McMains
// 2005).

/** How the curve gets round the outside of a corner. `butt` goes straight across. */
export type CornerShape = 'square' | 'round' | 'miter' | 'butt';

export interface Pen {
  /** How far to the right of the loop the curve runs, or if negative to its left. */
  readonly delta: number;
  /** The radians that one chord of an arc spans. */
  readonly chordAngle: number;
}

/** In multiples of `delta`. No point of the curve lies farther from the loop. */
const MITER_LIMIT = 2;
/** The cosine of a turn, about 2.6°, so slight that cutting the corner off would only add a point. */
const SLIGHT_TURN = 0.999;
/** Keeps rounding from adding a chord of no length to an arc that whole chords fill. */
const CHORD_SLACK = 1e-9;

/** A pen whose chords lie at most `tolerance` inside their arcs. */
function createPen(delta: number, tolerance: number): Pen {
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
function curveBeside(loop: readonly Vector2[], pen: Pen, shapeAt: (corner: number) => CornerShape): Vector2[] {
  const directions = loop.map((point, index) => vec2.directionTo(point, loop[(index + 1) % loop.length]));
  return loop.flatMap((corner, index) => {
    const points = cornerPoints(directions.at(index - 1) as Vector2, directions[index], shapeAt(index), pen);
    return points.map((point) => vec2.add(corner, point));
  });
}

/** The curve round a lone point, which has no direction: a circle, or else an upright square. */
function curveAround(center: Vector2, { delta, chordAngle }: Pen, shape: CornerShape): Vector2[] {
  const length = shape === 'round' ? Math.ceil(TAU / chordAngle - CHORD_SLACK) : 4;
  const first = vec2.create(delta, shape === 'round' ? 0 : delta);
  return Array.from({ length }, (_, index) => vec2.add(center, vec2.rotated(first, (index * TAU) / length)));
}

/**
 * How an offset goes round a corner: cut off at `delta` from it, along an arc, or to a point unless that is over 2 ×
 * `delta` away.
 */
export type PolyJoinType = 'square' | 'round' | 'miter';

/**
 * How the offset of a polyline ends: by joining the last point to the first; flat at the last point; flat at `delta` beyond it;
 * or in a half circle. `'polygon'` is for `offsetPolygon` alone, and gives nothing here, as in Godot.
 */
export type PolyEndType = 'polygon' | 'joined' | 'butt' | 'square' | 'round';

const JOIN_TYPES = ['square', 'round', 'miter'] as const;
const END_TYPES = ['polygon', 'joined', 'butt', 'square', 'round'] as const;

/** How far the chords of an arc may lie inside it. Godot's value, which suits pixels. */
const DEFAULT_ARC_TOLERANCE = 0.25;
/** Limits on that tolerance as shares of the radius: an arc keeps two chords a quarter, and gets at most about 2,200 a turn. */
const COARSEST_ARC = 0.25;
const FINEST_ARC = 1e-6;

/** The curves beside a line whose points are all different from their neighbours. A polygon must not have negative area. */
function curvesOf(line: readonly Vector2[], pen: Pen, join: PolyJoinType, end: PolyEndType): Shape {
  const isLoop = end === 'polygon' || end === 'joined';
  if (line.length === 1) return pen.delta > 0 ? [curveAround(line[0], pen, isLoop ? join : end)] : [];
  if (isLoop) return (end === 'polygon' ? [line] : [line, line.toReversed()]).map((loop) => curveBeside(loop, pen, () => join));
  const thereAndBack = [...line, ...line.slice(1, -1).reverse()];
  return [curveBeside(thereAndBack, pen, (corner) => (corner === 0 || corner === line.length - 1 ? end : join))];
}

function withoutRepeats(points: readonly Vector2[], isLoop: boolean): Vector2[] {
  const line = points.filter((point, index) => index === 0 || !vec2.equals(point, points[index - 1]));
  return isLoop && line.length > 1 && vec2.equals(line[0], line[line.length - 1]) ? line.slice(0, -1) : line;
}

function offset(points: Vector2[], delta: number, join: PolyJoinType, end: PolyEndType, arcTolerance: number): Vector2[][] {
  checkChoice('joinType', join, JOIN_TYPES);
  const radius = Math.abs(checkRange('delta', delta, -MAX_COORDINATE, MAX_COORDINATE));
  const tolerance = clamp(checkPositive('arcTolerance', arcTolerance), FINEST_ARC * radius, COARSEST_ARC * radius);
  const grid = fitGrid(points, MITER_LIMIT * radius);
  const isPolygon = end === 'polygon';
  const line = withoutRepeats(grid.toCells(points), isPolygon || end === 'joined');
  if (line.length === 0 || (radius === 0 && !isPolygon)) return [];
  const isClockwise = isPolygon && signedArea(line) < 0;
  if (isClockwise) line.reverse();

  const pen = createPen((isPolygon ? delta : radius) * grid.scale, tolerance * grid.scale);
  const curves = radius === 0 ? [line] : curvesOf(line, pen, join, end);
  const onGrid = curves.map((curve) => curve.map((point) => vec2.round(point)));
  return simpleRings(onGrid, [], ({ kept }) => kept > 0).map((ring) => grid.fromCells(isClockwise ? ring.reverse() : ring));
}

/**
 * A polygon grown by `delta`, or shrunk if that is negative: any number of outlines, wound like the polygon, and holes, wound the
 * other way. Chords stand for arcs, at most `arcTolerance` inside them.
 */
export function offsetPolygon(
  polygon: Ring,
  delta: number,
  joinType: PolyJoinType = 'square',
  arcTolerance: number = DEFAULT_ARC_TOLERANCE,
): Vector2[][] {
  return offset(readList('polygon', polygon, readVector2), delta, joinType, 'polygon', arcTolerance);
}

/** The outline, and any holes, of a polyline widened by `delta` to each side. The sign of `delta` does not matter. */
export function offsetPolyline(
  polyline: readonly Point[],
  delta: number,
  joinType: PolyJoinType = 'square',
  endType: PolyEndType = 'square',
  arcTolerance: number = DEFAULT_ARC_TOLERANCE,
): Vector2[][] {
  checkChoice('endType', endType, END_TYPES);
  const points = readList('polyline', polyline, readVector2);
  return endType === 'polygon' ? [] : offset(points, delta, joinType, endType, arcTolerance);
}
