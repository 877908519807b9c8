import RBush from 'rbush';
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import type { Bounds } from '../../math/ring.ts';

/** An agent's centre on the ground, as a box of no size. */
export interface AgentPoint extends Bounds {
  readonly entity: number;
}

const AgentIndex: Resource<{ tree?: RBush<AgentPoint> }> = { name: 'agentIndex', role: 'cache', create: () => ({}) };

/** All agents by position, for users' queries. It is built when first asked for, so a world that never asks pays nothing. */
export function agentIndex(world: World): RBush<AgentPoint> {
  const index = use(world, AgentIndex);
  if (index.tree) return index.tree;
  const { x, y } = world.ground.position;
  const points: AgentPoint[] = [];
  forEachEntity(world, world.stores.NavAgent, (entity) => {
    if (Number.isFinite(x[entity] + y[entity]))
      points.push({ minX: x[entity], minY: y[entity], maxX: x[entity], maxY: y[entity], entity });
  });
  index.tree = new RBush<AgentPoint>().load(points);
  return index.tree;
}

/** To be called when agents have moved, come or gone. */
export function forgetAgentIndex(world: World): void {
  use(world, AgentIndex).tree = undefined;
}
