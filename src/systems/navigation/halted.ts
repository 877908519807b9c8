import { stopBit, type World } from '../../components/world.ts';
import { isMapActive } from '../maps/surfaces.ts';

/** Whether an agent is not to move in this step: it is paused, or the tree or its map is. */
export function isHalted(world: World, agent: number): boolean {
  const { paused, map } = world.components.NavAgent;
  return (
    paused[agent] === 1 || !isMapActive(world, map[agent]) || (world.stores.Transform.hidden.stops[agent] & stopBit(world)) !== 0
  );
}
