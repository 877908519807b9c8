import type { World } from '../../components/world.ts';
import { isInstanceValid, NO_ENTITY } from '../../ecs/entity.ts';
import type { Resource } from '../../ecs/resource.ts';

/** Users' functions by entity. Unlike records they outlast `restoreWorld`, for the entities that live both before and after it. */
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
