import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { checkBoolean, invalidArgument } from '../../errors.ts';
import { closestPoint, closestToSegment, firstHit, type Nearest } from '../../kernel/navmesh/closest.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type AreaTable, drawPoint, sumAreas } from '../../kernel/navmesh/random-points.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { createRandom, type Random } from '../../math/random.ts';
import type { Vector3 } from '../../math/types.ts';
import { norm } from '../../navigation/mesh/ring.ts';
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

function toMapPoint({ up }: World, mesh: TiledMesh, { location, distance }: Nearest): MapPoint {
  const normal = toWorldPoint(mesh.normalAt(location.polygon, location.x, location.y), up);
  return { point: toWorldPoint(location, up), normal, owner: mesh.costsOf(location.polygon).owner, distance };
}

/** The nearest point of a map, or undefined if it has no ground. To a point of two numbers, the nearest as seen from above. */
export function getClosestPoint(world: World, point: Point, options: MapQueryOptions = {}): MapPoint | undefined {
  const asked = readGroundPoint('point', point, world.up);
  const { mesh, layers, accepts } = readScope(world, 'getClosestPoint', options);
  if (!mesh) return undefined;
  const location = hasHeight(point) ? undefined : mesh.locate(asked, layers, true);
  const nearest = location
    ? { location, distance: norm(location.x - asked.x, location.y - asked.y) }
    : closestPoint(mesh, asked, accepts);
  return nearest && toMapPoint(world, mesh, nearest);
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
  const { mesh, accepts } = readScope(world, 'getClosestPointToSegment', options, ['useCollision']);
  const useCollision = checkBoolean('useCollision', options.useCollision ?? false);
  if (!mesh) return undefined;
  const nearest = firstHit(mesh, start, end, accepts) ?? (useCollision ? undefined : closestToSegment(mesh, start, end, accepts));
  return nearest && toMapPoint(world, mesh, nearest);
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
  const { mesh, layers } = readScope(world, 'raycast', options, [], FIRST_LAYER);
  const start = mesh?.locate(origin, layers, !hasHeight(from));
  if (!mesh || !start) return undefined;
  const { end, fraction, wall } = mesh.castRay(start, x, y, layers);
  const normal = { x: 0, y: 0, height: 0 };
  if (wall !== NONE) {
    const [a, b] = [mesh.startOf(wall), mesh.endOf(wall)];
    normal.x = (a.y - b.y) / mesh.lengthOf(wall);
    normal.y = (b.x - a.x) / mesh.lengthOf(wall);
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
const AreaTables: Resource<WeakMap<QueryFilter, Map<string, AreaTable>>> = {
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
  const { mesh, layers, accepts } = readScope(world, 'getRandomPoint', asked, ['region', 'reachableFrom', 'random'], FIRST_LAYER);
  const start = mesh && from && mesh.locate(from, layers, !hasHeight(reachableFrom as Point));
  if (!mesh || (from && !start)) return undefined;

  const filter = mesh.filters.get(layers);
  const islands = start && filter.islandsFrom(start.polygon);
  const counts = (polygon: number): boolean =>
    (islands ? islands.includes(filter.islands.numberOf(polygon)) : accepts(polygon)) &&
    (region === undefined || mesh.costsOf(polygon).owner === region);
  const location = drawPoint(
    mesh,
    areaTable(world, filter, `${region} ${islands?.[0]}`, counts),
    random ?? use(world, WorldRandom),
  );
  return location && toWorldPoint(location, world.up);
}

/** A table lasts as long as its filter, which is until the mesh changes. */
function areaTable(world: World, filter: QueryFilter, key: string, counts: (polygon: number) => boolean): AreaTable {
  const byFilter = use(world, AreaTables);
  const tables = byFilter.get(filter) ?? new Map<string, AreaTable>();
  const table = tables.get(key) ?? sumAreas(filter.mesh, counts);
  if (tables.size > MOST_AREA_TABLES) tables.clear();
  byFilter.set(filter, tables.set(key, table));
  return table;
}
