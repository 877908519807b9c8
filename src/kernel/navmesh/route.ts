// Routes as the kernel's searches give them, and the points of the paths that they stand for.
import type { GroundPoint } from '../../math/point.ts';
import { distanceInSpace, pointBetween } from '../../navigation/mesh/face.ts';
import { distanceBetween, nearestFraction } from '../../navigation/mesh/ring.ts';
import type { Kernel } from '../kernel.ts';
import type { QueryFilter } from './filters.ts';
import type { Costs, Location } from './records.ts';
import type { TiledMesh } from './tiled-mesh.ts';

/** A stretch of a route that is walked as a taut string through a row of polygons. */
export interface Leg {
  readonly start: Location;
  /** The edges to cross, each as the polygon being left has it. */
  readonly portals: Int32Array;
  readonly end: Location;
  /** The link that is taken from its end to the start of the next leg, or 0. */
  readonly link: number;
}

/**
 * One leg, or several where the route takes a link or crosses a cost boundary. A leg that follows a cost boundary starts where
 * the one before ended, and has the boundary as its first portal.
 */
export type Route = Leg[];

export const LEG_BYTES = 56;

/** Reads a leg that is followed by its portals. */
export function readLeg(mesh: TiledMesh, address: number): Leg {
  const { int32, float64 } = mesh.kernel.arena;
  const [double, word, first] = [address >> 3, (address >> 2) + 8, (address + LEG_BYTES) >> 2];
  return {
    start: mesh.locationIn(int32[word], float64[double], float64[double + 1]),
    portals: int32.subarray(first, first + int32[word + 3]),
    end: mesh.locationIn(int32[word + 1], float64[double + 2], float64[double + 3]),
    link: int32[word + 2] && mesh.links.readEnd(int32[word + 2]).owner,
  };
}

/** Shows the kernel a leg for one call, with room for a word for each portal after it. Gives its address. */
export function writeLeg({ list, arena }: Kernel, { start, portals, end }: Leg): number {
  const address = list.fit(LEG_BYTES + 8 * portals.length);
  const { int32, float64 } = arena;
  const [double, word] = [address >> 3, (address >> 2) + 8];
  float64[double] = start.x;
  float64[double + 1] = start.y;
  float64[double + 2] = end.x;
  float64[double + 3] = end.y;
  int32[word] = start.polygon;
  int32[word + 1] = end.polygon;
  int32[word + 3] = portals.length;
  int32[word + 4] = address + LEG_BYTES;
  int32.set(portals, (address + LEG_BYTES) >> 2);
  return address;
}

/** One row of portals after another. Where the second leads straight back, the two cancel. */
export function joinPortals(mesh: TiledMesh, first: Int32Array, second: Int32Array): Int32Array {
  let common = 0;
  while (common < Math.min(first.length, second.length) && mesh.twinOf(second[common]) === first[first.length - 1 - common])
    common++;
  const joined = new Int32Array(first.length + second.length - 2 * common);
  joined.set(first.subarray(0, first.length - common));
  joined.set(second.subarray(common), first.length - common);
  return joined;
}

/** How a route's polygons become points: a taut string, the middle of each portal, or where the string crosses each portal. */
export const POSTPROCESSINGS = ['corridorFunnel', 'edgeCentered', 'edgeCrossings'] as const;
export type PathPostprocessing = (typeof POSTPROCESSINGS)[number];

/** A point of a path. */
export interface Waypoint extends GroundPoint {
  /** The entity of the region that it lies in, or of the link that it is an end of. */
  readonly owner: number;
  readonly isLink: boolean;
  /** Of the path up to it. */
  readonly cost: number;
}

/** A bend in height is kept if the path would otherwise be off by more than this share of the distance. */
const LEAST_KINK = 1e-6;
/** A stretch runs along an edge if it is no farther from it than this share of the edge's length. */
const ALONG_EDGE = 1e-5;

/** What a route pays to step from one area into another. */
function enterCost(from: Costs, into: Costs): number {
  return from.owner === into.owner ? 0 : into.enterCost;
}

function crossingOf(mesh: TiledMesh, edge: number, from: GroundPoint, to: GroundPoint): Location {
  const [a, b] = [mesh.startOf(edge), mesh.endOf(edge)];
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const right = dx * (a.y - from.y) - dy * (a.x - from.x);
  const left = dx * (b.y - from.y) - dy * (b.x - from.x);
  const share = left > right ? right / (right - left) : nearestFraction(a.x, a.y, b.x, b.y, from.x, from.y);
  return mesh.locationOnEdge(edge, Math.max(0, Math.min(1, share)));
}

/** Those points of a line that is straight from above at which its slope changes, as at the foot of a ramp. */
function kinksAmong(from: Stop, crossings: readonly Stop[], to: Stop): Stop[] {
  let last = from;
  return crossings.filter((point, index) => {
    const next = crossings[index + 1] ?? to;
    const run = distanceBetween(last, next);
    const expected = last.height + ((next.height - last.height) * distanceBetween(last, point)) / run;
    if (distanceInSpace(point, next) <= LEAST_KINK * run || !(Math.abs(point.height - expected) > LEAST_KINK * run)) return false;
    last = point;
    return true;
  });
}

/** A point of a leg, and how many of the leg's portals lie before it. */
interface Stop extends Location {
  readonly passed: number;
}

const stopAt = ({ x, y, height, polygon }: Location, passed: number): Stop => ({ x, y, height, polygon, passed });

/** The corners of a leg's taut string, with its ends. Where a wall is only cut between tiles there is none. */
function cornersOf(mesh: TiledMesh, leg: Leg): Stop[] {
  const { kernel } = mesh;
  const address = writeLeg(kernel, leg);
  const first = ((address + LEG_BYTES) >> 2) + leg.portals.length;
  const end = first + kernel.exports.listBends(address, first << 2);
  const corners = [stopAt(leg.start, 0)];
  for (let word = first; word < end; word++) {
    const bend = kernel.arena.int32[word];
    const edge = bend & 1 ? mesh.nextOf(leg.portals[bend >> 1]) : leg.portals[bend >> 1];
    if (mesh.startsOnStraightWall(edge)) continue;
    const { x, y } = mesh.startOf(edge);
    corners.push(stopAt(mesh.locationIn(mesh.polygonOf(edge), x, y), bend >> 1));
  }
  corners.push(stopAt(leg.end, leg.portals.length));
  return corners;
}

function stopsOf(mesh: TiledMesh, leg: Leg, mode: PathPostprocessing): Stop[] {
  const { start, portals, end } = leg;
  if (mode === 'edgeCentered') {
    const middles = Array.from(portals, (edge, index) => stopAt(mesh.locationOnEdge(edge, 0.5), index));
    return [stopAt(start, 0), ...middles, stopAt(end, portals.length)];
  }
  const corners = cornersOf(mesh, leg);
  if (mode === 'corridorFunnel' && mesh.isFlat) return corners;
  return corners.flatMap((to, index) => {
    const from = corners[index - 1];
    if (!from) return to;
    const between = portals.subarray(from.passed, to.passed);
    const crossings = Array.from(between, (edge, place) => stopAt(crossingOf(mesh, edge, from, to), from.passed + place));
    return [...(mode === 'edgeCrossings' ? crossings : kinksAmong(from, crossings, to)), to];
  });
}

/**
 * How far along a straight stretch it first and last touches an edge, as shares. The two differ where it runs along the edge, and
 * it then counts as on the cheaper side.
 */
function sharesOnEdge(mesh: TiledMesh, edge: number, from: GroundPoint, to: GroundPoint): [number, number] {
  const [a, b] = [mesh.startOf(edge), mesh.endOf(edge)];
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const isOnLine = ({ x, y }: GroundPoint): boolean =>
    Math.abs(dx * (y - a.y) - dy * (x - a.x)) <= ALONG_EDGE * (dx * dx + dy * dy);
  const [aShare, bShare] = [a, b].map(({ x, y }) => nearestFraction(from.x, from.y, to.x, to.y, x, y));
  const [low, high] = [Math.min(aShare, bShare), Math.max(aShare, bShare)];
  if (isOnLine(pointBetween(from, to, low)) && isOnLine(pointBetween(from, to, high))) return [low, high];
  const share = Math.min(1, distanceBetween(from, crossingOf(mesh, edge, from, to)) / distanceBetween(from, to) || 0);
  return [share, share];
}

/** What it costs to walk straight from one stop of a leg to the next. */
function costBetween(filter: QueryFilter, { portals, end }: Leg, from: Stop, to: Stop): number {
  const { mesh } = filter;
  if (filter.isUniform) return filter.leastRate * distanceInSpace(from, to);
  let costs = mesh.costsOf(from.passed < portals.length ? mesh.polygonOf(portals[from.passed]) : end.polygon);
  let [cost, share, last] = [0, 0, from as GroundPoint];
  for (const portal of portals.subarray(from.passed, to.passed)) {
    if (!mesh.isBorder(portal)) continue;
    const beyond = mesh.costsOf(mesh.neighborOf(portal));
    const [first, latest] = sharesOnEdge(mesh, portal, from, to);
    share = Math.max(share, filter.rateOf(beyond) < filter.rateOf(costs) ? first : latest);
    const point = pointBetween(from, to, share);
    cost += filter.rateOf(costs) * distanceInSpace(last, point) + enterCost(costs, beyond);
    [costs, last] = [beyond, point];
  }
  return cost + filter.rateOf(costs) * distanceInSpace(last, to);
}

/** The points of a route, without repeats. */
export function traceRoute(filter: QueryFilter, route: Route, mode: PathPostprocessing): Waypoint[] {
  const { mesh } = filter;
  const points: Waypoint[] = [];
  let cost = 0;
  route.forEach((leg, index) => {
    const stops = stopsOf(mesh, leg, mode);
    stops.forEach((stop, place) => {
      if (place > 0) cost += costBetween(filter, leg, stops[place - 1], stop);
      const link = (place === 0 ? route[index - 1]?.link : place === stops.length - 1 && leg.link) || 0;
      const owner = link || mesh.entryOf(stop.polygon).area.owner;
      const point = { x: stop.x, y: stop.y, height: stop.height, owner, isLink: link !== 0, cost };
      const last = points.at(-1);
      if (!last || distanceInSpace(last, point) > 0 || (last.isLink && point.isLink)) points.push(point);
      else points[points.length - 1] = point.isLink ? point : { ...last, cost };
    });
    const link = mesh.links.get(leg.link);
    if (!link) return;
    const exit = route[index + 1].start;
    cost += link.enterCost + filter.rateOf(link) * distanceInSpace(leg.end, exit);
    cost += enterCost(mesh.costsOf(leg.end.polygon), mesh.costsOf(exit.polygon));
  });
  return points;
}

/** Where along a straight stretch it first comes `radius` away from a point, as a share; 1 or more if it does not. */
function shareWithin(from: GroundPoint, to: GroundPoint, center: GroundPoint, radius: number): number {
  const [length, start, end] = [distanceInSpace(from, to), distanceInSpace(from, center), distanceInSpace(to, center)];
  if (end <= radius) return 1;
  const ahead = (length * length + start * start - end * end) / (2 * length);
  return (ahead + Math.sqrt(Math.max(0, ahead * ahead + radius * radius - start * start))) / length;
}

/**
 * A path cut off where it first gets longer than `maxLength`, or farther than `maxRadius` from its start; itself if it does
 * neither.
 */
export function clipPath(points: readonly Waypoint[], maxLength: number, maxRadius: number): readonly Waypoint[] {
  let left = maxLength;
  for (let index = 1; index < points.length; index++) {
    const [from, to] = [points[index - 1], points[index]];
    const share = Math.min(left / distanceInSpace(from, to), shareWithin(from, to, points[0], maxRadius));
    left -= distanceInSpace(from, to);
    if (!(share < 1)) continue;
    const kept = points.slice(0, index);
    // There is no stopping in the middle of a link.
    if (share === 0 || (from.isLink && to.isLink && from.owner === to.owner)) return kept;
    const cost = from.cost + share * (to.cost - from.cost);
    return [...kept, { ...pointBetween(from, to, share), owner: (from.isLink ? to : from).owner, isLink: false, cost }];
  }
  return points;
}
