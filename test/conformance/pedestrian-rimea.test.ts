// RiMEA's test cases for evacuation models, with the criteria by which other simulators pass them.
import { describe, expect, it } from 'vitest';
import { rimea } from '../../scripts/validation/buildings.ts';
import { getAgentRecords } from '../../src/scenario/index.ts';
import { finish, recordRows, startFile } from '../support/scenarios.ts';

const open = (name: string) => startFile(`scenarios/rimea/${name}.json`);

async function clear(name: string) {
  const summary = finish(await open(name));
  expect(summary).toMatchObject({ arrived: summary.agents, warnings: [] });
  return summary;
}

const timeOf = async (name: string) => Number((await clear(name)).lastArrival);

describe('RiMEA', () => {
  it('1: a person at 1.33 m/s takes 26 to 34 s for 40 m', async () => {
    expect(Math.abs((await timeOf('01-corridor')) - 30)).toBeLessThan(4);
  });

  it('2 and 3: a stair takes the time that its speed says', async () => {
    const { foot, head } = (await clear('02-stairs')).lines;
    expect(head.times[0] - foot.times[0]).toBeCloseTo(10 / 0.6, 0);
  });

  it('5: each starts at their own time', async () => {
    const run = await open('05-pre-movement');
    const rows = recordRows(run);
    expect(finish(run).arrived).toBe(10);
    for (const { id, member } of run.state.walkers) {
      const [first, ...later] = rows.filter((row) => row.id === id);
      const moved = Number(later.find(({ x, y }) => Math.hypot(x - first.x, y - first.y) > 0.05)?.time);
      expect(Math.abs(member.delay - 55)).toBeLessThanOrEqual(45);
      expect(moved - member.delay).toBeGreaterThan(0);
      expect(moved - member.delay).toBeLessThan(0.5);
    }
  });

  it('6: all get round a corner, and none touches a wall', async () => {
    const run = await open('06-corner');
    const rows = recordRows(run, 0.05);
    expect(finish(run).arrived).toBe(20);
    const room = rows.map(({ x, y }) => Math.min(x, y, 12 - x, Math.hypot(Math.max(0, x - 10), Math.max(0, 2 - y))));
    expect(Math.min(...room)).toBeGreaterThan(0.145);
  });

  it('7: people walk at the speeds of their ages, within 0.03 m/s', async () => {
    const run = await open('07-speeds-by-age');
    const rows = recordRows(run, 10);
    expect(finish(run).arrived).toBe(50);
    for (const { id, maxSpeed } of getAgentRecords(run)) {
      const [first, , , later] = rows.filter((row) => row.id === id);
      expect(Math.abs((later.x - first.x) / 30 - maxSpeed)).toBeLessThan(0.03);
    }
  });

  it('9: closing two of four exits takes 1.6 to 2.4 times as long', async () => {
    expect(Math.abs((await timeOf('09-two-exits')) / (await timeOf('09-four-exits')) - 2)).toBeLessThan(0.4);
  });

  it('10: everybody leaves by the exit that they were assigned', async () => {
    expect((await clear('10-assigned-routes')).exits).toEqual({ main: 15, second: 8 });
  });

  it.each([0.3, 1, 3])('11: most take the nearer exit, and some the farther, at a weight of %f', async (congestionWeight) => {
    const { near, far } = (await rimea('11-choice-of-exit', { congestionWeight })).exits;
    expect(near + far).toBe(1000);
    expect(near).toBeGreaterThan(far);
    expect(far).toBeGreaterThan(50);
  });

  it.each(['12-two-rooms', '12c-three-rooms'])(
    '12: the first of two equal openings jams, and the second does not, in %s',
    async (name) => {
      const { first, second } = (await clear(name)).areas;
      expect(first.maxDensity).toBeGreaterThan(3);
      expect(second.maxDensity).toBeLessThan(1.5);
    },
  );

  it('12a: a nearer goal gives a shorter time', async () => {
    expect(await timeOf('12a-near-goal')).toBeLessThan(await timeOf('12a-far-goal'));
  });

  it('12b: a longer opening takes longer', async () => {
    expect(await timeOf('12b-long-opening')).toBeGreaterThan(await timeOf('12b-short-opening'));
  });

  it('12d: the flow rises with the width', async () => {
    const flowAt = async (width: string) => Number((await clear(`12d-width-${width}`)).lines.opening.flow);
    const [narrow, middling, wide] = [await flowAt('080'), await flowAt('100'), await flowAt('120')];
    expect(narrow).toBeLessThan(middling);
    expect(middling).toBeLessThan(wide);
  });

  it('15: a crowd takes longer round a corner than down the short corridor, and less than down the long one', async () => {
    const corner = await timeOf('15-corner');
    expect(corner).toBeGreaterThan(await timeOf('15-short'));
    expect(corner).toBeLessThan(await timeOf('15-long'));
  });
});
