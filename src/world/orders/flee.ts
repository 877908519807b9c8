import type { World } from '../../components/world.ts';
import { checkEntity, getReference } from '../../ecs/entity.ts';
import { MAX_MAGNITUDE } from '../../ecs/field.ts';
import { checkOptions, checkPositive, checkRange, invalidArgument } from '../../errors.ts';
import { readGroundPoint } from '../../math/point.ts';
import { placeOf } from '../../systems/navigation/chase.ts';
import { startFleeing } from '../../systems/orders/flee.ts';
import { checkAgent } from '../navigation/targets.ts';

/** What {@link setFleeTarget} takes. */
export interface FleeOptions {
  /** How far from the entity is far enough, in a straight line. 40 of the agent's radii by default. */
  distance?: number;
}

const DEFAULT_RADII = 40;

/**
 * Has an agent run from an entity, by the mesh, until it is far enough or as far as it can get; and again whenever the entity
 * comes near. It reports `targetReached` each time that it is safe. If the entity is freed it reports `targetLost` and stands.
 */
export function setFleeTarget(world: World, agent: number, entity: number, options: FleeOptions = {}): void {
  checkAgent(world, agent);
  checkEntity(world, 'entity', entity, world.stores.Transform);
  if (entity === agent) throw invalidArgument('entity', 'another entity than the agent itself', entity);
  checkOptions('setFleeTarget', options, ['distance']);
  const { distance = DEFAULT_RADII * world.components.NavAgent.radius[agent] } = options;
  checkRange('distance', checkPositive('distance', distance), 0, MAX_MAGNITUDE);
  for (const one of [agent, entity]) {
    const { x, y, height } = placeOf(world, one);
    readGroundPoint(`the position of entity ${one}`, [x, y, height], 'z');
  }
  startFleeing(world, agent, { ...getReference(world, entity), distance });
}
