// Flies one flock in both languages, and prints what each took and where each ended: npx tsx examples/flocking/main.ts
import { fileURLToPath } from 'node:url';
import { addSystem, getSystemTimings, hashWorld, step } from 'wayfolk';
import { compileAssembly } from '../../scripts/compile-assembly.mjs';
import { createSky } from './birds.ts';
import { flockInTypeScript, flockInWebAssembly } from './flock.ts';

const BIRDS = 400;
const STEPS = 600;

const binary = await compileAssembly(fileURLToPath(new URL('assembly/flock.ts', import.meta.url)));

for (const language of ['TypeScript', 'AssemblyScript']) {
  const world = createSky(BIRDS);
  addSystem(world, language === 'TypeScript' ? flockInTypeScript : flockInWebAssembly(world, binary));
  let total = 0;
  for (let i = 0; i < STEPS; i++) {
    step(world, 1 / 60);
    total += getSystemTimings(world).flock;
  }
  console.log(`${language}: ${(total / STEPS).toFixed(2)} ms a step, hash ${hashWorld(world)}`);
}
