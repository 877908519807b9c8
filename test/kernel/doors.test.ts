import { describe, expect, it } from 'vitest';
import { addAgents, setExits, setTargets } from '../../src/index.ts';
import { grid, worldWith } from '../support/crowds/cases.ts';
import { box, runFor } from '../support/crowds/motion.ts';
import { seededNumbers } from '../support/floor-plans.ts';

const COUNT = 144;
const DT = 0.1;

/** Walks a crowd through a door at y = 0. Gives how far the queue's middle got from that, and the longest that nobody passed. */
function throughDoor(settings, width: number, goals: 'an exit' | 'their own targets', seed: number) {
  const next = seededNumbers(seed);
  const blocked = [box(20, 20.4, -10, -width / 2), box(20, 20.4, width / 2, 10)];
  const world = worldWith({ walkable: [box(0, 50, -10, 10)], blocked });
  const positions = grid(COUNT, 12, [8.2, -4.5], 0.8).map(([x, y]) => [x + 0.2 * next(), y + 0.2 * next()]);
  const agents = addAgents(world, { ...settings, maxSpeed: 1.3, positions });
  // Those at the back of the queue have least far to go.
  const targets = positions.map(([x, y]) => [x + 23, y]);
  if (goals === 'an exit') setExits(world, agents, [box(40, 50, -10, 10)]);
  else setTargets(world, agents, targets);
  const { x, y } = world.components.Transform;
  let [waiting, lean, lastPassed, longestPause] = [COUNT, 0, Infinity, 0];
  const watch = () => {
    const queue = agents.filter((agent) => x[agent] < 21);
    if (queue.length > COUNT / 2) lean = Math.max(lean, Math.abs(queue.reduce((sum, agent) => sum + y[agent], 0) / queue.length));
    longestPause = Math.max(longestPause, world.time - lastPassed);
    if (queue.length < waiting) [waiting, lastPassed] = [queue.length, world.time];
    return waiting === 0;
  };
  expect(runFor(world, 200, watch, DT)).toBe(true);
  return { lean, longestPause };
}

describe.each([
  { model: 'orca', radius: 0.25 },
  { model: 'pedestrian', radius: 0.18 },
])('a queue of the $model model', (settings) => {
  const doors = [1, 1.3, 2].flatMap((width) =>
    (['an exit', 'their own targets'] as const).map((goals) => [width, goals] as const),
  );
  it.each(doors)('is centred on a door %f m wide and keeps moving, when bound for %s', (width, goals) => {
    const { lean, longestPause } = throughDoor(settings, width, goals, 10 * width);
    expect(lean).toBeLessThan(1);
    expect(longestPause).toBeLessThan(8);
  });
});
