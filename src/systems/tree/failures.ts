import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';

const Failures: Resource<unknown[]> = { name: 'failures', role: 'cache', create: () => [] };

/** Keeps what a user's callback threw, so that the edit or the delivery that called it can finish and leave the world whole. */
export function keepFailure(world: World, error: unknown): void {
  const failures = use(world, Failures);
  if (failures.length === 0) failures.push(error);
}

/** Throws the first failure that was kept, if there is one. */
export function throwFailure(world: World): void {
  const failures = use(world, Failures);
  if (failures.length > 0) throw failures.pop();
}
