// The readable counterpart of the kernel's avoidance: plain ORCA on the ground, against neighbours only.
import { writeGround } from '../../../components/ground.ts';
import type { World } from '../../../components/world.ts';
import { forEachEntity } from '../../../ecs/entity.ts';
import type { Vector2 } from '../../../math/types.ts';
import { isWalking } from './bodies.ts';
import { safestVelocity } from './linear-program.ts';
import { halfPlanesOf } from './orca.ts';

export function avoidByPlainOrca(world: World, dt: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const { wanted, velocity } = world.ground;
  // Everyone chooses before anyone changes, as each choice rests on the others' present velocities.
  const chosen = new Map<number, Vector2>();
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    if (!isWalking(world, agent)) return;
    const maxSpeed = columns.maxSpeed[agent] * hidden.speedScale[agent];
    chosen.set(agent, safestVelocity(halfPlanesOf(world, agent, dt), { x: wanted.x[agent], y: wanted.y[agent] }, maxSpeed));
  });
  for (const [agent, { x, y }] of chosen) {
    writeGround(velocity, agent, { x, y, height: 0 });
    hidden.isAsleep[agent] = 0;
  }
}
