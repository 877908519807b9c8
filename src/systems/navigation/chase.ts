import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import { GOAL_NONE, OUTCOME_REACHABLE, OUTCOME_REACHED, Quarries } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { isInstanceValid } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import {
  LEG_LAST,
  LEG_NONE,
  REST_SLACK,
  STATUS_FINISHED,
  STATUS_IDLE,
  STATUS_INVALID,
  STATUS_MOVING,
  STATUS_ON_LINK,
  STATUS_STUCK,
} from '../../kernel/assembly/protocol.ts';
import { type GroundPoint, MAX_COORDINATE } from '../../math/point.ts';
import { distanceBetween } from '../../navigation/query/locate.ts';
import { castRay } from '../../navigation/query/raycast.ts';
import { NONE } from '../../navigation/surface.ts';
import { resetHeadway, setLeg } from '../crowd/legs.ts';
import { setOut, switchGoal } from './goals.ts';
import { isHalted } from './halted.ts';
import { feetOf } from './placement.ts';
import { cancelRequest, requestRoute } from './requests.ts';
import { dropRoute, finish, footholdOf, groundDistance } from './routes.ts';
import { stageOf } from './stages.ts';

/** A route is planned anew once the entity has moved by this share of the distance to it. */
const REPLAN_SHARE = 0.1;

/** Where an entity touches the ground. */
export function placeOf(world: World, entity: number): GroundPoint {
  return world.stores.NavAgent.present[entity] ? feetOf(world, entity) : readGround(world.ground.position, entity);
}

/** Keeps the targets of agents that follow an entity up to date, in order of id. */
export function chase(world: World): void {
  const quarries = recordsOf(world, Quarries);
  if (quarries.size === 0) return;
  const { status } = world.components.NavAgent;
  for (const agent of Int32Array.from(quarries.keys()).sort()) {
    const quarry = quarries.get(agent);
    if (!quarry || !isInstanceValid(world, quarry)) loseTarget(world, agent);
    else if (status[agent] !== STATUS_INVALID && status[agent] !== STATUS_ON_LINK && !isHalted(world, agent))
      follow(world, agent, quarry.entity);
  }
}

function loseTarget(world: World, agent: number): void {
  const { status } = world.components.NavAgent;
  switchGoal(world, agent, GOAL_NONE);
  if (status[agent] !== STATUS_ON_LINK && status[agent] !== STATUS_INVALID) status[agent] = STATUS_IDLE;
  raise(world, 'targetLost', agent);
}

function follow(world: World, agent: number, entity: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const place = placeOf(world, entity);
  const distance = distanceBetween(feetOf(world, agent), place);
  if (!(distance <= MAX_COORDINATE)) return;
  const status = columns.status[agent];
  const reach = reachOf(world, agent, entity);
  if (status === STATUS_FINISHED) keepBeside(world, agent, place);
  if (status === STATUS_FINISHED && hidden.outcome[agent] === OUTCOME_REACHED) {
    // The margin keeps an agent from arriving again and again beside something that creeps.
    if (isWithin(world, agent, place, reach + columns.radius[agent])) return;
    hidden.outcome[agent] = OUTCOME_REACHABLE;
  } else if (isWithin(world, agent, place, reach) && isInSight(world, agent, place)) {
    cancelRequest(world, agent);
    dropRoute(world, agent);
    finish(world, agent, true);
    return;
  } else if (distanceBetween(readGround(world.ground.target, agent), place) <= REPLAN_SHARE * distance) return;

  writeGround(world.ground.target, agent, place);
  if (status === STATUS_FINISHED) resetHeadway(world, agent);
  if (status === STATUS_MOVING || status === STATUS_STUCK) requestRoute(world, agent);
  else setOut(world, agent);
}

/** Moves the place that a finished agent rests at, if it is still as near to the entity: the two may be riding on one parent. */
function keepBeside(world: World, agent: number, place: GroundPoint): void {
  const { columns, hidden } = world.stores.NavAgent;
  if (hidden.legKind[agent] === LEG_NONE || distanceBetween(readGround(world.ground.target, agent), place) === 0) return;
  const range = Math.max(hidden.restRange[agent], hidden.huddle[agent]) + REST_SLACK * columns.radius[agent];
  if (!isWithin(world, agent, place, range) || !isInSight(world, agent, place)) return;
  writeGround(world.ground.target, agent, place);
  setLeg(world, agent, LEG_LAST, [], place);
}

/** Bodies cannot come closer than their radii. */
function reachOf(world: World, agent: number, entity: number): number {
  const { NavAgent, Obstacle } = world.stores;
  const body = NavAgent.present[entity]
    ? NavAgent.columns.radius[entity]
    : Obstacle.present[entity]
      ? Obstacle.columns.radius[entity]
      : 0;
  return NavAgent.columns.targetDesiredDistance[agent] + (body > 0 ? body + NavAgent.columns.radius[agent] : 0);
}

function isWithin(world: World, agent: number, place: GroundPoint, reach: number): boolean {
  const { use3DAvoidance, height } = world.components.NavAgent;
  const rise = Math.abs(feetOf(world, agent).height - place.height);
  return groundDistance(world, agent, place) <= reach && rise <= (use3DAvoidance[agent] ? reach : Math.max(reach, height[agent]));
}

/** Whether no wall lies between, apart from one that the entity stands beside. */
function isInSight(world: World, agent: number, place: GroundPoint): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const surface = stageOf(world, agent)?.surface;
  if (!surface || hidden.polygon[agent] === NONE) return true;
  const { fraction } = castRay(surface, footholdOf(world, agent), place.x, place.y, columns.navigationLayers[agent]);
  return (1 - fraction) * groundDistance(world, agent, place) <= columns.radius[agent] + columns.targetDesiredDistance[agent];
}
