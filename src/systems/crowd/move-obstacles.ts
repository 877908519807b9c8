import { stopBit, type World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';

/** Moves obstacles by their velocities. It comes after avoidance, so that agents and obstacles take the same step together. */
export function moveObstacles(world: World, dt: number): void {
  if (world.stores.Obstacle.count === 0) return;
  const { Transform, Velocity, Obstacle } = world.components;
  const { stops } = world.stores.Transform.hidden;
  const stop = stopBit(world);
  forEachEntity(world, world.stores.Obstacle, (obstacle) => {
    const isMoved = Obstacle.autoMove[obstacle] && !Obstacle.paused[obstacle] && !(stops[obstacle] & stop);
    if (!isMoved || !world.stores.Velocity.present[obstacle] || world.stores.NavAgent.present[obstacle]) return;
    Transform.x[obstacle] += dt * Velocity.x[obstacle];
    Transform.y[obstacle] += dt * Velocity.y[obstacle];
    Transform.z[obstacle] += dt * Velocity.z[obstacle];
  });
}
