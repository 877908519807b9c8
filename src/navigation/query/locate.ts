import type { GroundPoint } from '../../math/point.ts';
import type { Location, Surface } from '../surface.ts';
import { clampToPolygon, extentOf, norm } from './polygon.ts';

/** Says which polygons a query may answer with. */
export type PolygonFilter = (polygon: number) => boolean;

/** A box on the ground. */
export type Box = Surface['index']['bounds'];

/** An answer, and how far it is from what was asked. */
export interface Nearest {
  readonly location: Location;
  readonly distance: number;
}

/** The distance between two points, height included. */
export function distanceBetween(a: GroundPoint, b: GroundPoint): number {
  const rise = a.height - b.height;
  return Math.sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + rise * rise);
}

/**
 * The best of `measure` over all polygons, found by widening a box until nothing outside it can be nearer. The distance that
 * `measure` gives must be no less than the ground distance from the box. Ties go to the lowest polygon.
 */
export function findNearest(surface: Surface, box: Box, measure: (polygon: number) => Nearest | undefined): Nearest | undefined {
  if (surface.polygonCount === 0) return undefined;
  const { bounds } = surface.index;
  const coversAll = Math.max(box.minX - bounds.minX, bounds.maxX - box.maxX, box.minY - bounds.minY, bounds.maxY - box.maxY);
  let best: Nearest | undefined;
  for (let reach = 0; ; ) {
    for (const polygon of surface.index.search(box.minX - reach, box.minY - reach, box.maxX + reach, box.maxY + reach)) {
      const found = measure(polygon);
      if (found && (!best || found.distance < best.distance)) best = found;
    }
    if (reach >= coversAll || (best && best.distance <= reach)) return best;
    reach = Math.min(best?.distance ?? Infinity, Math.max(2 * reach, extentOf(surface) / Math.sqrt(surface.polygonCount)));
  }
}

/** The box that holds just one point. */
export function boxAt({ x, y }: GroundPoint): Box {
  return { minX: x, minY: y, maxX: x, maxY: y };
}

/** A height breaks ties between floors when scaled by this, and does nothing else. */
const TIE_BREAK = 1e-9;

/**
 * Where a body at the point stands: straight below or above it on the nearest floor, or else on the nearest border.
 * With `anyHeight` only the ground distance counts, and the height merely chooses between floors.
 */
export function locate(surface: Surface, point: GroundPoint, accepts?: PolygonFilter, anyHeight = false): Location | undefined {
  return findNearest(surface, boxAt(point), (polygon) => {
    if (accepts && !accepts(polygon)) return undefined;
    const location = clampToPolygon(surface, polygon, point.x, point.y);
    if (!anyHeight) return { location, distance: distanceBetween(location, point) };
    const aside = norm(location.x - point.x, location.y - point.y);
    return { location, distance: aside + TIE_BREAK * Math.abs(location.height - point.height) };
  })?.location;
}
