// Small tools for watching agents move.
import { step, type World } from '../../../src/index.ts';

export const DT = 1 / 60;
/** The body of the cases from the field. */
export const BODY = { radius: 0.5, maxSpeed: 2 };

export const box = (left: number, right: number, bottom: number, top: number): [number, number][] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

export function positionOf(world: World, entity: number) {
  const { x, y, z } = world.components.Transform;
  return [x[entity], y[entity], z[entity]];
}

export function speedOf(world: World, entity: number) {
  const { x, y, z } = world.components.Velocity;
  return Math.hypot(x[entity], y[entity], z[entity]);
}

export function distanceTo(world: World, entity: number, point: readonly number[]) {
  return Math.hypot(...positionOf(world, entity).map((value, axis) => value - (point[axis] ?? 0)));
}

/** The least distance between the centres of any two. */
export function spacingOf(world: World, entities: readonly number[]) {
  const { x, y, z } = world.components.Transform;
  let least = Infinity;
  for (const a of entities) {
    for (const b of entities) if (a < b) least = Math.min(least, (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 + (z[a] - z[b]) ** 2);
  }
  return Math.sqrt(least);
}

/** Steps for some seconds, or until `afterStep` gives true. Tells whether it did. */
export function runFor(world: World, seconds: number, afterStep?: () => unknown, dt = DT) {
  for (let count = Math.round(seconds / dt); count > 0; count--) {
    step(world, dt);
    if (afterStep?.() === true) return true;
  }
  return false;
}

/** Runs for some seconds, and gives the least spacing after any step. */
export function leastSpacingOver(world: World, seconds: number, entities: readonly number[]) {
  let least = Infinity;
  runFor(world, seconds, () => {
    least = Math.min(least, spacingOf(world, entities));
  });
  return least;
}
