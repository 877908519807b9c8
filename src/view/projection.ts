import type { Matrix } from 'pixi.js';
import { type Bounds, boundsOf } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';

/** The window's sides lie on a grid of about this many cells across the screen, so that it changes in few frames of a pan. */
const WINDOW_CELLS = 8;

/** How the ground lies on the screen in one frame. The GPU only ever gets coordinates from somewhere near its `centre`. */
export interface Projection {
  /** From the ground to CSS pixels, in double precision. */
  readonly matrix: Matrix;
  /** Pixels to a unit of the world. */
  readonly scale: number;
  /** The screen's own pixels to a CSS pixel. */
  readonly resolution: number;
  /** The ground in the middle of the screen. */
  readonly center: Vector2;
  /** The box round the ground that is on the screen, and a larger one that changes less often. */
  readonly sight: Bounds;
  readonly window: Bounds;
}

/** Pixi's own `applyInverse` multiplies before it subtracts, which loses digits far from the origin. */
export function toGround({ a, b, c, d, tx, ty }: Matrix, point: Vector2): Vector2 {
  const [x, y, determinant] = [point.x - tx, point.y - ty, a * d - b * c];
  return { x: (d * x - c * y) / determinant, y: (a * y - b * x) / determinant };
}

export function projectionOf(matrix: Matrix, width: number, height: number, resolution: number): Projection {
  const sight = boundsOf([0, width].flatMap((x) => [0, height].map((y) => toGround(matrix, { x, y }))));
  const grain = 2 ** Math.floor(Math.log2((sight.maxX - sight.minX) / WINDOW_CELLS));
  const [minX, minY] = [sight.minX, sight.minY].map((side) => grain * (Math.floor(side / grain) - 1));
  const [maxX, maxY] = [sight.maxX, sight.maxY].map((side) => grain * (Math.ceil(side / grain) + 1));
  const scale = Math.sqrt(Math.abs(matrix.a * matrix.d - matrix.b * matrix.c));
  const center = toGround(matrix, { x: width / 2, y: height / 2 });
  return { matrix, scale, resolution, center, sight, window: { minX, minY, maxX, maxY } };
}
