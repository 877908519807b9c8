import { type GroundPoint, readGroundPoint, type UpAxis } from '../../math/point.ts';
import type { NavMesh } from '../../navigation/mesh/nav-mesh.ts';

/** A mesh along the two ground axes and the up axis, whichever those are. */
export interface GroundMesh {
  vertices: readonly GroundPoint[];
  polygons: NavMesh['polygons'];
}

export function toGroundMesh({ vertices, polygons }: NavMesh, up: UpAxis): GroundMesh {
  return { vertices: vertices.map((vertex) => readGroundPoint('a vertex', vertex, up)), polygons };
}
