import { getMapInfo } from 'wayfolk';
import { readScenario, startRun } from 'wayfolk/scenario';
import { roam } from './roaming.ts';
import type { Scene } from './scene.ts';

export const city: Scene = {
  title: 'City',
  summary: 'Ten thousand agents find their own ways across a city, and avoid each other. Zoom in and click one to see how.',
  speed: 4,
  async start(panel) {
    const { default: file } = await import('../../scenarios/city-10k.json');
    const scenario = await readScenario(file);
    // The scenario only sets the world up. From here on it is an ordinary world, with no end.
    const { world } = await startRun(scenario);
    const { agents } = getMapInfo(world);
    return { world, timeStep: scenario.definition.timeStep, view: { flipY: true }, ...roam(world, agents, panel) };
  },
};
