import type { Vector2 } from '../../math/types.ts';
import type { Gauge, Move } from './frame.ts';
import { blur, blurWeights, cellAt, type Grid } from './grid.ts';
import { Intervals } from './intervals.ts';

/** The speeds that were walked at about one local density. */
export interface SpeedAtDensity {
  density: number;
  /** The mean, and its standard deviation over places and intervals. */
  speed: number;
  deviation: number;
  /** Seconds walked at this density, by all together. */
  time: number;
}

/** Persons per unit of floor area in each cell of a grid, row by row. */
export interface DensityMap extends Grid {
  smoothing: number;
  interval: number;
  /** The share of each cell that is floor. In a cell with none, the densities are only the blur of those beside it. */
  floor: number[];
  /** Over the whole run. */
  mean: number[];
  /** The highest mean of any one interval. */
  peak: number[];
  speedByDensity: SpeedAtDensity[];
}

export interface DensitySettings {
  grid: Grid;
  /** The share of each cell that is floor. */
  coverage: Float64Array;
  smoothing: number;
  interval: number;
  /** The width of the classes of density by which speeds are sorted. */
  densityStep: number;
}

/** Speeds by class of density. The gauges of several floors may share one. */
export type SpeedClasses = Map<number, SpeedClass>;

/** Sums weighted by the time walked. */
interface SpeedClass {
  time: number;
  density: number;
  speed: number;
  squaredSpeed: number;
}

/** Cells with less floor about them than this share lie deep in a wall, where a density would be noise. */
const LEAST_COVERAGE = 0.02;

/** Blurs the time spent in each cell, and divides it by the floor blurred alike, so that walls do not thin a crowd out. */
export class DensityGauge implements Gauge {
  readonly #settings: DensitySettings;
  readonly #weights: number[];
  readonly #floorArea: Float64Array;
  readonly #intervals: Intervals;
  readonly #classes: SpeedClasses;
  readonly #totalTime: Float64Array;
  readonly #peak: Float64Array;
  // These three cover the interval that is still open.
  readonly #presentTime: Float64Array;
  readonly #walkingTime: Float64Array;
  readonly #distance: Float64Array;

  constructor(settings: DensitySettings, classes: SpeedClasses = new Map()) {
    this.#classes = classes;
    const { grid, coverage, smoothing, interval } = settings;
    const cells = (): Float64Array => new Float64Array(coverage.length);
    this.#settings = settings;
    this.#weights = blurWeights(grid, smoothing);
    this.#floorArea = blur(grid, coverage, this.#weights).map((share) =>
      share < LEAST_COVERAGE ? Infinity : share * grid.cellSize * grid.cellSize,
    );
    this.#intervals = new Intervals(interval);
    [this.#totalTime, this.#peak] = [cells(), cells()];
    [this.#presentTime, this.#walkingTime, this.#distance] = [cells(), cells(), cells()];
  }

  addMove({ to, duration, distance, resting }: Move): void {
    const cell = cellAt(this.#settings.grid, to);
    if (cell < 0) return;
    this.#totalTime[cell] += duration;
    this.#presentTime[cell] += duration;
    if (resting) return;
    this.#walkingTime[cell] += duration;
    this.#distance[cell] += distance;
  }

  endFrame(time: number): void {
    const length = this.#intervals.advance(time);
    if (length === 0) return;
    const densities = this.#densities(this.#presentTime, length);
    for (let cell = 0; cell < densities.length; cell++) {
      this.#peak[cell] = Math.max(this.#peak[cell], densities[cell]);
      const walked = this.#walkingTime[cell];
      if (walked > 0) this.#addSpeed(densities[cell], this.#distance[cell] / walked, walked);
    }
    for (const sums of [this.#presentTime, this.#walkingTime, this.#distance]) sums.fill(0);
  }

  #densities(timeSpent: Float64Array, seconds: number): Float64Array {
    const densities = blur(this.#settings.grid, timeSpent, this.#weights);
    for (let cell = 0; cell < densities.length; cell++) densities[cell] /= seconds * this.#floorArea[cell];
    return densities;
  }

  #addSpeed(density: number, speed: number, time: number): void {
    const key = Math.floor(density / this.#settings.densityStep);
    const sums = this.#classes.get(key) ?? { time: 0, density: 0, speed: 0, squaredSpeed: 0 };
    sums.time += time;
    sums.density += time * density;
    sums.speed += time * speed;
    sums.squaredSpeed += time * speed * speed;
    this.#classes.set(key, sums);
  }

  result(): DensityMap {
    const { grid, coverage, smoothing, interval } = this.#settings;
    const mean = Array.from(this.#densities(this.#totalTime, this.#intervals.elapsed || 1));
    // The open interval counts as if its rest were empty, which can only understate it.
    const last = this.#densities(this.#presentTime, Math.min(interval, this.#intervals.elapsed) || 1);
    const peak = Array.from(this.#peak, (density, cell) => Math.max(density, last[cell]));
    const speedByDensity = Array.from(this.#classes.values(), ({ time, density, speed, squaredSpeed }) => {
      const variance = squaredSpeed / time - (speed / time) * (speed / time);
      return { density: density / time, speed: speed / time, deviation: Math.sqrt(Math.max(0, variance)), time };
    });
    speedByDensity.sort((a, b) => a.density - b.density);
    return { ...grid, smoothing, interval, floor: Array.from(coverage), mean, peak, speedByDensity };
  }
}

/** The highest of the values on the floor, and the middle of its cell. */
export function highestOf(
  { minX, minY, cellSize, columns, floor }: DensityMap,
  values: readonly number[],
): Vector2 & { value: number } {
  const cell = values.reduce(
    (best, value, index) => (floor[index] > 0 && value > values[best] ? index : best),
    Math.max(0, floor.findIndex(Boolean)),
  );
  return {
    x: minX + ((cell % columns) + 0.5) * cellSize,
    y: minY + (Math.floor(cell / columns) + 0.5) * cellSize,
    value: values[cell],
  };
}

/**
 * The maps of several floors as one, seen from above, on a grid of which theirs are parts. Each cell has the highest value of
 * any.
 */
export function overlayMaps(grid: Grid, maps: readonly DensityMap[]): DensityMap {
  const [floor, mean, peak] = [0, 1, 2].map(() => new Array<number>(grid.columns * grid.rows).fill(0));
  for (const map of maps) {
    const [left, bottom] = [map.minX - grid.minX, map.minY - grid.minY].map((offset) => Math.round(offset / grid.cellSize));
    for (const [own, share] of map.floor.entries()) {
      if (share === 0) continue;
      const cell = (bottom + Math.floor(own / map.columns)) * grid.columns + left + (own % map.columns);
      floor[cell] = Math.max(floor[cell], share);
      mean[cell] = Math.max(mean[cell], map.mean[own]);
      peak[cell] = Math.max(peak[cell], map.peak[own]);
    }
  }
  return { ...maps[0], ...grid, floor, mean, peak };
}
