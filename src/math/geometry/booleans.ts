// Polygons are filled by the even-odd rule. Results are rings: outlines have positive area, and holes negative.
import type { Ring } from '../point.ts';
import type { Vector2 } from '../types.ts';
import { readList, readVector2 } from '../vector-input.ts';
import { fitGrid } from './decimal-grid.ts';
import { simpleRings } from './simple-rings.ts';

function combinePolygons(a: Ring, b: Ring, isKept: (isInA: boolean, isInB: boolean) => boolean): Vector2[][] {
  const polygons = [readList('a', a, readVector2), readList('b', b, readVector2)];
  const grid = fitGrid(polygons.flat());
  const [first, second] = polygons.map(grid.toCells);
  return simpleRings([first], [second], ({ kept, cut }) => isKept(kept % 2 !== 0, cut % 2 !== 0)).map(grid.fromCells);
}

/** What lies in either polygon: outlines, and holes for which `isPolygonClockwise` is true. */
export function mergePolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(a, b, (isInA, isInB) => isInA || isInB);
}

/** What lies in `a` but not in `b`: outlines, and holes for which `isPolygonClockwise` is true. */
export function clipPolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(a, b, (isInA, isInB) => isInA && !isInB);
}

/** What lies in both polygons: outlines, and holes for which `isPolygonClockwise` is true. */
export function intersectPolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(a, b, (isInA, isInB) => isInA && isInB);
}

/** What lies in one polygon only: outlines, and holes for which `isPolygonClockwise` is true. */
export function excludePolygons(a: Ring, b: Ring): Vector2[][] {
  return combinePolygons(a, b, (isInA, isInB) => isInA !== isInB);
}
