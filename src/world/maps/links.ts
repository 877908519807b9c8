import { LinkEnds, NavLink } from '../../components/maps/nav-link.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, createEntity } from '../../ecs/entity.ts';
import { type OptionsOf, optionNames, parseOptions, writeValues } from '../../ecs/field.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkOptions } from '../../errors.ts';
import { type GroundPoint, type Point, readGroundPoint } from '../../math/point.ts';
import { createPose, writePose } from '../../systems/tree/pose.ts';
import { NODE_OPTIONS, type NodeOptions, readTreeOptions } from '../tree/nodes.ts';
import { readPoseOptions } from '../tree/pose-options.ts';
import { resolveMap } from './resolve-map.ts';

/** A link's settings: the columns of `NavLink` under the same names, its ends and its map. */
export interface LinkSettings extends OptionsOf<typeof NavLink.fields> {
  /** In the link's own coordinates, which are the world's unless it is given a pose or a parent. */
  startPosition?: Point;
  endPosition?: Point;
  /** The default map if not given. */
  map?: number;
}

/** What {@link addLink} takes. */
export interface LinkOptions extends LinkSettings, NodeOptions {
  startPosition: Point;
  endPosition: Point;
}

const SETTINGS = [...optionNames(NavLink.fields), 'startPosition', 'endPosition', 'map'];

/** Adds a link and gives its entity. Routes take it while each end has ground within the map's `linkConnectionRadius`. */
export function addLink(world: World, options: LinkOptions): number {
  checkOptions('addLink', options, [...SETTINGS, ...NODE_OPTIONS]);
  const values = { ...parseOptions(NavLink.fields, options), map: resolveMap(world, options.map) };
  const pose = readPoseOptions(world, options, createPose());
  const start = readGroundPoint('startPosition', options.startPosition, world.up);
  const end = readGroundPoint('endPosition', options.endPosition, world.up);
  const joinTree = readTreeOptions(world, options);

  const link = createEntity(world, world.components.Transform, world.components.NavLink);
  writeValues(world.components.NavLink, link, values);
  writePose(world.components.Transform, link, pose);
  recordsOf(world, LinkEnds).set(link, { start, end });
  return joinTree(link);
}

/** Changes some of a link's settings. */
export function updateLink(world: World, link: number, settings: LinkSettings): void {
  checkEntity(world, 'link', link, world.stores.NavLink);
  checkOptions('updateLink', settings, SETTINGS);
  const values = parseOptions(NavLink.fields, settings);
  if (settings.map !== undefined) values.map = resolveMap(world, settings.map);
  const ends = recordsOf(world, LinkEnds);
  const readEnd = (name: 'startPosition' | 'endPosition', old: GroundPoint | undefined): GroundPoint =>
    settings[name] === undefined && old ? old : readGroundPoint(name, settings[name] as Point, world.up);
  const [start, end] = [readEnd('startPosition', ends.get(link)?.start), readEnd('endPosition', ends.get(link)?.end)];

  writeValues(world.components.NavLink, link, values);
  ends.set(link, { start, end });
}
