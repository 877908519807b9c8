import { describe, expect, it } from 'vitest';
import { createRandom } from '../../src/math/random.ts';
import { type Distribution, draw } from '../../src/scenario/file/distribution.ts';
import { getAgentRecords } from '../../src/scenario/index.ts';
import { deviationOf, meanOf } from '../../src/scenario/measure/statistics.ts';
import { box, finish, leastGap, recordRows, room, start } from '../support/scenarios.ts';

const crowd = (group: object) => room({ groups: [{ spawn: box(0, 0, 5, 6), exits: ['east'], ...group }] });

describe('spawning', () => {
  it.each([30, 105])('places %i agents clear of each other, of walls and of listed agents', async (count) => {
    const groups = [
      { spawn: box(-3, -3, 5, 9), count, exits: ['east'] },
      { positions: [[1, 1]], exits: ['east'] },
    ];
    const rows = recordRows(await start(room({ map: { walkable: [box(0, 0, 10, 6)], blocked: [box(2, 2, 3, 3)] }, groups })));
    expect(rows).toHaveLength(count + 1);
    expect(leastGap(rows)).toBeGreaterThanOrEqual(0.5);
    for (const { x, y } of rows) {
      expect(Math.min(x, y, 6 - y, 5.25 - x)).toBeGreaterThan(0.249);
      expect(Math.hypot(Math.max(2 - x, 0, x - 3), Math.max(2 - y, 0, y - 3))).toBeGreaterThan(0.24);
    }
  });

  it('gives the same crowd for a seed, and another for another', async () => {
    const places = async (seed: number) => recordRows(await start(crowd({ count: 20 }), { seed }));
    expect(await places(7)).toEqual(await places(7));
    expect(await places(7)).not.toEqual(await places(8));
  });

  it('keeps the speeds that were drawn when only the delays change', async () => {
    const agent = { maxSpeed: { min: 1, max: 2 } };
    const speeds = async (delay: Distribution) =>
      getAgentRecords(await start(crowd({ count: 9, agent, delay }))).map((one) => one.maxSpeed);
    expect(await speeds({ min: 0, max: 9 })).toEqual(await speeds(0));
  });

  it('emits from a source at its rate, with ids in the order of appearing', async () => {
    const groups = [
      { spawn: box(0, 0, 2, 6), rate: 2, from: 1, until: 4, exits: ['east'] },
      { positions: [[5, 3]], exits: ['east'] },
    ];
    const run = await start(room({ groups }));
    expect(finish(run)).toMatchObject({ agents: 7, arrived: 7, ended: 'settled' });
    expect(getAgentRecords(run).map(({ appearedAt }) => appearedAt)).toEqual([0, 1, 1.5, 2, 2.5, 3, 3.5]);
  });

  it('holds a source back while there is no room, and counts those yet to appear', async () => {
    const run = await start(crowd({ spawn: box(1, 1, 1.2, 1.2), rate: 100, count: 50 }), { duration: 3 });
    const rows = recordRows(run, 0.05);
    const { pending } = finish(run);
    expect(pending).toBeGreaterThan(30);
    expect(pending).toBeLessThan(48);
    for (const { appearedAt } of getAgentRecords(run)) {
      expect(leastGap(rows.filter(({ time }) => time === appearedAt))).toBeGreaterThan(0.47);
    }
  });
});

describe('distributions', () => {
  const sample = (rule: Distribution) => {
    const random = createRandom(3);
    return Array.from({ length: 5000 }, () => draw(random, rule));
  };

  it.each<[Distribution, number, number]>([
    [{ min: 1, max: 3 }, 2, 0.577],
    [{ mean: 1.34, deviation: 0.26 }, 1.34, 0.26],
    [{ mean: 2, deviation: 0.5, shape: 'lognormal' }, 2, 0.5],
    [{ oneOf: [1, 2], weights: [3, 1] }, 1.25, 0.433],
  ])('draws %j with the right mean and deviation', (rule, mean, deviation) => {
    expect(meanOf(sample(rule))).toBeCloseTo(mean, 1);
    expect(deviationOf(sample(rule))).toBeCloseTo(deviation, 1);
  });

  it('draws again rather than piling values up at a bound', () => {
    const values = sample({ mean: 1, deviation: 1, min: 0.9, max: 2 });
    expect(values.every((value) => value > 0.9 && value < 2)).toBe(true);
  });
});
