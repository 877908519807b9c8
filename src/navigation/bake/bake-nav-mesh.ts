import { checkChoice, checkOptions, checkRange } from '../../errors.ts';
import { MAX_COORDINATE, toWorldPoint, type UpAxis } from '../../math/point.ts';
import { contentOfParts } from '../assembly/content.ts';
import { MapBuilder } from '../assembly/map-builder.ts';
import { partsOfOutlines } from '../assembly/parts.ts';
import type { MeshVertex, NavMesh } from '../mesh/nav-mesh.ts';
import type { Surface } from '../surface.ts';
import { checkHasFloor, OUTLINE_OPTIONS, type Outlines, readOutlines } from './outlines.ts';

/** What {@link bakeNavMesh} takes. */
export interface BakeOptions extends Outlines {
  /** How far the mesh keeps from every wall. 0 by default. */
  readonly agentRadius?: number;
  /** The up axis of points that have three numbers. `'z'` by default. */
  readonly up?: UpAxis;
}

function meshOfSurface({ polygonCount, firstEdge, edgeX, edgeY, edgeHeight }: Surface, up: UpAxis): NavMesh {
  const hasHeights = edgeHeight.some((height) => height !== 0);
  const vertices: MeshVertex[] = [];
  const known = new Map<string, number>();
  const vertexOf = (edge: number): number => {
    const corner = { x: edgeX[edge], y: edgeY[edge], height: edgeHeight[edge] };
    const { x, y, z } = toWorldPoint(corner, up);
    const key = `${x} ${y} ${z}`;
    const vertex = known.get(key) ?? vertices.push(hasHeights ? [x, y, z] : [corner.x, corner.y]) - 1;
    known.set(key, vertex);
    return vertex;
  };
  const polygons = Array.from({ length: polygonCount }, (_, polygon) =>
    Array.from({ length: firstEdge[polygon + 1] - firstEdge[polygon] }, (_, corner) => vertexOf(firstEdge[polygon] + corner)),
  );
  return { vertices, polygons };
}

/**
 * A mesh of convex polygons over all that is `walkable` and not `blocked`, at least `agentRadius` from every border and wall.
 * It has no polygons if a body of that size fits nowhere.
 */
export function bakeNavMesh(options: BakeOptions): NavMesh {
  checkOptions('bakeNavMesh', options, [...OUTLINE_OPTIONS, 'agentRadius', 'up']);
  const { agentRadius = 0, up = 'z' } = options;
  checkRange('agentRadius', agentRadius, 0, MAX_COORDINATE);
  const outlines = readOutlines(options, checkChoice('up', up, ['y', 'z']));
  checkHasFloor(outlines, up);
  const content = contentOfParts(partsOfOutlines(outlines, (point) => point));
  return meshOfSurface(new MapBuilder().surface(content, agentRadius), up);
}
