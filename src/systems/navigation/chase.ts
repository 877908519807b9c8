// Agents that follow an entity. A route is planned anew only when the entity has moved by a share of the distance to it, so those
// far away hear of its moves seldom, and all who ask in one step share a field.
import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import { OUTCOME_REACHABLE, OUTCOME_REACHED, TargetEntities } from '../../components/nav-agent-routing.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import {
  LEG_LAST,
  LEG_NONE,
  REST_SLACK,
  STATUS_FINISHED,
  STATUS_INVALID,
  STATUS_MOVING,
  STATUS_ON_LINK,
  STATUS_STUCK,
} from '../../kernel/assembly/protocol.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import { type GroundPoint, MAX_COORDINATE } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { nearestFraction } from '../../navigation/mesh/ring.ts';
import { hooksOf } from '../hooks.ts';
import { readCarver } from '../maps/content.ts';
import { sizeClassOf } from '../maps/meshes.ts';
import { groundOf } from './agent-meshes.ts';
import { finish, isHalted, isUnderWay, loseGoal, REPLAN_SHARE, setOut } from './agent-state.ts';
import { cancelRequest, requestRoute } from './planner.ts';
import { dropRoute, feetOf, groundDistance, NO_PORTALS, nearestPointOf, resetHeadway, setLeg } from './routes.ts';

/**
 * Those who are farther than this many radii from the entity ask only at every few steps, so that most steps need no wide field,
 * and only once it has moved by this share of the distance.
 */
const NEAR_RADII = 40;
const FAR_PERIOD = 4;
const FAR_SHARE = 0.2;
/** A mesh keeps this many times as far from a corner as from a wall. */
const CORNER_INSET = 1.1;

const square = (value: number): number => value * value;

/** Where an entity touches the ground. */
export function placeOf(world: World, entity: number): GroundPoint {
  return world.stores.NavAgent.present[entity] ? feetOf(world, entity) : readGround(world.ground.position, entity);
}

/** The closed outline of an entity that is a polygon obstacle. Each agent makes for its own nearest point of that. */
function outlineOf(world: World, entity: number): readonly Vector2[] | undefined {
  const isSolid = recordsOf(world, ObstacleOutlines).has(entity) && !world.components.Obstacle.keepIn[entity];
  return isSolid ? readCarver(world, entity).line : undefined;
}

function nearestOn(line: readonly Vector2[], x: number, y: number): Vector2 {
  let [nearest, least] = [line[0], Infinity];
  for (let index = 1; index < line.length; index++) {
    const [from, to] = [line[index - 1], line[index]];
    const share = nearestFraction(from.x, from.y, to.x, to.y, x, y);
    const point = { x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y) };
    const squared = square(point.x - x) + square(point.y - y);
    if (squared < least) [nearest, least] = [point, squared];
  }
  return nearest;
}

/** Keeps the targets of agents that follow an entity up to date, in order of id. */
function chase(world: World): void {
  let left = recordsOf(world, TargetEntities).size;
  const { status, radius, targetDesiredDistance } = world.components.NavAgent;
  const { targetEntity, targetGeneration } = world.stores.NavAgent.hidden;
  const { position, target } = world.ground;
  const isFarTurn = world.stepCount % FAR_PERIOD === 0;
  let [entity, body, place] = [0, 0, { x: 0, y: 0, height: 0 }];
  let outline: readonly Vector2[] | undefined;
  for (let agent = 1; left > 0 && agent < world.ecs.idLimit; agent++) {
    if (targetEntity[agent] === 0) continue;
    left--;
    if (world.ecs.generation[targetEntity[agent]] !== targetGeneration[agent]) {
      loseGoal(world, agent);
      raise(world, 'targetLost', agent);
      continue;
    }
    if (entity !== targetEntity[agent]) {
      entity = targetEntity[agent];
      place = placeOf(world, entity);
      body = bodyOf(world, entity);
      outline = outlineOf(world, entity);
    }
    if (outline) place = { ...nearestOn(outline, position.x[agent], position.y[agent]), height: place.height };
    // Most of a horde is under way, well out of reach, and has a route that is still good.
    const squared = square(position.x[agent] - place.x) + square(position.y[agent] - place.y);
    const reach = targetDesiredDistance[agent] + body + radius[agent];
    if ((status[agent] === STATUS_MOVING || status[agent] === STATUS_STUCK) && squared > reach * reach) {
      const moved =
        square(target.x[agent] - place.x) + square(target.y[agent] - place.y) + square(target.height[agent] - place.height);
      const isFar = squared > square(NEAR_RADII * radius[agent]);
      if (moved <= square(isFar ? FAR_SHARE : REPLAN_SHARE) * squared || (isFar && !isFarTurn)) continue;
    }
    if (status[agent] !== STATUS_INVALID && status[agent] !== STATUS_ON_LINK && !isHalted(world, agent))
      follow(world, agent, entity, place);
  }
}

function follow(world: World, agent: number, entity: number, place: GroundPoint): void {
  const { columns, hidden } = world.stores.NavAgent;
  const distance = distanceInSpace(feetOf(world, agent), place);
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
  } else if (distanceInSpace(readGround(world.ground.target, agent), place) <= REPLAN_SHARE * distance) return;

  writeGround(world.ground.target, agent, place);
  if (status === STATUS_FINISHED) resetHeadway(world, agent);
  if (isUnderWay(world, agent)) requestRoute(world, agent);
  else setOut(world, agent);
}

/** Moves the place that a finished agent rests at, if it is still as near to the entity: the two may be riding on one parent. */
function keepBeside(world: World, agent: number, place: GroundPoint): void {
  const { columns, hidden } = world.stores.NavAgent;
  if (hidden.legKind[agent] === LEG_NONE || distanceInSpace(readGround(world.ground.target, agent), place) === 0) return;
  const range = Math.max(hidden.restRange[agent], hidden.groupReach[agent]) + REST_SLACK * columns.radius[agent];
  if (!isWithin(world, agent, place, range) || !isInSight(world, agent, place)) return;
  writeGround(world.ground.target, agent, place);
  setLeg(world, agent, LEG_LAST, NO_PORTALS, place);
}

/** The radius of an entity that is an agent or a disc, else 0. */
function bodyOf({ stores: { NavAgent, Obstacle } }: World, entity: number): number {
  return NavAgent.present[entity]
    ? NavAgent.columns.radius[entity]
    : Obstacle.present[entity]
      ? Obstacle.columns.radius[entity]
      : 0;
}

/** How far an agent's mesh may keep it from a wall: its size class, and a little more at a rounded corner. */
function insetOf(world: World, agent: number): number {
  const { map, radius } = world.components.NavAgent;
  return CORNER_INSET * sizeClassOf(world, map[agent], radius[agent]);
}

/** Bodies cannot come closer than their radii. */
function reachOf(world: World, agent: number, entity: number): number {
  const { targetDesiredDistance, radius } = world.components.NavAgent;
  if (recordsOf(world, ObstacleOutlines).has(entity)) return targetDesiredDistance[agent] + insetOf(world, agent);
  const body = bodyOf(world, entity);
  return targetDesiredDistance[agent] + (body > 0 ? body + radius[agent] : 0);
}

function isWithin(world: World, agent: number, place: GroundPoint, reach: number): boolean {
  const { use3DAvoidance, height } = world.components.NavAgent;
  const rise = Math.abs(feetOf(world, agent).height - place.height);
  return groundDistance(world, agent, place) <= reach && rise <= (use3DAvoidance[agent] ? reach : Math.max(reach, height[agent]));
}

/** Whether no wall lies between, apart from one that the entity stands beside. */
function isInSight(world: World, agent: number, place: GroundPoint): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const mesh = groundOf(world, agent);
  if (!mesh || hidden.polygon[agent] === NONE) return true;
  const { fraction } = mesh.castRay(nearestPointOf(world, agent), place.x, place.y, columns.navigationLayers[agent]);
  const { present, columns: obstacles } = world.stores.Obstacle;
  const entity = hidden.targetEntity[agent];
  const carved = present[entity] && obstacles.carve[entity] ? obstacles.radius[entity] : 0;
  return (1 - fraction) * groundDistance(world, agent, place) <= insetOf(world, agent) + CORNER_INSET * carved;
}

export function enableChasing(world: World): void {
  hooksOf(world).chase = chase;
}
