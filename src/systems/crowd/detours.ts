// Takes agents round bodies that do not yield. Reciprocal avoidance looks a second ahead, so it cannot get round a row of them.
//
// An agent that is held up, and whose way leads through such a body, gets the way that it would have if those bodies were carved
// out of its map: a short swerve, or another gate altogether. It aims at that way's corners, in place of its corridor's, until
// the two ways are one again. In free space a floor is laid under the bodies for the length of the search.
//
// Carving is dear, so a look serves one site: that of whoever has been held up longest by a body just ahead. Only the barriers
// nearest to it are carved, a barrier being bodies too close together to pass between, and all whose ways lead through those
// share the search. An agent that is held up by a body again on its detour has twice as many barriers carved the next time.
import { readGround } from '../../components/ground.ts';
import type { World } from '../../components/world.ts';
import { type Records, recordsOf, use } from '../../ecs/resource.ts';
import { LEG_NONE } from '../../kernel/assembly/protocol.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type Location, NONE } from '../../kernel/navmesh/records.ts';
import { traceRoute } from '../../kernel/navmesh/route.ts';
import { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex, boxAround, boxOfSegment, grown } from '../../navigation/mesh/boxes.ts';
import { distanceBetween, isSamePlace } from '../../navigation/mesh/ring.ts';
import { type Carver, createArea, DEFAULT_RULES } from '../../navigation/tiling/content.ts';
import { FloorTiler } from '../../navigation/tiling/floor-tiles.ts';
import { Layout, Tile } from '../../navigation/tiling/layout.ts';
import { SizeClass } from '../../navigation/tiling/size-class.ts';
import { meshesOf, sizeClassOf } from '../maps/meshes.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { isUnderWay, REPLAN_SHARE, reroute } from '../navigation/agent-state.ts';
import { filterOf, openExitGoals, QuerySearcher } from '../navigation/destinations.ts';
import { followMaps } from '../navigation/map-changes.ts';
import { feetOf, groundDistance, legEndOf, remainingRoute } from '../navigation/routes.ts';
import { fixedBodiesFor, isGroundBody, mayHaveFixedBodies, outlookOf } from './fixed-bodies.ts';

/** Seconds between two looks for agents that are held up: at least, for each agent in the world, and at most. */
const LOOK_INTERVAL = { min: 0.2, each: 1e-4, max: 1 };
/** Seconds without headway before an agent counts as held up. */
const PATIENCE = 0.3;
/** Seconds before an agent is looked at again: at least, for each second that it has been held up, and at most. */
const RETRY_INTERVAL = { min: 2, each: 0.5, max: 8 };
/** The most agents that get detours in a second, and the most outlooks that one look tries. The others come next time. */
const ASKERS_PER_SECOND = 160;
const MAX_OUTLOOKS = 8;
/** How many barriers are carved for an agent's first search, and the most bodies for any. */
const FIRST_BARRIERS = 4;
const MAX_CARVED = 400;
/** Radii along its way within which a body makes an agent start a search, and share another's. */
const JUST_AHEAD = 8;
const LOOKAHEAD = 60;
/** Radii from a corner that count as being there. */
const CORNER_REACH = 1.5;

/** Where an agent was first held up, and how many barriers were carved for it. */
interface Site extends Vector2 {
  readonly barriers: number;
}

interface Detour {
  /** The corners still to pass, the next last. Empty if no detour was found, or it is done. */
  readonly corners: readonly Vector2[];
  /** The corner before those, and the length of the way from the next on. */
  readonly last: Vector2;
  readonly beyond: number;
  /** The goal that it leads to. */
  readonly target: Vector2;
  readonly exitSet: number;
  readonly site?: Site;
  /** The time before which no other is looked for. */
  readonly retryAt: number;
}

const Detours: Records<Detour> = { name: 'detours', role: 'plan' };

/** An agent that is held up, and the way that it has. */
interface Asker {
  readonly agent: number;
  readonly way: readonly GroundPoint[];
}

function intervalFor({ min, each, max }: typeof LOOK_INTERVAL, count: number): number {
  return Math.min(max, Math.max(min, each * count));
}

/** The site of the detour that an agent is on, if it is on one. */
function siteOf(world: World, agent: number): Site | undefined {
  const detour = recordsOf(world, Detours).get(agent);
  return detour?.corners.length ? detour.site : undefined;
}

function wayOf(world: World, agent: number): GroundPoint[] {
  const [mesh, route] = [groundOf(world, agent), remainingRoute(world, agent)];
  if (!mesh || !route) return [feetOf(world, agent), legEndOf(world, agent)];
  return traceRoute(filterOf(world, agent, mesh), route, 'corridorFunnel');
}

/**
 * Whether the first so many radii of a way come near any of some bodies. It goes in short hops, so that their boxes fit it
 * closely.
 */
function isObstructed(way: readonly Vector2[], radius: number, radii: number, bodies: BoxIndex<Carver>): boolean {
  let [from, index] = [way[0], 1];
  for (let hops = 0; hops < radii / 2 && index < way.length; hops++) {
    const share = Math.min(1, (2 * radius) / distanceBetween(from, way[index]));
    const to = { x: from.x + share * (way[index].x - from.x), y: from.y + share * (way[index].y - from.y) };
    if (bodies.placesIn(grown(boxOfSegment(from, to), 2 * radius)).length > 0) return true;
    from = to;
    if (share === 1) index++;
  }
  return false;
}

/** The way to an agent's goal over ground from which the bodies are carved, up to its first link. Empty if there is none. */
function findWayRound(world: World, { agent, way }: Asker, filter: QueryFilter, toExits: boolean): Vector2[] {
  const anyHeight = !groundOf(world, agent);
  const start = filter.mesh.locate(feetOf(world, agent), filter.layers, anyHeight);
  const goal = toExits ? openExitGoals(world, agent, filter) : filter.mesh.locate(way[way.length - 1], filter.layers, anyHeight);
  if (!start || !goal) return [];
  const goals: readonly Location[] = Array.isArray(goal) ? goal : [goal];
  if (!goals.some(({ polygon }) => filter.canReach(start.polygon, polygon))) return [];
  const points = traceRoute(filter, use(world, QuerySearcher).findRoute(filter, start, goal, 'shortest') ?? [], 'corridorFunnel');
  const linkAt = points.findIndex(({ isLink }) => isLink);
  return points.slice(0, linkAt < 0 ? undefined : linkAt + 1).map(({ x, y }) => ({ x, y }));
}

function searchOnMap(world: World, askers: readonly Asker[], bodies: Carver[]): Vector2[][] {
  const { columns, hidden } = world.stores.NavAgent;
  const [map, radius] = [columns.map[askers[0].agent], columns.radius[askers[0].agent]];
  const meshes = meshesOf(world, map);
  const ways = meshes.whileCarved(bodies, () => {
    const mesh = meshes.mesh(sizeClassOf(world, map, radius));
    return askers.map((asker) =>
      findWayRound(world, asker, filterOf(world, asker.agent, mesh), hidden.exitSet[asker.agent] !== 0),
    );
  });
  followMaps(world);
  return ways;
}

function searchInFreeSpace(world: World, askers: readonly Asker[], bodies: Carver[]): Vector2[][] {
  const radius = world.components.NavAgent.radius[askers[0].agent];
  const { minX, minY, maxX, maxY } = grown(boxAround([...bodies, ...askers.map(({ way }) => boundsOf(way))]), 8 * radius);
  const { height } = askers[0].way[0];
  const ring = [minX, maxX, maxX, minX].map((x, index) => ({ x, y: index < 2 ? minY : maxY, height }));
  const source = { area: createArea(0), order: 0, piece: '', useEdgeConnections: false };
  const layout = new Layout(DEFAULT_RULES);
  const floor = new FloorTiler().cut({ walkable: [ring], blocked: [], walls: [] }, (point) => point);
  layout.changeTiles(
    floor.map((tile) => new Tile(source, tile)),
    [],
  );
  layout.carvers.load(bodies);
  const mesh = new TiledMesh(world.kernel, () => ({ owner: 0, layers: 1, enterCost: 0, travelCost: 1 }));
  try {
    mesh.apply(new SizeClass(layout, radius).update(), DEFAULT_RULES.stepHeight);
    return askers.map((asker) => findWayRound(world, asker, mesh.filters.get(1), false));
  } finally {
    mesh.dispose();
  }
}

/** Has an agent take a way round, up to the first corner from which that is the same as the way that it has. */
function setDetour(world: World, { agent, way }: Asker, round: readonly Vector2[], site?: Site): void {
  let shared = 0;
  while (
    shared < Math.min(way.length, round.length) &&
    isSamePlace(way[way.length - 1 - shared], round[round.length - 1 - shared])
  )
    shared++;
  // The end of the way is left to the corridor, which brakes for it.
  const corners = round.slice(1, shared === 1 ? -1 : round.length - Math.max(0, shared - 1)).reverse();
  const beyond = round.slice(2).reduce((sum, point, index) => sum + distanceBetween(round[index + 1], point), 0);
  const { x, y } = readGround(world.ground.target, agent);
  recordsOf(world, Detours).set(agent, {
    corners,
    last: round[0] ?? { x, y },
    beyond,
    target: { x, y },
    exitSet: world.stores.NavAgent.hidden.exitSet[agent],
    site,
    retryAt: world.time + intervalFor(RETRY_INTERVAL, world.stores.NavAgent.hidden.stallTime[agent]),
  });
  world.stores.NavAgent.hidden.aimRoom[agent] = 0;
}

/** The site that an agent is to be searched for at, if a fixed body is just ahead of it or its detour has got it nowhere. */
function findSite(world: World, agent: number, bodies: BoxIndex<Carver>): Site | undefined {
  const radius = world.components.NavAgent.radius[agent];
  const feet = feetOf(world, agent);
  const isNear = (radii: number): boolean => bodies.placesIn(grown(boxOfSegment(feet, feet), radii * radius)).length > 0;
  const site = siteOf(world, agent);
  if (site) return isNear(2) ? { ...site, barriers: Math.min(MAX_CARVED, 2 * site.barriers) } : site;
  const isBlocked = isNear(JUST_AHEAD + 2) && isObstructed(wayOf(world, agent), radius, JUST_AHEAD, bodies);
  return isBlocked ? { x: feet.x, y: feet.y, barriers: FIRST_BARRIERS } : undefined;
}

/** The bodies of the barriers that are nearest to a site or to an agent, by a flood fill from each. */
function barriersRound(world: World, agent: number, site: Site, index: BoxIndex<Carver>): Carver[] {
  const bodies = index.items;
  const places = [site, feetOf(world, agent)];
  const distances = bodies.map(({ minX, minY, maxX, maxY }) =>
    Math.min(...places.map(({ x, y }) => Math.max(minX - x, x - maxX, minY - y, y - maxY))),
  );
  const gap = 2 * world.components.NavAgent.radius[agent];
  const taken = new Set<number>();
  let barriers = 0;
  for (const first of [...bodies.keys()].sort((a, b) => distances[a] - distances[b])) {
    if (taken.has(first)) continue;
    if (barriers++ === site.barriers) break;
    const barrier = new Set([first]);
    for (const place of barrier) {
      if (taken.size === MAX_CARVED) break;
      taken.add(place);
      for (const other of index.placesIn(grown(bodies[place], gap))) barrier.add(other);
    }
  }
  return Array.from(taken, (place) => bodies[place]);
}

/**
 * Finds detours for the first of some agents that share an outlook, and for up to `limit` in all that the same barriers hold up.
 */
function planDetours(world: World, agents: readonly number[], site: Site, fixed: BoxIndex<Carver>, limit: number): void {
  const carved = barriersRound(world, agents[0], site, fixed);
  const index = new BoxIndex(carved, (body) => body);
  const askers: Asker[] = [];
  for (const agent of agents) {
    if (askers.length === limit) break;
    const radius = world.components.NavAgent.radius[agent];
    const [own, feet] = [siteOf(world, agent), feetOf(world, agent)];
    const isSure = agent === agents[0] || (own !== undefined && isSamePlace(own, site));
    if (!isSure && (own || index.placesIn(grown(boxOfSegment(feet, feet), (LOOKAHEAD + 2) * radius)).length === 0)) continue;
    const way = wayOf(world, agent);
    if (isSure || isObstructed(way, radius, LOOKAHEAD, index)) askers.push({ agent, way });
  }
  const rounds = (groundOf(world, agents[0]) ? searchOnMap : searchInFreeSpace)(world, askers, carved);
  for (const [place, asker] of askers.entries()) setDetour(world, asker, rounds[place], site);
}

/** The agents that are held up and may be looked at, longest first. */
function listHeldUp(world: World): number[] {
  const { columns, hidden } = world.stores.NavAgent;
  const { stallTime } = hidden;
  const detours = recordsOf(world, Detours);
  const agents: number[] = [];
  for (let agent = 1, end = world.ecs.entityIndex.maxId; agent <= end; agent++) {
    if (stallTime[agent] <= PATIENCE || !isGroundBody(world, agent) || !isUnderWay(world, agent)) continue;
    if (columns.maxSpeed[agent] === 0 || hidden.legKind[agent] === LEG_NONE) continue;
    if (agents.length === 0 && !mayHaveFixedBodies(world, agent)) break;
    if (world.time >= (detours.get(agent)?.retryAt ?? 0)) agents.push(agent);
  }
  return agents.sort((a, b) => stallTime[b] - stallTime[a]);
}

/** Finds the first site among the agents that are held up, and plans the detours there. */
function lookForDetours(world: World, limit: number): void {
  const agents = listHeldUp(world);
  const byOutlook = new Map<string, BoxIndex<Carver>>();
  for (const agent of agents) {
    const outlook = outlookOf(world, agent);
    let fixed = byOutlook.get(outlook);
    if (!fixed && byOutlook.size === MAX_OUTLOOKS) {
      // Those that were tried in vain step back, or they would keep all other outlooks from their turn.
      for (const tried of agents.slice(0, agents.indexOf(agent))) setDetour(world, { agent: tried, way: [] }, []);
      return;
    }
    fixed ??= new BoxIndex(fixedBodiesFor(world, agent), (body) => body);
    byOutlook.set(outlook, fixed);
    const site = findSite(world, agent, fixed);
    if (!site) continue;
    const others = agents.filter((other) => other !== agent && outlookOf(world, other) === outlook);
    planDetours(world, [agent, ...others], site, fixed, limit);
    return;
  }
}

/** What is left of a detour once the corners that an agent has reached or passed are taken off. */
function passCorners(world: World, agent: number, detour: Detour): Detour {
  const { x, y } = readGround(world.ground.position, agent);
  const reach = CORNER_REACH * world.components.NavAgent.radius[agent];
  let { corners, last, beyond } = detour;
  for (let next = corners.at(-1); next; next = corners.at(-1)) {
    const isPast = (x - next.x) * (next.x - last.x) + (y - next.y) * (next.y - last.y) >= 0;
    if (!isPast && groundDistance(world, agent, next) > reach) break;
    corners = corners.slice(0, -1);
    last = next;
    beyond -= distanceBetween(next, corners.at(-1) ?? next);
  }
  return corners === detour.corners ? detour : { ...detour, corners, last, beyond };
}

/** Whether an agent still has the goal that a detour leads to, and has not been put somewhere else. */
function isCurrent(world: World, agent: number, { corners, last, target, exitSet }: Detour): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const shift = distanceBetween(target, readGround(world.ground.target, agent));
  const isSameGoal =
    exitSet === hidden.exitSet[agent] && (exitSet !== 0 || shift <= 2 * REPLAN_SHARE * groundDistance(world, agent, target));
  const next = corners[corners.length - 1];
  const isNear = groundDistance(world, agent, next) <= distanceBetween(last, next) + columns.pathMaxDistance[agent];
  return isSameGoal && isNear && isUnderWay(world, agent);
}

/** Aims an agent at the next corner of its detour, or hands it back to its corridor. */
function followDetour(world: World, agent: number, old: Detour): void {
  const { aimX, aimY, aimRoom, beyondAim, cornerEdge } = world.stores.NavAgent.hidden;
  const detour = isCurrent(world, agent, old) ? passCorners(world, agent, old) : { ...old, corners: [] };
  if (detour !== old) recordsOf(world, Detours).set(agent, detour);
  const next = detour.corners.at(-1);
  cornerEdge[agent] = NONE;
  aimRoom[agent] = next ? Infinity : 0;
  if (next) {
    aimX[agent] = next.x;
    aimY[agent] = next.y;
    beyondAim[agent] = Math.max(0, detour.beyond);
  } else if (groundOf(world, agent)) reroute(world, agent);
}

/** Keeps agents on their detours, and finds new ones. It runs before the kernel steers. */
export function takeDetours(world: World, dt: number): void {
  const interval = intervalFor(LOOK_INTERVAL, world.stores.NavAgent.count);
  if (world.stepCount % Math.ceil(interval / dt) === 0) lookForDetours(world, Math.round(ASKERS_PER_SECOND * interval));
  const detours = recordsOf(world, Detours);
  // In order of id, which a snapshot keeps, as those who are done ask for routes.
  for (const [agent, detour] of [...detours].sort(([a], [b]) => a - b)) {
    if (detour.corners.length > 0) followDetour(world, agent, detour);
    else if (world.time >= detour.retryAt) detours.delete(agent);
  }
}
