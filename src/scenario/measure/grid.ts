import { exp } from '../../math/portable.ts';
import { boundsOf, isPointInRing } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';

/** Square cells on the ground, row by row from the corner with the least x and y. */
export interface Grid {
  minX: number;
  minY: number;
  cellSize: number;
  columns: number;
  rows: number;
}

/** The cell that holds the point, or -1. */
export function cellAt({ minX, minY, cellSize, columns, rows }: Grid, { x, y }: Vector2): number {
  const column = Math.floor((x - minX) / cellSize);
  const row = Math.floor((y - minY) / cellSize);
  return column >= 0 && column < columns && row >= 0 && row < rows ? row * columns + column : -1;
}

/** Samples along each side of a cell, when finding how much of it is floor. */
const SAMPLES = 4;

/** The share of each cell that the polygons cover. */
export function coverageOf(grid: Grid, polygons: readonly (readonly Vector2[])[]): Float64Array {
  const spacing = grid.cellSize / SAMPLES;
  const [width, height] = [grid.columns * SAMPLES, grid.rows * SAMPLES];
  const isCovered = new Uint8Array(width * height);
  const coverage = new Float64Array(grid.columns * grid.rows);
  const sample = { x: 0, y: 0 };
  for (const polygon of polygons) {
    const { minX, minY, maxX, maxY } = boundsOf(polygon);
    const [firstI, firstJ] = [minX - grid.minX, minY - grid.minY].map((offset) => Math.max(0, Math.floor(offset / spacing)));
    for (let j = firstJ; j < height && grid.minY + j * spacing <= maxY; j++) {
      for (let i = firstI; i < width && grid.minX + i * spacing <= maxX; i++) {
        sample.x = grid.minX + (i + 0.5) * spacing;
        sample.y = grid.minY + (j + 0.5) * spacing;
        if (isCovered[j * width + i] || !isPointInRing(sample, polygon)) continue;
        isCovered[j * width + i] = 1;
        coverage[cellAt(grid, sample)] += 1 / (SAMPLES * SAMPLES);
      }
    }
  }
  return coverage;
}

/** A Gaussian is cut off this many standard deviations out. */
const BLUR_REACH = 3;

/** The weights of a Gaussian blur, from one end to the other. They add up to 1. */
export function blurWeights({ cellSize, columns, rows }: Grid, deviation: number): number[] {
  const reach = Math.min(Math.ceil((BLUR_REACH * deviation) / cellSize), Math.max(columns, rows));
  if (reach === 0) return [1];
  const weights = Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const offset = ((index - reach) * cellSize) / deviation;
    return exp((-offset * offset) / 2);
  });
  const sum = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / sum);
}

/** Blurs along one axis, on which cells lie `stride` apart. Empty cells, which are most, cost nothing. */
function spread(values: Float64Array, weights: readonly number[], stride: number, length: number): Float64Array {
  const blurred = new Float64Array(values.length);
  const reach = (weights.length - 1) / 2;
  for (let cell = 0; cell < values.length; cell++) {
    if (values[cell] === 0) continue;
    const place = Math.floor(cell / stride) % length;
    const last = Math.min(reach, length - 1 - place);
    for (let shift = -Math.min(reach, place); shift <= last; shift++) {
      blurred[cell + shift * stride] += values[cell] * weights[reach + shift];
    }
  }
  return blurred;
}

export function blur({ columns, rows }: Grid, values: Float64Array, weights: readonly number[]): Float64Array {
  return spread(spread(values, weights, 1, columns), weights, columns, rows);
}
