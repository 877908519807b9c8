import type { GroundPoint } from '../../math/point.ts';
import { distanceBetween, locate } from '../query/locate.ts';
import { ALL_LAYERS, clampToPolygon, norm } from '../query/polygon.ts';
import { castRay } from '../query/raycast.ts';
import type { Location, Surface, SurfaceLink } from '../surface.ts';
import type { LinkContent, LinkEnd } from './content.ts';

/** The body that links are landed for. */
export interface Lander {
  readonly radius: number;
  /** How far an end may be from the ground. */
  readonly reach: number;
  /** The map's surface for a body of no size, which still has the places that this one does not fit. */
  readonly drawn: () => Surface;
}

/** Ground within this many radii of a point, rounding included, is too near for a wall to lie between. */
const SET_IN = 1.001;

/** Whether a straight walk from one place gets to the other. A wall would stop it at least a radius short. */
function isInSight(drawn: Surface, from: Location, to: Location, radius: number): boolean {
  return distanceBetween(castRay(drawn, from, to.x, to.y, ALL_LAYERS).end, to) <= radius / 2;
}

function findLanding(surface: Surface, point: GroundPoint, { radius, reach, drawn }: Lander): Location | undefined {
  const nearest = locate(surface, point);
  if (!nearest || distanceBetween(nearest, point) > reach) return undefined;
  if (radius === 0 || norm(nearest.x - point.x, nearest.y - point.y) <= SET_IN * radius) return nearest;

  // The point may be in a place that is too small for the body, and the nearest ground behind a wall or a closed door.
  const foot = locate(drawn(), point);
  if (!foot || isInSight(drawn(), foot, nearest, radius)) return nearest;
  return surface.index
    .search(point.x - reach, point.y - reach, point.x + reach, point.y + reach)
    .map((polygon) => clampToPolygon(surface, polygon, point.x, point.y))
    .filter((place) => distanceBetween(place, point) <= reach)
    .sort((a, b) => distanceBetween(a, point) - distanceBetween(b, point))
    .find((place) => isInSight(drawn(), foot, place, radius));
}

/** An end of two numbers that has no ground at its own height takes that of the nearest ground as seen from above. */
function landEnd(surface: Surface, end: LinkEnd, lander: Lander): Location | undefined {
  const landing = findLanding(surface, end, lander);
  if (landing || !end.anyHeight) return landing;
  const floor = locate(lander.radius > 0 ? lander.drawn() : surface, end, undefined, true);
  return floor && findLanding(surface, { ...end, height: floor.height }, lander);
}

/** The links that have ground within reach of both ends, with their ends moved to the nearest that no wall parts from them. */
export function landLinks(surface: Surface, links: readonly LinkContent[], lander: Lander): SurfaceLink[] {
  return links.flatMap((link) => {
    const [start, end] = [landEnd(surface, link.start, lander), landEnd(surface, link.end, lander)];
    return start && end ? [{ ...link, start, end }] : [];
  });
}
