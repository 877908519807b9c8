import type { World } from '../../components/world.ts';
import type { GroundPoint, Ring } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { heightAt } from '../../navigation/query/height.ts';
import { containsPoint, isOnLayers } from '../../navigation/query/polygon.ts';
import { NONE } from '../../navigation/surface.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { addObstacle } from '../../world/obstacles.ts';

/** The floor as drawn, seen from above. */
export interface Floor {
  polygons: Vector2[][];
  walls: [Vector2, Vector2][];
}

/** Gives the height at which a body stands at a point, on the floor nearest to the point's own; undefined where it cannot stand. */
export type Footing = (point: GroundPoint) => number | undefined;

/** Takes a polygon out of the map. The map's new border is what keeps agents out, so it is not avoided as well. */
export function cutOut(world: World, vertices: Ring): number {
  return addObstacle(world, { vertices, carve: true, avoidanceEnabled: false });
}

/** The footing of a body on the map as it is now. In free space it can stand anywhere. */
export function footingFor(world: World, radius: number, layers = 1): Footing {
  const surface = surfaceOf(world, world.defaultMap, radius);
  return ({ x, y, height }: GroundPoint): number | undefined => {
    if (!surface) return height;
    let nearest: number | undefined;
    for (const polygon of surface.index.search(x, y, x, y)) {
      if (!isOnLayers(surface, polygon, layers) || !containsPoint(surface, polygon, x, y)) continue;
      const floor = heightAt(surface, polygon, x, y);
      if (nearest === undefined || Math.abs(floor - height) < Math.abs(nearest - height)) nearest = floor;
    }
    return nearest;
  };
}

/** Undefined in free space. */
export function floorOf(world: World): Floor | undefined {
  const surface = surfaceOf(world, world.defaultMap, 0);
  if (!surface?.polygonCount) return undefined;
  const { firstEdge, edgeX, edgeY, edgeNext, edgeTwin } = surface;
  const corners = Array.from(edgeX, (x, edge) => ({ x, y: edgeY[edge] }));
  return {
    polygons: Array.from({ length: surface.polygonCount }, (_, polygon) =>
      corners.slice(firstEdge[polygon], firstEdge[polygon + 1]),
    ),
    walls: corners.flatMap((corner, edge): Floor['walls'] =>
      edgeTwin[edge] === NONE ? [[corner, corners[edgeNext[edge]]]] : [],
    ),
  };
}
