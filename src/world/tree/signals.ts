import type { WorldEvents } from '../../components/events.ts';
import type { World } from '../../components/world.ts';
import { use } from '../../ecs/resource.ts';
import { type Handler, Handlers } from '../../systems/tree/deliver-events.ts';

/** Calls the handler after each step for each event of this type. Gives a function that ends that. */
export function on<Type extends keyof WorldEvents>(
  world: World,
  type: Type,
  handler: (event: { entity: number } & WorldEvents[Type]) => void,
): () => void {
  const handlers = use(world, Handlers);
  handlers.set(type, [...(handlers.get(type) ?? []), handler as Handler]);
  return () => void handlers.set(type, handlers.get(type)?.filter((other) => other !== handler) ?? []);
}
