import type { World } from '../../components/world.ts';
import { checkChoice, checkNonNegative, invalidArgument } from '../../errors.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import { locate } from '../../navigation/query/locate.ts';
import { extentOf, norm } from '../../navigation/query/polygon.ts';
import { simplify } from '../../navigation/query/simplify.ts';
import { ALGORITHMS, type PathAlgorithm } from '../../navigation/search/navigator.ts';
import { canReach } from '../../navigation/search/terrain.ts';
import { traceRoute } from '../../navigation/search/waypoints.ts';
import type { Location, Surface } from '../../navigation/surface.ts';
import { queryNavigator } from '../../systems/navigation/terrains.ts';
import { FORMAT_OPTIONS, type NavPath, type PathFormat, readFormat, toPath } from './path.ts';
import { FIRST_LAYER, type QueryOptions, readScope } from './query-options.ts';

/** What {@link findPath} takes. */
export interface PathOptions extends QueryOptions, PathFormat {
  /** `shortest`, the default, is exact wherever costs are uniform. `corridor` is quicker, and nearly as short. */
  algorithm?: PathAlgorithm;
  /**
   * How far from the ground the start and the goal may lie and still count as on it. By default twice the radius, or a
   * twentieth of the map's diagonal up to 0.5, whichever is more; heights may then differ by four times as much.
   */
  snapDistance?: number;
}

const OWN_OPTIONS = [...FORMAT_OPTIONS, 'algorithm', 'snapDistance'];
const USUAL_SNAP = 0.5;
const SNAP_SHARE = 1 / 20;
/** Points closer than this share of the map are the same but for rounding. */
const SAME_PLACE = 1e-9;
/** A body's origin is often its middle or its eyes, so it lies farther above a floor than beside it. */
const HEIGHT_SNAPS = 4;

function snapTest(
  surface: Surface,
  { snapDistance, radius = 0 }: PathOptions,
): (on: Location, point: GroundPoint, is3D: boolean) => boolean {
  const aside = snapDistance ?? Math.max(2 * radius, Math.min(USUAL_SNAP, SNAP_SHARE * extentOf(surface)));
  const above = snapDistance ?? HEIGHT_SNAPS * aside;
  return (on, point, is3D) =>
    norm(on.x - point.x, on.y - point.y) <= aside && !(is3D && Math.abs(on.height - point.height) > above);
}

/** Finds a path at once, on the map as it is now. No route is not an error: see `status`. */
export function findPath(world: World, from: Point, to: Point, options: PathOptions = {}): NavPath {
  const origin = readGroundPoint('from', from, world.up);
  const target = readGroundPoint('to', to, world.up, origin.height);
  const { surface, layers, accepts } = readScope(world, 'findPath', options, OWN_OPTIONS, FIRST_LAYER);
  const format = readFormat(options);
  const algorithm = checkChoice('algorithm', options.algorithm ?? 'shortest', ALGORITHMS);
  if (options.snapDistance !== undefined && options.snapDistance !== Infinity)
    checkNonNegative('snapDistance', options.snapDistance);

  const start = surface && locate(surface, origin, accepts, !hasHeight(from));
  if (!surface || !start) return toPath(world, 'no-mesh', format);
  const snaps = snapTest(surface, options);
  if (!snaps(start, origin, hasHeight(from))) return toPath(world, 'off-mesh', format);

  const navigator = queryNavigator(world, surface, layers);
  const nearest = locate(surface, target, accepts, !hasHeight(to)) as Location;
  const goal = canReach(navigator.terrain, start.polygon, nearest.polygon)
    ? nearest
    : (navigator.nearestReachable(start.polygon, target, !hasHeight(to)) as Location);
  // Ground on the wrong side of a thin wall is near the target, but is not where the target is.
  const isComplete =
    snaps(goal, target, hasHeight(to)) && norm(goal.x - nearest.x, goal.y - nearest.y) <= SAME_PLACE * extentOf(surface);
  const route = navigator.findRoute(start, goal, algorithm);
  return toPath(world, isComplete ? 'complete' : 'partial', format, route && traceRoute(surface, route, format.postprocessing));
}

/** Drops the points of a line that lie within `epsilon` of the line through the others (Ramer, Douglas and Peucker). */
export function simplifyPath(world: World, points: readonly Point[], epsilon: number): Vector3[] {
  if (!Array.isArray(points)) throw invalidArgument('points', 'a list of points', points);
  const line = Array.from(points, (point, index) => readGroundPoint(`points[${index}]`, point, world.up));
  return simplify(line, checkNonNegative('epsilon', epsilon)).map((point) => toWorldPoint(point, world.up));
}
