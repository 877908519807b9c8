import type { World } from '../../components/world.ts';
import { checkChoice, checkNonNegative, invalidArgument } from '../../errors.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import { distanceBetween, locate } from '../../navigation/query/locate.ts';
import { clampToPolygon, extentOf, norm } from '../../navigation/query/polygon.ts';
import { simplify } from '../../navigation/query/simplify.ts';
import { ALGORITHMS, type PathAlgorithm } from '../../navigation/search/navigator.ts';
import { canReach, type Terrain } from '../../navigation/search/terrain.ts';
import { traceRoute } from '../../navigation/search/waypoints.ts';
import { type Location, NONE, type Surface } from '../../navigation/surface.ts';
import { surfaceOf } from '../../systems/maps/surfaces.ts';
import { queryNavigator } from '../../systems/navigation/terrains.ts';
import { resolveMap } from '../maps/resolve-map.ts';
import { FORMAT_OPTIONS, type NavPath, type PathFormat, readFormat, toPath } from './path.ts';
import { FIRST_LAYER, type MapQueryOptions, readScope } from './query-options.ts';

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
}

const OWN_OPTIONS = [...FORMAT_OPTIONS, 'algorithm', 'snapDistance'];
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

function isNear(surface: Surface, on: Location, { point, anyHeight, leastSnap }: End, options: FindPathOptions): boolean {
  const { snapDistance, radius = 0 } = options;
  const extent = extentOf(surface);
  const aside = snapDistance ?? Math.max(2 * radius, leastSnap * extent, Math.min(USUAL_SNAP, MOST_SNAP * extent));
  const above = snapDistance ?? HEIGHT_SNAPS * aside;
  return norm(on.x - point.x, on.y - point.y) <= aside && (anyHeight || Math.abs(on.height - point.height) <= above);
}

/** Whether the end lies on floor that is behind a wall, as in a closet that is too small for the body to have ground in it. */
function isWalledOff(world: World, on: Location, { point, anyHeight }: End, options: FindPathOptions, layers: number): boolean {
  if (!options.radius || options.snapDistance !== undefined || (on.x === point.x && on.y === point.y)) return false;
  const drawn = surfaceOf(world, resolveMap(world, options.map), 0) as Surface;
  const { terrain } = queryNavigator(world, drawn, layers);
  const accepts = (polygon: number): boolean => terrain.polygonPart[polygon] !== NONE;
  const [here, there] = [locate(drawn, on, accepts), locate(drawn, point, accepts, anyHeight)];
  return !!here && !!there && terrain.polygonPart[here.polygon] !== terrain.polygonPart[there.polygon];
}

/** A start on the very point at which two parts touch belongs to both, so it takes the one that leads to the goal. */
function facing(terrain: Terrain, start: Location, goal: number): Location {
  if (canReach(terrain, start.polygon, goal)) return start;
  const { surface, polygonPart } = terrain;
  const { x, y } = start;
  const leadsThere = (place: Location): boolean =>
    distanceBetween(place, start) <= SAME_PLACE * extentOf(surface) &&
    polygonPart[place.polygon] !== NONE &&
    canReach(terrain, place.polygon, goal);
  const places = surface.index.search(x, y, x, y).map((polygon) => clampToPolygon(surface, polygon, x, y));
  return places.find(leadsThere) ?? start;
}

/** Finds a path at once, on the map as it is now. No route is not an error: see `status`. */
export function findPath(world: World, from: Point, to: Point, options: FindPathOptions = {}): NavPath {
  const origin = readGroundPoint('from', from, world.up);
  const target = readGroundPoint('to', to, world.up, origin.height);
  const { surface, layers, accepts } = readScope(world, 'findPath', options, OWN_OPTIONS, FIRST_LAYER);
  const format = readFormat(options);
  const algorithm = checkChoice('algorithm', options.algorithm ?? 'shortest', ALGORITHMS);
  if (options.snapDistance !== undefined && options.snapDistance !== Infinity)
    checkNonNegative('snapDistance', options.snapDistance);

  const ground = surface && locate(surface, origin, accepts, !hasHeight(from));
  if (!surface || !ground) return toPath(world, 'no-mesh', format);
  const snaps = (on: Location, end: End): boolean =>
    isNear(surface, on, end, options) && !isWalledOff(world, on, end, options, layers);
  if (!snaps(ground, { point: origin, anyHeight: !hasHeight(from), leastSnap: LEAST_START_SNAP }))
    return toPath(world, 'off-mesh', format);

  const navigator = queryNavigator(world, surface, layers);
  const nearest = locate(surface, target, accepts, !hasHeight(to)) as Location;
  const start = facing(navigator.terrain, ground, nearest.polygon);
  const goal = canReach(navigator.terrain, start.polygon, nearest.polygon)
    ? nearest
    : (navigator.nearestReachable(start.polygon, target, !hasHeight(to)) as Location);
  // Ground on the wrong side of a thin wall is near the target, but is not where the target is.
  const isComplete =
    snaps(goal, { point: target, anyHeight: !hasHeight(to), leastSnap: LEAST_GOAL_SNAP }) &&
    norm(goal.x - nearest.x, goal.y - nearest.y) <= SAME_PLACE * extentOf(surface);
  const route = navigator.findRoute(start, goal, algorithm);
  return toPath(world, isComplete ? 'complete' : 'partial', format, route && traceRoute(surface, route, format.postprocessing));
}

/** Drops the points of a line that lie within `epsilon` of the line through the others (Ramer, Douglas and Peucker). */
export function simplifyPath(world: World, points: readonly Point[], epsilon: number): Vector3[] {
  if (!Array.isArray(points)) throw invalidArgument('points', 'a list of points', points);
  const line = Array.from(points, (point, index) => readGroundPoint(`points[${index}]`, point, world.up));
  return simplify(line, checkNonNegative('epsilon', epsilon)).map((point) => toWorldPoint(point, world.up));
}
