import { writeGround } from '../../components/ground.ts';
import { LinkEnds, NavLink } from '../../components/maps/nav-link.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, createEntity } from '../../ecs/entity.ts';
import { type OptionsOf, optionNames, parseOptions, writeValues } from '../../ecs/field.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkOptions } from '../../errors.ts';
import { type GroundPoint, type Point, readGroundPoint } from '../../math/point.ts';
import { resolveMap } from './resolve-map.ts';

/** A link's settings: the columns of `NavLink` under the same names, its ends and its map. */
export interface LinkSettings extends OptionsOf<typeof NavLink.fields> {
  /** Relative to the link's position. */
  startPosition?: Point;
  endPosition?: Point;
  /** The default map if not given. */
  map?: number;
}

/** What {@link addLink} takes. */
export interface LinkOptions extends LinkSettings {
  startPosition: Point;
  endPosition: Point;
  /** The origin if not given. */
  position?: Point;
}

const SETTINGS = [...optionNames(NavLink.fields), 'startPosition', 'endPosition', 'map'];

/** Adds a link and gives its entity. Routes take it while each end has ground within the map's `linkConnectionRadius`. */
export function addLink(world: World, options: LinkOptions): number {
  checkOptions('addLink', options, [...SETTINGS, 'position']);
  const values = { ...parseOptions(NavLink.fields, options), map: resolveMap(world, options.map) };
  const { position: at = [0, 0] } = options;
  const position = readGroundPoint('position', at, world.up);
  const start = readGroundPoint('startPosition', options.startPosition, world.up);
  const end = readGroundPoint('endPosition', options.endPosition, world.up);

  const link = createEntity(world, world.components.Transform, world.components.NavLink);
  writeValues(world.components.NavLink, link, values);
  writeGround(world.ground.position, link, position);
  recordsOf(world, LinkEnds).set(link, { start, end });
  return link;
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
