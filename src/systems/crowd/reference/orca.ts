// The half-planes of Optimal Reciprocal Collision Avoidance (van den Berg, Guy, Lin and Manocha 2011, section 4).
import type { World } from '../../../components/world.ts';
import type { Vector2 } from '../../../math/types.ts';
import * as vec2 from '../../../math/vec2.ts';
import { readNeighbors } from '../neighbor-lists.ts';
import { type Body, bodyOf, heeds } from './bodies.ts';

/** The velocities `v` on the ground for which `(v - point) · normal ≥ 0`. The normal is a unit vector. */
export interface HalfPlane {
  point: Vector2;
  normal: Vector2;
}

/**
 * The point nearest to `velocity` on the border of a velocity obstacle, and the outward normal there. The obstacle is the cone of
 * relative velocities that bring the origin within `reach` of `position`, cut off by the disc of those that take `time` to.
 */
function nearestOnBorder(velocity: Vector2, position: Vector2, reach: number, time: number): HalfPlane {
  const center = vec2.multiply(position, 1 / time);
  const fromCenter = vec2.normalized(vec2.subtract(velocity, center));
  const distance = vec2.length(position);
  if (distance <= reach || vec2.dot(fromCenter, position) < -reach) {
    return { point: vec2.add(center, vec2.multiply(fromCenter, reach / time)), normal: fromCenter };
  }
  const side = vec2.cross(position, velocity) > 0 ? 1 : -1;
  const sine = (side * reach) / distance;
  const cosine = Math.sqrt(1 - sine * sine);
  const { x, y } = vec2.multiply(position, 1 / distance);
  const leg = { x: cosine * x - sine * y, y: sine * x + cosine * y };
  return { point: vec2.multiply(leg, vec2.dot(velocity, leg)), normal: { x: -side * leg.y, y: side * leg.x } };
}

function halfPlaneAgainst(own: Body, other: Body, horizon: number, dt: number): HalfPlane {
  const position = vec2.subtract(other.position, own.position);
  const velocity = vec2.subtract(own.velocity, other.velocity);
  const reach = own.radius + other.radius;
  // Bodies that overlap already are to be apart after one step.
  const { point, normal } = nearestOnBorder(velocity, position, reach, vec2.length(position) > reach ? horizon : dt);
  const share = heeds(other, own) ? 0.5 : 1;
  return { point: vec2.add(own.velocity, vec2.multiply(vec2.subtract(point, velocity), share)), normal };
}

/** One half-plane for each of an agent's neighbours, from where they are now and how they move. */
export function halfPlanesOf(world: World, agent: number, dt: number): HalfPlane[] {
  const own = bodyOf(world, agent);
  const horizon = Math.max(dt, world.components.NavAgent.timeHorizonAgents[agent]);
  return readNeighbors(world, agent, [])
    .map((other) => halfPlaneAgainst(own, bodyOf(world, other), horizon, dt))
    .filter(({ normal }) => normal.x !== 0 || normal.y !== 0);
}
