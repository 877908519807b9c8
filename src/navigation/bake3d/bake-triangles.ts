import type { PolyMesh, PolyMeshDetail } from 'navcat';
import { WayfolkError } from '../../errors.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import type { MeshVertex, NavMesh } from '../mesh/nav-mesh.ts';
import { crossesItself } from '../mesh/ring.ts';
import { dropperOnto, findWalkable, readModel } from './model.ts';
import { type BakeJob, resolveMeasures } from './options.ts';
import { traceWalkableVoxels } from './voxels.ts';

function cornerPoints({ vertices, nVertices, cellSize, cellHeight }: PolyMesh): GroundPoint[] {
  return Array.from({ length: nVertices }, (_, index) => ({
    x: vertices[3 * index] * cellSize,
    y: vertices[3 * index + 2] * cellSize,
    height: vertices[3 * index + 1] * cellHeight,
  }));
}

/** navcat lifts these by a voxel. */
function detailPoints({ vertices, nVertices }: PolyMeshDetail, cellHeight: number): GroundPoint[] {
  return Array.from({ length: nVertices }, (_, index) => ({
    x: vertices[3 * index],
    y: vertices[3 * index + 2],
    height: vertices[3 * index + 1] - cellHeight,
  }));
}

/** Unused places are negative. */
function cornersOf({ polys, maxVerticesPerPoly }: PolyMesh, polygon: number): number[] {
  return polys.slice(polygon * maxVerticesPerPoly, (polygon + 1) * maxVerticesPerPoly).filter((vertex) => vertex >= 0);
}

/** Each triangle is three vertices, counted from the polygon's first, and its flags. */
function trianglesOf({ meshes, triangles }: PolyMeshDetail, polygon: number): number[] {
  const [firstVertex, , first = 0, count = 0] = meshes.slice(4 * polygon, 4 * polygon + 4);
  return triangles.slice(4 * first, 4 * (first + count)).flatMap((vertex, place) => (place % 4 < 3 ? firstVertex + vertex : []));
}

export function bakeTriangles(job: BakeJob): NavMesh {
  const model = readModel(job);
  const measures = resolveMeasures(job.given, model.size);
  const walkable = findWalkable(model, measures.agentMaxSlope);
  if (!walkable.includes(true)) {
    const cause = `none of the ${walkable.length} triangles faces up along ${job.up}, within ${measures.agentMaxSlope}°`;
    throw new WayfolkError('invalid-geometry', `${cause}: check the option up, and that they are anticlockwise seen from above`);
  }
  const { polygons, detail } = traceWalkableVoxels(job, model, walkable, measures);

  // The top of a voxel is above the floor by up to its height and the slope across it, so vertices are put back on the model.
  const drop = dropperOnto(model, walkable, 2 * (measures.cellHeight + measures.cellSize));
  const { origin } = model;
  const vertexOf = (point: GroundPoint): MeshVertex => {
    const dropped = { x: point.x + origin.x, y: point.y + origin.y, height: drop(point).height + origin.height };
    const { x, y, z } = toWorldPoint(dropped, job.up);
    return [x, y, z];
  };
  const corners = cornerPoints(polygons);
  const isSound = (polygon: number): boolean => !crossesItself(cornersOf(polygons, polygon).map((vertex) => corners[vertex]));
  const kept = Array.from({ length: polygons.nPolys }, (_, polygon) => polygon).filter(isSound);
  return {
    vertices: corners.map(vertexOf),
    polygons: kept.map((polygon) => cornersOf(polygons, polygon)),
    detail: {
      vertices: detailPoints(detail, measures.cellHeight).map(vertexOf),
      triangles: kept.map((polygon) => trianglesOf(detail, polygon)),
    },
  };
}
