import { boundsOf } from '../ring.ts';
import type { Vector2 } from '../types.ts';

/** The most cells across. Crossings computed in doubles are then still right to far less than a cell. */
const MOST_CELLS = 1e9;
/** Cells are also counted from the true origin, and those counts must be exact in a double. */
const FARTHEST_CELL = 1e15;
/** The largest power of ten that a double holds exactly. */
const FINEST_SCALE = 1e22;

/**
 * Outlines meet at whole numbers. This grid is fitted to the shapes, so that millimetres, pixels and map coordinates all keep
 * eight digits or more. Its cells are a power of ten wide, so corners written as decimals come back exactly.
 */
export interface DecimalGrid {
  /** Cells to a unit. */
  readonly scale: number;
  toCells(points: readonly Vector2[]): Vector2[];
  fromCells(cells: readonly Vector2[]): Vector2[];
}

/** A grid for some points and for whatever lies within `margin` of them. */
export function fitGrid(points: readonly Vector2[], margin = 0): DecimalGrid {
  const { minX, minY, maxX, maxY } = boundsOf(points.length > 0 ? points : [{ x: 0, y: 0 }]);
  const extent = Math.max(maxX - minX, maxY - minY) + 2 * margin;
  const reach = Math.max(-minX, -minY, maxX, maxY) + margin;
  const fits = (scale: number): boolean => extent * scale <= MOST_CELLS && reach * scale <= FARTHEST_CELL;
  let scale = 1;
  while (scale < FINEST_SCALE && fits(scale * 10)) scale *= 10;
  while (!fits(scale)) scale /= 10;
  const originX = Math.round(minX * scale);
  const originY = Math.round(minY * scale);
  return {
    scale,
    toCells: (path) => path.map(({ x, y }) => ({ x: Math.round(x * scale) - originX, y: Math.round(y * scale) - originY })),
    fromCells: (path) => path.map(({ x, y }) => ({ x: (x + originX) / scale, y: (y + originY) / scale })),
  };
}
