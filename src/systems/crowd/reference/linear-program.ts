// Chooses a velocity among half-planes (van den Berg, Guy, Lin and Manocha 2011, sections 5.2 and 5.3).
import type { Vector2 } from '../../../math/types.ts';
import * as vec2 from '../../../math/vec2.ts';
import type { HalfPlane } from './orca.ts';

/** How often the least violation is halved in on: enough for single precision. */
const BISECTIONS = 26;

function violation({ point, normal }: HalfPlane, velocity: Vector2): number {
  return (point.x - velocity.x) * normal.x + (point.y - velocity.y) * normal.y;
}

/** The velocity nearest to the wanted one on the border of `plane`, within the speed limit and the earlier half-planes. */
function bestOnBorder(plane: HalfPlane, earlier: readonly HalfPlane[], wanted: Vector2, maxSpeed: number): Vector2 | undefined {
  const along = { x: -plane.normal.y, y: plane.normal.x };
  const foot = vec2.multiply(plane.normal, vec2.dot(plane.point, plane.normal));
  let high = Math.sqrt(maxSpeed * maxSpeed - vec2.dot(foot, foot));
  let low = -high;
  for (const other of earlier) {
    const slope = vec2.dot(along, other.normal);
    if (slope > 0) low = Math.max(low, violation(other, foot) / slope);
    else if (slope < 0) high = Math.min(high, violation(other, foot) / slope);
    else if (violation(other, foot) > 0) return undefined;
  }
  return low <= high ? vec2.add(foot, vec2.multiply(along, Math.max(low, Math.min(high, vec2.dot(wanted, along))))) : undefined;
}

/** The allowed velocity nearest to the wanted one, if any is allowed. */
function nearestAllowed(planes: readonly HalfPlane[], wanted: Vector2, maxSpeed: number): Vector2 | undefined {
  let best: Vector2 | undefined = vec2.limitLength(wanted, maxSpeed);
  for (let index = 0; best && index < planes.length; index++) {
    if (violation(planes[index], best) > 0) best = bestOnBorder(planes[index], planes.slice(0, index), wanted, maxSpeed);
  }
  return best;
}

/**
 * The allowed velocity nearest to the wanted one. In a crush where none is, all half-planes are moved back alike until one is.
 */
export function safestVelocity(planes: readonly HalfPlane[], wanted: Vector2, maxSpeed: number): Vector2 {
  const allowed = nearestAllowed(planes, wanted, maxSpeed);
  if (allowed) return allowed;
  let best = { x: 0, y: 0 };
  let tooLittle = 0;
  let enough = Math.max(...planes.map((plane) => violation(plane, best)));
  for (let round = 0; round < BISECTIONS; round++) {
    const slack = (tooLittle + enough) / 2;
    const eased = planes.map(({ point, normal }) => ({ point: vec2.subtract(point, vec2.multiply(normal, slack)), normal }));
    const found = nearestAllowed(eased, wanted, maxSpeed);
    if (found) [best, enough] = [found, slack];
    else tooLittle = slack;
  }
  return best;
}
