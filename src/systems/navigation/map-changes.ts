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
import { locationOnEdge } from '../../navigation/query/polygon.ts';
import type { Leg, Route } from '../../navigation/search/route.ts';
import { SurfaceChange } from '../../navigation/search/surface-change.ts';
import { NONE } from '../../navigation/surface.ts';
import { corridorCapacity, renumberCorridor, setFoothold, setLeg, writeCorridor } from '../crowd/legs.ts';
import { forgetQueues } from './congestion.ts';
import { standOn } from './placement.ts';
import { interruptRound, requestRoute } from './requests.ts';
import { beginReview } from './reviews.ts';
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
    if (change?.gain) beginReview(world, number, change.gain);
    forEachEntity(world, world.stores.NavAgent, (agent) => {
      if (hidden.stage[agent] !== number) return;
      if (isEmpty) hidden.surface[agent] = stage.address;
      else if (!change || !renumber(world, agent, stage, change)) carryOver(world, agent, stage, change);
      // It cannot wait for the review, by when it might have finished short of its goal.
      if (change?.gain && hasPartialRoute(world, agent)) requestRoute(world, agent);
    });
  }
}

function hasPartialRoute(world: World, agent: number): boolean {
  const { goal, outcome, legKind } = world.stores.NavAgent.hidden;
  return goal[agent] !== GOAL_NONE && outcome[agent] === OUTCOME_UNREACHABLE && legKind[agent] !== LEG_NONE;
}

/** The quick way for most of a crowd, who walk one leg that the change does not touch. Says whether the agent is one of them. */
function renumber(world: World, agent: number, stage: Stage, { polygons, portals }: SurfaceChange): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const { polygon, footX, footY } = hidden;
  if (hidden.legKind[agent] === LEG_NONE || polygon[agent] === NONE || polygons[polygon[agent]] === NONE) return false;
  if (columns.status[agent] === STATUS_FINISHED || recordsOf(world, Itineraries).has(agent)) return false;
  if (!renumberCorridor(world, agent, portals)) return false;
  setFoothold(world, agent, stage.address, { x: footX[agent], y: footY[agent], height: 0, polygon: polygons[polygon[agent]] });
  return true;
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
    return;
  }
  const portals = change.carryPortals(route[0].portals);
  const last = portals.pop();
  dropRoute(world, agent);
  if (last !== undefined) setLeg(world, agent, LEG_VIA, portals, locationOnEdge(change.after, last, 0.5));
  replan(world, agent);
}
