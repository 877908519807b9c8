import { describe, expect, it } from 'vitest';
import { addAgents, getRandomPoint } from '../../src/index.ts';
import { denseCounterflow, drain, horde, randomCrowd, twoBends } from '../support/crowds/cases.ts';
import { measuredCorner, REAL_MAPS, wideOpening, worldOf } from '../support/crowds/recorded.ts';
import { describeShared } from '../support/shared.ts';

const SLOW = 300_000;
const MODELS = ['orca', 'pedestrian'] as const;

describe('a crowd', () => {
  it.each(MODELS)('rounds two bends over the width of the street, at nearly the rate at which it enters (%s)', (model) => {
    const { left, flow, outerShare } = twoBends(model);
    expect(left).toBe(0);
    expect(flow).toBeGreaterThanOrEqual(5.5);
    expect(outerShare).toBeGreaterThanOrEqual(0.25);
  });

  it.each([1, 2, 3])('of people holds its lanes in dense counterflow (seed %i)', (seed) => {
    const { left, flow } = denseCounterflow(seed);
    expect(left).toBe(0);
    expect(flow).toBeGreaterThanOrEqual(1.1);
  });

  it('that chases a node through a town fills the streets round it, and rests', { timeout: SLOW }, () => {
    const { left, meanSpeed, median, farthest } = horde(2000, 6, 300);
    expect(left).toBe(0);
    expect(meanSpeed).toBeLessThan(0.01);
    expect(median).toBeLessThan(20);
    expect(farthest).toBeLessThan(30);
  });
});

describeShared('a crowd on real ground', () => {
  it('keeps as far from the inner wall of a corner as people were measured to', async () => {
    const { outerShare, nearestTenth } = await measuredCorner();
    expect(outerShare).toBeGreaterThanOrEqual(0.35);
    expect(outerShare).toBeLessThanOrEqual(0.55);
    expect(nearestTenth).toBeGreaterThanOrEqual(0.3);
  });

  it('passes a wide opening nearly as fast as people were measured to', async () => {
    expect((await wideOpening()).flow).toBeGreaterThanOrEqual(5.8);
  });

  describe.each(MODELS)('of the %s model', (model) => {
    it.each(REAL_MAPS)('of $count on $file all arrives', { timeout: SLOW }, async ({ file, count, seconds }) => {
      expect(randomCrowd(await worldOf(file), count, model, 1, seconds, 0.1).left).toBe(0);
    });

    it.each([2, 3, 4])('clears the junctions of an office floor, where files that share a turn meet (seed %i)', async (seed) => {
      expect(randomCrowd(await worldOf(REAL_MAPS[0].file), 500, model, seed, 400, 0.1).left).toBe(0);
    });
  });

  it.each([3, 20])('that avoids nobody circles no corner at a speed of %i', { timeout: SLOW }, async (maxSpeed) => {
    const world = await worldOf('meshes/scene_mp_2p_01.mesh');
    const draw = () => Array.from({ length: 2000 }, () => getRandomPoint(world, { radius: 0.4 }) ?? [0, 0]);
    const agents = addAgents(world, { radius: 0.4, maxSpeed, avoidanceEnabled: false, positions: draw(), targets: draw() });
    expect(drain(world, agents, 30 + 900 / maxSpeed, 0.1).left).toBe(0);
  });
});
