import type { Shape } from '../../math/geometry/noding.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { extentOf } from '../mesh/boxes.ts';
import { type Face, heightOnSlope, type Slope } from '../mesh/face.ts';
import { subtract } from './clipping.ts';
import { convexFaces } from './convex-faces.ts';
import type { Grid } from './grid.ts';
import { stroke } from './stroke.ts';

/** A plane stretch of drawn floor: what is walkable, less what is blocked. */
export interface Floor {
  readonly box: Bounds;
  readonly grid: Grid;
  readonly shape: Shape;
  readonly slope: Slope;
  /** Half the thickness that a wall of none is given. */
  readonly hairline: number;
  /** The walls of no thickness that stand on it. */
  readonly walls: readonly (readonly Vector2[])[];
}

/**
 * Half the thickness that a wall of none is given, as a share of the size of what it cuts: enough for its sides not to be joined.
 */
const HAIRLINE = 2e-6;
/** The same in tolerances of the grid, for the ends of such a wall to survive welding. */
const HAIRLINE_TOLERANCES = 4;
const THINNEST_HAIRLINE = 1e-12;
/** In sizes of the floor. */
const MAX_RADIUS = 1e5;

/** The least distance to keep from a line, so that it parts what lies in this box. */
export function hairlineOf(box: Bounds, tolerance: number): number {
  const least = Math.max(HAIRLINE * extentOf(box), HAIRLINE_TOLERANCES * tolerance);
  // Neighbours that part along one line then do so by the same width or by quite another, and leave no sliver between them.
  let hairline = THINNEST_HAIRLINE;
  while (hairline < least) hairline *= 4;
  return hairline;
}

/** The faces of a floor that keep `radius` away from some lines. */
export function bakeFloor(
  { box, grid, shape, slope, hairline }: Floor,
  lines: readonly (readonly Vector2[])[],
  radius: number,
): Face[] {
  // No floor has room for a body so much larger than itself, and its margins would be beyond the grid's precision.
  if (radius > MAX_RADIUS * extentOf(box)) return [];
  const steps = Math.max(radius, hairline) * grid.scale;
  const margins = lines.flatMap((line) => stroke(grid.snapAll(line), steps));
  return convexFaces(margins.length > 0 ? subtract(shape, margins) : shape, grid, (point) => heightOnSlope(slope, point));
}
