import { Passages, Quarries } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf, use } from '../../ecs/resource.ts';
import { useExits } from '../../systems/navigation/exit-sets.ts';
import { cancelRequest, Planning } from '../../systems/navigation/requests.ts';
import { dropRoute } from '../../systems/navigation/routes.ts';
import { SavedCorridors } from '../../systems/navigation/saved-corridors.ts';
import { leaveStage, Stages } from '../../systems/navigation/stages.ts';

/** Sets route planning up in a new world. */
export function installNavigation(world: World): void {
  const store = world.stores.NavAgent;
  // Resources that are in use are revived as soon as a snapshot is restored, which these need.
  use(world, Stages);
  use(world, SavedCorridors);
  use(world, Planning);
  store.onRemove.push((agent) => {
    cancelRequest(world, agent);
    dropRoute(world, agent);
    leaveStage(world, agent);
    recordsOf(world, Passages).delete(agent);
    recordsOf(world, Quarries).delete(agent);
  });
  world.ecs.afterDuplicate.push((copy, _, copies) => {
    if (!store.present[copy]) return;
    useExits(world, copy, store.hidden.exitSet[copy]);
    use(world, Planning).unplaced.push(copy);
    const entity = copies.get(recordsOf(world, Quarries).get(copy)?.entity ?? 0);
    if (entity !== undefined) recordsOf(world, Quarries).set(copy, { entity, generation: world.ecs.generation[entity] });
  });
}
