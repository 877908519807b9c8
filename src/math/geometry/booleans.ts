// Polygons are filled by the even-odd rule. Results are rings: outlines have positive area, and holes negative.
import { Clipper64, ClipType, FillRule } from 'clipper2-ts';
import { orient2d } from 'robust-predicates';
import type { Ring } from '../point.ts';
import type { Vector2 } from '../types.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { fitGrid } from './clipper-grid.ts';

function isStraight(a: Vector2, b: Vector2, c: Vector2): boolean {
  return orient2d(a.x, a.y, b.x, b.y, c.x, c.y) === 0;
}

/** A ring without the points that enclose nothing. Clipper turns a ring inside out if it doubles back along a level edge. */
function trueCorners(ring: readonly Vector2[]): Vector2[] {
  const kept: Vector2[] = [];
  for (const point of ring) {
    while (kept.length >= 2 && isStraight(kept[kept.length - 2], kept[kept.length - 1], point)) kept.pop();
    kept.push(point);
  }
  while (kept.length >= 3) {
    const last = kept[kept.length - 1];
    if (isStraight(kept[kept.length - 2], last, kept[0])) kept.pop();
    else if (isStraight(last, kept[0], kept[1])) kept.shift();
    else return kept;
  }
  return [];
}

function combinePolygons(operation: ClipType, a: Ring, b: Ring): Vector2[][] {
  const polygons = [readList('a', a, readVector2), readList('b', b, readVector2)];
  const grid = fitGrid(polygons.flat());
  const [subject, clip] = polygons.map((polygon) => trueCorners(grid.toCells(polygon)));
  const clipper = new Clipper64();
  clipper.preserveCollinear = false;
  // An empty path would crash Clipper.
  if (subject.length > 0) clipper.addSubject([subject]);
  if (clip.length > 0) clipper.addClip([clip]);
  const rings: Vector2[][] = [];
  clipper.execute(operation, FillRule.EvenOdd, rings);
  return rings.map(grid.fromCells);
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
