import { PathCurves } from '../../components/curves/path.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, forEachEntity } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { getBakedLength } from '../../math/curve/sampling.ts';
import { parentsFirst } from '../../systems/tree/links.ts';
import { isFlat, readPose } from '../../systems/tree/pose.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
import { warnAboutMaps } from './map-warnings.ts';
import { nameOf } from './names.ts';

/** The kinds of thing that can be set up wrongly. */
export type WarningCode =
  | 'invalid-transform'
  | 'zero-scale'
  | 'follower-without-path'
  | 'empty-path'
  | 'no-map'
  | 'empty-region'
  | 'isolated-region'
  | 'unconnected-link'
  | 'agent-off-mesh'
  | 'script';

/** Something that is allowed, but hardly what was meant. */
export interface ConfigurationWarning {
  entity: number;
  code: WarningCode;
  /** Starts with the entity's name. */
  message: string;
}

export type Warn = (entity: number, code: WarningCode, problem: string) => void;

/** Gives the entities whose Transform is not finite. */
function warnAboutTransforms(world: World, warn: Warn): Set<number> {
  const columns = Object.values(world.components.Transform);
  const invalid = new Set<number>();
  forEachEntity(world, world.stores.Transform, (entity) => {
    if (!columns.every((column) => Number.isFinite(column[entity]))) {
      invalid.add(entity);
      warn(entity, 'invalid-transform', 'its Transform holds a value that is not finite');
    } else if (isFlat(readPose(world.components.Transform, entity)))
      warn(entity, 'zero-scale', 'its global scale is 0 along an axis');
  });
  return invalid;
}

function warnAboutPaths(world: World, warn: Warn): void {
  const { Path, PathFollow, Node } = world.stores;
  forEachEntity(world, PathFollow, (follower) => {
    if (!Path.present[Node.columns.parent[follower]])
      warn(follower, 'follower-without-path', "the follower's parent is not a path");
  });
  forEachEntity(world, Path, (path) => {
    const curve = recordsOf(world, PathCurves).get(path);
    if (!curve || getBakedLength(curve) === 0) warn(path, 'empty-path', "the path's curve has no length");
  });
}

function warnFromScripts(world: World, warn: Warn): void {
  const scripts = use(world, Scripts);
  for (const entity of scripts.entities()) {
    for (const problem of scripts.get(entity)?.getConfigurationWarnings?.(world, entity) ?? []) warn(entity, 'script', problem);
  }
}

/** Lists what is set up wrongly in the world, or in one entity and its descendants, in order of id. It changes nothing. */
export function getConfigurationWarnings(world: World, top?: number): ConfigurationWarning[] {
  if (top !== undefined) checkEntity(world, 'entity', top);
  const subtree = top === undefined ? undefined : new Set(parentsFirst(world, top));
  const warnings: ConfigurationWarning[] = [];
  const warn: Warn = (entity, code, problem) => {
    if (subtree?.has(entity) ?? true) warnings.push({ entity, code, message: `${nameOf(world, entity)}: ${problem}` });
  };
  const invalid = warnAboutTransforms(world, warn);
  warnAboutPaths(world, warn);
  warnAboutMaps(world, invalid, warn);
  warnFromScripts(world, warn);
  return warnings.sort((a, b) => a.entity - b.entity);
}
