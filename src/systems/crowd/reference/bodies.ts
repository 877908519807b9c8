// Agents and discs as plain objects, for the reference systems.
import type { World } from '../../../components/world.ts';
import { forEachEntity } from '../../../ecs/entity.ts';
import { STATUS_ON_LINK } from '../../../kernel/assembly/protocol.ts';
import type { Vector2 } from '../../../math/types.ts';

export interface Body {
  readonly entity: number;
  readonly isAgent: boolean;
  readonly position: Vector2;
  readonly velocity: Vector2;
  readonly radius: number;
  readonly bottom: number;
  readonly top: number;
  readonly isFlying: boolean;
  readonly map: number;
  readonly layers: number;
  readonly mask: number;
  readonly priority: number;
}

function agentBody(world: World, entity: number): Body {
  const { NavAgent } = world.components;
  const { position, velocity } = world.ground;
  const isFlying = NavAgent.use3DAvoidance[entity] === 1;
  const bottom = position.height[entity] - (isFlying ? 0 : NavAgent.pathHeightOffset[entity]);
  return {
    entity,
    isAgent: true,
    position: { x: position.x[entity], y: position.y[entity] },
    velocity: { x: velocity.x[entity], y: velocity.y[entity] },
    radius: NavAgent.radius[entity],
    bottom,
    top: bottom + NavAgent.height[entity],
    isFlying,
    map: NavAgent.map[entity],
    layers: NavAgent.avoidanceLayers[entity],
    mask: NavAgent.maxNeighbors[entity] === 0 ? 0 : NavAgent.avoidanceMask[entity],
    priority: NavAgent.avoidancePriority[entity],
  };
}

function discBody(world: World, entity: number): Body {
  const { columns, hidden } = world.stores.Obstacle;
  const { position } = world.ground;
  const isFlying = columns.use3DAvoidance[entity] === 1;
  const isBoundless = columns.height[entity] === 0 && !isFlying;
  return {
    entity,
    isAgent: false,
    position: { x: position.x[entity], y: position.y[entity] },
    velocity: { x: hidden.seenX[entity], y: hidden.seenY[entity] },
    radius: hidden.seenRadius[entity],
    bottom: isBoundless ? -Infinity : position.height[entity],
    top: isBoundless ? Infinity : position.height[entity] + columns.height[entity],
    isFlying,
    map: columns.map[entity],
    layers: columns.avoidanceLayers[entity],
    mask: 0,
    priority: Infinity,
  };
}

/** Whether the kernel moves an agent in this step. */
export function isWalking(world: World, agent: number): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  return hidden.active[agent] === 1 && columns.status[agent] !== STATUS_ON_LINK;
}

/** An agent or a disc as it is now. */
export function bodyOf(world: World, entity: number): Body {
  return world.stores.NavAgent.present[entity] ? agentBody(world, entity) : discBody(world, entity);
}

/** All that take part in avoidance in this step. */
export function listBodies(world: World): Body[] {
  const { NavAgent, Obstacle } = world.stores;
  const bodies: Body[] = [];
  forEachEntity(world, NavAgent, (agent) => {
    if (isWalking(world, agent) && NavAgent.columns.avoidanceEnabled[agent]) bodies.push(agentBody(world, agent));
  });
  forEachEntity(world, Obstacle, (obstacle) => {
    if (Obstacle.hidden.seenRadius[obstacle] > 0) bodies.push(discBody(world, obstacle));
  });
  return bodies;
}

/** Whether one body avoids another. */
export function heeds(own: Body, other: Body): boolean {
  const isAtSameHeight = own.isFlying || (own.bottom <= other.top && other.bottom <= own.top);
  const canMeet = own.map === other.map && own.isFlying === other.isFlying && isAtSameHeight;
  return canMeet && (own.mask & other.layers) !== 0 && own.priority <= other.priority;
}
