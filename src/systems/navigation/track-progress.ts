// Turns what the kernel has noticed in a step into changes of state, events, next legs and requests for routes.

import { raise } from '../../components/events.ts';
import { readGround } from '../../components/ground.ts';
import { GOAL_NONE, LinkTraversals, OUTCOME_REACHED, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import * as protocol from '../../kernel/assembly/protocol.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import { joinPortals, type Route } from '../../kernel/navmesh/route.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { type GroundPoint, toWorldPoint } from '../../math/point.ts';
import { orientation } from '../../math/ring.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { hooksOf } from '../hooks.ts';
import { groundOf } from './agent-meshes.ts';
import { advance, displace, finish, isUnderWay, replan, reroute, switchGoal } from './agent-state.ts';
import { ROUNDING } from './destinations.ts';
import { enterLink } from './links.ts';
import { cancelRequest, isWaiting } from './planner.ts';
import { dropRoute, groundDistance, Itineraries, legEndOf, nearestPointOf, remainingRoute, walk } from './routes.ts';

/** Seconds without headway after which an agent near a cost boundary goes on without touching it. */
const BOUNDARY_PATIENCE = 0.6;

/** Moves agents over links, and answers the kernel's signals in order of id. */
export function trackProgress(world: World, dt: number): void {
  hooksOf(world).links?.cross(world, dt);
  const { present, hidden } = world.stores.NavAgent;
  const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.idLimit);
  for (let agent = world.kernel.nextSignal(0, end); agent < end; agent = world.kernel.nextSignal(agent + 1, end)) {
    const signals = hidden.signals[agent];
    hidden.signals[agent] = 0;
    if (!present[agent]) continue;
    if (signals & protocol.SIGNAL_MENDED) advance(world, agent, 'mended');
    if (signals & protocol.SIGNAL_INVALID) setAside(world, agent);
    else if (signals & (protocol.SIGNAL_MENDED | protocol.SIGNAL_DISPLACED)) displace(world, agent);
    else if (hidden.goal[agent] !== GOAL_NONE) followSignals(world, agent, signals);
  }
}

function followSignals(world: World, agent: number, signals: number): void {
  if (signals & protocol.SIGNAL_WAYPOINT) passCorner(world, agent);
  if (signals & protocol.SIGNAL_STUCK) {
    advance(world, agent, 'stalled');
    if (world.components.NavAgent.status[agent] === protocol.STATUS_STUCK) raise(world, 'agentStuck', agent);
  }
  if (signals & protocol.SIGNAL_EXIT) enterExit(world, agent);
  else if (signals & protocol.SIGNAL_FINISHED) arrive(world, agent);
  else if (signals & protocol.SIGNAL_VIA) endLeg(world, agent);
  else if (signals & protocol.SIGNAL_STRAYED) stray(world, agent);
}

/** One that has been pushed off its corridor altogether has no use for the legs after it. */
function stray(world: World, agent: number): void {
  if (world.stores.NavAgent.hidden.legKind[agent] === protocol.LEG_NONE) dropRoute(world, agent);
  reroute(world, agent);
}

function setAside(world: World, agent: number): void {
  advance(world, agent, 'broke');
  cancelRequest(world, agent);
  dropRoute(world, agent);
  recordsOf(world, LinkTraversals).delete(agent);
  raise(world, 'agentInvalid', agent);
}

/** Reports a waypoint on the ground, in the region under the agent. */
function reachWaypoint(world: World, agent: number, point: GroundPoint): void {
  const { columns, hidden } = world.stores.NavAgent;
  const owner = hidden.polygon[agent] === NONE ? 0 : (groundOf(world, agent)?.entryOf(hidden.polygon[agent]).area.owner ?? 0);
  columns.pathIndex[agent]++;
  raise(world, 'waypointReached', agent, { position: toWorldPoint(point, world.up), type: 'region', owner });
}

function passCorner(world: World, agent: number): void {
  const [mesh, edge] = [groundOf(world, agent), world.stores.NavAgent.hidden.passedEdge[agent]];
  if (mesh && edge !== NONE) reachWaypoint(world, agent, mesh.startOf(edge));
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
  if (!isUnderWay(world, agent)) return;
  const end = legEndOf(world, agent);
  const tolerance = columns.targetDesiredDistance[agent] + ROUNDING * columns.radius[agent];
  if (isWaiting(world, agent) && distanceBetween(end, readGround(world.ground.target, agent)) > tolerance) {
    // This was the way to an earlier goal, or over an earlier map.
    dropRoute(world, agent);
    replan(world, agent);
    return;
  }
  cancelRequest(world, agent);
  const isAtEnd = groundDistance(world, agent, end) <= tolerance;
  if (isAtEnd) reachWaypoint(world, agent, end);
  // A range round something solid is entered wherever the way meets it.
  const target = readGround(world.ground.target, agent);
  const isInRange = distanceBetween(end, target) > columns.radius[agent] && groundDistance(world, agent, target) <= tolerance;
  finish(world, agent, (isAtEnd || isInRange) && hidden.outcome[agent] !== OUTCOME_UNREACHABLE);
}

function endLeg(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const [mesh, itinerary] = [groundOf(world, agent), recordsOf(world, Itineraries).get(agent)];
  const isPlanning = columns.status[agent] === protocol.STATUS_PLANNING;
  if (!itinerary || !mesh) {
    // Unless it is what is left of a route that has been cut, such a leg ends beside an exit.
    if (!isPlanning && hidden.exitSet[agent]) enterExit(world, agent);
    else if (!isWaiting(world, agent)) replan(world, agent);
    return;
  }
  const route = remainingRoute(world, agent) as Route;
  const [leg, next, ...later] = route;
  if (leg.link) {
    if (!isPlanning) enterLink(world, agent, route);
  } else if (isAtBoundary(world, agent, mesh, next.portals[0])) {
    reachWaypoint(world, agent, leg.end);
    // The agent may be a little short of the boundary, so the rest of its corridor comes first.
    walk(world, agent, [{ ...next, portals: joinPortals(mesh, leg.portals, next.portals) }, ...later], itinerary.lastKind);
  }
}

/**
 * An agent that turned short of a cost boundary would walk beside a road rather than on it. One that is held up turns all the
 * same.
 */
function isAtBoundary(world: World, agent: number, mesh: TiledMesh, boundary: number): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const short = orientation(mesh.startOf(boundary), mesh.endOf(boundary), nearestPointOf(world, agent)) / mesh.lengthOf(boundary);
  const least = Math.min(short, groundDistance(world, agent, legEndOf(world, agent)));
  return least <= columns.maxSpeed[agent] * world.clock.dt || hidden.stallTime[agent] > BOUNDARY_PATIENCE;
}
