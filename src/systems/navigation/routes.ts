// Where an agent stands and the route that it has: the leg that the kernel walks, as a corridor, and the legs that follow it.
import { readGround } from '../../components/ground.ts';
import type { World } from '../../components/world.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { blockSize } from '../../kernel/arena.ts';
import { CORRIDOR_HEADER_WORDS, LEG_NONE, LEG_VIA } from '../../kernel/assembly/protocol.ts';
import { type Location, NONE } from '../../kernel/navmesh/records.ts';
import { joinPortals, type Leg, type Route } from '../../kernel/navmesh/route.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { type GroundPoint, MAX_COORDINATE } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { norm } from '../../navigation/mesh/ring.ts';

/** Room on top of a corridor for the portals that lead back to it when the agent is pushed aside. */
const SPARE_PORTALS = 6;
const WORD = 4;
/**
 * In radii: a crowd takes the whole of a cost boundary that is no wider and runs from wall to wall, such as the head of a stair.
 */
const WIDEST_DOOR = 30;

export const NO_PORTALS = /* @__PURE__ */ new Int32Array(0);

/** A route of several legs. The first is the one being walked, and has neither its start nor its portals. */
export interface Itinerary {
  readonly legs: Route;
  /** The LEG_ kind of the last. */
  readonly lastKind: number;
}

/** They hold addresses, so agent-meshes.ts carries them through a snapshot. */
export const Itineraries: Records<Itinerary> = { name: 'itineraries', role: 'cache' };

/** The point under an agent's origin at which it touches the ground. */
export function feetOf(world: World, agent: number): GroundPoint {
  const feet = readGround(world.ground.position, agent);
  feet.height -= world.components.NavAgent.pathHeightOffset[agent];
  return feet;
}

/** The distance on the ground from an agent to a point. */
export function groundDistance(world: World, agent: number, point: Vector2): number {
  return norm(world.ground.position.x[agent] - point.x, world.ground.position.y[agent] - point.y);
}

/**
 * The place on a mesh for an agent: on the floor that is within its height, or else straight above or below it, since a position
 * of two numbers says nothing about height.
 */
export function findNearestPoint(
  world: World,
  agent: number,
  mesh: TiledMesh,
  feet = feetOf(world, agent),
): Location | undefined {
  const { navigationLayers, height, radius } = world.components.NavAgent;
  if (!(Math.abs(feet.x) + Math.abs(feet.y) + Math.abs(feet.height) <= 3 * MAX_COORDINATE)) return undefined;
  const reach = Math.max(height[agent], 2 * radius[agent]);
  const plumb = mesh.locate(feet, navigationLayers[agent], true);
  if (!plumb || Math.abs(plumb.height - feet.height) <= reach / 2) return plumb;
  const nearest = mesh.locate(feet, navigationLayers[agent]);
  return nearest && distanceInSpace(nearest, feet) <= reach ? nearest : plumb;
}

/** Stands an agent on a mesh's nearest point, which it walks to first if it is not there yet. Without one it is in free space. */
export function setNearestPoint(world: World, agent: number, nearest?: Location): void {
  const { hidden } = world.stores.NavAgent;
  const { x, y } = world.ground.position;
  hidden.polygon[agent] = nearest?.polygon ?? NONE;
  hidden.footX[agent] = nearest?.x ?? x[agent];
  hidden.footY[agent] = nearest?.y ?? y[agent];
  hidden.footGap[agent] = nearest ? groundDistance(world, agent, nearest) : 0;
  hidden.edgeRoom[agent] = 0;
  hidden.wallRoom[agent] = 0;
  hidden.isAsleep[agent] = 0;
  hidden.aimRoom[agent] = 0;
  hidden.cornerEdge[agent] = NONE;
  hidden.passedEdge[agent] = NONE;
}

/** Where an agent stands on its mesh. */
export function nearestPointOf(world: World, agent: number): Location {
  const { columns, hidden } = world.stores.NavAgent;
  const height = world.ground.position.height[agent] - columns.pathHeightOffset[agent];
  return { x: hidden.footX[agent], y: hidden.footY[agent], height, polygon: hidden.polygon[agent] };
}

export function legEndOf(world: World, agent: number): Location {
  const { legX, legY, legHeight, legPolygon } = world.stores.NavAgent.hidden;
  return { x: legX[agent], y: legY[agent], height: legHeight[agent], polygon: legPolygon[agent] };
}

/** Moves the end of an agent's leg within its polygon. */
export function moveLegEnd(world: World, agent: number, end: GroundPoint): void {
  const { hidden } = world.stores.NavAgent;
  hidden.legX[agent] = end.x;
  hidden.legY[agent] = end.y;
  hidden.legHeight[agent] = end.height;
  hidden.isAsleep[agent] = 0;
  if (hidden.cornerEdge[agent] === NONE) hidden.aimRoom[agent] = 0;
}

/** How many portals an agent's corridor has room for. It decides when a pushed agent asks for a new route, so it is saved. */
export function corridorCapacity(world: World, agent: number): number {
  const address = world.stores.NavAgent.hidden.corridor[agent];
  return address === 0 ? 0 : world.ecs.arena.int32[address >> 2];
}

const capacityFor = (portals: number): number =>
  blockSize((CORRIDOR_HEADER_WORDS + portals + SPARE_PORTALS) * WORD) / WORD - CORRIDOR_HEADER_WORDS;

/** Replaces an agent's corridor and nothing else. */
export function writeCorridor(world: World, agent: number, portals: Int32Array, capacity: number): void {
  const { arena } = world.ecs;
  const { corridor, corridorLength } = world.stores.NavAgent.hidden;
  const oldCapacity = corridorCapacity(world, agent);
  if (capacity !== oldCapacity) {
    const address = capacity === 0 ? 0 : arena.allocate((CORRIDOR_HEADER_WORDS + capacity) * WORD);
    arena.release(corridor[agent], (CORRIDOR_HEADER_WORDS + oldCapacity) * WORD);
    corridor[agent] = address;
  }
  corridorLength[agent] = 0;
  if (capacity === 0) return;
  const list = world.kernel.list.fit(WORD * portals.length);
  const { int32 } = arena;
  int32[corridor[agent] >> 2] = capacity;
  for (let index = 0; index < portals.length; index++) int32[(list >> 2) + index] = portals[index];
  world.kernel.exports.loadCorridor(agent, list, portals.length);
}

/** The portals that an agent has yet to pass, with the next last. It is a view of the corridor itself. */
export function stackOf(world: World, agent: number): Int32Array {
  const { corridor, corridorLength } = world.stores.NavAgent.hidden;
  const bottom = corridor[agent] / WORD + CORRIDOR_HEADER_WORDS;
  return world.ecs.arena.int32.subarray(bottom, bottom + corridorLength[agent]);
}

/** The same in walking order, as a copy. */
export function readCorridor(world: World, agent: number): Int32Array {
  const stack = stackOf(world, agent);
  const portals = new Int32Array(stack.length);
  for (let index = 0; index < stack.length; index++) portals[index] = stack[stack.length - 1 - index];
  return portals;
}

/** Gives an agent's corridor room for a few more portals. */
export function widenCorridor(world: World, agent: number): void {
  const capacity = corridorCapacity(world, agent);
  writeCorridor(world, agent, readCorridor(world, agent), capacityFor(capacity + (capacity >> 3)));
}

/** Gives an agent's leg other portals, which lead from its polygon to the given one. */
export function setPortals(world: World, agent: number, portals: Int32Array, endPolygon: number): void {
  const { hidden } = world.stores.NavAgent;
  writeCorridor(world, agent, portals, hidden.polygon[agent] === NONE ? 0 : capacityFor(portals.length));
  hidden.legPolygon[agent] = endPolygon;
  hidden.aimRoom[agent] = 0;
}

/** Gives an agent a leg of one of the LEG_ kinds. Without a polygon, its end is walked to as if it lay in the agent's own. */
export function setLeg(
  world: World,
  agent: number,
  kind: number,
  portals: Int32Array,
  end: GroundPoint & { polygon?: number },
): void {
  const { hidden } = world.stores.NavAgent;
  setPortals(world, agent, portals, end.polygon ?? hidden.polygon[agent]);
  hidden.legKind[agent] = kind;
  hidden.cornerEdge[agent] = NONE;
  hidden.drift[agent] = 0;
  moveLegEnd(world, agent, end);
}

export function clearLeg(world: World, agent: number): void {
  const { legKind, legPolygon, aimRoom } = world.stores.NavAgent.hidden;
  writeCorridor(world, agent, NO_PORTALS, 0);
  legKind[agent] = LEG_NONE;
  legPolygon[agent] = NONE;
  aimRoom[agent] = 0;
}

export function dropRoute(world: World, agent: number): void {
  clearLeg(world, agent);
  recordsOf(world, Itineraries).delete(agent);
}

/** Forgets how an agent fared on the way to its last goal. */
export function resetHeadway(world: World, agent: number): void {
  const { headway, stallTime, groupReach, groupRim } = world.stores.NavAgent.hidden;
  headway[agent] = 0;
  stallTime[agent] = 0;
  groupReach[agent] = 0;
  groupRim[agent] = 0;
}

/** What is left of the route of an agent that stands on a mesh, or undefined if it has none. */
export function remainingRoute(world: World, agent: number): Route | undefined {
  const { legKind, polygon } = world.stores.NavAgent.hidden;
  if (legKind[agent] === LEG_NONE || polygon[agent] === NONE) return undefined;
  const legs = recordsOf(world, Itineraries).get(agent)?.legs;
  const leg = {
    start: nearestPointOf(world, agent),
    portals: readCorridor(world, agent),
    end: legEndOf(world, agent),
    link: legs?.[0].link ?? 0,
  };
  return legs ? [leg, ...legs.slice(1)] : [leg];
}

/** Keeps the legs of a route that follow its first. */
export function setItinerary(world: World, agent: number, route: Route, lastKind: number): void {
  const itineraries = recordsOf(world, Itineraries);
  if (route.length === 1) {
    if (itineraries.size > 0) itineraries.delete(agent);
    return;
  }
  const bare = { ...route[0].end, polygon: NONE };
  const later = route.slice(1).map((leg) => ({ ...leg, portals: leg.portals.slice() }));
  itineraries.set(agent, { legs: [{ start: bare, portals: NO_PORTALS, end: bare, link: route[0].link }, ...later], lastKind });
}

/** Hands the kernel the first of some legs, and keeps the others. */
export function walk(world: World, agent: number, route: Route, lastKind: number): void {
  setLeg(world, agent, route.length > 1 ? LEG_VIA : lastKind, route[0].portals, route[0].end);
  setItinerary(world, agent, route, lastKind);
}

/**
 * A route without the ends of legs that lie in doors. If everyone made for the cheapest point of a door, they would file through
 * it.
 */
export function throughDoors(mesh: TiledMesh, route: Route, radius: number): Route {
  if (route.length === 1) return route;
  const boundaries = route.map((leg, index) => (index > 0 && !route[index - 1].link ? leg.portals[0] : NONE));
  const crossed = new Set(boundaries);
  const legs: Leg[] = [];
  route.forEach((leg, index) => {
    const boundary = boundaries[index];
    const isDoor = boundary !== NONE && mesh.spansPassage(boundary) && mesh.lengthOf(boundary) <= WIDEST_DOOR * radius;
    // A route that crosses a boundary twice is after the cheap ground along it.
    const before = isDoor && !crossed.has(mesh.twinOf(boundary)) ? legs.pop() : undefined;
    legs.push(before ? { ...leg, start: before.start, portals: joinPortals(mesh, before.portals, leg.portals) } : leg);
  });
  return legs;
}

/** Whether a leg's portals still lead from its start to its end, over ground on some layers. */
export function isWhole(mesh: TiledMesh, { start, portals, end }: Leg, layers: number): boolean {
  const isOpen = (polygon: number): boolean => (mesh.costsOf(polygon).layers & layers) !== 0;
  let { polygon } = start;
  if (mesh.isRetired(polygon) || !isOpen(polygon)) return false;
  for (const portal of portals) {
    if (mesh.polygonOf(portal) !== polygon) return false;
    polygon = mesh.neighborOf(portal);
    if (polygon === NONE || (mesh.isBorder(portal) && !isOpen(polygon))) return false;
  }
  return polygon === end.polygon;
}
