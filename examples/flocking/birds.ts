import { addComponent } from 'bitecs';
import { addNode, createWorld, defineComponent, type World } from 'wayfolk';
import { createRandom, randfRange } from 'wayfolk/math';

/** A bird's velocity and acceleration. Its position is its Transform. */
export const BirdSchema = { name: 'Bird', fields: { vx: 'f64', vy: 'f64', ax: 'f64', ay: 'f64' } } as const;

const HALF_WIDTH = 15;

/** A world of birds that are scattered and fly every way, with no system to move them yet. */
export function createSky(count: number): World {
  const world = createWorld({ capacity: count });
  const Bird = defineComponent(world, BirdSchema);
  const random = createRandom(1);
  const within = (limit: number): number => randfRange(random, -limit, limit);
  for (let i = 0; i < count; i++) {
    const bird = addNode(world, { position: [within(HALF_WIDTH), within(HALF_WIDTH)] });
    addComponent(world, bird, Bird);
    Bird.vx[bird] = within(1);
    Bird.vy[bird] = within(1);
  }
  return world;
}
