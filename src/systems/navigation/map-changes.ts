// How an edit reaches agents. It starts at `followMaps`, which the planner calls first in each step.
//
// The mesh has retired the polygons that the edit changed. The kernel finds the agents whose corridors lead through one of those,
// and each such corridor is mended between the bends on either side. If that makes the way no longer, the agent notices nothing.
// If it makes it a little longer, the agent has a new path. Only if the way is blocked does it wait for the planner, and it walks
// on over what is left of its corridor meanwhile. Ground that has opened or become cheaper is a gain, and reviews.ts
// looks for the routes that a gain could shorten.
import { raise } from '../../components/events.ts';
import { GOAL_NONE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { LEG_LAST, LEG_NONE, LEG_VIA, STATUS_FINISHED, STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type Costs, isSameCosts, type Location, NONE } from '../../kernel/navmesh/records.ts';
import type { Leg, Route } from '../../kernel/navmesh/route.ts';
import type { AreaEntry, TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import { boundsOf } from '../../math/ring.ts';
import { boxAround } from '../../navigation/mesh/boxes.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { distanceBetween, norm } from '../../navigation/mesh/ring.ts';
import { meshesOf } from '../maps/meshes.ts';
import { type AgentMesh, AgentMeshes, type KnownLink, readAreaCosts, readLinks, release } from './agent-meshes.ts';
import { isUnderWay, replan, reroute } from './agent-state.ts';
import { forgetQueues } from './congestion.ts';
import { filterOf, isCutShort, QuerySearcher } from './destinations.ts';
import { type Gain, interruptRound, requestRoute } from './planner.ts';
import { beginReview, findNewGround } from './reviews.ts';
import {
  dropRoute,
  findNearestPoint,
  Itineraries,
  isWhole,
  legEndOf,
  NO_PORTALS,
  nearestPointOf,
  readCorridor,
  remainingRoute,
  setItinerary,
  setLeg,
  setNearestPoint,
  setPortals,
  widenCorridor,
} from './routes.ts';

/** A leg is mended in place if that adds no more than this share of its span, and a radius. Closing a way shortens no other. */
const DETOUR_SHARE = 0.01;
/** In radii: what baking a tile again may move a wall by, which is no change to a path. */
const NOISE = 1e-3;
/** Mending a corridor and setting out on it again take about as long as this many search steps. */
const MEND_STEPS = 6;
/** The search steps that one edit may take to lead corridors round it. The rest of those that it blocks wait for the planner. */
const MAX_SEARCH_STEPS = 4000;

/** How a mesh differs from what the planner knew of it. */
interface MeshChange {
  readonly mesh: TiledMesh;
  /** The areas whose costs or layers differ. */
  readonly repriced: readonly AreaEntry[];
  /** The entities of the links that have gone or differ. */
  readonly links: ReadonlySet<number>;
  readonly gains: readonly Gain[];
}

function isBetter(now: Costs, old: Costs): boolean {
  return (now.layers & ~old.layers) !== 0 || now.enterCost < old.enterCost || now.travelCost < old.travelCost;
}

function isSameWay(a: KnownLink, b: KnownLink): boolean {
  return a.bidirectional === b.bidirectional && distanceInSpace(a.start, b.start) + distanceInSpace(a.end, b.end) === 0;
}

/** Compares a mesh with what is known of it, and makes that what is known. Gives undefined if they are the same. */
function takeChange(known: AgentMesh, mesh: TiledMesh): MeshChange | undefined {
  const [oldCosts, oldLinks] = [known.costs, known.links];
  known.costs = readAreaCosts(mesh);
  known.links = readLinks(mesh);
  const repriced = [...known.costs].flatMap(([key, costs]) =>
    isSameCosts(costs, oldCosts.get(key) ?? costs) ? [] : (mesh.areas.get(key) as AreaEntry),
  );
  const gains = mesh.born.size > 0 ? findNewGround(mesh) : [];
  for (const { area, costs, polygons } of repriced) {
    if (isBetter(costs, oldCosts.get(area.key) as Costs)) gains.push({ box: boxAround(polygons), limit: Infinity });
  }
  const links = new Set([...oldLinks.keys()].filter((owner) => !known.links.has(owner)));
  for (const [owner, link] of known.links) {
    const old = oldLinks.get(owner);
    if (!old || !isSameWay(link, old) || !isSameCosts(link, old)) links.add(owner);
    if (!old || !isSameWay(link, old) || isBetter(link, old))
      gains.push({ box: boundsOf([link.start, link.end]), limit: Infinity });
  }
  return mesh.born.size + mesh.retired.size + repriced.length + links.size > 0 ? { mesh, repriced, links, gains } : undefined;
}

/** The same place on the mesh as it is now, if it is still there. */
function relocate({ mesh, layers }: QueryFilter, place: Location, noise: number): Location | undefined {
  if (!mesh.isRetired(place.polygon) && mesh.costsOf(place.polygon).layers & layers) return place;
  const old = mesh.locationIn(place.polygon, place.x, place.y);
  const now = mesh.locate(old, layers);
  return now && distanceInSpace(now, old) <= noise ? { ...place, polygon: now.polygon } : undefined;
}

const slackOf = (span: number, radius: number): number => DETOUR_SHARE * span + radius;

/** A leg that leads over the mesh as it is now, and how much longer it has become; undefined if its way is blocked. */
function mendLeg(world: World, filter: QueryFilter, old: Leg, radius: number): { leg: Leg; change: number } | undefined {
  const [start, end] = [relocate(filter, old.start, NOISE * radius), relocate(filter, old.end, NOISE * radius)];
  if (!start || !end) return undefined;
  const leg = { start, portals: old.portals, end, link: old.link };
  if (isWhole(filter.mesh, leg, filter.layers)) return { leg, change: 0 };
  const mended = use(world, QuerySearcher).mendLeg(filter, leg, slackOf(distanceBetween(start, end), radius));
  return mended && { leg: { start, portals: mended.portals.slice(), end, link: old.link }, change: mended.change };
}

/** Whether a link still leads from one place to another for a filter. */
function linkLeads(filter: QueryFilter, owner: number, from: GroundPoint, to: GroundPoint): boolean {
  const link = filter.mesh.links.get(owner);
  const holds = (places: readonly Location[], point: GroundPoint): boolean =>
    places.some((place) => distanceBetween(place, point) === 0);
  if (!link || !filter.allows(link)) return false;
  return (
    (holds(link.starts, from) && holds(link.ends, to)) || (link.bidirectional && holds(link.ends, from) && holds(link.starts, to))
  );
}

function mendRoute(world: World, filter: QueryFilter, route: Route, radius: number): { legs: Route; change: number } | undefined {
  const legs: Route = [];
  let change = 0;
  for (const [index, old] of route.entries()) {
    const mended = mendLeg(world, filter, old, radius);
    if (!mended || (old.link && !linkLeads(filter, old.link, old.end, route[index + 1].start))) return undefined;
    // A leg that follows a cost boundary must still begin by crossing it, from where the one before ends.
    const before = legs.at(-1);
    if (before && !before.link && (before.end.polygon !== mended.leg.start.polygon || mended.leg.portals.length === 0))
      return undefined;
    legs.push(mended.leg);
    change += mended.change;
  }
  return { legs, change };
}

/** Has an agent whose way is blocked walk on for as far as its corridor is whole, while it waits for a new route. */
function walkWhatIsLeft(world: World, agent: number, { mesh, layers }: QueryFilter): void {
  const portals = readCorridor(world, agent);
  let polygon = world.stores.NavAgent.hidden.polygon[agent];
  let count = 0;
  for (; count < portals.length && mesh.polygonOf(portals[count]) === polygon; count++) {
    polygon = mesh.neighborOf(portals[count]);
    if (polygon === NONE || !(mesh.costsOf(polygon).layers & layers)) break;
  }
  dropRoute(world, agent);
  if (count > 0) setLeg(world, agent, LEG_VIA, portals.subarray(0, count - 1), mesh.locationOnEdge(portals[count - 1], 0.5));
}

/** Stands an agent anew whose polygon has gone, or is no longer on its layers. Says whether it stands where it stood. */
function standAgain(world: World, agent: number, filter: QueryFilter): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const old = nearestPointOf(world, agent);
  const place = old.polygon === NONE ? undefined : relocate(filter, old, NOISE * columns.radius[agent]);
  if (place && place.polygon === old.polygon) return true;
  if (place && hidden.footGap[agent] === 0) {
    hidden.polygon[agent] = place.polygon;
    hidden.edgeRoom[agent] = 0;
    return true;
  }
  setNearestPoint(world, agent, findNearestPoint(world, agent, filter.mesh));
  return false;
}

/** One that is on a link gets to its end whatever happens, and goes on from there if the rest of its route is still good. */
function mendBeyondLink(world: World, agent: number, filter: QueryFilter): void {
  const itinerary = recordsOf(world, Itineraries).get(agent);
  const mended = itinerary && mendRoute(world, filter, itinerary.legs.slice(1), world.components.NavAgent.radius[agent]);
  if (mended) setItinerary(world, agent, [itinerary.legs[0], ...mended.legs], itinerary.lastKind);
  else dropRoute(world, agent);
}

/** Tells of a mended route if it is longer, or shorter for something that has opened. */
function announceChange(world: World, agent: number, change: number, { gains }: MeshChange): void {
  const { radius, pathIndex } = world.components.NavAgent;
  const noise = NOISE * radius[agent];
  if (!(change > noise || (change < -noise && gains.length > 0)) || !isUnderWay(world, agent)) return;
  pathIndex[agent] = 0;
  raise(world, 'pathChanged', agent);
}

/**
 * Has the kernel mend a route of one leg without its being copied out. Gives how much longer it has become, or Infinity if it is
 * blocked.
 */
function mendInPlace(world: World, agent: number, filter: QueryFilter): number {
  const { columns, hidden } = world.stores.NavAgent;
  const { legPolygon, footX, footY, legX, legY } = hidden;
  if (filter.mesh.isRetired(legPolygon[agent])) {
    const end = relocate(filter, legEndOf(world, agent), NOISE * columns.radius[agent]);
    if (!end) return Infinity;
    legPolygon[agent] = end.polygon;
  }
  const slack = slackOf(norm(legX[agent] - footX[agent], legY[agent] - footY[agent]), columns.radius[agent]);
  for (const searcher = use(world, QuerySearcher); ; widenCorridor(world, agent)) {
    const change = searcher.mendCorridor(filter, agent, slack);
    if (change !== undefined) return change;
  }
}

/** Mends a route of several legs, or one among changed costs, with the same result. */
function mendLegs(world: World, agent: number, filter: QueryFilter, { repriced, links }: MeshChange): number {
  const route = remainingRoute(world, agent) as Route;
  const mended = mendRoute(world, filter, route, world.components.NavAgent.radius[agent]);
  if (!mended) return Infinity;
  setPortals(world, agent, mended.legs[0].portals, mended.legs[0].end.polygon);
  if (route.length > 1) setItinerary(world, agent, mended.legs, recordsOf(world, Itineraries).get(agent)?.lastKind as number);
  if (repriced.length > 0 || route.some(({ link }) => links.has(link))) reroute(world, agent);
  return mended.change;
}

function mendAgent(world: World, agent: number, change: MeshChange): void {
  const { mesh, repriced } = change;
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const filter = filterOf(world, agent, mesh);
  const hasGround = repriced.length === 0 && hidden.polygon[agent] !== NONE && !mesh.isRetired(hidden.polygon[agent]);
  const isInPlace = hasGround || standAgain(world, agent, filter);
  if (status === STATUS_ON_LINK) {
    mendBeyondLink(world, agent, filter);
    return;
  }
  const hasRoute = isInPlace && hidden.legKind[agent] !== LEG_NONE;
  const isSimple = repriced.length === 0 && !recordsOf(world, Itineraries).has(agent);
  const added = !hasRoute ? Infinity : isSimple ? mendInPlace(world, agent, filter) : mendLegs(world, agent, filter, change);
  if (added < Infinity) {
    announceChange(world, agent, added, change);
  } else if (status === STATUS_FINISHED) {
    // Its leg only marks the place that it shares with others.
    if (hidden.legKind[agent] !== LEG_NONE)
      setLeg(world, agent, LEG_LAST, NO_PORTALS, { ...legEndOf(world, agent), polygon: undefined });
    if (isShortOfGoal(world, agent)) requestRoute(world, agent);
  } else if (hasRoute || !isInPlace) {
    if (hasRoute) walkWhatIsLeft(world, agent, filter);
    else dropRoute(world, agent);
    replan(world, agent);
  }
}

/** One whose limits have cut its path short would only walk that far again. */
function isShortOfGoal(world: World, agent: number): boolean {
  const { goal, outcome } = world.stores.NavAgent.hidden;
  return goal[agent] !== GOAL_NONE && outcome[agent] === OUTCOME_UNREACHABLE && !isCutShort(world, agent);
}

function hasPartialRoute(world: World, agent: number): boolean {
  return isShortOfGoal(world, agent) && world.stores.NavAgent.hidden.legKind[agent] !== LEG_NONE;
}

/** The agents on a mesh whose polygon or route a change has touched, in order of id. */
function findTouched(world: World, number: number, { mesh, repriced, links }: MeshChange): Int32Array {
  const { columns, hidden } = world.stores.NavAgent;
  const { exports } = world.kernel;
  const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.idLimit);
  const { minX, minY, maxX, maxY } = boxAround([
    ...mesh.retired,
    ...mesh.born,
    ...repriced.flatMap(({ polygons }) => [...polygons]),
  ]);
  const list = world.kernel.list.fit(4 * end + 4);
  const count = mesh.whileFlagged('isRepriced', repriced, () =>
    exports.listStaleCorridors(end, number, repriced.length > 0, minX, minY, maxX, maxY, list),
  );
  const stale = world.ecs.arena.int32.slice(list >> 2, (list >> 2) + count);
  const others: number[] = [];
  const keys = new Set(repriced.map(({ area }) => area.key));
  const isRepriced = (portal: number): boolean =>
    mesh.isBorder(portal) && keys.has(mesh.entryOf(mesh.neighborOf(portal)).area.key);
  for (const [agent, { legs }] of recordsOf(world, Itineraries)) {
    const isTouched = (leg: Leg, index: number): boolean =>
      links.has(leg.link) ||
      (index > 0 &&
        (!isWhole(mesh, leg, columns.navigationLayers[agent]) ||
          keys.has(mesh.entryOf(leg.start.polygon).area.key) ||
          (keys.size > 0 && leg.portals.some(isRepriced))));
    if (hidden.mesh[agent] === number && legs.some(isTouched)) others.push(agent);
  }
  return others.length === 0 ? stale : Int32Array.from(new Set([...stale, ...others])).sort();
}

/** Has all the agents of a map that has got its first region, or lost its last, stand and plan anew. */
function enterOrLeaveFreeSpace(world: World, number: number, mesh: TiledMesh | undefined): void {
  const { columns, hidden } = world.stores.NavAgent;
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    if (hidden.mesh[agent] !== number) return;
    const [isFinished, hadLeg, end] = [
      columns.status[agent] === STATUS_FINISHED,
      hidden.legKind[agent] !== LEG_NONE,
      legEndOf(world, agent),
    ];
    dropRoute(world, agent);
    setNearestPoint(world, agent, mesh && findNearestPoint(world, agent, mesh));
    if (isFinished && hadLeg) setLeg(world, agent, LEG_LAST, NO_PORTALS, { ...end, polygon: undefined });
    if (!isFinished) replan(world, agent);
    else if (isShortOfGoal(world, agent)) requestRoute(world, agent);
  });
}

/** Returns the work done. */
function followMesh(world: World, number: number, known: AgentMesh): number {
  const meshes = meshesOf(world, known.map);
  const mesh = meshes.mesh(known.radius, true);
  if (mesh.revision === known.revision && meshes.isEmpty === known.isFree) return 0;
  known.revision = mesh.revision;
  const change = takeChange(known, mesh);
  if (!change && meshes.isEmpty === known.isFree) return 0;
  interruptRound(world);
  if (mesh.retired.size > 0) forgetQueues(world);
  const touched = change && meshes.isEmpty === known.isFree ? findTouched(world, number, change) : [];
  const searcher = use(world, QuerySearcher);
  searcher.mendingSteps = MAX_SEARCH_STEPS;
  if (meshes.isEmpty !== known.isFree) {
    known.isFree = meshes.isEmpty;
    enterOrLeaveFreeSpace(world, number, known.isFree ? undefined : mesh);
  } else if (change) {
    for (const agent of touched) mendAgent(world, agent, change);
    if (change.gains.length > 0) reviewAll(world, number, change.gains);
  }
  mesh.commit();
  return MEND_STEPS * touched.length + MAX_SEARCH_STEPS - searcher.mendingSteps;
}

/** Those with a partial route cannot wait for the review, by when they might have finished short of their goals. */
function reviewAll(world: World, number: number, gains: readonly Gain[]): void {
  const { present, hidden } = world.stores.NavAgent;
  beginReview(world, number, gains);
  for (let agent = hidden.outcome.indexOf(OUTCOME_UNREACHABLE, 1); agent > 0 && agent <= world.ecs.entityIndex.maxId; ) {
    if (present[agent] && hidden.mesh[agent] === number && hasPartialRoute(world, agent)) requestRoute(world, agent);
    agent = hidden.outcome.indexOf(OUTCOME_UNREACHABLE, agent + 1);
  }
}

/**
 * Moves agents over to the meshes that their maps have now, and lets go of the meshes that nobody stands on. Returns the work
 * done.
 */
export function followMaps(world: World): number {
  const meshes = use(world, AgentMeshes);
  for (const [number, known] of meshes) {
    if (known.agentCount > 0) continue;
    interruptRound(world);
    forgetQueues(world);
    release(known);
    meshes.delete(number);
  }
  let work = 0;
  for (const [number, known] of meshes) if (known.mesh) work += followMesh(world, number, known);
  return work;
}
