import { boundsOf } from '../../math/ring.ts';
import { BlockingProperty, isSet, type Properties } from '../blocking-property.ts';
import type { ReadContext } from '../input/context.ts';
import type { SourceFile } from '../input/source.ts';
import { chooseParts, describeSkippedLayers, LayerList, partInName } from '../layers.ts';
import type { LevelPart } from '../level.ts';
import type { Plan, PlanShape } from './plan.ts';

/** What a shape is to someone on foot. A `'fence'` blocks along its outline only, and `'scenery'` does nothing. */
export type Role = 'floor' | 'obstacle' | 'fence' | 'scenery';

const OBSTACLE_KEYS = ['building', 'obstacle', 'blocked', 'wall'];
/** The properties that people use to say what a shape is, and what they write there. */
const KIND_KEYS = ['type', 'kind', 'class', 'role', 'category', 'fclass', 'layer', 'indoor', 'interior'];
const LAYER_KEYS = ['layer', ...KIND_KEYS];
const OBSTACLE_KIND = /^(?:obstacle|building|wall|column|pillar|blocked)s?$/i;
const FLOOR_KIND = /^(?:floor|walkable(?:[ _-]?area)?)$/i;
/** OpenStreetMap's barriers that a walker steps over or passes through. */
const OPEN_BARRIERS = ['kerb', 'bollard', 'gate', 'lift_gate', 'swing_gate', 'entrance', 'cycle_barrier'];
/** The keys by which OpenStreetMap and its exporters mark features. */
// biome-ignore format: a list
const MAP_KEYS = [
  '@id', 'osm_id', 'aeroway', 'amenity', 'area:highway', 'barrier', 'boundary', 'building', 'building:part', 'highway',
  'historic', 'indoor', 'landuse', 'leisure', 'man_made', 'natural', 'place', 'power', 'public_transport', 'railway', 'route',
  'shop', 'tourism', 'waterway',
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

/**
 * Gives each feature of GeoJSON or CSV its name, its layer and, if those or the user's options say one, its part. A table
 * is read more as a drawing is: a row on no layer takes the part in its own name, and beside a walkable layer others are skipped.
 */
export function labelFeatures(file: SourceFile, context: ReadContext, plan: Plan, isTable: boolean): void {
  // OpenStreetMap's `layer` is a number, which says what passes over what.
  const isLabel = (value: unknown): value is string => typeof value === 'string' && Number.isNaN(Number(value));
  const features = plan.shapes.map((shape) => {
    const tags = withLowerCaseKeys(shape.properties);
    const names = [tags.name, tags.id].filter((name) => typeof name === 'string' || typeof name === 'number').map(String);
    return { shape, tags, names, layers: LAYER_KEYS.map((key) => tags[key]).filter(isLabel) };
  });
  const known = new Set([...features.flatMap(({ layers }) => layers), ...features.flatMap(({ names }) => names)]);
  const chosen = chooseParts(file.name, context, known);
  for (const { shape, tags, names, layers } of features) {
    if (typeof tags.name === 'string') shape.name = tags.name;
    if (layers.length > 0) shape.layer = layers[0];
    const worded = (layers.length === 0 && isTable ? names : layers).map(partInName).find(Boolean);
    // What blocks by a property does so on any layer, and with a blocking property nothing else does.
    const isOverruled = context.options.blockingProperty ? worded === 'obstacle' || worded === 'walkable' : blockingRole(tags);
    shape.part = [...names, ...layers].map((name) => chosen.get(name)).find(Boolean) ?? (isOverruled ? undefined : worded);
  }
  if (isTable && !context.options.blockingProperty && plan.shapes.some(({ part, layer }) => part === 'walkable' && layer)) {
    const isUnknown = ({ shape, tags }: (typeof features)[number]): boolean =>
      shape.layer !== undefined && shape.kind !== 'point' && !shape.part && !blockingRole(tags) && !openRole(shape.kind, tags);
    const unknown = features.filter(isUnknown).map(({ shape }) => Object.assign(shape, { part: 'ignored' }).layer ?? '');
    if (unknown.length > 0) context.warn(file.name, undefined, describeSkippedLayers(unknown));
  }
  if (!plan.shapes.some(({ layer }) => layer !== undefined)) return;
  plan.layers = new LayerList();
  for (const { layer = '', kind } of plan.shapes) plan.layers.hold(layer, kind);
}

/** Whether a shape says where people start or leave. */
export function isMark({ part }: PlanShape): boolean {
  return part === 'exit' || part === 'distribution';
}

function roleOfPart(kind: PlanShape['kind'], part: LevelPart): Role {
  if (part === 'obstacle') return 'obstacle';
  if (part === 'walkable') return kind === 'polygon' ? 'floor' : 'fence';
  return 'scenery';
}

/** What was made of a shape that has this role. */
export function partOf(shape: PlanShape, role: Role): LevelPart {
  if (shape.part && isMark(shape)) return shape.part;
  return role === 'floor' ? 'walkable' : role === 'scenery' ? 'ignored' : 'obstacle';
}

/** The role of each shape: by its part, or else by its properties, or else polygons are floor and lines are walls. */
export function assignRoles(file: SourceFile, context: ReadContext, { shapes, marksAreFloor }: Plan): Role[] {
  const { as, blockingProperty } = context.options;
  const property = blockingProperty === undefined ? undefined : new BlockingProperty(blockingProperty);
  const tags = shapes.map(({ properties }) => withLowerCaseKeys(properties));
  const stated = shapes.map((shape, index): Role | undefined => {
    const blocks = property ? (property.matches(shape.properties) ? 'obstacle' : undefined) : blockingRole(tags[index]);
    if (shape.kind === 'point') return 'scenery';
    if (shape.part) return roleOfPart(shape.kind, shape.part);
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
  const roles = shapes.map((shape, index) => stated[index] ?? (shape.kind === 'line' ? 'fence' : plainRole));
  if (!marksAreFloor || !roles.includes('floor')) return roles;
  return roles.map((role, index) => (shapes[index].kind === 'polygon' && isMark(shapes[index]) ? 'floor' : role));
}
