import {
  addAgents,
  addRegion,
  createWorld,
  getPlanningInfo,
  on,
  referenceSystems,
  replaceSystem,
  setTarget,
  startThreads,
  type World,
} from 'wayfolk';
import { createRandom, randiRange } from 'wayfolk/math';
import type { Panel } from '../shell/panel.ts';
import type { Scene } from './scene.ts';

const GROUNDS = { openField: 'Open field', city: 'City' };
const SEARCHES = { grid: 'Grid, in SIMD', rbush: 'rbush, in JavaScript' };
const MOST_THREADS = 16;

function addThreadSlider(world: World, panel: Panel): void {
  const max = Math.min(MOST_THREADS, Math.max(2, navigator.hardwareConcurrency));
  let latest = 0;
  async function apply(wanted: number): Promise<void> {
    const request = ++latest;
    const { count, reason } = await startThreads(world, wanted);
    if (request === latest) note.textContent = `Running on ${count} thread${count > 1 ? 's' : ''}${reason ? `: ${reason}` : ''}.`;
  }
  panel.slider({ key: 'threads', label: 'Threads', initial: 1, min: 1, max, apply });
  const note = panel.note();
}

function addSearchChoice(world: World, panel: Panel): void {
  const rbush = referenceSystems.findNeighbors;
  const systems = { rbush, grid: replaceSystem(world, rbush) };
  const apply = (name: keyof typeof SEARCHES): void => void replaceSystem(world, systems[name]);
  panel.choice({ key: 'neighbors', label: 'Neighbours by', options: SEARCHES, initial: 'grid', apply });
}

export const stress: Scene = {
  title: 'Stress',
  summary: 'The workloads of the benchmark. Turn them up, share them among threads or swap a system, and watch the chart.',
  async start(panel) {
    const count = panel.slider({ key: 'count', label: 'Agents', initial: 20_000, min: 1000, max: 100_000, step: 1000 });
    const ground = panel.choice({ key: 'ground', label: 'Ground', options: GROUNDS, initial: 'openField' });
    const workloads = await import('../../bench/crowds/scenes.ts');
    const { timeStep, agent, positions, targets, floor } = workloads[ground](count);

    const world = createWorld({ capacity: count + 16 });
    if (floor) addRegion(world, floor);
    addAgents(world, { ...agent, positions, targets });
    const random = createRandom(1);
    on(world, 'navigationFinished', ({ entity }) => setTarget(world, entity, targets[randiRange(random, 0, count - 1)]));

    addSearchChoice(world, panel);
    addThreadSlider(world, panel);

    function status(): string {
      const { waiting } = getPlanningInfo(world);
      const planning = waiting > count / 100 ? `, ${waiting.toLocaleString('en')} waiting for a route` : '';
      return `${count.toLocaleString('en')} agents${planning}`;
    }
    return { world, timeStep, view: { flipY: true }, status };
  },
};
