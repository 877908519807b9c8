// Moves agents over off-mesh links. On a link an agent is no body to the crowd, so it must find room before it is one again: it
// lands on the exit if that is free, else on the nearest free ground in sight of it, and stays on the link while there is none.

import { readGround, writeGround } from '../../components/ground.ts';
import { type LinkTraversal, LinkTraversals } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { GroundPoint } from '../../math/point.ts';
import { cos, sin } from '../../math/portable.ts';
import { distanceInSpace, pointBetween } from '../../navigation/mesh/face.ts';
import { norm } from '../../navigation/mesh/ring.ts';
import { forgetAgentIndex, noteAgentMoved, visitAgents } from '../crowd/agent-index.ts';
import { meshOf } from '../maps/meshes.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { displace, isHalted } from '../navigation/agent-state.ts';
import { ROUNDING } from '../navigation/destinations.ts';
import { leaveLink, putFeet } from '../navigation/links.ts';
import { feetOf } from '../navigation/routes.ts';

const AT_REST = { x: 0, y: 0, height: 0 };
/** How many radii before the exit an agent looks for a place to land. */
const LOOK_AHEAD = 2.5;
/** Places to land are tried on rings round the exit, a radius apart: this many at first. */
const FIRST_RINGS = 4;
/** Seconds of waiting for each further ring. */
const SECONDS_PER_RING = 0.1;
const MOST_RINGS = 24;
const PLACES_PER_RING = 12;
/** What is left of a duration after many steps is only so exact, as a share of one. */
const TIME_ROUNDING = 1e-3;

/** No agent is wider than this. */
export function largestRadius(world: World): number {
  const { present, columns } = world.stores.NavAgent;
  let largest = 0;
  for (let agent = Math.min(world.ecs.entityIndex.maxId, present.length - 1); agent > 0; agent--) {
    if (present[agent] && columns.radius[agent] > largest) largest = columns.radius[agent];
  }
  return largest;
}

/** Whether an agent that stood at a place in so many seconds would touch nobody whom it avoids, or who avoids it. */
function isFree(world: World, agent: number, place: GroundPoint, seconds: number, largest: number): boolean {
  const { radius, height, pathHeightOffset, status, map, paused, avoidanceEnabled, avoidanceLayers, avoidanceMask } =
    world.components.NavAgent;
  const { position, velocity } = world.ground;
  if (!avoidanceEnabled[agent]) return true;
  const reach = radius[agent] + largest;
  let isTaken = false;
  visitAgents(world, { minX: place.x, minY: place.y, maxX: place.x, maxY: place.y }, reach * reach, (other) => {
    const isBody = other !== agent && status[other] !== STATUS_ON_LINK && avoidanceEnabled[other] === 1 && !paused[other];
    const meets = ((avoidanceMask[agent] & avoidanceLayers[other]) | (avoidanceMask[other] & avoidanceLayers[agent])) !== 0;
    const rise = position.height[other] - pathHeightOffset[other] - place.height;
    const gap = norm(
      position.x[other] + seconds * velocity.x[other] - place.x,
      position.y[other] + seconds * velocity.y[other] - place.y,
    );
    isTaken ||=
      isBody &&
      meets &&
      map[other] === map[agent] &&
      rise <= height[agent] &&
      -rise <= height[other] &&
      gap < radius[agent] + radius[other];
    return isTaken ? -1 : reach * reach;
  });
  return !isTaken;
}

/** The nearest free place to one end of a link, trying those away from its other end first. */
export function findLanding(
  world: World,
  agent: number,
  [end, from]: readonly [GroundPoint, GroundPoint],
  largest: number,
  rings = MOST_RINGS,
  seconds = 0,
): GroundPoint | undefined {
  if (isFree(world, agent, end, seconds, largest)) return end;
  const { map, radius, navigationLayers } = world.components.NavAgent;
  const mesh = (world.schedule.isRunning && groundOf(world, agent)) || meshOf(world, map[agent], radius[agent]);
  const start = mesh?.locate(end, navigationLayers[agent]);
  if (!mesh || !start) return end;
  const length = norm(end.x - from.x, end.y - from.y);
  const [aheadX, aheadY] = length > 0 ? [(end.x - from.x) / length, (end.y - from.y) / length] : [1, 0];
  for (let ring = 1; ring <= rings; ring++) {
    for (let turn = 0; turn < PLACES_PER_RING; turn++) {
      const angle = ((turn % 2 ? 1 : -1) * Math.ceil(turn / 2) * 2 * Math.PI) / PLACES_PER_RING;
      const [along, aside] = [ring * radius[agent] * cos(angle), ring * radius[agent] * sin(angle)];
      const [toX, toY] = [start.x + along * aheadX - aside * aheadY, start.y + along * aheadY + aside * aheadX];
      const { x, y, height } = mesh.castRay(start, toX, toY, navigationLayers[agent]).end;
      if (isFree(world, agent, { x, y, height }, seconds, largest)) return { x, y, height };
    }
  }
  return undefined;
}

/** Ends a crossing at a place near the exit, and leads the rest of the route from there. */
function land(world: World, agent: number, exit: GroundPoint, place: GroundPoint): void {
  putFeet(world, agent, exit);
  leaveLink(world, agent, true);
  if (distanceInSpace(exit, place) === 0) return;
  const isPlaced = world.stores.NavAgent.hidden.polygon[agent] !== NONE;
  if (isPlaced) world.kernel.exports.pushAgent(agent, place.x - exit.x, place.y - exit.y, 0, world.kernel.scratch);
  if (distanceInSpace(feetOf(world, agent), place) <= ROUNDING * world.components.NavAgent.radius[agent]) return;
  putFeet(world, agent, place);
  if (isPlaced) displace(world, agent);
}

/** Whether a crossing with a `duration` must end in this step. */
function isTimeUp({ timeLeft }: LinkTraversal, dt: number): boolean {
  return timeLeft !== undefined && timeLeft <= (1 + TIME_ROUNDING) * dt;
}

/** How far an agent may go in this step, given the distance that is left. */
function strideOf(world: World, agent: number, traversal: LinkTraversal, distance: number, dt: number): number {
  if (traversal.timeLeft === undefined) return world.components.NavAgent.maxSpeed[agent] * dt;
  return isTimeUp(traversal, dt) ? Infinity : (distance * dt) / traversal.timeLeft;
}

/** Where an agent is to land. One that is about to keeps to its last choice, and looks on from there if that is taken. */
function chooseLanding(
  world: World,
  agent: number,
  traversal: LinkTraversal,
  stride: number,
  largest: () => number,
): GroundPoint | undefined {
  const { exit, entry, landing, waited = 0 } = traversal;
  const distance = distanceInSpace(feetOf(world, agent), landing ?? exit);
  if (!landing && waited === 0 && distance > LOOK_AHEAD * world.components.NavAgent.radius[agent] + stride) return exit;
  // The one in front may be gone from the exit in time. Once an agent has turned aside, only who is there now counts.
  const seconds = !landing && waited === 0 && distance > stride && stride > 0 ? (distance / stride - 1) * world.clock.dt : 0;
  if (landing && isFree(world, agent, landing, seconds, largest())) return landing;
  const rings = Math.min(MOST_RINGS, FIRST_RINGS + Math.floor(waited / SECONDS_PER_RING));
  return findLanding(world, agent, landing ? [landing, exit] : [exit, entry], largest(), rings, seconds);
}

function cross(world: World, agent: number, traversal: LinkTraversal, dt: number, largest: () => number): void {
  const { autoMove, pathDesiredDistance, canStrafe, turnSpeed } = world.components.NavAgent;
  const { entry, exit, timeLeft, waited = 0 } = traversal;
  const from = feetOf(world, agent);
  // An agent that the user moves is never exactly anywhere.
  const near = autoMove[agent] ? 0 : pathDesiredDistance[agent];
  const toEntry = traversal.hasEntered ? 0 : distanceInSpace(from, entry);
  const left = traversal.hasEntered ? distanceInSpace(from, traversal.landing ?? exit) : toEntry + distanceInSpace(entry, exit);
  let stride = strideOf(world, agent, traversal, left, dt);
  const hasEntered = toEntry <= near || isTimeUp(traversal, dt);
  const landing = hasEntered && autoMove[agent] ? chooseLanding(world, agent, traversal, stride, largest) : exit;
  const end = hasEntered ? (landing ?? from) : entry;
  if (!canStrafe[agent] && turnSpeed[agent] > 0) {
    const isFacing = world.kernel.exports.turnToward(agent, end.x - from.x, end.y - from.y);
    if (!isFacing && timeLeft === undefined) stride = 0;
  }
  const distance = distanceInSpace(from, end);
  // Whoever gets there before its time is up, as on a link of no length, waits that out.
  const isDue = timeLeft === undefined || isTimeUp(traversal, dt);
  const to = distance <= stride ? end : pointBetween(from, end, stride / distance);
  writeGround(world.ground.velocity, agent, {
    x: (to.x - from.x) / dt,
    y: (to.y - from.y) / dt,
    height: (to.height - from.height) / dt,
  });
  if (autoMove[agent]) putFeet(world, agent, to);
  const isThere = distance <= Math.max(stride, near);
  if (isThere && hasEntered && landing && isDue) {
    // The speed of a timed crossing is not the agent's own.
    if (timeLeft !== undefined) writeGround(world.ground.velocity, agent, AT_REST);
    if (autoMove[agent]) land(world, agent, exit, landing);
    else leaveLink(world, agent, true);
    return;
  }
  recordsOf(world, LinkTraversals).set(agent, {
    link: traversal.link,
    entry,
    exit,
    hasEntered: hasEntered || isThere,
    last: readGround(world.ground.position, agent),
    ...(timeLeft !== undefined && { timeLeft: Math.max(0, timeLeft - dt) }),
    ...(landing && distanceInSpace(landing, exit) > 0 && { landing }),
    ...((!landing || waited > 0) && { waited: landing ? waited : waited + dt }),
  });
}

/** Moves the agents that are on links and have not been handed to the user, in order of id. */
export function crossLinks(world: World, dt: number): void {
  const traversals = recordsOf(world, LinkTraversals);
  if (traversals.size === 0) return;
  const { autoCrossLinks } = world.components.NavAgent;
  let largest: number | undefined;
  // What a user's query left in the index must not decide where anybody lands.
  forgetAgentIndex(world);
  for (const [agent, traversal] of [...traversals].sort(([a], [b]) => a - b)) {
    if (autoCrossLinks[agent] && !isHalted(world, agent))
      cross(world, agent, traversal, dt, () => (largest ??= largestRadius(world)));
    else writeGround(world.ground.velocity, agent, AT_REST);
    noteAgentMoved(world, agent);
  }
}
