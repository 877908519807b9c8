import { runJob } from '../../kernel/threads/job.ts';
import { bakeTriangles } from '../../navigation/bake3d/bake-triangles.ts';
import { type Bake3DOptions, readBakeJob } from '../../navigation/bake3d/options.ts';
import type { NavMesh } from '../../navigation/mesh/nav-mesh.ts';

/** What {@link bakeNavMesh3D} gives, baked on a worker. The options are copied at once. */
export async function bakeNavMesh3DAsync(options: Bake3DOptions): Promise<NavMesh> {
  const job = readBakeJob('bakeNavMesh3DAsync', options);
  const { SOURCE } = await import('./bake3d.worker.generated.ts');
  return runJob(SOURCE, bakeTriangles, job);
}
