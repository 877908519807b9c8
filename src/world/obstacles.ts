import { writeGround } from '../components/ground.ts';
import { Obstacle, ObstacleOutlines } from '../components/obstacle.ts';
import type { World } from '../components/world.ts';
import { checkEntity, createEntity } from '../ecs/entity.ts';
import { type OptionsOf, optionNames, parseOptions, resolveOptions, writeValues } from '../ecs/field.ts';
import { recordsOf } from '../ecs/resource.ts';
import { checkOptions, WayfolkError } from '../errors.ts';
import type { Point, Ring } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { enableBarriers } from '../systems/crowd/barriers.ts';
import { createPose, writePose } from '../systems/tree/pose.ts';
import { readOutline } from './crowd/outline.ts';
import { resolveMap } from './maps/resolve-map.ts';
import { readVelocity } from './motion.ts';
import { NODE_OPTIONS, type NodeOptions, readTreeOptions } from './tree/nodes.ts';
import { readPoseOptions } from './tree/pose-options.ts';

/** An obstacle's settings: the columns of `Obstacle` under the same names, its outline and its map. */
export interface ObstacleSettings extends OptionsOf<typeof Obstacle.fields> {
  /** The corners of a polygon, relative to the obstacle's position, wound either way. Two make a thin wall. */
  vertices?: Ring;
  /** The default map if not given. */
  map?: number;
}

/** What {@link addObstacle} takes: `vertices`, or a `radius`. */
export interface ObstacleOptions extends ObstacleSettings, NodeOptions {
  velocity?: Point;
}

const SETTINGS = [...optionNames(Obstacle.fields), 'vertices', 'map'];

function checkShape(radius: number, keepIn: number, outline: readonly Vector2[] | undefined): void {
  if (!outline && !(radius > 0)) throw new WayfolkError('invalid-argument', 'an obstacle needs vertices or a positive radius');
  if (keepIn && (outline?.length ?? 0) < 3) throw new WayfolkError('invalid-argument', 'keepIn needs three or more vertices');
}

function setOutline(world: World, obstacle: number, outline: readonly Vector2[]): void {
  enableBarriers(world);
  recordsOf(world, ObstacleOutlines).set(obstacle, outline);
}

/** Adds a disc or a polygon that agents avoid, and gives its entity. With `carve: true` routes go round it too. */
export function addObstacle(world: World, options: ObstacleOptions): number {
  checkOptions('addObstacle', options, [...SETTINGS, ...NODE_OPTIONS, 'velocity']);
  const { vertices, velocity: speed = [0, 0] } = options;
  const values = resolveOptions(Obstacle.fields, options);
  values.map = resolveMap(world, options.map);
  const pose = readPoseOptions(world, options, createPose());
  const velocity = readVelocity(world, speed);
  const outline = vertices === undefined ? undefined : readOutline(world, vertices, 2);
  checkShape(values.radius, values.keepIn, outline);
  const joinTree = readTreeOptions(world, options);

  const { components } = world;
  const obstacle = createEntity(world, components.Transform, components.Velocity, components.Obstacle);
  writeValues(components.Obstacle, obstacle, values);
  writePose(components.Transform, obstacle, pose);
  writeGround(world.ground.velocity, obstacle, velocity);
  if (outline) setOutline(world, obstacle, outline);
  return joinTree(obstacle);
}

/** Changes some of an obstacle's settings. */
export function updateObstacle(world: World, obstacle: number, settings: ObstacleSettings): void {
  checkEntity(world, 'obstacle', obstacle, world.stores.Obstacle);
  checkOptions('updateObstacle', settings, SETTINGS);
  const columns = world.components.Obstacle;
  const outlines = recordsOf(world, ObstacleOutlines);
  const values = parseOptions(Obstacle.fields, settings);
  if (settings.map !== undefined) values.map = resolveMap(world, settings.map);
  const outline = settings.vertices === undefined ? outlines.get(obstacle) : readOutline(world, settings.vertices, 2);
  checkShape(values.radius ?? columns.radius[obstacle], values.keepIn ?? columns.keepIn[obstacle], outline);

  writeValues(columns, obstacle, values);
  if (outline) setOutline(world, obstacle, outline);
}
