import { readGround } from '../../components/ground.ts';
import { GOAL_ENTITY, GOAL_NONE, OUTCOME_REACHABLE, OUTCOME_REACHED } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { STATUS_FINISHED, STATUS_INVALID, STATUS_ON_LINK, STATUS_PLANNING } from '../../kernel/assembly/protocol.ts';
import { type GroundPoint, MAX_COORDINATE } from '../../math/point.ts';
import { distanceBetween, locate } from '../../navigation/query/locate.ts';
import { isOnLayers } from '../../navigation/query/polygon.ts';
import type { Location, Surface } from '../../navigation/surface.ts';
import { setFoothold } from '../crowd/legs.ts';
import { cancelRequest, Planning, requestRoute } from './requests.ts';
import { dropRoute, groundDistance, legEndOf } from './routes.ts';
import { joinStage, leaveStage, type Stage } from './stages.ts';

/** The point under an agent's origin at which it touches the ground. */
export function feetOf(world: World, agent: number): GroundPoint {
  const feet = readGround(world.ground.position, agent);
  feet.height -= world.components.NavAgent.pathHeightOffset[agent];
  return feet;
}

/**
 * The place on a surface for an agent: on the floor that is within its height, or else straight above or below it, since a
 * position of two numbers says nothing about height.
 */
export function findFoothold(world: World, agent: number, surface: Surface, feet = feetOf(world, agent)): Location | undefined {
  const { navigationLayers, height, radius } = world.components.NavAgent;
  if (!(Math.abs(feet.x) + Math.abs(feet.y) + Math.abs(feet.height) <= 3 * MAX_COORDINATE)) return undefined;
  const isUsable = (polygon: number): boolean => isOnLayers(surface, polygon, navigationLayers[agent]);
  const reach = Math.max(height[agent], 2 * radius[agent]);
  const plumb = locate(surface, feet, isUsable, true);
  if (!plumb || Math.abs(plumb.height - feet.height) <= reach / 2) return plumb;
  const nearest = locate(surface, feet, isUsable);
  return nearest && distanceBetween(nearest, feet) <= reach ? nearest : plumb;
}

export function standOn(world: World, agent: number, stage: Stage): void {
  setFoothold(world, agent, stage.address, stage.surface && findFoothold(world, agent, stage.surface));
}

/** Takes an agent off its surface and its route, to be placed at the next step. */
export function unplace(world: World, agent: number): void {
  cancelRequest(world, agent);
  dropRoute(world, agent);
  leaveStage(world, agent);
  setFoothold(world, agent, 0);
  use(world, Planning).unplaced.push(agent);
}

/** Has an agent placed anew, and sent to its goal again unless it has finished and is still there. */
export function displace(world: World, agent: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  unplace(world, agent);
  if (hidden.goal[agent] === GOAL_NONE || status === STATUS_INVALID) return;
  if (status === STATUS_FINISHED && hidden.outcome[agent] === OUTCOME_REACHED) {
    if (!hasLeftTarget(world, agent)) return;
    hidden.outcome[agent] = OUTCOME_REACHABLE;
  }
  columns.status[agent] = STATUS_PLANNING;
}

/** Whether an agent that had reached its target has since been moved well away from it. For an entity, `chase` sees to that. */
export function hasLeftTarget(world: World, agent: number): boolean {
  if (world.stores.NavAgent.hidden.goal[agent] === GOAL_ENTITY) return false;
  const { targetDesiredDistance, pathDesiredDistance, height } = world.components.NavAgent;
  const end = legEndOf(world, agent);
  const room = targetDesiredDistance[agent] + pathDesiredDistance[agent];
  return groundDistance(world, agent, end) > room || Math.abs(feetOf(world, agent).height - end.height) > room + height[agent];
}

/** Stands the agents that wait for it on their surfaces. This is not budgeted, as nobody can move before it. */
export function placeAgents(world: World): void {
  const { unplaced } = use(world, Planning);
  const { columns, hidden, present } = world.stores.NavAgent;
  for (const agent of unplaced) {
    if (!present[agent] || hidden.stage[agent] !== 0) continue;
    standOn(world, agent, joinStage(world, agent));
    const status = columns.status[agent];
    if (hidden.goal[agent] === GOAL_NONE || status === STATUS_FINISHED || status === STATUS_ON_LINK || status === STATUS_INVALID)
      continue;
    columns.status[agent] = STATUS_PLANNING;
    requestRoute(world, agent);
  }
  unplaced.length = 0;
}
