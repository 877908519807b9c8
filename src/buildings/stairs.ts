// A stair is a sloping region with a wall along each side. What the map cannot know is that it is walked at one speed up and at
// another down, so a system finds who is on a stair and scales their speed by the way that they are going.
import type { World } from '../components/world.ts';
import { checkRoom } from '../ecs/entity.ts';
import { type Records, recordsOf } from '../ecs/resource.ts';
import { checkMask, checkNonNegative, checkOptions, checkRange, invalidArgument, WayfolkError } from '../errors.ts';
import { STATUS_ON_LINK } from '../kernel/assembly/protocol.ts';
import { NONE, ownerOf } from '../kernel/navmesh/records.ts';
import { type GroundPoint, type Point, readGroundPoint, toWorldPoint } from '../math/point.ts';
import { orientation } from '../math/ring.ts';
import { pointBetween } from '../navigation/mesh/face.ts';
import { groundOf } from '../systems/navigation/agent-meshes.ts';
import { addRegion } from '../world/maps/index.ts';
import { resolveMap } from '../world/maps/resolve-map.ts';
import { onPlaneOf } from './sight.ts';

/** The two ends of the edge at which a stair or an escalator meets a floor, in global coordinates. */
export type Edge = readonly Point[];

/** What {@link addStairs} takes. */
export interface StairsOptions {
  bottom: Edge;
  top: Edge;
  /** What the speed along the slope is multiplied by on the way up: 0.45 by default. */
  upFactor?: number;
  /** And on the way down: 0.6 by default. */
  downFactor?: number;
  /** What routes pay for each unit of its length. By default the mean of the times up and down, over that of a level walk. */
  travelCost?: number;
  navigationLayers?: number;
  /** The default map if not given. */
  map?: number;
}

/** docs/buildings.md says where these come from. */
export const STAIR_FACTORS = { up: 0.45, down: 0.6 } as const;
export const FACTOR_RANGE = [0.001, 100] as const;

/** Anticlockwise: the bottom edge from left to right as seen on the way up, then the top edge from right to left. */
export type Slope = readonly [GroundPoint, GroundPoint, GroundPoint, GroundPoint];

interface Flight {
  readonly corners: Slope;
  readonly upFactor: number;
  readonly downFactor: number;
}

const Flights: Records<Flight> = { name: 'stairFlights', role: 'state' };

/** The slope between two edges, whichever way round each is given; undefined if they span no convex quadrangle. */
export function slopeBetween(bottom: readonly GroundPoint[], top: readonly GroundPoint[]): Slope | undefined {
  const [a, b] = orientation(bottom[0], bottom[1], top[0]) > 0 ? bottom : bottom.toReversed();
  const [c, d] = orientation(top[0], top[1], a) > 0 ? top : top.toReversed();
  const corners = [a, b, c, d] as const;
  const isConvex = corners.every((corner, index) => orientation(corner, corners[(index + 1) % 4], corners[(index + 2) % 4]) > 0);
  return isConvex ? corners : undefined;
}

export function readSlope(world: World, options: { bottom: Edge; top: Edge }): Slope {
  const [bottom, top] = (['bottom', 'top'] as const).map((name) => {
    const edge = options[name];
    if (!Array.isArray(edge) || edge.length !== 2) throw invalidArgument(name, 'the two ends of an edge', edge);
    return Array.from(edge, (point, index) => readGroundPoint(`${name}[${index}]`, point, world.up));
  });
  const corners = slopeBetween(bottom, top);
  if (!corners) throw new WayfolkError('invalid-geometry', 'bottom and top must be two edges that face each other');
  if (top[0].height + top[1].height >= bottom[0].height + bottom[1].height) return corners;
  throw new WayfolkError('invalid-geometry', 'top must not lie below bottom');
}

/** One plane if the edges are parallel, and otherwise two triangles. */
function facesOf(corners: Slope): (readonly GroundPoint[])[] {
  const [a, b, c, d] = corners;
  const warp = Math.abs(onPlaneOf([a, b, c], d).height - d.height);
  return warp <= 1e-9 * Math.abs(d.height - a.height) ? [corners] : [corners.slice(0, 3), [a, c, d]];
}

/** Checks a stair's options, and gives a function that makes it. */
export function prepareStairs(world: World, options: StairsOptions): () => number {
  checkOptions('addStairs', options, ['bottom', 'top', 'upFactor', 'downFactor', 'travelCost', 'navigationLayers', 'map']);
  const corners = readSlope(world, options);
  const upFactor = checkRange('upFactor', options.upFactor ?? STAIR_FACTORS.up, ...FACTOR_RANGE);
  const downFactor = checkRange('downFactor', options.downFactor ?? STAIR_FACTORS.down, ...FACTOR_RANGE);
  const settings = {
    travelCost: checkNonNegative('travelCost', options.travelCost ?? (1 / upFactor + 1 / downFactor) / 2),
    navigationLayers: checkMask('navigationLayers', options.navigationLayers ?? 1),
    map: resolveMap(world, options.map),
  };
  checkRoom(world, 1);
  return (): number => {
    const [a, b, c, d] = corners;
    const inWorld = (line: readonly GroundPoint[]): Point[] => line.map((point) => toWorldPoint(point, world.up));
    const walls = [inWorld([b, c]), inWorld([d, a])];
    const region = addRegion(world, { walkable: facesOf(corners).map(inWorld), walls, ...settings });
    recordsOf(world, Flights).set(region, { corners, upFactor, downFactor });
    return region;
  };
}

/** The region whose polygon an agent stands on, or 0. */
export function regionUnder(world: World, agent: number): number {
  const { columns, hidden } = world.stores.NavAgent;
  const polygon = hidden.polygon[agent];
  if (polygon === NONE || columns.status[agent] === STATUS_ON_LINK) return 0;
  return ownerOf(world.kernel.arena, polygon) || (groundOf(world, agent)?.entryOf(polygon).area.owner ?? 0);
}

/** The line across the middle of a slope. */
export function midlineOf([a, b, c, d]: Slope): [GroundPoint, GroundPoint] {
  return [pointBetween(a, d, 0.5), pointBetween(b, c, 0.5)];
}

/** Scales the speed of those on stairs, by the way that they wanted to go in the last step. */
export function walkStairs(world: World): void {
  const flights = recordsOf(world, Flights);
  if (flights.size === 0) return;
  const { speedScale } = world.stores.NavAgent.hidden;
  const { present } = world.stores.NavAgent;
  const { x, y } = world.ground.wanted;
  for (let agent = 1, end = world.ecs.entityIndex.maxId; agent <= end; agent++) {
    const flight = present[agent] ? flights.get(regionUnder(world, agent)) : undefined;
    if (!flight) continue;
    const left = flight.corners[0];
    const right = flight.corners[1];
    const isClimbing = (right.x - left.x) * y[agent] > (right.y - left.y) * x[agent];
    speedScale[agent] *= isClimbing ? flight.upFactor : flight.downFactor;
  }
}
