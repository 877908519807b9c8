import { PathCurves } from '../../components/curves/path.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';

/** Sets paths and followers up in a new world. */
export function installCurves(world: World): void {
  world.stores.Path.onRemove.push((path) => recordsOf(world, PathCurves).delete(path));
}
