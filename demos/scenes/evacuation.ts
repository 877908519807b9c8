import { readScenario } from 'wayfolk/scenario';
import file from '../../scenarios/lecture-hall.json';
import { playScenario } from './play-scenario.ts';
import type { Scene } from './scene.ts';
import { rectangle } from './shapes.ts';

/** The scenario leaves the two openings into the foyer without doors. */
const HALL_DOORS = {
  'north door': { polygon: rectangle(20, 10.3, 20.3, 11.5) },
  'south door': { polygon: rectangle(20, 2.5, 20.3, 3.7) },
};

export const evacuation: Scene = {
  title: 'Evacuation',
  summary: file.description,
  speed: 2,
  async start(panel) {
    const seed = panel.slider({ key: 'seed', label: 'Seed', initial: 1, min: 1, max: 20 });
    const scenario = await readScenario({ ...file, seed, doors: { ...file.doors, ...HALL_DOORS } });
    return playScenario(scenario, panel, Infinity);
  },
};
