import { raise } from '../../components/events.ts';
import { GOAL_NONE, OUTCOME_REACHED, OUTCOME_UNREACHABLE, Passages } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import * as protocol from '../../kernel/assembly/protocol.ts';
import { edgeLength, locationOnEdge } from '../../navigation/query/polygon.ts';
import { NONE, type Surface } from '../../navigation/surface.ts';
import { takeSignals } from '../crowd/legs.ts';
import { ROUNDING } from './destinations.ts';
import { switchGoal } from './goals.ts';
import { crossLinks, enterLink } from './links.ts';
import { displace } from './placement.ts';
import { cancelRequest, isWaiting, requestRoute } from './requests.ts';
import { dropRoute, finish, groundDistance, Itineraries, legEndOf, reachWaypoint, walkOn } from './routes.ts';
import { stageOf } from './stages.ts';

/** Seconds without headway after which an agent near a seam goes on without touching it. */
const SEAM_PATIENCE = 0.6;

/** Moves agents over links, and turns what the kernel has noticed into events, next legs and requests for routes. */
export function trackProgress(world: World, dt: number): void {
  crossLinks(world, dt);
  takeSignals(world, (agent, signals) => {
    if (signals & protocol.SIGNAL_INVALID) setAside(world, agent);
    else if (signals & (protocol.SIGNAL_MENDED | protocol.SIGNAL_DISPLACED)) displace(world, agent);
    else if (world.stores.NavAgent.hidden.goal[agent] !== GOAL_NONE) followSignals(world, agent, signals);
  });
}

function followSignals(world: World, agent: number, signals: number): void {
  if (signals & protocol.SIGNAL_WAYPOINT) passCorner(world, agent);
  if (signals & protocol.SIGNAL_STUCK) raise(world, 'agentStuck', agent);
  if (signals & protocol.SIGNAL_EXIT) enterExit(world, agent);
  else if (signals & protocol.SIGNAL_FINISHED) arrive(world, agent);
  else if (signals & protocol.SIGNAL_VIA) endLeg(world, agent);
  else if (signals & protocol.SIGNAL_STRAYED) reroute(world, agent);
}

/** An agent that has finished stays so, wherever it is pushed. */
function reroute(world: World, agent: number): void {
  if (world.components.NavAgent.status[agent] !== protocol.STATUS_FINISHED && !isWaiting(world, agent))
    requestRoute(world, agent);
}

function setAside(world: World, agent: number): void {
  cancelRequest(world, agent);
  dropRoute(world, agent);
  recordsOf(world, Passages).delete(agent);
  raise(world, 'agentInvalid', agent);
}

function passCorner(world: World, agent: number): void {
  const surface = stageOf(world, agent)?.surface;
  const edge = world.stores.NavAgent.hidden.passedEdge[agent];
  if (surface && edge !== NONE) reachWaypoint(world, agent, surface, locationOnEdge(surface, edge, 0));
}

function enterExit(world: World, agent: number): void {
  const { hidden } = world.stores.NavAgent;
  switchGoal(world, agent, GOAL_NONE);
  hidden.outcome[agent] = OUTCOME_REACHED;
  raise(world, 'exitReached', agent, { exit: hidden.exitIndex[agent] });
  finish(world, agent, false);
}

function arrive(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  if (isWaiting(world, agent)) {
    // This was the way to an earlier goal, or over an earlier map.
    dropRoute(world, agent);
    columns.status[agent] = protocol.STATUS_PLANNING;
    return;
  }
  const end = legEndOf(world, agent);
  const isAtEnd = groundDistance(world, agent, end) <= columns.targetDesiredDistance[agent] + ROUNDING * columns.radius[agent];
  if (isAtEnd) reachWaypoint(world, agent, stageOf(world, agent)?.surface, end);
  finish(world, agent, isAtEnd && hidden.outcome[agent] !== OUTCOME_UNREACHABLE);
}

function endLeg(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const surface = stageOf(world, agent)?.surface;
  const itinerary = recordsOf(world, Itineraries).get(agent);
  const isPlanning = columns.status[agent] === protocol.STATUS_PLANNING;
  if (!itinerary || !surface) {
    // Unless it is the stump of a route that has been cut, such a leg ends beside an exit.
    if (!isPlanning && hidden.exitSet[agent]) enterExit(world, agent);
  } else if (!itinerary.legs[0].crossing) {
    if (!isAtSeam(world, agent, surface, itinerary.legs[1].portals[0])) return;
    reachWaypoint(world, agent, surface, itinerary.legs[0].end);
    walkOn(world, agent, surface, itinerary);
  } else if (!isPlanning) enterLink(world, agent, itinerary.legs[0].crossing);
}

/** An agent that turned short of a seam would walk beside a road rather than on it. One that is held up turns all the same. */
function isAtSeam(world: World, agent: number, surface: Surface, seam: number): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const { edgeNext, edgeX, edgeY } = surface;
  const alongX = edgeX[edgeNext[seam]] - edgeX[seam];
  const alongY = edgeY[edgeNext[seam]] - edgeY[seam];
  const short = alongX * (hidden.footY[agent] - edgeY[seam]) - alongY * (hidden.footX[agent] - edgeX[seam]);
  return short <= columns.maxSpeed[agent] * world.clock.dt * edgeLength(surface, seam) || hidden.stallTime[agent] > SEAM_PATIENCE;
}
