import type { Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';

interface SmoothPoint {
  position: Vector3;
  in: Vector3;
  out: Vector3;
}

/**
 * The Bézier handles of the centripetal Catmull-Rom spline through some positions. However unevenly they are spaced, no
 * segment of it has a cusp or crosses itself (Yuksel, Schaefer and Keyser, 2011). A position that repeats the one before it is
 * left out.
 */
export function smoothPoints(given: readonly Vector3[], closed: boolean): SmoothPoint[] {
  const positions = given.filter((position, index) => index === 0 || vec3.distanceTo(position, given[index - 1]) > 0);
  if (closed && positions.length > 1 && vec3.distanceTo(positions[0], positions[positions.length - 1]) === 0) positions.pop();
  const count = positions.length;
  if (count === 1) return [{ position: positions[0], in: vec3.ZERO, out: vec3.ZERO }];
  return positions.map((position, index) => {
    const previous = positions[(index + count - 1) % count];
    const next = positions[(index + 1) % count];
    // An open end has one neighbour, whose mirror image stands in for the other.
    const arriving = closed || index > 0 ? vec3.subtract(position, previous) : vec3.subtract(next, position);
    const leaving = closed || index < count - 1 ? vec3.subtract(next, position) : arriving;
    return withHandles(position, arriving, leaving);
  });
}

function withHandles(position: Vector3, arriving: Vector3, leaving: Vector3): SmoothPoint {
  const timeBefore = Math.sqrt(vec3.length(arriving));
  const timeAfter = Math.sqrt(vec3.length(leaving));
  const share = timeBefore / (timeBefore + timeAfter);
  const velocity = vec3.lerp(vec3.divide(arriving, timeBefore), vec3.divide(leaving, timeAfter), share);
  return { position, in: vec3.multiply(velocity, -timeBefore / 3), out: vec3.multiply(velocity, timeAfter / 3) };
}
