import { type Point, readPoint } from '../math/point.ts';
import { boundsOf } from '../math/ring.ts';
import type { Vector3 } from '../math/types.ts';
import { toMeters } from './geographic.ts';
import type { Level } from './level.ts';

type PointReader = <Given extends Point>(given: Given) => Given | Vector3;

/**
 * Gives a function that puts a point in the level's lengths. On the Earth, one that lies in or near the level when read as a
 * longitude and a latitude is taken as those. Any other comes back as it is.
 */
export function levelPointReader({ origin, floor, mesh }: Level): PointReader {
  const { minX, minY, maxX, maxY } = boundsOf(origin ? (mesh?.vertices ?? floor?.walkable.flat() ?? []) : []);
  const slack = Math.max(maxX - minX, maxY - minY);
  return <Given extends Point>(given: Given): Given | Vector3 => {
    const { x: longitude, y: latitude, z } = readPoint('a point', given, 'z');
    if (!origin || Math.abs(longitude) > 360 || Math.abs(latitude) > 90) return given;
    const { x, y } = toMeters(origin, { longitude, latitude });
    return Math.max(minX - x, x - maxX, minY - y, y - maxY) <= slack ? { x, y, z } : given;
  };
}
