// An agent's route: the leg that the kernel has, and those that follow it.
import { raise } from '../../components/events.ts';
import { OUTCOME_REACHED } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { LEG_NONE, LEG_VIA, STATUS_FINISHED, STATUS_MOVING, STATUS_STUCK } from '../../kernel/assembly/protocol.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import { norm } from '../../navigation/query/polygon.ts';
import type { Leg, Route } from '../../navigation/search/route.ts';
import { appendPortal } from '../../navigation/search/straighten.ts';
import { regionOf } from '../../navigation/search/terrain.ts';
import { type Location, NONE, type Surface } from '../../navigation/surface.ts';
import { clearLeg, readCorridor, setLeg } from '../crowd/legs.ts';

/** A route of several legs. The first is the one being walked, and its portals are out of date. */
export interface Itinerary {
  readonly legs: Route;
  /** The LEG_ kind of the last. */
  readonly lastKind: number;
}

export const Itineraries: Records<Itinerary> = { name: 'itineraries', role: 'plan' };

/** Where an agent stands on its surface. */
export function footholdOf(world: World, agent: number): Location {
  const { columns, hidden } = world.stores.NavAgent;
  const height = world.ground.position.height[agent] - columns.pathHeightOffset[agent];
  return { x: hidden.footX[agent], y: hidden.footY[agent], height, polygon: hidden.polygon[agent] };
}

export function legEndOf(world: World, agent: number): GroundPoint {
  const { legX, legY, legHeight } = world.stores.NavAgent.hidden;
  return { x: legX[agent], y: legY[agent], height: legHeight[agent] };
}

/** The distance on the ground from an agent to a point. */
export function groundDistance(world: World, agent: number, point: GroundPoint): number {
  return norm(world.ground.position.x[agent] - point.x, world.ground.position.y[agent] - point.y);
}

/** `Array.from` takes several times as long, which tells when a whole crowd is carried over to a changed map. */
function portalsAhead(world: World, agent: number): number[] {
  const corridor = readCorridor(world, agent);
  const portals: number[] = [];
  for (let index = 0; index < corridor.length; index++) portals.push(corridor[index]);
  return portals;
}

/** What is left of the route of an agent that stands on a surface, or undefined if it has none. */
export function remainingRoute(world: World, agent: number, surface: Surface): Route | undefined {
  const { legKind, polygon: under } = world.stores.NavAgent.hidden;
  if (legKind[agent] === LEG_NONE || under[agent] === NONE) return undefined;
  const portals = portalsAhead(world, agent);
  const polygon = portals.length > 0 ? surface.edgePolygon[surface.edgeTwin[portals[portals.length - 1]]] : under[agent];
  const legs = recordsOf(world, Itineraries).get(agent)?.legs;
  const { x, y, height } = legEndOf(world, agent);
  const leg: Leg = {
    start: footholdOf(world, agent),
    portals,
    end: { x, y, height, polygon },
    crossing: legs?.[0].crossing,
  };
  return legs ? [leg, ...legs.slice(1)] : [leg];
}

/** Hands the kernel the first of some legs, and keeps the others. */
export function walk(world: World, agent: number, legs: Route, lastKind: number): void {
  setLeg(world, agent, legs.length > 1 ? LEG_VIA : lastKind, legs[0].portals, legs[0].end);
  if (legs.length > 1) recordsOf(world, Itineraries).set(agent, { legs, lastKind });
  else recordsOf(world, Itineraries).delete(agent);
}

/** Goes on to the leg after a seam. The agent may be a little short of the seam, so the rest of its corridor comes first. */
export function walkOn(world: World, agent: number, surface: Surface, { legs, lastKind }: Itinerary): void {
  const portals = portalsAhead(world, agent);
  for (const edge of legs[1].portals) appendPortal(surface, portals, edge);
  walk(world, agent, [{ ...legs[1], portals }, ...legs.slice(2)], lastKind);
}

export function dropRoute(world: World, agent: number): void {
  clearLeg(world, agent);
  recordsOf(world, Itineraries).delete(agent);
}

/** Reports that an agent has been given a new route. One that has asked for yet another meanwhile is still planning. */
export function announceRoute(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  if (!hidden.isQueued[agent] && columns.status[agent] !== STATUS_STUCK) columns.status[agent] = STATUS_MOVING;
  columns.pathIndex[agent] = 0;
  raise(world, 'pathChanged', agent);
}

/** Reports a waypoint on the ground, in the region under the agent. */
export function reachWaypoint(world: World, agent: number, surface: Surface | undefined, point: GroundPoint): void {
  const { columns, hidden } = world.stores.NavAgent;
  const owner = surface && hidden.polygon[agent] !== NONE ? regionOf(surface, hidden.polygon[agent]).owner : 0;
  columns.pathIndex[agent]++;
  raise(world, 'waypointReached', agent, { position: toWorldPoint(point, world.up), type: 'region', owner });
}

/** Stops an agent, at its target or short of it. */
export function finish(world: World, agent: number, hasReached: boolean): void {
  const { columns, hidden } = world.stores.NavAgent;
  columns.status[agent] = STATUS_FINISHED;
  if (hasReached) {
    hidden.outcome[agent] = OUTCOME_REACHED;
    raise(world, 'targetReached', agent);
  }
  raise(world, 'navigationFinished', agent);
}
