import type { Surface } from '../surface.ts';
import { type Bend, findBends } from './funnel.ts';
import type { Leg, Route } from './route.ts';
import type { Terrain } from './terrain.ts';

/** Each pass moves the string past one more row of corners. A corridor from a search is seldom more than a few rows out. */
const MOST_PASSES = 64;

/**
 * Frees a leg from the corners in open ground that it is caught on, such as those between tiles, by leading the corridor round
 * their other side (the idea of FlipOut: Sharp and Crane 2020). Returns the work done, in portals visited.
 */
export function straighten(terrain: Terrain, leg: Leg): number {
  let work = 0;
  for (let pass = 0; terrain.hasLooseCorners && pass < MOST_PASSES; pass++) {
    work += leg.portals.length;
    const loose = findBends(terrain.surface, leg).filter(({ edge }) => !terrain.isCorner[edge]);
    if (loose.length === 0) break;
    leg.portals = withLoops(terrain, leg.portals, loose);
  }
  return work;
}

/** About the most portals that tracing and straightening a route may visit. */
export function mostStraightening(terrain: Terrain, route: Route): number {
  let portals = 0;
  for (const leg of route) portals += leg.portals.length;
  return portals * (terrain.hasLooseCorners ? 1 + Math.min(portals, MOST_PASSES) : 1);
}

/** Adds a portal to a corridor, unless it leads straight back, in which case the two cancel. */
export function appendPortal(surface: Surface, portals: number[], edge: number): void {
  if (portals.length > 0 && surface.edgeTwin[edge] === portals[portals.length - 1]) portals.pop();
  else portals.push(edge);
}

/** A full turn round a corner, against the sense in which the corridor passes it, cancels down to the way round the other side. */
function withLoops(terrain: Terrain, portals: readonly number[], bends: readonly Bend[]): number[] {
  const result: number[] = [];
  let nextBend = 0;
  portals.forEach((edge, portal) => {
    appendPortal(terrain.surface, result, edge);
    if (bends[nextBend]?.portal !== portal) return;
    for (const step of loopBack(terrain, edge, bends[nextBend++].isLeft)) appendPortal(terrain.surface, result, step);
  });
  return result;
}

/** The portals of a full turn round one end of a portal just crossed, beginning with the step back over it. */
function loopBack({ surface, across }: Terrain, crossed: number, isLeft: boolean): number[] {
  const first = isLeft ? across[crossed] : crossed;
  const clockwise: number[] = [];
  let edge = first;
  do {
    clockwise.push(edge);
    edge = surface.edgeNext[across[edge]];
  } while (edge !== first);
  if (isLeft) return clockwise;
  return [first, ...clockwise.slice(1).reverse()].map((portal) => across[portal]);
}
