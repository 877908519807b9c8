import { GOAL_NONE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import {
  LEG_LAST,
  LEG_NONE,
  LEG_VIA,
  STATUS_FINISHED,
  STATUS_INVALID,
  STATUS_ON_LINK,
  STATUS_PLANNING,
} from '../../kernel/assembly/protocol.ts';
import type { Bounds } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { locationOnEdge, norm } from '../../navigation/query/polygon.ts';
import type { Leg, Route } from '../../navigation/search/route.ts';
import { SurfaceChange } from '../../navigation/search/surface-change.ts';
import { traceRoute } from '../../navigation/search/waypoints.ts';
import { NONE } from '../../navigation/surface.ts';
import { corridorCapacity, setFoothold, setLeg, writeCorridor } from '../crowd/legs.ts';
import { forgetQueues } from './congestion.ts';
import { standOn } from './placement.ts';
import { interruptRound, requestRoute } from './requests.ts';
import { dropRoute, footholdOf, Itineraries, legEndOf, remainingRoute } from './routes.ts';
import { type Stage, Stages } from './stages.ts';

/** Moves agents over to the surfaces that their maps have now, and drops the stages that nobody stands on. */
export function followMaps(world: World): void {
  const stages = use(world, Stages);
  const { hidden } = world.stores.NavAgent;
  for (const [number, stage] of stages) {
    const before = stage.surface;
    const after = stage.agentCount > 0 ? stage.latest(world) : undefined;
    if (stage.agentCount === 0) stages.delete(number);
    if (after === before) continue;
    const change = before && after && new SurfaceChange(before, after);
    const isEmpty = change?.isEmpty;
    stage.adopt(world, after);
    if (!isEmpty) {
      interruptRound(world);
      forgetQueues(world);
    }
    forEachEntity(world, world.stores.NavAgent, (agent) => {
      if (hidden.stage[agent] !== number) return;
      if (isEmpty) hidden.surface[agent] = stage.address;
      else carryOver(world, agent, stage, change);
    });
  }
}

function carryOver(world: World, agent: number, stage: Stage, change: SurfaceChange | undefined): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const isStanding = change && status !== STATUS_ON_LINK && hidden.polygon[agent] !== NONE;
  const foothold = isStanding ? change.carryLocation(footholdOf(world, agent)) : undefined;
  const route = isStanding ? remainingRoute(world, agent, change.before) : undefined;
  const isUntouched = foothold !== undefined && foothold.polygon !== NONE;
  if (isUntouched) setFoothold(world, agent, stage.address, foothold);
  else standOn(world, agent, stage);

  if (status === STATUS_FINISHED) {
    // Its leg only marks the place that it shares with others.
    if (hidden.legKind[agent] !== LEG_NONE) setLeg(world, agent, LEG_LAST, [], legEndOf(world, agent));
    if (hidden.goal[agent] !== GOAL_NONE && hidden.outcome[agent] === OUTCOME_UNREACHABLE) requestRoute(world, agent);
  } else if (change && route && isUntouched) carryRoute(world, agent, change, route);
  else {
    dropRoute(world, agent);
    replan(world, agent);
  }
}

function replan(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  if (hidden.goal[agent] === GOAL_NONE || status === STATUS_ON_LINK || status === STATUS_INVALID) return;
  columns.status[agent] = STATUS_PLANNING;
  requestRoute(world, agent);
}

/** Renumbers a route. If the change cuts it, the agent walks on over what is left while it waits for a new one. */
function carryRoute(world: World, agent: number, change: SurfaceChange, route: Route): void {
  const itineraries = recordsOf(world, Itineraries);
  const legs = route.map((leg) => change.carryLeg(leg));
  if (legs.every((leg): leg is Leg => leg !== undefined)) {
    writeCorridor(world, agent, legs[0].portals, corridorCapacity(world, agent));
    const itinerary = itineraries.get(agent);
    if (itinerary) itineraries.set(agent, { ...itinerary, legs });
    if (mayDoBetter(world, agent, change, legs)) requestRoute(world, agent);
    return;
  }
  const portals = change.carryPortals(route[0].portals);
  const last = portals.pop();
  dropRoute(world, agent);
  if (last !== undefined) setLeg(world, agent, LEG_VIA, portals, locationOnEdge(change.after, last, 0.5));
  replan(world, agent);
}

/** Whether what has been opened could shorten a route: it could not if even a straight line by way of it costs more. */
function mayDoBetter(world: World, agent: number, { gain, after }: SurfaceChange, route: Route): boolean {
  const { goal, outcome, exitSet } = world.stores.NavAgent.hidden;
  if (!gain || goal[agent] === GOAL_NONE) return false;
  if (outcome[agent] === OUTCOME_UNREACHABLE) return true;
  const onwards = exitSet[agent] ? 0 : distanceToBox(route[route.length - 1].end, gain);
  const leastRate = Math.min(leastCost(after.regions), leastCost(after.links));
  return leastRate * (distanceToBox(route[0].start, gain) + onwards) < traceRoute(after, route, 'corridorFunnel').cost;
}

function leastCost(tolls: readonly { travelCost: number }[]): number {
  return tolls.reduce((least, { travelCost }) => Math.min(least, travelCost), Infinity);
}

function distanceToBox({ x, y }: Vector2, { minX, minY, maxX, maxY }: Bounds): number {
  return norm(Math.max(minX - x, 0, x - maxX), Math.max(minY - y, 0, y - maxY));
}
