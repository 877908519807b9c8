// Moves agents by their velocities, keeping them on the surface.
import { HUGE, isEntering, isOnMesh, isStill, isWalking, norm, topSpeed } from './agent.ts';
import { checkProgress } from './arrival.ts';
import { NavAgent, Position, Velocity } from './columns.ts';
import { frame } from './frame.ts';
import { turnHeadings } from './heading.ts';
import { surfaceOf } from './surface.ts';
import { walkToward } from './walk.ts';

function standOnSurface(agent: i32): void {
  const polygon = surfaceOf(agent).polygon(NavAgent.polygon[agent]);
  const ground = polygon.isLevel() ? polygon.height : polygon.heightAt(NavAgent.footX[agent], NavAgent.footY[agent]);
  Position.height[agent] = ground + NavAgent.pathHeightOffset[agent];
}

/** Goes straight for the foothold, whatever the velocity. */
function stepOntoMesh(agent: i32): void {
  const gap = f64(NavAgent.footGap[agent]);
  const left = max(0, 1 - (frame().preciseDt * topSpeed(agent)) / gap);
  Position.x[agent] = NavAgent.footX[agent] + left * (Position.x[agent] - NavAgent.footX[agent]);
  Position.y[agent] = NavAgent.footY[agent] + left * (Position.y[agent] - NavAgent.footY[agent]);
  NavAgent.footGap[agent] = f32(left * gap);
  standOnSurface(agent);
}

/** A move that may leave the agent's polygon. If a wall cuts it short, the velocity says so. */
function moveAcrossEdges(agent: i32, x: f64, y: f64): void {
  walkToward(agent, x, y);
  const footX = NavAgent.footX[agent];
  const footY = NavAgent.footY[agent];
  if (footX !== x || footY !== y) {
    Velocity.x[agent] = f32((footX - Position.x[agent]) / frame().preciseDt);
    Velocity.y[agent] = f32((footY - Position.y[agent]) / frame().preciseDt);
  }
  Position.x[agent] = footX;
  Position.y[agent] = footY;
  standOnSurface(agent);
  // The height of a sloping polygon is looked up at every step.
  if (!surfaceOf(agent).polygon(NavAgent.polygon[agent]).isLevel()) NavAgent.edgeRoom[agent] = 0;
}

/** @inline */
function moveBy(agent: i32, distance: f32): void {
  const dt = frame().preciseDt;
  const x = Position.x[agent] + dt * Velocity.x[agent];
  const y = Position.y[agent] + dt * Velocity.y[agent];
  if (isOnMesh(agent)) {
    const room = NavAgent.edgeRoom[agent] - distance;
    NavAgent.edgeRoom[agent] = room;
    NavAgent.wallRoom[agent] -= distance;
    if (room <= 0) {
      moveAcrossEdges(agent, x, y);
      return;
    }
  } else {
    Position.height[agent] += dt * Velocity.height[agent];
  }
  Position.x[agent] = x;
  Position.y[agent] = y;
  NavAgent.footX[agent] = x;
  NavAgent.footY[agent] = y;
}

export function move(start: i32, end: i32, _scratch: usize): void {
  for (let agent = start; agent < end; agent++) {
    if (!isWalking(agent) || (NavAgent.calm[agent] && isStill(agent))) continue;
    const distance = frame().dt * (norm(Velocity.x[agent], Velocity.y[agent]) + abs(Velocity.height[agent]));
    if (isEntering(agent)) stepOntoMesh(agent);
    else if (NavAgent.autoMove[agent] && distance <= HUGE) moveBy(agent, distance);
    checkProgress(agent, distance);
  }
  turnHeadings(start, end);
}
