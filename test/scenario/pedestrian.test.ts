import { describe, expect, it } from 'vitest';
import { addAgent, createWorld, step } from '../../src/index.ts';
import { stepRun } from '../../src/scenario/index.ts';
import { box, finish, leastGap, recordRows, room, start } from '../support/scenarios.ts';

const agent = { model: 'pedestrian' } as const;

const doorway = (width: number, changes: object = {}) =>
  room({
    duration: 120,
    map: { walkable: [box(0, 0, 6, 6), box(6, 3 - width / 2, 10, 3 + width / 2)] },
    groups: [{ agent, spawn: box(2, 0, 6, 6), count: 30, exits: ['east'] }],
    ...changes,
  });

describe('the pedestrian model', () => {
  it('has a body and a pace of its own, unless they are given', () => {
    const world = createWorld({ capacity: 3 });
    const { radius, maxSpeed } = world.components.NavAgent;
    const agents = [agent, { ...agent, radius: 0.3 }, {}].map((options) => addAgent(world, options));
    expect(agents.map((one) => `${radius[one].toFixed(2)} ${maxSpeed[one].toFixed(1)}`)).toEqual([
      '0.15 1.2',
      '0.30 1.2',
      '0.25 1.4',
    ]);
  });

  it.each([0.8, 1.5])('follows a slower person at a gap of their speed times a time gap of %d s', (timeGap) => {
    const world = createWorld({ capacity: 2 });
    const common = { ...agent, timeGap, sidePreference: 0 };
    const leader = addAgent(world, { ...common, position: [3, 0], target: [90, 0], maxSpeed: 0.8 });
    const follower = addAgent(world, { ...common, position: [0, 0], target: [80, 0] });
    for (let steps = 0; steps < 600; steps++) step(world, 0.05);
    const { x } = world.components.Transform;
    expect(x[leader] - x[follower] - 0.3).toBeCloseTo(0.8 * timeGap, 2);
  });

  it.each([0.01, 0.05, 0.1])('gets two who reach a narrow door abreast through it, in steps of %d s', async (timeStep) => {
    const groups = [
      {
        agent: { ...agent, sidePreference: 0 },
        positions: [
          [5, 2],
          [5, 4],
        ],
        exits: ['east'],
      },
    ];
    const { arrived, time } = finish(await start(doorway(0.45, { groups, timeStep })));
    expect(arrived).toBe(2);
    expect(time).toBeLessThan(12);
  });

  it.each([1, 2, 3])('gets a crowd through a door for one, without overlap, with the seed %i', async (seed) => {
    const run = await start(doorway(0.45), { seed });
    const rows = recordRows(run, 1);
    expect(finish(run).arrived).toBe(30);
    for (let second = 0; second < run.time; second++)
      expect(leastGap(rows.filter(({ time }) => time === second))).toBeGreaterThan(0.29);
  });

  it('does not tremble in a queue', async () => {
    const run = await start(doorway(0.8));
    const { x } = run.world.components.Velocity;
    const changes: number[] = [];
    for (let before = x.slice(); stepRun(run); before = x.slice()) {
      for (const { body } of run.state.present) changes.push(Math.abs(x[body.entity] - before[body.entity]));
    }
    expect(changes.reduce((a, b) => a + b) / changes.length).toBeLessThan(0.12);
  });

  it('shares a door with agents that avoid by ORCA', async () => {
    const groups = [agent, {}].map((options) => ({ agent: options, spawn: box(0, 0, 6, 6), count: 15, exits: ['east'] }));
    expect(finish(await start(doorway(1, { groups }))).arrived).toBe(30);
  });
});
