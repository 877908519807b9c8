import { describe, expect, it } from 'vitest';
import { addAgent, addAgents, addRegion } from '../../src/index.ts';
import { deadEnd, generatedBuilding, grid, hasFinished, passageForOne, randomCrowd, worldWith } from '../support/crowds/cases.ts';
import { box, leastSpacingOver, runFor } from '../support/crowds/motion.ts';
import { seededNumbers } from '../support/floor-plans.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';

const rooms = { walkable: [box(0, 10, 0, 10), box(10, 20, 4.5, 5.5), box(20, 30, 0, 10)] };

describe.each(['orca', 'pedestrian'] as const)('agents of the %s model', (model) => {
  it.each([
    [0.25, 0.05, 120],
    [0.3, 0.05, 150],
    [0.3, 0.2, 200],
  ])('of radius %f get through a passage for one from both ends, at steps of %f s', (radius, dt, seconds) => {
    expect(passageForOne(model, radius, dt).time).toBeLessThan(seconds);
  });

  it.each([1 / 60, 0.2])('get out of a dead end past one who is bound into it, at steps of %f s', (dt) => {
    expect(deadEnd(model, dt).left).toBe(0);
  });

  it('all arrive in a building with narrow doors', () => {
    expect(randomCrowd(generatedBuilding(1), 60, model, 1, 400, 0.1).left).toBe(0);
  });
});

describe('taking turns', () => {
  it('keeps bodies apart, and goes on identically from a snapshot', () => {
    const world = worldWith(rooms);
    const [west, east] = [grid(9, 3, [7, 4], 1), grid(9, 3, [21, 4], 1)];
    const agents = addAgents(world, { radius: 0.3, positions: [...west, ...east], targets: [...east, ...west] });
    expect(leastSpacingOver(world, 9, agents)).toBeGreaterThan(0.58);
    expect(agents.some((agent) => world.stores.NavAgent.hidden.turn[agent] > 1)).toBe(true);
    expectSurvivesSnapshot(world, { steps: 40 });
  });

  it('wakes those who have finished beside the way, and leaves them sound', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const [world, next] = [worldWith(rooms), seededNumbers(seed)];
      const [west, east] = [7, 21].map((left) => grid(9, 3, [left, 4], 1).map(([x, y]) => [x + 0.1 * next(), y + 0.1 * next()]));
      const agents = addAgents(world, { radius: 0.3, positions: [...west, ...east], targets: [...east, ...west] });
      expect(runFor(world, 100, () => agents.every((agent) => hasFinished(world, agent)), 0.05)).toBe(true);
    }
  });

  it('works on the upper storeys of a tall building', () => {
    const world = worldWith(rooms);
    addAgent(world, { position: [5, 5] });
    addRegion(world, { ...rooms, position: [0, 0, 60] });
    const [west, east] = [grid(9, 3, [7, 4], 1), grid(9, 3, [21, 4], 1)].map((side) => side.map(([x, y]) => [x, y, 60]));
    const agents = addAgents(world, { radius: 0.3, positions: [...west, ...east], targets: [...east, ...west] });
    runFor(world, 9, () => false, 0.05);
    expect(agents.some((agent) => world.stores.NavAgent.hidden.turn[agent] > 1)).toBe(true);
    expect(runFor(world, 150, () => agents.every((agent) => hasFinished(world, agent)), 0.05)).toBe(true);
  });

  it('lets one agent through against a stream that never ends', () => {
    const world = worldWith(rooms);
    const feed = () =>
      world.stepCount % 30 === 0 && addAgent(world, { radius: 0.3, position: [4, 5], target: [28, 1 + (world.stepCount % 8)] });
    runFor(world, 12, () => void feed(), 0.05);
    const agent = addAgent(world, { radius: 0.3, position: [23, 8], target: [2, 9] });
    const afterStep = () => {
      feed();
      return hasFinished(world, agent);
    };
    expect(runFor(world, 120, afterStep, 0.05)).toBe(true);
  });
});
