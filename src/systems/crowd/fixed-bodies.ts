// What an agent can neither push aside nor expect to move, although its map knows nothing of it: agents with no speed, agents at
// a standstill that pay it no heed, and obstacles that stand still and do not carve.
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import { type Carver, createCarver } from '../../navigation/tiling/content.ts';
import { readCarver } from '../maps/content.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { feetOf } from '../navigation/routes.ts';

/** A body that is slower than this share of its top speed is at a standstill. */
const STANDSTILL = 0.02;

/** Whether an agent takes part in avoidance on the ground in this step. */
export function isGroundBody(world: World, agent: number): boolean {
  const { present, columns, hidden } = world.stores.NavAgent;
  const avoids = columns.avoidanceEnabled[agent] === 1 && columns.use3DAvoidance[agent] === 0;
  return present[agent] === 1 && hidden.active[agent] === 1 && avoids && columns.status[agent] !== STATUS_ON_LINK;
}

/** Agents for which this is the same have the same fixed bodies, and the same ground between them. */
export function outlookOf(world: World, agent: number): string {
  const { columns, hidden } = world.stores.NavAgent;
  const { map, avoidanceMask, avoidanceLayers, avoidancePriority } = columns;
  const size = groundOf(world, agent) ? hidden.mesh[agent] : `r${columns.radius[agent]}`;
  const rules = `${avoidanceMask[agent]} ${avoidanceLayers[agent]} ${avoidancePriority[agent]}`;
  return `${map[agent]} ${size} ${rules} ${hidden.targetEntity[agent]}`;
}

function fixedAgents(world: World, agent: number): Carver[] {
  const { map, maxSpeed, radius, height, avoidanceMask, avoidanceLayers, avoidancePriority } = world.components.NavAgent;
  const { x, y } = world.ground.velocity;
  const shapes: Carver[] = [];
  for (let other = 1, end = world.ecs.entityIndex.maxId; other <= end; other++) {
    const isHeedless =
      avoidancePriority[other] > avoidancePriority[agent] || (avoidanceMask[other] & avoidanceLayers[agent]) === 0;
    if (!(isHeedless || maxSpeed[other] === 0) || other === agent || !isGroundBody(world, other)) continue;
    const isAvoided =
      avoidancePriority[other] >= avoidancePriority[agent] && (avoidanceMask[agent] & avoidanceLayers[other]) !== 0;
    const isStill = Math.abs(x[other]) + Math.abs(y[other]) <= STANDSTILL * maxSpeed[other];
    if (!isAvoided || !isStill || map[other] !== map[agent] || other === world.stores.NavAgent.hidden.targetEntity[agent])
      continue;
    const feet = feetOf(world, other);
    const disc = { line: [feet], filled: false, margin: radius[other] };
    shapes.push(createCarver(disc, feet.height - radius[other], feet.height + height[other]));
  }
  return shapes;
}

function fixedObstacles(world: World, agent: number): Carver[] {
  const { NavAgent, Obstacle } = world.stores;
  const { avoidanceEnabled, paused, avoidanceLayers, map, carve, keepIn, use3DAvoidance } = Obstacle.columns;
  const { seenX, seenY, seenRadius } = Obstacle.hidden;
  const isOnMesh = groundOf(world, agent) !== undefined;
  const shapes: Carver[] = [];
  forEachEntity(world, Obstacle, (obstacle) => {
    if (!avoidanceEnabled[obstacle] || paused[obstacle] || keepIn[obstacle] || use3DAvoidance[obstacle]) return;
    if ((isOnMesh && carve[obstacle]) || seenX[obstacle] !== 0 || seenY[obstacle] !== 0 || NavAgent.present[obstacle]) return;
    const isAvoided =
      map[obstacle] === NavAgent.columns.map[agent] && avoidanceLayers[obstacle] & NavAgent.columns.avoidanceMask[agent];
    const hasShape = seenRadius[obstacle] > 0 || recordsOf(world, ObstacleOutlines).has(obstacle);
    if (isAvoided && hasShape && obstacle !== NavAgent.hidden.targetEntity[agent]) shapes.push(readCarver(world, obstacle));
  });
  return shapes.filter(({ minX, minY, maxX, maxY }) => Number.isFinite(maxX - minX + maxY - minY));
}

/** The shapes of the bodies that will not make way for an agent. The entity that it follows is not among them. */
export function fixedBodiesFor(world: World, agent: number): Carver[] {
  return [...fixedAgents(world, agent), ...fixedObstacles(world, agent)];
}

/** Whether any body may be fixed for any agent. In most crowds none is. */
export function mayHaveFixedBodies(world: World, agent: number): boolean {
  const { present, columns } = world.stores.NavAgent;
  const { maxSpeed, avoidancePriority, avoidanceMask, avoidanceLayers } = columns;
  for (let other = 1, end = world.ecs.entityIndex.maxId; other <= end; other++) {
    const isAlike =
      avoidancePriority[other] === avoidancePriority[agent] && (avoidanceMask[other] & avoidanceLayers[agent]) !== 0;
    if (present[other] && !(maxSpeed[other] > 0 && isAlike && avoidanceLayers[other] === avoidanceLayers[agent])) return true;
  }
  return world.stores.Obstacle.count > 0;
}
