import type { GroundPoint } from '../../math/point.ts';
import { distanceBetween } from '../query/locate.ts';
import { locationIn, locationOnEdge, nearestOnEdge, norm } from '../query/polygon.ts';
import type { Location, Surface } from '../surface.ts';
import { findBends } from './funnel.ts';
import type { Leg, Route } from './route.ts';
import { enterCost, regionOf } from './terrain.ts';

/** How a route's polygons become points: a taut string, the middle of each portal, or where the string crosses each portal. */
export const POSTPROCESSINGS = ['corridorFunnel', 'edgeCentered', 'edgeCrossings'] as const;
export type PathPostprocessing = (typeof POSTPROCESSINGS)[number];

/** A point of a path. */
export interface Waypoint extends GroundPoint {
  /** The entity of the region that it lies in, or of the link that it is an end of. */
  readonly owner: number;
  readonly isLink: boolean;
}

/** A bend in height is kept if the path would otherwise be off by more than this share of the distance. */
const LEAST_KINK = 1e-6;

/** The points of a route, without repeats, and what it costs to walk along them. */
export function traceRoute(surface: Surface, route: Route, mode: PathPostprocessing): { points: Waypoint[]; cost: number } {
  const points: Waypoint[] = [];
  let cost = 0;
  route.forEach((leg, index) => {
    const stops = stopsOf(surface, leg, mode);
    const arrival = route[index - 1]?.crossing;
    const rate = regionOf(surface, leg.end.polygon).travelCost;
    stops.forEach((stop, place) => {
      const link = (place === 0 ? arrival : place === stops.length - 1 ? leg.crossing : undefined)?.link;
      append(points, {
        x: stop.x,
        y: stop.y,
        height: stop.height,
        owner: (link ?? regionOf(surface, stop.polygon)).owner,
        isLink: !!link,
      });
      if (place > 0) cost += rate * distanceBetween(stops[place - 1], stop);
    });
    if (leg.portals.length > 0) cost += enterCost(surface, leg.start.polygon, polygonBeyond(surface, leg.portals[0]));
    if (leg.crossing) cost += leg.crossing.cost + enterCost(surface, leg.end.polygon, route[index + 1].start.polygon);
  });
  return { points, cost };
}

function append(points: Waypoint[], point: Waypoint): void {
  const last = points.at(-1);
  if (!last || distanceBetween(last, point) > 0 || (last.isLink && point.isLink)) points.push(point);
  else if (point.isLink) points[points.length - 1] = point;
}

function polygonBeyond({ edgePolygon, edgeTwin }: Surface, portal: number): number {
  return edgePolygon[edgeTwin[portal]];
}

function stopsOf(surface: Surface, leg: Leg, mode: PathPostprocessing): Location[] {
  if (mode === 'edgeCentered') return [leg.start, ...leg.portals.map((edge) => locationOnEdge(surface, edge, 0.5)), leg.end];
  const stops = [leg.start];
  let first = 0;
  const walkTo = (stop: Location, last: number): void => {
    if (mode === 'edgeCrossings' || !isLevel(surface, leg, first, last)) {
      const from = stops[stops.length - 1];
      const crossings = leg.portals.slice(first, last).map((edge) => crossingOf(surface, edge, from, stop));
      for (const crossing of mode === 'edgeCrossings' ? crossings : kinksAmong(from, crossings, stop)) stops.push(crossing);
    }
    stops.push(stop);
    first = last;
  };
  for (const { x, y, edge, portal } of findBends(surface, leg))
    walkTo(locationIn(surface, surface.edgePolygon[edge], x, y), portal);
  walkTo(leg.end, leg.portals.length);
  return stops;
}

function isLevel({ edgeHeight, edgeNext }: Surface, { portals, start, end }: Leg, first: number, last: number): boolean {
  for (let index = first; index < last; index++) {
    if (edgeHeight[portals[index]] !== start.height || edgeHeight[edgeNext[portals[index]]] !== start.height) return false;
  }
  return start.height === end.height;
}

/** Those points of a line that is straight from above at which its slope changes, as at the foot of a ramp. */
function kinksAmong(from: Location, crossings: readonly Location[], to: Location): Location[] {
  let last = from;
  return crossings.filter((point, index) => {
    const next = crossings[index + 1] ?? to;
    const run = norm(next.x - last.x, next.y - last.y);
    const expected = last.height + ((next.height - last.height) * norm(point.x - last.x, point.y - last.y)) / run;
    if (distanceBetween(point, next) <= LEAST_KINK * run || !(Math.abs(point.height - expected) > LEAST_KINK * run)) return false;
    last = point;
    return true;
  });
}

function crossingOf(surface: Surface, edge: number, from: Location, to: Location): Location {
  const { edgeNext, edgeX, edgeY } = surface;
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const right = dx * (edgeY[edge] - from.y) - dy * (edgeX[edge] - from.x);
  const left = dx * (edgeY[edgeNext[edge]] - from.y) - dy * (edgeX[edgeNext[edge]] - from.x);
  const share = left > right ? right / (right - left) : nearestOnEdge(surface, edge, from.x, from.y);
  return locationOnEdge(surface, edge, Math.max(0, Math.min(1, share)));
}
