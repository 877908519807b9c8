// Flocking as a user's system. Every bird looks at every other, which is short to write and fine for a few hundred.
import { type ColumnsOf, type Components, getColumns, getPresence, instantiateModule, type System, type World } from 'wayfolk';
import { ALIGNMENT, COHESION, HOMING, SEPARATION, SIGHT, SPEED } from './assembly/rules.ts';
import { BirdSchema } from './birds.ts';

interface Sky {
  Transform: Components['Transform'];
  Bird: ColumnsOf<typeof BirdSchema>;
  isBird: Uint8Array;
}

function steer({ Transform, Bird, isBird }: Sky, bird: number): void {
  let sumX = 0;
  let sumY = 0;
  let seen = 0;
  for (let other = 0; other < isBird.length; other++) {
    if (!isBird[other]) continue;
    const dx = Transform.x[other] - Transform.x[bird];
    const dy = Transform.y[other] - Transform.y[bird];
    const squared = dx * dx + dy * dy;
    if (squared === 0 || squared > SIGHT * SIGHT) continue;
    const pull = COHESION - SEPARATION / squared;
    sumX += pull * dx + ALIGNMENT * (Bird.vx[other] - Bird.vx[bird]);
    sumY += pull * dy + ALIGNMENT * (Bird.vy[other] - Bird.vy[bird]);
    seen++;
  }
  Bird.ax[bird] = sumX / Math.max(1, seen) - HOMING * Transform.x[bird];
  Bird.ay[bird] = sumY / Math.max(1, seen) - HOMING * Transform.y[bird];
}

function fly({ Transform, Bird }: Sky, bird: number, dt: number): void {
  const vx = Bird.vx[bird] + Bird.ax[bird] * dt;
  const vy = Bird.vy[bird] + Bird.ay[bird] * dt;
  const speed = Math.sqrt(vx * vx + vy * vy);
  if (speed === 0) return;
  Bird.vx[bird] = (vx * SPEED) / speed;
  Bird.vy[bird] = (vy * SPEED) / speed;
  Transform.x[bird] += Bird.vx[bird] * dt;
  Transform.y[bird] += Bird.vy[bird] * dt;
}

/** All birds steer before any flies, so the result does not depend on their order. */
export const flockInTypeScript: System = {
  name: 'flock',
  run(world, dt) {
    const Bird = getColumns(world, BirdSchema);
    const isBird = getPresence(world, Bird);
    const sky = { Transform: world.components.Transform, Bird, isBird };
    for (let bird = 0; bird < isBird.length; bird++) if (isBird[bird]) steer(sky, bird);
    for (let bird = 0; bird < isBird.length; bird++) if (isBird[bird]) fly(sky, bird, dt);
  },
};

/** The same system for one world, from the compiled assembly/flock.ts. */
export function flockInWebAssembly(world: World, binary: BufferSource): System {
  const { flock } = instantiateModule<{ flock(dt: number): void }>(world, binary);
  return { name: 'flock', run: (_, dt) => flock(dt) };
}
