import { ClipperOffset, EndType, JoinType } from 'clipper2-ts';
import { checkChoice, checkPositive, checkRange } from '../../errors.ts';
import { MAX_COORDINATE, type Point, type Ring } from '../point.ts';
import { signedArea } from '../ring.ts';
import { clamp } from '../scalar.ts';
import type { Vector2 } from '../types.ts';
import * as vec2 from '../vec2.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { fitGrid } from './clipper-grid.ts';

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

/** In multiples of `delta`. */
const MITER_LIMIT = 2;
/** How far the chords of an arc may lie inside it. Godot's value, which suits pixels. */
const DEFAULT_ARC_TOLERANCE = 0.25;
/** Limits on that tolerance as shares of the radius: an arc keeps two chords a quarter, and gets at most about 2,200 a turn. */
const COARSEST_ARC = 0.25;
const FINEST_ARC = 1e-6;

function endLike(join: PolyJoinType): EndType {
  return join === 'round' ? EndType.Round : EndType.Square;
}

function offset(points: Vector2[], delta: number, join: PolyJoinType, end: EndType, arcTolerance: number): Vector2[][] {
  const joins = { square: JoinType.Square, round: JoinType.Round, miter: JoinType.Miter };
  checkChoice('joinType', join, Object.keys(joins));
  const radius = Math.abs(checkRange('delta', delta, -MAX_COORDINATE, MAX_COORDINATE));
  const tolerance = clamp(checkPositive('arcTolerance', arcTolerance), FINEST_ARC * radius, COARSEST_ARC * radius);
  const grid = fitGrid(points, MITER_LIMIT * radius);
  const isPolygon = end === EndType.Polygon;
  const cells = grid.toCells(points);
  const isOnePoint = cells.every((cell) => vec2.equals(cell, cells[0]));
  // Clipper hands a path back as it is if the offset rounds to nothing, but a line of no width has no outline.
  if (points.length === 0 || (!isPolygon && radius * grid.scale < 1)) return [];
  if (isPolygon && delta <= 0 && signedArea(cells) === 0) return [];

  const offsetter = new ClipperOffset(MITER_LIMIT, tolerance * grid.scale);
  // A lone point cannot be joined to itself, and Clipper crashes on trying.
  if (isOnePoint) offsetter.addPath([cells[0]], joins[join], isPolygon || end === EndType.Joined ? endLike(join) : end);
  else offsetter.addPath(cells, joins[join], end);
  const rings: Vector2[][] = [];
  offsetter.execute(delta * grid.scale, rings);
  return rings.map(grid.fromCells);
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
  return offset(readList('polygon', polygon, readVector2), delta, joinType, EndType.Polygon, arcTolerance);
}

/** The outline, and any holes, of a polyline widened by `delta` to each side. The sign of `delta` does not matter. */
export function offsetPolyline(
  polyline: readonly Point[],
  delta: number,
  joinType: PolyJoinType = 'square',
  endType: PolyEndType = 'square',
  arcTolerance: number = DEFAULT_ARC_TOLERANCE,
): Vector2[][] {
  const ends = { joined: EndType.Joined, butt: EndType.Butt, square: EndType.Square, round: EndType.Round };
  checkChoice('endType', endType, ['polygon', ...Object.keys(ends)]);
  const points = readList('polyline', polyline, readVector2);
  return endType === 'polygon' ? [] : offset(points, delta, joinType, ends[endType], arcTolerance);
}
