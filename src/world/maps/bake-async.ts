import { runJob } from '../../kernel/threads/job.ts';
import { type BakeOptions, bakeOutlines, readBakeOptions } from '../../navigation/bake/bake-nav-mesh.ts';
import type { NavMesh } from '../../navigation/mesh/nav-mesh.ts';

/**
 * What {@link bakeNavMesh} gives, baked on a worker. The options are copied at once. No world changes until you hand the mesh to
 * a region, so a run does not depend on how long the bake took.
 */
export async function bakeNavMeshAsync(options: BakeOptions): Promise<NavMesh> {
  const job = readBakeOptions('bakeNavMeshAsync', options);
  const { SOURCE } = await import('./bake.worker.generated.ts');
  return runJob(SOURCE, bakeOutlines, job);
}
