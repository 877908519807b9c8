import { boundsOf } from '../../math/ring.ts';
import { BlockingProperty, isSet, type Properties } from '../blocking-property.ts';
import type { ReadContext } from '../input/context.ts';
import type { SourceFile } from '../input/source.ts';
import type { PlanShape } from './plan.ts';

/** What a shape is to someone on foot. A `'fence'` blocks along its outline only, and `'scenery'` does nothing. */
export type Role = 'floor' | 'obstacle' | 'fence' | 'scenery';

const OBSTACLE_KEYS = ['building', 'obstacle', 'blocked', 'wall'];
/** The properties that people use to say what a shape is, and what they write there. */
const KIND_KEYS = ['type', 'kind', 'class', 'role', 'category', 'fclass', 'layer', 'indoor', 'interior'];
const OBSTACLE_KIND = /^(?:obstacle|building|wall|column|pillar|blocked)s?$/i;
const FLOOR_KIND = /^(?:floor|walkable(?:[ _-]?area)?)$/i;
/** OpenStreetMap's barriers that a walker steps over or passes through. */
const OPEN_BARRIERS = ['kerb', 'bollard', 'gate', 'lift_gate', 'swing_gate', 'entrance', 'cycle_barrier'];
/** The keys by which OpenStreetMap and its exporters mark features. */
// biome-ignore format: a list
const MAP_KEYS = [
  '@id', 'osm_id', 'aeroway', 'amenity', 'area:highway', 'barrier', 'boundary', 'building', 'building:part', 'highway', 'historic',
  'indoor', 'landuse', 'leisure', 'man_made', 'natural', 'place', 'power', 'public_transport', 'railway', 'route', 'shop', 'tourism',
  'waterway',
];
/** With more separate polygons than this on a map of the Earth, they may well be footprints. */
export const MANY_FLOORS = 10;

/** Shapefiles and drawings have their keys in capitals as often as not. */
function withLowerCaseKeys(properties: Properties): Properties {
  const given = Object.entries(properties).filter(([, value]) => value !== null && value !== '');
  return Object.fromEntries(given.map(([key, value]) => [key.toLowerCase(), value]));
}

export function isBuilding(properties: Properties): boolean {
  return isSet(withLowerCaseKeys(properties), 'building');
}

function hasKind(properties: Properties, kind: RegExp): boolean {
  return KIND_KEYS.some((key) => typeof properties[key] === 'string' && kind.test(properties[key]));
}

function blockingRole(properties: Properties): Role | undefined {
  if (isSet(properties, 'building')) return 'obstacle';
  if (isSet(properties, 'barrier') && !OPEN_BARRIERS.includes(properties.barrier as string))
    return isSet(properties, 'area') ? 'obstacle' : 'fence';
  if (OBSTACLE_KEYS.some((key) => isSet(properties, key)) || hasKind(properties, OBSTACLE_KIND)) return 'obstacle';
  const isBarred = Object.hasOwn(properties, 'walkable') && !isSet(properties, 'walkable');
  return isBarred || properties.natural === 'water' ? 'obstacle' : undefined;
}

/** What the properties of a shape that does not block say of it, if anything. */
function openRole(kind: PlanShape['kind'], properties: Properties): Role | undefined {
  if (isSet(properties, 'walkable') || hasKind(properties, FLOOR_KIND)) return kind === 'polygon' ? 'floor' : 'scenery';
  return MAP_KEYS.some((key) => isSet(properties, key)) ? 'scenery' : undefined;
}

/** Whether the polygons could be the site of the other shapes: most of those reach into the box round them. */
function isSiteOf(polygons: readonly PlanShape[], others: readonly PlanShape[]): boolean {
  const { minX, minY, maxX, maxY } = boundsOf(polygons.flatMap((shape) => shape.paths[0]));
  const within = others.filter(({ paths }) => paths[0].some(({ x, y }) => x >= minX && x <= maxX && y >= minY && y <= maxY));
  return 2 * within.length >= others.length;
}

/** The role of each shape: by the user's options, or else by its properties, or else polygons are floor and lines are walls. */
export function assignRoles(file: SourceFile, context: ReadContext, shapes: readonly PlanShape[]): Role[] {
  const { as, blockingProperty } = context.options;
  const property = blockingProperty === undefined ? undefined : new BlockingProperty(blockingProperty);
  const tags = shapes.map(({ properties }) => withLowerCaseKeys(properties));
  const stated = shapes.map((shape, index): Role | undefined => {
    const blocks = property ? (property.matches(shape.properties) ? 'obstacle' : undefined) : blockingRole(tags[index]);
    if (shape.kind === 'point') return 'scenery';
    if (blocks) return blocks;
    const open = openRole(shape.kind, tags[index]);
    if (shape.kind === 'line') return property ? 'scenery' : open;
    if (as === 'obstacles') return property ? 'scenery' : open === 'floor' ? 'floor' : 'obstacle';
    return as ? 'floor' : open;
  });
  property?.checkFound(file.name);

  // A street map has the odd polygon without tags, which must not become the only place to walk.
  const plain = shapes.filter((shape, index) => shape.kind === 'polygon' && !stated[index]);
  const mapped = shapes.filter((shape, index) => shape.kind !== 'point' && MAP_KEYS.some((key) => isSet(tags[index], key)));
  const plainRole = isSiteOf(plain, mapped) ? 'floor' : 'scenery';
  return shapes.map((shape, index) => stated[index] ?? (shape.kind === 'line' ? 'fence' : plainRole));
}
