import { signedArea } from '../ring.ts';
import type { Vector2 } from '../types.ts';
import { distanceTo } from '../vec2.ts';
import type { Shape } from './noding.ts';
import { type FillRule, traceBorders, withoutStraightCorners } from './overlay.ts';

/** A ring that is on average narrower than this many cells is left over from rounding edges that ran together. */
const THINNEST_RING = 1;

/** Parts a ring wherever it comes back to a point. */
function splitAtTouches(ring: readonly Vector2[]): Shape {
  const loops: Shape = [];
  const open: Vector2[] = [];
  const places = new Map<Vector2, number>();
  for (const point of ring) {
    const place = places.get(point);
    if (place !== undefined && open[place] === point) loops.push(open.splice(place));
    places.set(point, open.push(point) - 1);
  }
  return [...loops, open];
}

function hasWidth(ring: readonly Vector2[]): boolean {
  const length = ring.reduce((sum, point, index) => sum + distanceTo(point, ring[(index + 1) % ring.length]), 0);
  return 2 * Math.abs(signedArea(ring)) > THINNEST_RING * length;
}

/** What a rule fills of two shapes on a grid: outlines of positive area and holes of negative, none of which touches itself. */
export function simpleRings(first: Shape, second: Shape, isInside: FillRule): Shape {
  // Going round the outside gives parts that touch at points an outline each, where they might have one outline and a hole.
  const borders = traceBorders(first, second, (winding) => !isInside(winding));
  return borders.flatMap((ring) => splitAtTouches(ring.reverse()).map(withoutStraightCorners)).filter(hasWidth);
}
