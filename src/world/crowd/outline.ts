import type { World } from '../../components/world.ts';
import { invalidArgument } from '../../errors.ts';
import { type Ring, readGroundPoint } from '../../math/point.ts';
import { signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';

/** Checks a `vertices` option, and gives the corners on the ground without repeats, anticlockwise. */
export function readOutline(world: World, vertices: Ring, fewest: number): Vector2[] {
  if (!Array.isArray(vertices)) throw invalidArgument('vertices', 'a list of points', vertices);
  const points = Array.from(vertices, (point, index) => readGroundPoint(`vertices[${index}]`, point, world.up));
  const corners = points
    .map(({ x, y }) => ({ x, y }))
    .filter(({ x, y }, index) => x !== points[(index + 1) % points.length].x || y !== points[(index + 1) % points.length].y);
  if (corners.length < fewest) throw invalidArgument('vertices', `${fewest} or more different points`, vertices);
  return signedArea(corners) < 0 ? corners.reverse() : corners;
}
