import { bsearch } from '../../math/binary-search.ts';
import { type Random, randf } from '../../math/random.ts';
import { orientation, signedArea } from '../../math/ring.ts';
import type { Location, Surface } from '../surface.ts';
import { normalAt } from './height.ts';
import type { PolygonFilter } from './locate.ts';
import { cornersOf, locationIn } from './polygon.ts';

/** For each polygon, the area of those up to and with it that count. A slope counts with its true area. */
export function sumAreas(surface: Surface, accepts: PolygonFilter): Float64Array {
  const sums = new Float64Array(surface.polygonCount);
  for (let polygon = 0, sum = 0; polygon < sums.length; polygon++) {
    if (accepts(polygon)) {
      const corners = cornersOf(surface, polygon);
      sum += signedArea(corners) / normalAt(surface, polygon, corners[0].x, corners[0].y).height;
    }
    sums[polygon] = sum;
  }
  return sums;
}

/** A point of the polygons that have been summed, any spot as likely as any other. */
export function drawPoint(surface: Surface, sums: Float64Array, random: Random): Location | undefined {
  const total = sums.at(-1);
  if (!total) return undefined;
  const polygon = bsearch(sums, randf(random) * total, false);
  const corners = cornersOf(surface, polygon);
  let last = 2;
  for (let rest = 2 * randf(random) * signedArea(corners); last < corners.length - 1; last++) {
    rest -= orientation(corners[0], corners[last - 1], corners[last]);
    if (rest < 0) break;
  }
  const [a, b, c] = [corners[0], corners[last - 1], corners[last]];
  const [out, across] = [Math.sqrt(randf(random)), randf(random)];
  const x = a.x + out * (b.x - a.x + across * (c.x - b.x));
  const y = a.y + out * (b.y - a.y + across * (c.y - b.y));
  return locationIn(surface, polygon, x, y);
}
