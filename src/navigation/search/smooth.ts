import type { Vector2 } from '../../math/types.ts';
import { locationOnEdge, norm } from '../query/polygon.ts';
import type { Surface } from '../surface.ts';
import { findBends } from './funnel.ts';
import type { Leg, Route } from './route.ts';
import { straighten } from './straighten.ts';
import { regionOf, type Terrain } from './terrain.ts';

const MOST_PASSES = 24;
const HALVINGS = 30;
/** Passes end once no crossing point moves by more than this share of the legs beside it. */
const SETTLED = 1e-4;

/**
 * Pulls a route from a corridor search taut: off the corners in open ground, and along each seam to where it bends as light does
 * between two media. Returns the work done, in portals visited.
 */
export function smooth(terrain: Terrain, route: Route): number {
  let work = 0;
  for (const leg of route) work += straighten(terrain, leg);
  for (let pass = 0, hasMoved = route.length > 1; hasMoved && pass < MOST_PASSES; pass++) {
    hasMoved = false;
    for (let index = 1; index < route.length; index++) {
      if (route[index - 1].crossing) continue;
      work += HALVINGS + route[index - 1].portals.length + route[index].portals.length;
      hasMoved = refract(terrain.surface, route[index - 1], route[index]) || hasMoved;
    }
  }
  if (route.length > 1) for (const leg of route) work += straighten(terrain, leg);
  return work;
}

/** Slides the point where two legs meet along their seam to where they cost least, and says whether it moved much. */
function refract(surface: Surface, before: Leg, after: Leg): boolean {
  const { edgeNext, edgeX, edgeY } = surface;
  const seam = after.portals[0];
  const from = findBends(surface, before).at(-1) ?? before.start;
  const to = findBends(surface, after)[0] ?? after.end;
  const alongX = edgeX[edgeNext[seam]] - edgeX[seam];
  const alongY = edgeY[edgeNext[seam]] - edgeY[seam];
  /** How fast the distance to a point grows as the crossing slides along. */
  const slope = (point: Vector2, share: number): number => {
    const dx = edgeX[seam] + share * alongX - point.x;
    const dy = edgeY[seam] + share * alongY - point.y;
    return (dx * alongX + dy * alongY) / norm(dx, dy) || 0;
  };
  const rateBefore = regionOf(surface, before.end.polygon).travelCost;
  const rateAfter = regionOf(surface, after.end.polygon).travelCost;
  const best = locationOnEdge(
    surface,
    seam,
    zeroOf((share) => rateBefore * slope(from, share) + rateAfter * slope(to, share)),
  );
  const moved = norm(best.x - before.end.x, best.y - before.end.y);
  before.end = after.start = best;
  return moved > SETTLED * norm(to.x - from.x, to.y - from.y);
}

/** Where in 0..1 a rising function passes zero, or the nearer end. */
function zeroOf(rising: (share: number) => number): number {
  let low = 0;
  let high = 1;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) / 2;
    if (rising(middle) < 0) low = middle;
    else high = middle;
  }
  return high === 1 ? high : low;
}
