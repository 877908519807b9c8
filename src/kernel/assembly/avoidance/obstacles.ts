// ORCA against the edges of polygon obstacles (van den Berg, Guy, Lin and Manocha 2011, section 5.4).
//
// The velocities that bring a body into an edge within the horizon form a convex shape: the edge, widened by the radius and
// shrunk by the horizon, and its shadow. Of the lines that touch the shape, the one taken leaves the present velocity farthest
// outside.
import { greater, lesser, norm } from '../data/agent.ts';
import { NavAgent, Position } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { Motion } from '../data/records.ts';
import { HalfPlanes, MAX_BARRIERS } from './half-planes.ts';
import { NearEdges, ObstacleEdge } from './obstacle-edges.ts';

/** Shares of the radius, and of the edge's reach in velocity, that rounding may account for. */
const TOLERANCE: f32 = 1e-4;

/** One edge as an agent sees it, and the best line so far. @unmanaged */
class Tangent {
  startX: f32;
  startY: f32;
  endX: f32;
  endY: f32;
  radius: f32;
  /** One over the time horizon. */
  rate: f32;
  /** The agent's velocity, relative to the obstacle's. */
  velocityX: f32;
  velocityY: f32;

  normalX: f32;
  normalY: f32;
  offset: f32;
  /** How far the velocity lies outside the line. */
  margin: f32;
  /** Whether the line is the shadow's side at a corner where the next edge reaches out beyond it, and so has the say. */
  isHidden: bool;

  /** How far the widened edge reaches in a direction. */
  support(x: f32, y: f32): f32 {
    return greater(this.startX * x + this.startY * y, this.endX * x + this.endY * y) + this.radius;
  }

  /** Tries the line with this unit normal. There is one only if the shadow does not reach that way. */
  tryNormal(x: f32, y: f32, isHidden: bool): void {
    const support = this.support(x, y);
    const offset = lesser<f32>(0, support) * this.rate;
    const margin = this.velocityX * x + this.velocityY * y - offset;
    if (!(support <= TOLERANCE * this.radius && margin > this.margin)) return;
    this.normalX = x;
    this.normalY = y;
    this.offset = offset;
    this.margin = margin;
    this.isHidden = isHidden;
  }

  /**
   * Tries the round end at a corner, and the shadow's two sides from there. The adjoining edge leads away along (nextX, nextY).
   */
  tryCorner(x: f32, y: f32, nextX: f32, nextY: f32): void {
    const fromX = this.velocityX - x * this.rate;
    const fromY = this.velocityY - y * this.rate;
    this.tryNormal(fromX / norm(fromX, fromY), fromY / norm(fromX, fromY), false);
    const squared = x * x + y * y;
    const side = sqrt(squared - this.radius * this.radius);
    for (let sign: f32 = -1; sign <= 1; sign += 2) {
      const normalX = (-this.radius * x - sign * side * y) / squared;
      const normalY = (-this.radius * y + sign * side * x) / squared;
      this.tryNormal(normalX, normalY, normalX * nextX + normalY * nextY > TOLERANCE);
    }
  }

  fit(edge: ObstacleEdge): void {
    this.margin = -Infinity;
    this.isHidden = true;
    this.tryNormal(edge.directionY, -edge.directionX, false);
    this.tryCorner(this.startX, this.startY, -edge.beforeX, -edge.beforeY);
    this.tryCorner(this.endX, this.endY, edge.afterX, edge.afterY);
  }

  /** A body that is in the edge already may go anywhere but deeper. */
  fitOverlapping(edge: ObstacleEdge, distance: f32): void {
    const along = greater<f32>(0, lesser(edge.length, -(this.startX * edge.directionX + this.startY * edge.directionY)));
    const isBeside = along > 0 && along < edge.length;
    this.normalX = isBeside ? edge.directionY : -(this.startX + along * edge.directionX) / distance;
    this.normalY = isBeside ? -edge.directionX : -(this.startY + along * edge.directionY) / distance;
    this.offset = 0;
    this.isHidden = false;
  }
}

/** Whether a half-plane of a nearer edge already shuts out all that would hit this one. */
function isCovered(tangent: Tangent, planes: HalfPlanes, lane: i32, count: i32): bool {
  for (let index = 0; index < count; index++) {
    const plane = planes.at(index);
    const support = tangent.support(plane.normalXOf(lane), plane.normalYOf(lane)) - TOLERANCE * tangent.radius;
    if (support * tangent.rate <= lesser<f32>(0, plane.offsetOf(lane))) return true;
  }
  return false;
}

/** Makes the first half-planes of an agent's lane, and counts them. */
export function addObstacles(agent: i32, motion: Motion, lane: i32, planes: HalfPlanes, spare: usize): i32 {
  const tangent = changetype<Tangent>(spare);
  const near = changetype<NearEdges>(spare + 64);
  const horizon = greater(NavAgent.timeHorizonObstacles[agent], frame().dt);
  near.find(agent, horizon * motion.maxSpeed + motion.radius);
  tangent.radius = motion.radius;
  tangent.rate = 1 / horizon;
  let count = 0;
  for (let index = 0; index < near.count && count < MAX_BARRIERS / 2; index++) {
    const edge = near.at(index).edge;
    tangent.startX = f32(edge.x - Position.x[agent]);
    tangent.startY = f32(edge.y - Position.y[agent]);
    tangent.endX = tangent.startX + edge.length * edge.directionX;
    tangent.endY = tangent.startY + edge.length * edge.directionY;
    tangent.velocityX = motion.velocityX - edge.velocityX;
    tangent.velocityY = motion.velocityY - edge.velocityY;
    if (edge.velocityX === 0 && edge.velocityY === 0 && isCovered(tangent, planes, lane, count)) continue;
    const distance = sqrt(near.at(index).squaredDistance);
    if (distance <= motion.radius) tangent.fitOverlapping(edge, distance);
    else tangent.fit(edge);
    if (tangent.isHidden) continue;
    const carried = tangent.normalX * edge.velocityX + tangent.normalY * edge.velocityY;
    planes.setLane(count++, lane, tangent.normalX, tangent.normalY, lesser(tangent.offset + carried, motion.maxSpeed));
  }
  return count;
}
