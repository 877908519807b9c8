import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';

/** The first thing that a user's callback threw, if any has, and how many callbacks are running inside each other. */
const Failures: Resource<{ thrown: unknown[]; depth: number }> = {
  name: 'failures',
  role: 'cache',
  create: () => ({ thrown: [], depth: 0 }),
};

/** Calls a user's code and keeps what it throws, so that the edit or the delivery can finish and leave the world whole. */
export function callUser(world: World, call: () => void): void {
  const failures = use(world, Failures);
  failures.depth++;
  try {
    call();
  } catch (error) {
    if (failures.thrown.length === 0) failures.thrown.push(error);
  } finally {
    failures.depth--;
  }
}

/** Throws what was kept, unless that would cut another of the user's callbacks short. */
export function throwFailure(world: World): void {
  const { thrown, depth } = use(world, Failures);
  if (depth === 0 && thrown.length > 0) throw thrown.pop();
}
