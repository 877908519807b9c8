// The slowest step after every agent in the city gets a new, different target at once.
import { setTarget } from '../src/index.ts';
import { city, scaled } from './crowds/scenes.ts';
import { warmUp, wayfolkCrowd } from './crowds/wayfolk.ts';
import { median, printTable } from './measure.ts';

const ROUNDS = 5;
const CALM_STEPS = 100;
const MAX_STEPS = 2000;

function time(action: () => void): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

const scene = city(scaled(10_000));
const crowd = warmUp(wayfolkCrowd(scene));
const { world, agents } = crowd;

function retarget(round: number): void {
  for (const [index, agent] of agents.entries()) setTarget(world, agent, scene.targets[(index + round) % agents.length]);
}

const rows = Array.from({ length: ROUNDS }, (_, round) => {
  const calm = median(Array.from({ length: CALM_STEPS }, () => time(crowd.run)));
  const setting = time(() => retarget(round + 1));
  const busy: number[] = [];
  do busy.push(time(crowd.run));
  while (busy.length < MAX_STEPS && crowd.countPlanning() > agents.length / 1000);
  return {
    'median ms before': calm,
    'ms to set the targets': setting,
    'steps until all have routes': busy.length,
    'median ms meanwhile': median(busy),
    'slowest ms': Math.max(...busy),
    'slowest against the median before': Math.max(...busy) / calm,
  };
});
const medians = Object.keys(rows[0]).map((key) => [key, median(rows.map((row) => row[key as keyof typeof row]))]);

printTable(`City, ${agents.length} agents, all retargeted at once`, [
  ...rows.map((row, index) => ({ round: String(index + 1), ...row })),
  { round: 'median', ...Object.fromEntries(medians) },
]);
