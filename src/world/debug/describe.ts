import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';

/** A copy of an entity's columns, by component and field, with those of components from `defineComponent`. */
export function describeEntity(world: World, entity: number): Record<string, Record<string, number>> {
  checkEntity(world, 'entity', entity);
  const description: Record<string, Record<string, number>> = {};
  for (const [name, { present, columns }] of world.ecs.stores) {
    if (!present[entity]) continue;
    description[name] = Object.fromEntries(Object.entries(columns).map(([field, column]) => [field, column[entity]]));
  }
  return description;
}
