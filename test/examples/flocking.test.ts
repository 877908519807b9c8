import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { BirdSchema, createSky } from '../../examples/flocking/birds.ts';
import { flockInTypeScript, flockInWebAssembly } from '../../examples/flocking/flock.ts';
import { compileAssembly } from '../../scripts/compile-assembly.mjs';
import { addSystem, getColumns, hashWorld, step, type World } from '../../src/index.ts';

const BIRDS = 100;

/** 1 when all fly the same way, and near 0 when they fly every way. */
function alignment(world: World) {
  const { vx, vy } = getColumns(world, BirdSchema);
  const sum = (values: Float64Array) => values.reduce((a, b) => a + b);
  return Math.hypot(sum(vx), sum(vy)) / sum(vx.map((x, bird) => Math.hypot(x, vy[bird])));
}

it('flocks to the same bits in TypeScript and in AssemblyScript', async () => {
  const [plain, compiled] = [createSky(BIRDS), createSky(BIRDS)];
  addSystem(plain, flockInTypeScript);
  addSystem(compiled, flockInWebAssembly(compiled, await compileAssembly(resolve('examples/flocking/assembly/flock.ts'))));
  expect(alignment(plain)).toBeLessThan(0.2);
  for (let i = 0; i < 1200; i++) for (const world of [plain, compiled]) step(world, 0.1);
  expect(hashWorld(compiled)).toBe(hashWorld(plain));
  expect(alignment(plain)).toBeGreaterThan(0.6);
});
