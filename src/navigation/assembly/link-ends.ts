import type { GroundPoint } from '../../math/point.ts';
import { distanceBetween, locate } from '../query/locate.ts';
import type { Location, Surface, SurfaceLink } from '../surface.ts';
import type { LinkContent } from './content.ts';

function findLanding(surface: Surface, point: GroundPoint, reach: number): Location | undefined {
  const nearest = locate(surface, point);
  return nearest && distanceBetween(nearest, point) <= reach ? nearest : undefined;
}

/** The links that have ground within `reach` of both ends, with their ends moved to the nearest. */
export function landLinks(surface: Surface, links: readonly LinkContent[], reach: number): SurfaceLink[] {
  return links.flatMap((link) => {
    const [start, end] = [findLanding(surface, link.start, reach), findLanding(surface, link.end, reach)];
    return start && end ? [{ ...link, start, end }] : [];
  });
}
