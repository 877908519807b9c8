// What decides who avoids whom, copied from an agent's or a disc's columns.
import { isAgentBody } from '../data/agent.ts';
import { NavAgent, Obstacle, Position, Velocity } from '../data/columns.ts';
import { Traits } from '../data/records.ts';

/** A disc has precedence over every agent. */
const DISC_PRIORITY: f32 = 2;

function packAgentTraits(agent: i32, traits: Traits): void {
  const isFlying = NavAgent.use3DAvoidance[agent] !== 0;
  const bottom = f32(Position.height[agent] - NavAgent.pathHeightOffset[agent]);
  traits.layers = NavAgent.avoidanceLayers[agent];
  traits.mask = NavAgent.maxNeighbors[agent] === 0 ? 0 : NavAgent.avoidanceMask[agent];
  traits.avoidancePriority = NavAgent.avoidancePriority[agent];
  traits.space = isFlying ? -NavAgent.map[agent] : NavAgent.map[agent];
  traits.bottom = isFlying ? -Infinity : bottom;
  traits.top = isFlying ? Infinity : bottom + NavAgent.height[agent];
  traits.altitude = isFlying ? f32(Position.height[agent]) : 0;
  traits.climb = isFlying ? Velocity.height[agent] : 0;
}

function packDiscTraits(disc: i32, traits: Traits): void {
  const isSphere = Obstacle.use3DAvoidance[disc] !== 0;
  const isBoundless = isSphere || Obstacle.height[disc] === 0;
  traits.layers = Obstacle.avoidanceLayers[disc];
  traits.mask = 0;
  traits.avoidancePriority = DISC_PRIORITY;
  traits.space = isSphere ? -Obstacle.map[disc] : Obstacle.map[disc];
  traits.bottom = isBoundless ? -Infinity : f32(Position.height[disc]);
  traits.top = isBoundless ? Infinity : f32(Position.height[disc]) + Obstacle.height[disc];
  traits.altitude = isSphere ? f32(Position.height[disc]) : 0;
  traits.climb = isSphere ? Obstacle.seenUp[disc] : 0;
}

export function packTraits(entity: i32, traits: Traits): void {
  if (isAgentBody(entity)) packAgentTraits(entity, traits);
  else packDiscTraits(entity, traits);
}
