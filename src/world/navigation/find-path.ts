import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { use } from '../../ecs/resource.ts';
import { checkChoice, checkInteger, checkNonNegative, invalidArgument } from '../../errors.ts';
import { type LayerCosts as CostList, NO_LAYER_COSTS, QueryFilter } from '../../kernel/navmesh/filters.ts';
import type { Location } from '../../kernel/navmesh/records.ts';
import { clipPath, traceRoute } from '../../kernel/navmesh/route.ts';
import { ALGORITHMS, type PathAlgorithm } from '../../kernel/navmesh/searcher.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { type GroundPoint, hasHeight, type Point, type Ring, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector3 } from '../../math/types.ts';
import { distanceInSpace, heightRangeOf } from '../../navigation/mesh/face.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { simplify } from '../../navigation/mesh/simplify.ts';
import { type Carver, createCarver } from '../../navigation/tiling/content.ts';
import { type MapMeshes, meshesOf, sizeClassOf } from '../../systems/maps/meshes.ts';
import { QuerySearcher } from '../../systems/navigation/destinations.ts';
import { type CheckedFormat, FORMAT_OPTIONS, type NavPath, type PathFormat, readFormat, toPath } from './path.ts';
import { checkScope, FIRST_LAYER, type LayerCosts, type MapQueryOptions, readLayerCosts } from './query-options.ts';

/** What {@link findPath} takes. */
export interface FindPathOptions extends MapQueryOptions, PathFormat {
  /** `shortest`, the default, is exact wherever costs are uniform. `corridor` is quicker, and nearly as short. */
  algorithm?: PathAlgorithm;
  /**
   * How far from the ground the start and the goal may lie and still count as on it. By default 0.5, or a twentieth of a small
   * map's diagonal; but at least twice the radius, and a 200th of the diagonal for the start and a 1,000th for the goal.
   * Heights may then differ by four times as much.
   */
  snapDistance?: number;
  /**
   * Gives the answer as if these rings were carved, and changes nothing. One with heights cuts only the floor that it lies on.
   */
  blocked?: readonly Ring[];
  layerCosts?: LayerCosts;
  /** Only these regions may be used, if any are listed. */
  includedRegions?: ArrayLike<number>;
  /** These regions may not be used, even if they are included. */
  excludedRegions?: ArrayLike<number>;
  /**
   * The search looks at no more polygons than this, and at none farther than this from the start. 0, the default, is no limit.
   */
  pathSearchMaxPolygons?: number;
  pathSearchMaxDistance?: number;
  /** The path is cut off at this length, or where it first leaves this radius round its start. 0, the default, is no limit. */
  pathReturnMaxLength?: number;
  pathReturnMaxRadius?: number;
}

const LIMITS = ['pathSearchMaxPolygons', 'pathSearchMaxDistance', 'pathReturnMaxLength', 'pathReturnMaxRadius'] as const;
const OWN_OPTIONS = [
  ...FORMAT_OPTIONS,
  ...LIMITS,
  'algorithm',
  'snapDistance',
  'blocked',
  'layerCosts',
  'includedRegions',
  'excludedRegions',
];
const USUAL_SNAP = 0.5;
/** Shares of the map's diagonal that bound it, so that it suits maps in pixels as well as in metres. */
const MOST_SNAP = 1 / 20;
/** A start that is refused gets no path, while a goal that is refused still gets the same points; so the start has more room. */
const LEAST_START_SNAP = 1 / 200;
const LEAST_GOAL_SNAP = 1 / 1000;
/** Points closer than this share of the map are the same but for rounding. */
const SAME_PLACE = 1e-9;
/** A body's origin is often its middle or its eyes, so it lies farther above a floor than beside it. */
const HEIGHT_SNAPS = 4;

/** One end of a query. */
interface End {
  readonly point: GroundPoint;
  readonly anyHeight: boolean;
  readonly leastSnap: number;
}

/** A query's options, checked. */
interface Query {
  readonly from: End;
  readonly to: End;
  readonly meshes: MapMeshes;
  readonly radius: number;
  readonly layers: number;
  readonly layerCosts: CostList;
  readonly isExcluded: ((region: number) => boolean) | undefined;
  readonly snapDistance: number | undefined;
  readonly algorithm: PathAlgorithm;
  readonly format: CheckedFormat;
  /** In the order of LIMITS, and infinite where there is none. */
  readonly limits: readonly number[];
}

function readRegions(world: World, name: string, regions: ArrayLike<number> = []): Set<number> {
  if (!Array.isArray(regions) && !ArrayBuffer.isView(regions)) throw invalidArgument(name, 'a list of regions', regions);
  const list = Array.from(regions as ArrayLike<number>);
  for (const [index, region] of list.entries()) checkEntity(world, `${name}[${index}]`, region, world.stores.NavRegion);
  return new Set(list);
}

function readExclusion(world: World, { includedRegions, excludedRegions }: FindPathOptions): Query['isExcluded'] {
  if (includedRegions === undefined && excludedRegions === undefined) return undefined;
  const [included, excluded] = [
    readRegions(world, 'includedRegions', includedRegions),
    readRegions(world, 'excludedRegions', excludedRegions),
  ];
  return (region) => excluded.has(region) || (included.size > 0 && !included.has(region));
}

function readLimit(name: (typeof LIMITS)[number], value = 0): number {
  if (value === Infinity) return value;
  return (
    (name === 'pathSearchMaxPolygons' ? checkInteger(name, value, 0, Number.MAX_SAFE_INTEGER) : checkNonNegative(name, value)) ||
    Infinity
  );
}

function readBlocked(world: World, rings: readonly Ring[], stepHeight: number): Carver[] {
  if (!Array.isArray(rings)) throw invalidArgument('blocked', 'a list of lists of points', rings);
  return Array.from(rings, (ring: Ring, index) => {
    if (!Array.isArray(ring) || ring.length < 2 || typeof ring[0] === 'number')
      throw invalidArgument(`blocked[${index}]`, 'a list of at least 2 points', ring);
    const corners = Array.from(ring, (point: Point, place) => readGroundPoint(`blocked[${index}][${place}]`, point, world.up));
    const [bottom, top] = heightRangeOf(corners);
    const span = ring.some(hasHeight) ? [bottom, top + Math.max(stepHeight, Number.EPSILON * (1 + Math.abs(top)))] : [];
    return createCarver({ line: [...corners, corners[0]], filled: corners.length > 2, margin: 0 }, ...span);
  });
}

function isNear(
  { extent }: TiledMesh,
  on: Location,
  { point, anyHeight, leastSnap }: End,
  { snapDistance, radius }: Query,
): boolean {
  const aside = snapDistance ?? Math.max(2 * radius, leastSnap * extent, Math.min(USUAL_SNAP, MOST_SNAP * extent));
  const above = snapDistance ?? HEIGHT_SNAPS * aside;
  return distanceBetween(on, point) <= aside && (anyHeight || Math.abs(on.height - point.height) <= above);
}

/** Whether the end lies on floor that is behind a wall, as in a closet that is too small for the body to have ground in it. */
function isWalledOff(on: Location, { point, anyHeight }: End, { meshes, radius, layers, snapDistance }: Query): boolean {
  if (radius === 0 || snapDistance !== undefined || (on.x === point.x && on.y === point.y)) return false;
  const drawn = meshes.mesh(0);
  const [here, there] = [drawn.locate(on, layers), drawn.locate(point, layers, anyHeight)];
  const { islands } = drawn.filters.get(layers);
  return !!here && !!there && islands.numberOf(here.polygon) !== islands.numberOf(there.polygon);
}

/** A start on the very point at which two parts touch belongs to both, so it takes the one that leads to the goal. */
function facing(filter: QueryFilter, start: Location, goal: number): Location {
  if (filter.canReach(start.polygon, goal)) return start;
  const { mesh } = filter;
  const leadsThere = (place: Location): boolean =>
    distanceInSpace(place, start) <= SAME_PLACE * mesh.extent &&
    filter.accepts(place.polygon) &&
    filter.canReach(place.polygon, goal);
  const places = mesh.polygonsIn(boundsOf([start])).map((polygon) => mesh.clamp(polygon, start.x, start.y));
  return places.find(leadsThere) ?? start;
}

function search(world: World, filter: QueryFilter, query: Query): NavPath {
  const { mesh } = filter;
  const { from, to, format, layers } = query;
  const ground = mesh.locate(from.point, layers, from.anyHeight);
  if (!ground) return toPath(world, 'no-mesh', format);
  const snaps = (on: Location, end: End): boolean => isNear(mesh, on, end, query) && !isWalledOff(on, end, query);
  if (!snaps(ground, from)) return toPath(world, 'off-mesh', format);

  const searcher = use(world, QuerySearcher);
  const [maxPolygons, maxDistance, maxLength, maxRadius] = query.limits;
  const nearest = mesh.locate(to.point, layers, to.anyHeight) as Location;
  const start = facing(filter, ground, nearest.polygon);
  let goal = filter.canReach(start.polygon, nearest.polygon)
    ? nearest
    : (filter.nearestReachable(start.polygon, to.point, to.anyHeight) as Location);
  if (Math.min(maxPolygons, maxDistance) < Infinity) goal = searcher.searchWithin(filter, start, goal, maxPolygons, maxDistance);
  const points = traceRoute(filter, searcher.findRoute(filter, start, goal, query.algorithm) ?? [], format.postprocessing);
  const kept = Math.min(maxLength, maxRadius) < Infinity ? clipPath(points, maxLength, maxRadius) : points;
  // Ground on the wrong side of a thin wall is near the target, but is not where the target is.
  const isComplete = kept === points && distanceBetween(goal, nearest) <= SAME_PLACE * mesh.extent && snaps(goal, to);
  return toPath(world, isComplete ? 'complete' : 'partial', format, kept);
}

/** Finds a path at once, on the map as it is now. No route is not an error: see `status`. */
export function findPath(world: World, from: Point, to: Point, options: FindPathOptions = {}): NavPath {
  const origin = readGroundPoint('from', from, world.up);
  const target = readGroundPoint('to', to, world.up, origin.height);
  const { map, radius, layers } = checkScope(world, 'findPath', options, OWN_OPTIONS, FIRST_LAYER);
  const { snapDistance, layerCosts, blocked = [] } = options;
  const query: Query = {
    from: { point: origin, anyHeight: !hasHeight(from), leastSnap: LEAST_START_SNAP },
    to: { point: target, anyHeight: !hasHeight(to), leastSnap: LEAST_GOAL_SNAP },
    format: readFormat(options),
    algorithm: checkChoice('algorithm', options.algorithm ?? 'shortest', ALGORITHMS),
    snapDistance:
      snapDistance === undefined || snapDistance === Infinity ? snapDistance : checkNonNegative('snapDistance', snapDistance),
    layerCosts: layerCosts === undefined ? NO_LAYER_COSTS : readLayerCosts(layerCosts),
    isExcluded: readExclusion(world, options),
    limits: LIMITS.map((name) => readLimit(name, options[name])),
    meshes: meshesOf(world, map),
    radius,
    layers,
  };
  return query.meshes.whileCarved(readBlocked(world, blocked, world.components.NavMap.stepHeight[map]), () => {
    const mesh = query.meshes.mesh(sizeClassOf(world, map, radius));
    const filter = query.isExcluded
      ? new QueryFilter(mesh, layers, query.layerCosts, query.isExcluded)
      : mesh.filters.get(layers, query.layerCosts);
    return mesh.whileFlagged('isExcluded', filter.excluded, () => search(world, filter, query));
  });
}

/** Drops the points of a line that lie within `epsilon` of the line through the others (Ramer, Douglas and Peucker). */
export function simplifyPath(world: World, points: readonly Point[], epsilon: number): Vector3[] {
  if (!Array.isArray(points)) throw invalidArgument('points', 'a list of points', points);
  const line = Array.from(points, (point, index) => readGroundPoint(`points[${index}]`, point, world.up));
  return simplify(line, checkNonNegative('epsilon', epsilon)).map((point) => toWorldPoint(point, world.up));
}
