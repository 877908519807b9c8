import { readGroundPoint, readPoint, type UpAxis } from '../math/point.ts';
import type { Vector2, Vector3 } from '../math/types.ts';
import type { NavMesh } from '../navigation/mesh/nav-mesh.ts';
import type { ReadContext } from './input/context.ts';
import type { LevelContent, LevelFloor, LevelMesh } from './level.ts';

/** A mesh of these polygons, in which equal corners are one vertex. */
export function weldPolygons(polygons: readonly (readonly Vector3[])[]): LevelMesh {
  const vertices: Vector3[] = [];
  const known = new Map<string, number>();
  const weld = (vertex: Vector3): number => {
    const key = `${vertex.x} ${vertex.y} ${vertex.z}`;
    const index = known.get(key) ?? vertices.push(vertex) - 1;
    known.set(key, index);
    return index;
  };
  return { vertices, polygons: polygons.map((polygon) => polygon.map(weld)) };
}

/** A mesh with all three coordinates of each vertex written out. */
export function toLevelMesh({ vertices, polygons, detail }: NavMesh, up: UpAxis): LevelMesh {
  const spell = (points: NavMesh['vertices']): Vector3[] => points.map((point) => readPoint('a vertex', point, up));
  return {
    vertices: spell(vertices),
    polygons: polygons.map((polygon) => [...polygon]),
    ...(detail && { detail: { vertices: spell(detail.vertices), triangles: detail.triangles } }),
  };
}

/** The polygons of a mesh as the outlines of a floor, seen from above. */
export function floorOfMesh({ vertices, polygons }: LevelMesh, up: UpAxis): LevelFloor {
  const flatten = (index: number): Vector2 => {
    const { x, y } = readGroundPoint('a vertex', vertices[index], up);
    return { x, y };
  };
  return { walkable: polygons.map((polygon) => polygon.map(flatten)), blocked: [], walls: [] };
}

/** A mesh as it is or, if the user asks, as the outlines of a floor. */
export function meshOrFloor(context: ReadContext, mesh: LevelMesh, up: UpAxis = 'z'): LevelContent {
  return context.options.as === 'floor' ? { floor: floorOfMesh(mesh, up) } : { mesh };
}

/** A floor as it is or, if the user asks, as a mesh that reaches right up to its outlines. */
export async function floorOrMesh(context: ReadContext, floor: LevelFloor): Promise<LevelContent> {
  if (context.options.as !== 'mesh' || floor.walkable.length === 0) return { floor };
  const { bakeNavMesh } = await import('../navigation/bake/bake-nav-mesh.ts');
  return { mesh: toLevelMesh(bakeNavMesh(floor), 'z') };
}
