import { writeGround } from '../../components/ground.ts';
import { SpeedAreas } from '../../components/speed-area.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, createEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkNonNegative, checkOptions, checkRange, invalidArgument } from '../../errors.ts';
import { type Point, type Ring, readGroundPoint } from '../../math/point.ts';
import { enableSpeedAreas } from '../../systems/crowd/speed-areas.ts';
import { readTreeOptions, TREE_OPTIONS, type TreeOptions } from '../tree/nodes.ts';
import { readOutline } from './outline.ts';

export const LARGEST_FACTOR = 100;

/** What {@link updateSpeedArea} takes. */
export interface SpeedAreaSettings {
  /** The corners, relative to the area's position. */
  vertices?: Ring;
  /** What the `maxSpeed` of an agent in the area is multiplied by, from 0 to 100. Where areas overlap, the smallest counts. */
  factor?: number;
  /** How far it reaches up from its position. 0, the default, means through all floors. */
  height?: number;
}

/** What {@link addSpeedArea} takes. */
export interface SpeedAreaOptions extends SpeedAreaSettings, TreeOptions {
  vertices: Ring;
  factor: number;
  /** The origin if not given. */
  position?: Point;
}

/** Adds an area that slows agents of every map down or speeds them up, such as stairs, and gives its entity. Routes ignore it. */
export function addSpeedArea(world: World, options: SpeedAreaOptions): number {
  checkOptions('addSpeedArea', options, ['vertices', 'factor', 'height', 'position', ...TREE_OPTIONS]);
  const outline = readOutline(world, options.vertices, 3);
  const factor = checkRange('factor', options.factor, 0, LARGEST_FACTOR);
  const height = checkNonNegative('height', options.height ?? 0);
  const position = readGroundPoint('position', options.position ?? [0, 0], world.up);
  const joinTree = readTreeOptions(world, options);
  const area = createEntity(world, world.components.Transform);
  writeGround(world.ground.position, area, position);
  enableSpeedAreas(world);
  recordsOf(world, SpeedAreas).set(area, { outline, factor, height });
  return joinTree(area);
}

/** Changes some of a speed area's settings. */
export function updateSpeedArea(world: World, area: number, settings: SpeedAreaSettings): void {
  checkEntity(world, 'area', area);
  checkOptions('updateSpeedArea', settings, ['vertices', 'factor', 'height']);
  const areas = recordsOf(world, SpeedAreas);
  const old = areas.get(area);
  if (!old) throw invalidArgument('area', 'an entity made by addSpeedArea', area);
  areas.set(area, {
    outline: settings.vertices === undefined ? old.outline : readOutline(world, settings.vertices, 3),
    factor: checkRange('factor', settings.factor ?? old.factor, 0, LARGEST_FACTOR),
    height: checkNonNegative('height', settings.height ?? old.height),
  });
}
