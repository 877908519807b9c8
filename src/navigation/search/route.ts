import type { Location } from '../surface.ts';
import type { Crossing, Terrain } from './terrain.ts';

/** A stretch of a route that is walked as a taut string through a row of polygons. */
export interface Leg {
  start: Location;
  /** The edges to cross, each as the polygon being left has it. */
  portals: number[];
  end: Location;
  /** The link that is taken from the end, if the next leg does not start there. */
  crossing: Crossing | undefined;
}

/**
 * One leg, or several where the route takes a link or crosses a seam. A leg that follows a seam starts where the one before
 * ended, and has the seam as its first portal; so every leg is walked at the price of the polygon that it ends in.
 */
export type Route = Leg[];

/** A search that can be run a little at a time. */
export interface Search {
  /** Steps taken since it began. Running a fresh search for as many steps brings it to the same state. */
  readonly steps: number;
  /** Goes on until it has its answer, and says so, or until `steps` has reached the limit. */
  advance(limit: number): boolean;
  /** The answer of a finished search, or undefined if the goal cannot be reached. */
  route(): Route | undefined;
}

/** The same way from its other end. Crossings are kept as they are, and move to the leg that now comes before them. */
export function reverseRoute({ across, surface }: Terrain, route: Route): Route {
  const reversed = route.map((leg, index): Leg => {
    const before = route[index - 1];
    const portals = leg.portals.map((edge) => across[edge]).reverse();
    const seam = before && !before.crossing ? portals.pop() : undefined;
    const end = seam === undefined ? leg.start : { ...leg.start, polygon: surface.edgePolygon[seam] };
    return { start: leg.end, portals, end, crossing: before?.crossing };
  });
  for (let index = 1; index < route.length; index++) {
    if (route[index - 1].crossing) continue;
    reversed[index - 1].portals.unshift(across[route[index].portals[0]]);
    reversed[index - 1].start = reversed[index].end;
  }
  return reversed.reverse();
}
