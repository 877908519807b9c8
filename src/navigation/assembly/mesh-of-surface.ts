import { type GroundPoint, toWorldPoint, type UpAxis } from '../../math/point.ts';
import { signedArea } from '../../math/ring.ts';
import type { MeshVertex, NavMesh } from '../mesh/nav-mesh.ts';
import { TRIANGLE_STRIDE } from '../query/height.ts';
import type { Surface } from '../surface.ts';

export function cornersOf({ firstEdge, edgeX, edgeY, edgeHeight }: Surface, polygon: number): GroundPoint[] {
  const corners: GroundPoint[] = [];
  for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
    corners.push({ x: edgeX[edge], y: edgeY[edge], height: edgeHeight[edge] });
  }
  return corners;
}

function triangleCornersOf({ firstTriangle, triangles }: Surface, polygon: number): GroundPoint[] {
  const corners: GroundPoint[] = [];
  for (let at = TRIANGLE_STRIDE * firstTriangle[polygon]; at < TRIANGLE_STRIDE * firstTriangle[polygon + 1]; at += 3) {
    corners.push({ x: triangles[at], y: triangles[at + 1], height: triangles[at + 2] });
  }
  return corners;
}

/** Seen from above. */
export function areaOfSurface(surface: Surface): number {
  let area = 0;
  for (let polygon = 0; polygon < surface.polygonCount; polygon++) area += signedArea(cornersOf(surface, polygon));
  return area;
}

/** Lists of points as lists of indices into their distinct points. Without an up axis, heights are left out. */
function indexPoints(lists: readonly GroundPoint[][], up: UpAxis | undefined): { vertices: MeshVertex[]; indices: number[][] } {
  const vertices: MeshVertex[] = [];
  const known = new Map<string, number>();
  const indexOf = (point: GroundPoint): number => {
    const { x, y, z } = toWorldPoint(point, up ?? 'z');
    const key = `${x} ${y} ${z}`;
    const index = known.get(key) ?? vertices.push(up ? [x, y, z] : [x, y]) - 1;
    known.set(key, index);
    return index;
  };
  return { indices: lists.map((list) => list.map(indexOf)), vertices };
}

/** A surface's polygons as plain data. If all lie at height 0, the vertices have two numbers and fit a world with either axis up. */
export function meshOfSurface(surface: Surface, up: UpAxis): NavMesh {
  const forEachPolygon = (read: typeof cornersOf): GroundPoint[][] =>
    Array.from({ length: surface.polygonCount }, (_, polygon) => read(surface, polygon));
  const hasHeights = surface.triangles.length > 0 || surface.edgeHeight.some((height) => height !== 0);
  const { vertices, indices: polygons } = indexPoints(forEachPolygon(cornersOf), hasHeights ? up : undefined);
  if (surface.triangles.length === 0) return { vertices, polygons };
  const detail = indexPoints(forEachPolygon(triangleCornersOf), up);
  return { vertices, polygons, detail: { vertices: detail.vertices, triangles: detail.indices } };
}
