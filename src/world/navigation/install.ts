import type { World } from '../../components/world.ts';
import { clearLeg } from '../../systems/crowd/legs.ts';

/** Sets route planning up in a new world. */
export function installNavigation(world: World): void {
  world.stores.NavAgent.onRemove.push((agent) => clearLeg(world, agent));
}
