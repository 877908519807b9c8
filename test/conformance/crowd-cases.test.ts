import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { crossingsOf, EXPERIMENTS, measureTrails, recordedTrails, replay } from '../../scripts/validation/replays.ts';
import { addAgents, getRandomPoint } from '../../src/index.ts';
import { denseCounterflow, drain, gather, horde, quantile, randomCrowd, twoBends, worldWith } from '../support/crowds/cases.ts';
import { REAL_MAPS, worldOf } from '../support/crowds/recorded.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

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

  it('that chases a node through a town closes in by every street, and rests', { timeout: SLOW }, () => {
    const { left, meanSpeed, median, farthest } = horde(5000, 10, 420);
    expect(left).toBe(0);
    expect(meanSpeed).toBeLessThan(0.01);
    // Packed by the walk round the node, half of them fit within 23 m of it, and all within 45.
    expect(median).toBeLessThan(25);
    expect(farthest).toBeLessThan(52);
  });
});

describeShared('a crowd on real ground', () => {
  const replayed = (name: string, seed: number) => replay(EXPERIMENTS[name], recordedTrails(name), seed);

  it.each([1, 2, 3])('keeps as far from the inner wall of a corner as people were measured to (seed %i)', (seed) => {
    const distances = crossingsOf(EXPERIMENTS['corner-300'], replayed('corner-300', seed)).map(({ place }) => -place);
    const outerShare = distances.filter((distance) => distance > 1.5).length / distances.length;
    expect(outerShare).toBeGreaterThanOrEqual(0.35);
    expect(outerShare).toBeLessThanOrEqual(0.55);
    expect(quantile(distances, 0.1)).toBeGreaterThanOrEqual(0.3);
  });

  it.each([1, 2, 3])('passes a wide opening nearly as fast as people were measured to (seed %i)', (seed) => {
    expect(measureTrails(EXPERIMENTS['bottleneck-AO-300'], replayed('bottleneck-AO-300', seed)).flow).toBeGreaterThanOrEqual(5.8);
  });

  it('that gathers in a city and is sent on lies as closely round the second place', { timeout: SLOW }, () => {
    const { map, groups } = JSON.parse(readFileSync(sharedPath('scenarios/city-10k.json'), 'utf8'));
    const world = worldWith(map, 10_064);
    const agents = addAgents(world, { ...groups[0].agent, positions: groups[0].positions });
    const [first, second] = [155, 215].map((x) => gather(world, agents, [x, 155], 900));
    expect([first.left, second.left]).toEqual([0, 0]);
    expect(second.median).toBeLessThan(1.1 * 28);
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
