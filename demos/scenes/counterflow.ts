import { getMapInfo } from 'wayfolk';
import { readScenario } from 'wayfolk/scenario';
import file from '../../scenarios/counterflow.json';
import { playScenario } from './play-scenario.ts';
import type { Scene } from './scene.ts';

const MODELS = { orca: 'ORCA', pedestrian: 'Pedestrian' };

export const counterflow: Scene = {
  title: 'Counterflow',
  summary: 'Two crowds meet head-on in a corridor. Nobody plans the lanes that form.',
  speed: 2,
  async start(panel) {
    const model = panel.choice({ key: 'model', label: 'Model', options: MODELS, initial: 'orca' });
    const groups = file.groups.map((group) => ({ ...group, agent: { ...group.agent, model } }));
    const play = await playScenario(await readScenario({ ...file, groups }), panel, Infinity);

    const eastbound = file.groups[0].positions.length;
    const sides: number[] = [];
    for (const [index, agent] of getMapInfo(play.world).agents.entries()) sides[agent] = index < eastbound ? 0 : 1;
    return { ...play, view: { ...play.view, agents: 'group', groups: sides } };
  },
};
