// Users' scripts and handlers: where they are kept, and how they are called so that an exception leaves the world whole.
import type { World } from '../../components/world.ts';
import { isInstanceValid, NO_ENTITY } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';

/**
 * Users' functions by entity. Unlike records they outlast `restoreWorld`, for the entities that live both before and after it.
 */
export class CodeByEntity<Value> {
  private readonly entries = new Map<number, { generation: number; value: Value }>();
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  get size(): number {
    return this.entries.size;
  }

  entities(): number[] {
    return [...this.entries.keys()];
  }

  get(entity: number): Value | undefined {
    return this.entries.get(entity)?.value;
  }

  /** Undefined removes the entry. */
  set(entity: number, value: Value | undefined): void {
    if (value === undefined) this.entries.delete(entity);
    else this.entries.set(entity, { generation: this.world.ecs.generation[entity], value });
  }

  dropStale(): void {
    for (const [entity, { generation }] of this.entries) {
      if (entity !== NO_ENTITY && !isInstanceValid(this.world, { entity, generation })) this.entries.delete(entity);
    }
  }
}

export function userCode<Value>(name: string): Resource<CodeByEntity<Value>, World> {
  return { name, role: 'cache', create: (world) => new CodeByEntity(world), restored: (code) => code.dropStale() };
}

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
