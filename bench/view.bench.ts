// The CPU time of a frame of the debug view in Chromium, with its default layers, beside that of Pixi's ParticleContainer.
import { fileURLToPath } from 'node:url';
import { openPixiPage } from '../test/support/pixi-page.ts';
import { city, scaled } from './crowds/scenes.ts';
import { median, printTable } from './measure.ts';
import type * as inPage from './view/frames.ts';

declare const kit: typeof inPage;

const scene = city(scaled(100_000));
const entry = fileURLToPath(new URL('view/frames.ts', import.meta.url));
const { page, close } = await openPixiPage(entry, { width: 1280, height: 720 });
try {
  const times = await page.evaluate((json) => kit.measure(JSON.parse(json)), JSON.stringify(scene));
  printTable(
    `Drawing the city, ${scene.positions.length} agents, 1280 × 720`,
    Object.entries(times).map(([name, frames]) => ({
      case: name,
      'median ms of CPU a frame': median(frames),
      'least ms': Math.min(...frames),
      'times as fast as ParticleContainer': median(times.ParticleContainer) / median(frames),
    })),
  );
} finally {
  await close();
}
