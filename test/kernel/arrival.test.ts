import { describe, expect, it } from 'vitest';
import { addAgent, addAgents, addObstacle, isTargetReached, setTargetEntity } from '../../src/index.ts';
import { createRandom, randfRange } from '../../src/math/random.ts';
import { gatherings, grid, hasFinished, town, worldWith } from '../support/crowds/cases.ts';
import { box, distanceTo, runFor, speedOf } from '../support/crowds/motion.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';

const settle = (world, agents, seconds) =>
  runFor(world, seconds, () => agents.every((agent) => hasFinished(world, agent) && speedOf(world, agent) === 0), 0.05);

describe('a group', () => {
  it('that is sent on to a second place in a town lies as closely round that as round the first', () => {
    const places = [14, 38].map((x): [number, number] => [x, 26]);
    const [first, second] = gatherings(town(4, 512, 12, 4), 400, places, 200);
    expect([first.left, second.left]).toEqual([0, 0]);
    expect(second.median).toBeLessThan(1.2 * first.median);
    expect(second.farthest).toBeLessThan(1.2 * first.farthest);
  });

  it('goes on identically from a snapshot taken while it makes room', () => {
    const world = worldWith({ walkable: [box(0, 40, 0, 3)] });
    addAgents(world, { positions: grid(120, 24, [1, 0.4], 0.55), target: [25, 1.5] });
    expect(runFor(world, 60, () => world.stores.NavAgent.hidden.groupDepth.some((depth) => depth > 0), 0.05)).toBe(true);
    expectSurvivesSnapshot(world, { steps: 40 });
  });

  it.each(['orca', 'pedestrian'] as const)('forms of agents whose targets are too close for their bodies (%s)', (model) => {
    const [world, random] = [worldWith({ walkable: [box(0, 40, 0, 30)] }), createRandom(1)];
    const targets = Array.from({ length: 100 }, () => [randfRange(random, 24.5, 25.5), randfRange(random, 14.5, 15.5)]);
    const agents = addAgents(world, { model, radius: 0.25, positions: grid(100, 10, [5, 11], 0.8), targets });
    expect(settle(world, agents, 120)).toBe(true);
    expect(Math.max(...agents.map((agent) => distanceTo(world, agent, [25, 15])))).toBeLessThan(5.5);
  });

  const starts = [10, 40].flatMap((count) => [25, 25.39, 25.65, 26.3].map((y) => [count, y]));
  it.each(starts)('of %i followers from y = %f settles round an agent that stands, and leaves it there', (count, y) => {
    const world = worldWith({ walkable: [box(0, 60, 0, 60)] });
    const leader = addAgent(world, { radius: 0.5, maxSpeed: 4, position: [30, 30] });
    const followers = addAgents(world, { radius: 0.5, maxSpeed: 4, positions: grid(count, 5, [5, y], 1.5) });
    for (const follower of followers) setTargetEntity(world, follower, leader);
    expect(settle(world, followers, 40)).toBe(true);
    runFor(world, 5);
    expect(Math.max(...followers.map((agent) => speedOf(world, agent)))).toBe(0);
    expect(distanceTo(world, leader, [30, 30])).toBeLessThan(0.5);
    expect(Math.max(...followers.map((agent) => distanceTo(world, agent, [30, 30])))).toBeLessThan(1.5 + 0.75 * Math.sqrt(count));
  });
});

it('agents with slots close together each end on their own', () => {
  const world = worldWith({ walkable: [box(0, 100, 0, 40)] });
  const targets = grid(196, 14, [75, 10], 1.2);
  const agents = addAgents(world, { radius: 0.5, maxSpeed: 4, positions: grid(196, 14, [5, 10], 1.2), targets });
  expect(settle(world, agents, 180)).toBe(true);
  expect(agents.filter((agent, i) => !isTargetReached(world, agent) || distanceTo(world, agent, targets[i]) > 1)).toEqual([]);
});

describe.each([
  [-15, 0],
  [15, 0],
  [0, 15],
  [2, -15],
])('an agent from (%i, %i)', (x, y) => {
  const floor = box(-20, 20, -20, 20);

  it('reaches a target in something solid where it comes within range', () => {
    const world = worldWith({ walkable: [floor], blocked: [box(-2, 2, -2, 2)] });
    const agent = addAgent(world, { position: [x, y], target: [0, 0], targetDesiredDistance: 5 });
    expect(settle(world, [agent], 20) && isTargetReached(world, agent)).toBe(true);
    expect(distanceTo(world, agent, [0, 0])).toBeCloseTo(4.95, 0.5);
  });

  it.each([true, false])('reaches a building at its own side (carved: %s)', (carve) => {
    const world = worldWith({ walkable: [floor] });
    const agent = addAgent(world, { position: [x, y] });
    setTargetEntity(world, agent, addObstacle(world, { vertices: box(-4, 4, -4, 4), carve }));
    expect(settle(world, [agent], 12) && isTargetReached(world, agent)).toBe(true);
    expect(
      distanceTo(
        world,
        agent,
        [x, y].map((value) => Math.max(-4, Math.min(4, value))),
      ),
    ).toBeLessThan(0.5);
  });
});

it('an agent walks round a wall to another that is within range behind it', () => {
  const world = worldWith({ walkable: [box(0, 10, 0, 10)], blocked: [box(5, 5.1, 0, 8)] });
  const agent = addAgent(world, { position: [4.6, 0.5], targetDesiredDistance: 1 });
  setTargetEntity(world, agent, addAgent(world, { position: [5.5, 3] }));
  expect(settle(world, [agent], 20) && isTargetReached(world, agent)).toBe(true);
  expect(world.components.Transform.x[agent]).toBeGreaterThan(5.1);
});
