// Polygons are filled by the even-odd rule. Results are rings: outlines have positive area, and holes negative.
import { Clipper64, ClipType, FillRule, PathType } from 'clipper2-ts';
import type { Point, Ring } from '../point.ts';
import type { Vector2 } from '../types.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { fitGrid } from './clipper-grid.ts';

function combine(operation: ClipType, subject: Vector2[], clip: Vector2[], isOpen: boolean): Vector2[][] {
  const grid = fitGrid([...subject, ...clip]);
  const clipper = new Clipper64();
  clipper.preserveCollinear = false;
  // An empty path would crash Clipper.
  if (subject.length > 0) clipper.addPath(grid.toCells(subject), PathType.Subject, isOpen);
  if (clip.length > 0) clipper.addPath(grid.toCells(clip), PathType.Clip);
  const rings: Vector2[][] = [];
  const lines: Vector2[][] = [];
  clipper.execute(operation, FillRule.EvenOdd, rings, lines);
  return (isOpen ? lines : rings).map(grid.fromCells);
}

function combinePolygons(operation: ClipType, a: Ring, b: Ring): Vector2[][] {
  return combine(operation, readList('a', a, readVector2), readList('b', b, readVector2), false);
}

function cutPolyline(operation: ClipType, polyline: readonly Point[], polygon: Ring): Vector2[][] {
  return combine(operation, readList('polyline', polyline, readVector2), readList('polygon', polygon, readVector2), true);
}

/** What lies in either polygon: outlines, and holes for which `isPolygonClockwise` is true. */
export function mergePolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(ClipType.Union, a, b);
}

/** What lies in `a` but not in `b`: outlines, and holes for which `isPolygonClockwise` is true. */
export function clipPolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(ClipType.Difference, a, b);
}

/** What lies in both polygons: outlines, and holes for which `isPolygonClockwise` is true. */
export function intersectPolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(ClipType.Intersection, a, b);
}

/** What lies in one polygon only: outlines, and holes for which `isPolygonClockwise` is true. */
export function excludePolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(ClipType.Xor, a, b);
}

/** The parts of a polyline that lie outside a polygon. */
export function clipPolylineWithPolygon(polyline: readonly Point[], polygon: Ring): Vector2[][] {
  return cutPolyline(ClipType.Difference, polyline, polygon);
}

/** The parts of a polyline that lie inside a polygon. */
export function intersectPolylineWithPolygon(polyline: readonly Point[], polygon: Ring): Vector2[][] {
  return cutPolyline(ClipType.Intersection, polyline, polygon);
}
