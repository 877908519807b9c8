// The state machine of an agent's goal. Every change of `NavAgent.status` goes through `advance`.
//
//   idle, manual ──goal──▶ planning ──route──▶ moving ◀──▶ stuck
//                             ▲                 │  ▲
//                             ├───route lost────┤  └──▶ onLink
//                             └──────goal──── finished ◀──arrival
//
// An agent may also wait for a route while it is moving, when a better one is looked for. `invalid` interrupts any state.
import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import {
  GOAL_ENTITY,
  GOAL_GROUND_POINT,
  GOAL_NONE,
  GOAL_POINT,
  ORDER_NONE,
  OUTCOME_REACHABLE,
  OUTCOME_REACHED,
  OUTCOME_UNREACHABLE,
} from '../../components/nav-agent-routing.ts';
import { stopBit, type World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import {
  LEG_LAST,
  LEG_NONE,
  STATUS_FINISHED,
  STATUS_IDLE,
  STATUS_INVALID,
  STATUS_MANUAL,
  STATUS_MOVING,
  STATUS_ON_LINK,
  STATUS_PLANNING,
  STATUS_STUCK,
} from '../../kernel/assembly/protocol.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { GroundPoint } from '../../math/point.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { norm } from '../../navigation/mesh/ring.ts';
import { isMapActive } from '../maps/meshes.ts';
import { groundOf, leaveMesh } from './agent-meshes.ts';
import { setTargetEntityOf, useExits } from './goals.ts';
import { cancelRequest, isWaiting, Planning, requestRoute } from './planner.ts';
import { dropRoute, feetOf, groundDistance, legEndOf, moveLegEnd, resetHeadway, setNearestPoint } from './routes.ts';

/** What can happen to an agent. */
export type Change =
  'needsRoute' | 'gotRoute' | 'stalled' | 'arrived' | 'enteredLink' | 'leftLink' | 'lostGoal' | 'steered' | 'broke' | 'mended';

function nextStatus(status: number, change: Change): number {
  // One that is on a link gets to its end first, and one that is invalid waits to be mended.
  const isBusy = status === STATUS_ON_LINK || status === STATUS_INVALID;
  switch (change) {
    case 'needsRoute':
      return isBusy ? status : STATUS_PLANNING;
    case 'gotRoute':
      return status === STATUS_STUCK ? status : STATUS_MOVING;
    case 'stalled':
      return status === STATUS_MOVING ? STATUS_STUCK : status === STATUS_STUCK ? STATUS_MOVING : status;
    case 'arrived':
      return STATUS_FINISHED;
    case 'enteredLink':
      return STATUS_ON_LINK;
    case 'lostGoal':
      return isBusy ? status : STATUS_IDLE;
    case 'steered':
      return STATUS_MANUAL;
    case 'broke':
      return STATUS_INVALID;
    case 'leftLink':
    case 'mended':
      return STATUS_IDLE;
  }
}

export function advance(world: World, agent: number, change: Change): void {
  const { status } = world.components.NavAgent;
  status[agent] = nextStatus(status[agent], change);
}

export function isUnderWay(world: World, agent: number): boolean {
  const status = world.components.NavAgent.status[agent];
  return status === STATUS_MOVING || status === STATUS_STUCK;
}

/** Whether an agent is not to move in this step: it is paused, or the tree or its map is. */
export function isHalted(world: World, agent: number): boolean {
  const { paused, map } = world.components.NavAgent;
  return (
    paused[agent] === 1 || !isMapActive(world, map[agent]) || (world.stores.Transform.hidden.stops[agent] & stopBit(world)) !== 0
  );
}

/** Records the kind of an agent's goal, and forgets what belonged to the last. */
export function switchGoal(world: World, agent: number, goal: number, exitSet = 0): void {
  const { hidden } = world.stores.NavAgent;
  if (hidden.goal[agent] === GOAL_ENTITY) setTargetEntityOf(world, agent, undefined);
  // A route to an exit ends in a way that only makes sense with that set.
  if (goal === GOAL_NONE || exitSet !== hidden.exitSet[agent]) {
    cancelRequest(world, agent);
    dropRoute(world, agent);
    useExits(world, agent, exitSet);
  }
  hidden.goal[agent] = goal;
  hidden.order[agent] = ORDER_NONE;
  hidden.outcome[agent] = OUTCOME_UNREACHABLE;
  resetHeadway(world, agent);
}

/** Takes an agent's goal away, so that it stands. */
export function loseGoal(world: World, agent: number): void {
  switchGoal(world, agent, GOAL_NONE);
  advance(world, agent, 'lostGoal');
}

/** Sends an agent on its way to a goal that is new or has moved. It keeps walking its old leg until it has a route. */
export function setOut(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  if (status === STATUS_FINISHED || status === STATUS_ON_LINK) dropRoute(world, agent);
  advance(world, agent, 'needsRoute');
  if (columns.status[agent] === STATUS_PLANNING && hidden.mesh[agent] !== 0) requestRoute(world, agent);
}

/** A target that moves by no more than this many of the agent's strides, and its `pathDesiredDistance`, is the same goal. */
const NUDGE_STRIDES = 2;
/** A route is planned anew once its goal has moved by this share of the distance to it. */
export const REPLAN_SHARE = 0.1;

/** How far an agent's target may move at one go without its route being of no use. */
export function nudgeRange(world: World, agent: number): number {
  const { pathDesiredDistance, maxSpeed } = world.components.NavAgent;
  return pathDesiredDistance[agent] + NUDGE_STRIDES * maxSpeed[agent] * world.clock.dt;
}

/** Moves the end of an agent's last leg to its target, if that is still in the same polygon, and says whether. */
function followNudge(world: World, agent: number, target: GroundPoint): boolean {
  const { hidden } = world.stores.NavAgent;
  const mesh = groundOf(world, agent);
  const polygon = hidden.legPolygon[agent];
  if (hidden.legKind[agent] !== LEG_LAST || hidden.outcome[agent] === OUTCOME_UNREACHABLE) return false;
  if (mesh && (polygon === NONE || !mesh.contains(polygon, target.x, target.y))) return false;
  const end = mesh ? mesh.locationIn(polygon, target.x, target.y) : target;
  if (distanceInSpace(end, legEndOf(world, agent)) > nudgeRange(world, agent)) return false;
  moveLegEnd(world, agent, end);
  const drift = norm(target.x - hidden.goalX[agent], target.y - hidden.goalY[agent]);
  if (mesh && hidden.corridorLength[agent] > 0 && drift > REPLAN_SHARE * groundDistance(world, agent, target))
    requestRoute(world, agent);
  return true;
}

/**
 * Gives an agent a target that has been checked already. Giving it the one that it has changes nothing. One that has only been
 * nudged, as when it is set at every step to something that walks, does not stop the agent or cost it a search.
 */
export function assignTarget(world: World, agent: number, target: GroundPoint, hasHeight: boolean): void {
  const { columns, hidden } = world.stores.NavAgent;
  const kind = hasHeight ? GOAL_POINT : GOAL_GROUND_POINT;
  hidden.order[agent] = ORDER_NONE;
  const { x, y, height } = world.ground.target;
  const rise = hasHeight ? height[agent] - target.height : 0;
  const shift = hidden.goal[agent] === kind ? norm(norm(x[agent] - target.x, y[agent] - target.y), rise) : Infinity;
  if (shift === 0 && !(hidden.outcome[agent] === OUTCOME_REACHED && hasLeftTarget(world, agent))) return;
  writeGround(world.ground.target, agent, target);
  const isNudge = shift > 0 && shift <= nudgeRange(world, agent) && hidden.legKind[agent] !== LEG_NONE;
  const isFinished = columns.status[agent] === STATUS_FINISHED;
  if (isNudge && (isFinished || isUnderWay(world, agent)) && followNudge(world, agent, target)) {
    hidden.outcome[agent] = OUTCOME_REACHABLE;
    if (isFinished) resetHeadway(world, agent);
    announceRoute(world, agent);
  } else if (isNudge && isUnderWay(world, agent)) requestRoute(world, agent);
  else {
    switchGoal(world, agent, kind);
    setOut(world, agent);
  }
}

/** Whether the route that an agent has leads to its goal as that is now, give or take a nudge. */
export function isRouteCurrent(world: World, agent: number): boolean {
  const { goal, isQueued, goalX, goalY } = world.stores.NavAgent.hidden;
  if (!isQueued[agent] || goal[agent] === GOAL_ENTITY) return true;
  const { x, y } = readGround(world.ground.target, agent);
  return (
    norm(x - goalX[agent], y - goalY[agent]) <= nudgeRange(world, agent) + REPLAN_SHARE * groundDistance(world, agent, { x, y })
  );
}

/** Reports that an agent has been given a new route. */
export function announceRoute(world: World, agent: number, isCurrent = true): void {
  if (isCurrent) advance(world, agent, 'gotRoute');
  world.components.NavAgent.pathIndex[agent] = 0;
  raise(world, 'pathChanged', agent);
}

/** Stops an agent, at its target or short of it. */
export function finish(world: World, agent: number, hasReached: boolean): void {
  advance(world, agent, 'arrived');
  if (hasReached) {
    world.stores.NavAgent.hidden.outcome[agent] = OUTCOME_REACHED;
    raise(world, 'targetReached', agent);
  }
  raise(world, 'navigationFinished', agent);
}

/** Has an agent that has lost its route, and has somewhere to go, wait for another. */
export function replan(world: World, agent: number): void {
  if (world.stores.NavAgent.hidden.goal[agent] === GOAL_NONE) return;
  advance(world, agent, 'needsRoute');
  if (world.components.NavAgent.status[agent] === STATUS_PLANNING) requestRoute(world, agent);
}

/** Has a route looked for that is better than the one that an agent has, unless it has finished or waits for one already. */
export function reroute(world: World, agent: number): void {
  if (isUnderWay(world, agent) && !isWaiting(world, agent)) requestRoute(world, agent);
}

/** Takes an agent off its mesh and its route, to be placed at the next step. */
export function unplace(world: World, agent: number): void {
  cancelRequest(world, agent);
  dropRoute(world, agent);
  leaveMesh(world, agent);
  setNearestPoint(world, agent);
  use(world, Planning).unplaced.push(agent);
}

/** Has an agent placed anew, and sent to its goal again unless it has finished and is still there. */
export function displace(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  unplace(world, agent);
  if (hidden.goal[agent] === GOAL_NONE) return;
  if (columns.status[agent] === STATUS_FINISHED && hidden.outcome[agent] === OUTCOME_REACHED) {
    if (!hasLeftTarget(world, agent)) return;
    hidden.outcome[agent] = OUTCOME_REACHABLE;
  }
  advance(world, agent, 'needsRoute');
}

/** Whether an agent that had reached its target has since been moved well away from it. For an entity, `chase` sees to that. */
function hasLeftTarget(world: World, agent: number): boolean {
  if (world.stores.NavAgent.hidden.goal[agent] === GOAL_ENTITY) return false;
  const { targetDesiredDistance, pathDesiredDistance, height } = world.components.NavAgent;
  const end = legEndOf(world, agent);
  const room = targetDesiredDistance[agent] + pathDesiredDistance[agent];
  return groundDistance(world, agent, end) > room || Math.abs(feetOf(world, agent).height - end.height) > room + height[agent];
}
