import type { GroundPoint } from '../../math/point.ts';
import { locate } from '../query/locate.ts';
import type { Location, Surface } from '../surface.ts';
import { CorridorSearch } from './corridor-search.ts';
import { Polyanya } from './polyanya.ts';
import type { Route, Search } from './route.ts';
import { smooth } from './smooth.ts';
import { isPlain, reachableParts, type Terrain } from './terrain.ts';

/** `shortest` is exact wherever there are no prices or links to weigh. `corridor` is quicker, and nearly as short. */
export const ALGORITHMS = ['shortest', 'corridor'] as const;
export type PathAlgorithm = (typeof ALGORITHMS)[number];

/** The searches of one terrain, each made when first needed. It runs one search of each kind at a time. */
export class Navigator {
  readonly terrain: Terrain;
  readonly surface: Surface;
  private exact: Polyanya | undefined;
  private weighing: CorridorSearch | undefined;

  constructor(terrain: Terrain) {
    this.terrain = terrain;
    this.surface = terrain.surface;
  }

  get polyanya(): Polyanya {
    this.exact ??= new Polyanya(this.terrain);
    return this.exact;
  }

  get corridors(): CorridorSearch {
    this.weighing ??= new CorridorSearch(this.terrain);
    return this.weighing;
  }

  /** Starts the search that suits the ground. */
  begin(start: Location, goal: Location, algorithm: PathAlgorithm): Search {
    if (algorithm === 'shortest' && isPlain(this.terrain, start.polygon)) {
      this.polyanya.begin(start, goal);
      return this.polyanya;
    }
    this.corridors.begin(start, [goal]);
    return this.corridors;
  }

  /** The finished route between two points, or undefined if there is none. */
  findRoute(start: Location, goal: Location, algorithm: PathAlgorithm): Route | undefined {
    const search = this.begin(start, goal, algorithm);
    search.advance(Infinity);
    const route = search.route();
    // The exact search relies on convex polygons, so one that rounding has dented could hide a way from it.
    if (search instanceof Polyanya) return route ?? this.findRoute(start, goal, 'corridor');
    if (!route) return undefined;
    smooth(this.terrain, route);
    if (algorithm === 'shortest') this.shorten(route);
    return route;
  }

  /** Where the point is, or else the nearest place to it, among those that can be reached from a polygon. */
  nearestReachable(from: number, point: GroundPoint, anyHeight: boolean): Location | undefined {
    const parts = reachableParts(this.terrain, from);
    return locate(this.surface, point, (polygon) => parts.has(this.terrain.polygonPart[polygon]), anyHeight);
  }

  /** Swaps each leg that keeps to one price for the exactly shortest, if that keeps to it too. */
  private shorten(route: Route): void {
    const { isSeam } = this.terrain;
    for (const leg of route) {
      if (leg.portals.length === 0 || isSeam[leg.portals[0]]) continue;
      this.polyanya.begin(leg.start, leg.end);
      this.polyanya.advance(Infinity);
      const portals = this.polyanya.route()?.[0].portals;
      if (portals?.every((edge) => !isSeam[edge])) leg.portals = portals;
    }
  }
}
