import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { checkBoolean, invalidArgument } from '../../errors.ts';
import { hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { createRandom, type Random } from '../../math/random.ts';
import type { Vector3 } from '../../math/types.ts';
import { closestPoint, closestToSegment, firstHit } from '../../navigation/query/closest.ts';
import { normalAt } from '../../navigation/query/height.ts';
import { locate, type Nearest } from '../../navigation/query/locate.ts';
import { edgeLength, norm } from '../../navigation/query/polygon.ts';
import { drawPoint, sumAreas } from '../../navigation/query/random-points.ts';
import { castRay } from '../../navigation/query/raycast.ts';
import { reachableParts, regionOf } from '../../navigation/search/terrain.ts';
import { NONE, type Surface } from '../../navigation/surface.ts';
import { terrainOf } from '../../systems/navigation/terrains.ts';
import { FIRST_LAYER, type MapQueryOptions, readScope } from './query-options.ts';

/** A point of a map. */
export interface MapPoint {
  point: Vector3;
  /** Of the ground there: a unit vector that points upwards. */
  normal: Vector3;
  /** The entity of its region. */
  owner: number;
  /** From what was asked about. */
  distance: number;
}

function toMapPoint({ up }: World, surface: Surface, { location, distance }: Nearest): MapPoint {
  const normal = toWorldPoint(normalAt(surface, location.polygon, location.x, location.y), up);
  return { point: toWorldPoint(location, up), normal, owner: regionOf(surface, location.polygon).owner, distance };
}

/** The nearest point of a map, or undefined if it has no ground. To a point of two numbers, the nearest as seen from above. */
export function getClosestPoint(world: World, point: Point, options: MapQueryOptions = {}): MapPoint | undefined {
  const asked = readGroundPoint('point', point, world.up);
  const { surface, accepts } = readScope(world, 'getClosestPoint', options);
  if (!surface) return undefined;
  const location = hasHeight(point) ? undefined : locate(surface, asked, accepts, true);
  const nearest = location
    ? { location, distance: norm(location.x - asked.x, location.y - asked.y) }
    : closestPoint(surface, asked, accepts);
  return nearest && toMapPoint(world, surface, nearest);
}

/**
 * Where a segment, such as a ray from a camera, first passes through a map's ground. If it does not, the ground's nearest point
 * to it, or with `useCollision` undefined.
 */
export function getClosestPointToSegment(
  world: World,
  from: Point,
  to: Point,
  options: MapQueryOptions & { useCollision?: boolean } = {},
): MapPoint | undefined {
  const [start, end] = [readGroundPoint('from', from, world.up), readGroundPoint('to', to, world.up)];
  const { surface, accepts } = readScope(world, 'getClosestPointToSegment', options, ['useCollision']);
  const useCollision = checkBoolean('useCollision', options.useCollision ?? false);
  if (!surface) return undefined;
  const nearest =
    firstHit(surface, start, end, accepts) ?? (useCollision ? undefined : closestToSegment(surface, start, end, accepts));
  return nearest && toMapPoint(world, surface, nearest);
}

/** How far a walk in a straight line gets. */
export interface RaycastResult {
  /** Whether a wall stopped it. */
  hit: boolean;
  point: Vector3;
  /** The share of the way that it covered, from 0 to 1. */
  fraction: number;
  /** Of the wall, level and pointing into the ground; zero if there was none. */
  normal: Vector3;
}

/**
 * Walks over a map in a straight line, as seen from above, from the ground's nearest point to `from` until a wall stops it.
 * It follows ramps and takes no links. Undefined if the map has no ground.
 */
export function raycast(world: World, from: Point, to: Point, options: MapQueryOptions = {}): RaycastResult | undefined {
  const [origin, { x, y }] = [readGroundPoint('from', from, world.up), readGroundPoint('to', to, world.up)];
  const { surface, layers, accepts } = readScope(world, 'raycast', options, [], FIRST_LAYER);
  const start = surface && locate(surface, origin, accepts, !hasHeight(from));
  if (!surface || !start) return undefined;
  const { end, fraction, wall } = castRay(surface, start, x, y, layers);
  const normal = { x: 0, y: 0, height: 0 };
  if (wall !== NONE) {
    const { edgeNext, edgeX, edgeY } = surface;
    normal.x = (edgeY[wall] - edgeY[edgeNext[wall]]) / edgeLength(surface, wall);
    normal.y = (edgeX[edgeNext[wall]] - edgeX[wall]) / edgeLength(surface, wall);
  }
  return { hit: wall !== NONE, point: toWorldPoint(end, world.up), fraction, normal: toWorldPoint(normal, world.up) };
}

/** What {@link getRandomPoint} takes. */
export interface RandomPointOptions extends MapQueryOptions {
  /** Only this region, on whichever map and layers it is. */
  region?: number;
  /** Only ground to which a route leads from here. */
  reachableFrom?: Point;
  /** A generator from `createRandom`. Without one the world's own is drawn from, which is part of its state. */
  random?: Random;
}

const WorldRandom: Resource<Random, World> = { name: 'random', role: 'state', create: (world) => createRandom(world.seed) };

const MOST_AREA_TABLES = 16;
const AreaTables: Resource<WeakMap<Surface, Map<string, Float64Array>>> = {
  name: 'areaTables',
  role: 'cache',
  create: () => new WeakMap(),
};

/** A random point of a map, any spot as likely as any other; undefined if there is no such ground. */
export function getRandomPoint(world: World, options: RandomPointOptions = {}): Vector3 | undefined {
  const { region, reachableFrom, random } = options ?? {};
  if (region !== undefined) checkEntity(world, 'region', region, world.stores.NavRegion);
  if (random !== undefined && !(Number.isInteger(random?.high) && Number.isInteger(random.low))) {
    throw invalidArgument('random', 'a generator from createRandom', random);
  }
  const from = reachableFrom === undefined ? undefined : readGroundPoint('reachableFrom', reachableFrom, world.up);
  const asked = region === undefined ? options : { map: world.components.NavRegion.map[region], layers: -1, ...options };
  const { surface, layers, accepts } = readScope(
    world,
    'getRandomPoint',
    asked,
    ['region', 'reachableFrom', 'random'],
    FIRST_LAYER,
  );
  const start = surface && from && locate(surface, from, accepts, !hasHeight(reachableFrom as Point));
  if (!surface || (from && !start)) return undefined;

  const terrain = start && terrainOf(world, surface, layers);
  const parts = terrain && reachableParts(terrain, start.polygon);
  const counts = (polygon: number): boolean =>
    (parts ? parts.has(terrain.polygonPart[polygon]) : accepts(polygon)) &&
    (region === undefined || regionOf(surface, polygon).owner === region);
  const sums = areaTable(world, surface, `${layers} ${region} ${start && terrain?.polygonPart[start.polygon]}`, counts);
  const location = drawPoint(surface, sums, random ?? use(world, WorldRandom));
  return location && toWorldPoint(location, world.up);
}

function areaTable(world: World, surface: Surface, key: string, counts: (polygon: number) => boolean): Float64Array {
  const bySurface = use(world, AreaTables);
  const tables = bySurface.get(surface) ?? new Map<string, Float64Array>();
  const table = tables.get(key) ?? sumAreas(surface, counts);
  if (tables.size > MOST_AREA_TABLES) tables.clear();
  bySurface.set(surface, tables.set(key, table));
  return table;
}
