import type { NavMesh } from '../mesh/nav-mesh.ts';
import { bakeTriangles } from './bake-triangles.ts';
import { type Bake3DOptions, readBakeJob } from './options.ts';

export type { Bake3DOptions, Obstruction } from './options.ts';

/**
 * A mesh over the parts of a model that an agent can stand on, with the heights of its floors, stairs and slopes. It has no
 * polygons if an agent of that size fits nowhere.
 */
export function bakeNavMesh3D(options: Bake3DOptions): NavMesh {
  return bakeTriangles(readBakeJob('bakeNavMesh3D', options));
}
