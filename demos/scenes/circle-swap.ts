import { getMapInfo } from 'wayfolk';
import { readScenario } from 'wayfolk/scenario';
import file from '../../scenarios/circle.json';
import { playScenario } from './play-scenario.ts';
import type { Scene } from './scene.ts';

const SECTORS = 8;
const RING = { minX: -26, minY: -26, maxX: 26, maxY: 26 };

export const circleSwap: Scene = {
  title: 'Circle swap',
  summary:
    'Everybody heads for the opposite side, so all two hundred meet in the middle. A preference for one side untangles them.',
  speed: 2,
  async start(panel) {
    const sidePreference = panel.slider({ key: 'side', label: 'Side preference', initial: 1, min: -1, max: 1, step: 0.25 });
    const horizon = { key: 'horizon', label: 'Time horizon', initial: 1, min: 0.25, max: 5, step: 0.25, unit: 's' };
    const timeHorizonAgents = panel.slider(horizon);
    const groups = file.groups.map((group) => ({ ...group, agent: { ...group.agent, sidePreference, timeHorizonAgents } }));
    const play = await playScenario(await readScenario({ ...file, groups }), panel, Infinity);

    const { agents } = getMapInfo(play.world);
    const sectors: number[] = [];
    for (const [index, agent] of agents.entries()) sectors[agent] = Math.floor((SECTORS * index) / agents.length);
    return { ...play, bounds: RING, view: { ...play.view, mesh: false, borders: false, agents: 'group', groups: sectors } };
  },
};
