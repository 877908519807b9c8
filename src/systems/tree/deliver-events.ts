import type { World } from '../../components/world.ts';
import { PendingEvents } from '../../ecs/event-queue.ts';
import { type Resource, use } from '../../ecs/resource.ts';

export type Handler = (event: { entity: number }) => void;

export const Handlers: Resource<Map<string, Handler[]>> = { name: 'handlers', role: 'cache', create: () => new Map() };

/** Calls the handlers of the step's events, in the order that they happened. */
export function deliverEvents(world: World): void {
  const pending = use(world, PendingEvents);
  const [types, entities] = [pending.types.splice(0), pending.entities.splice(0)];
  const [generations, details] = [pending.generations.splice(0), pending.details.splice(0)];
  const handlers = use(world, Handlers);
  entities.forEach((entity, index) => {
    for (const handler of handlers.get(types[index]) ?? []) {
      if (world.ecs.generation[entity] === generations[index]) handler({ entity, ...details[index] });
    }
  });
}
