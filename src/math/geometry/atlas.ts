import { checkNonNegative } from '../../errors.ts';
import type { Point } from '../point.ts';
import type { Vector2 } from '../types.ts';
import { readList, readVector2 } from '../vector-input.ts';

/** Where each rectangle's lowest corner goes, in the order that they were given, and the size that holds them all. */
export interface Atlas {
  points: Vector2[];
  size: Vector2;
}

/** The widths tried, in multiples of the side of a square with the rectangles' area. */
const TRIAL_WIDTHS = [1, 1.1, 1.2, 1.35, 1.5, 1.75, 2];

/** Packs rectangles, given by width and height, without overlap into a box that is close to a square. */
export function makeAtlas(sizes: readonly Point[]): Atlas {
  const rectangles = readList('sizes', sizes, readSize);
  const tallestFirst = [...rectangles.keys()].sort((a, b) => rectangles[b].y - rectangles[a].y);
  const side = Math.sqrt(rectangles.reduce((area, { x, y }) => area + x * y, 0));
  const widest = rectangles.reduce((width, { x }) => Math.max(width, x), 0);
  const trials = TRIAL_WIDTHS.map((factor) => packOnShelves(rectangles, tallestFirst, Math.max(widest, factor * side)));
  // Of two boxes, the one with the shorter outline is smaller or squarer.
  return trials.reduce((best, trial) => (trial.size.x + trial.size.y < best.size.x + best.size.y ? trial : best));
}

function readSize(name: string, size: Point): Vector2 {
  const { x, y } = readVector2(name, size);
  return { x: checkNonNegative(`the width of ${name}`, x), y: checkNonNegative(`the height of ${name}`, y) };
}

/** Next fit by decreasing height (Coffman, Garey, Johnson and Tarjan, 1980). */
function packOnShelves(rectangles: readonly Vector2[], order: readonly number[], width: number): Atlas {
  const points = new Array<Vector2>(rectangles.length);
  const size = { x: 0, y: 0 };
  let corner = { x: 0, y: 0 };
  for (const index of order) {
    const rectangle = rectangles[index];
    if (corner.x + rectangle.x > width) corner = { x: 0, y: size.y };
    points[index] = corner;
    size.x = Math.max(size.x, corner.x + rectangle.x);
    size.y = Math.max(size.y, corner.y + rectangle.y);
    corner = { x: corner.x + rectangle.x, y: corner.y };
  }
  return { points, size };
}
