import { describe, expect, it } from 'vitest';
import { addAgent, addAgents, addObstacle, free, isTargetReached, setExits, setTarget } from '../../src/index.ts';
import { drain, grid, hasFinished, worldWith } from '../support/crowds/cases.ts';
import { box, distanceTo, positionOf, runFor } from '../support/crowds/motion.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';

const cup = [
  [48, 26],
  [52, 26],
  [52, 34],
  [48, 34],
  [48, 33],
  [51, 33],
  [51, 27],
  [48, 27],
];

describe.each([
  ['on a floor', { walkable: [box(0, 100, 0, 60)] }],
  ['in free space', undefined],
])('an agent %s', (_, floor) => {
  const row = grid(9, 1, [50, 26], 1);
  it.each([
    [
      'two who have no speed',
      11.5,
      (world) => addAgents(world, { radius: 0.5, maxSpeed: 0, positions: grid(2, 1, [50, 29.475], 1.05) }),
    ],
    ['a row of a higher priority', 13, (world) => addAgents(world, { radius: 0.5, positions: row })],
    ['a row of discs', 13, (world) => row.map((position) => addObstacle(world, { position, radius: 0.5 }))],
    ['a hollow polygon that does not carve', 15, (world) => addObstacle(world, { vertices: cup })],
  ])('gets round %s', (_, seconds, block) => {
    const world = worldWith(floor);
    block(world);
    const agent = addAgent(world, { radius: 0.5, maxSpeed: 4, avoidancePriority: 0.5, position: [30, 30.2], target: [70, 30] });
    expect(runFor(world, seconds, () => isTargetReached(world, agent))).toBe(true);
  });

  it('gives up its detour for a new target, and goes on identically from a snapshot', () => {
    const world = worldWith(floor);
    addObstacle(world, { vertices: cup });
    const agent = addAgent(world, { radius: 0.5, maxSpeed: 4, position: [45, 30.2], target: [70, 30] });
    expect(runFor(world, 5, () => world.components.Velocity.x[agent] < -1)).toBe(true);
    expectSurvivesSnapshot(world, { steps: 10 });
    setTarget(world, agent, [40, 30]);
    runFor(world, 3.2);
    expect(distanceTo(world, agent, [40, 30])).toBeLessThan(0.3);
  });
});

describe('a gate that is plugged by agents with no speed', () => {
  function plugged(blocked) {
    const world = worldWith({ walkable: [box(0, 40, 0, 30)], blocked });
    const plugs = addAgents(world, { maxSpeed: 0, positions: grid(4, 1, [20.5, 4.25], 0.5) });
    return { world, plugs, agents: addAgents(world, { positions: grid(50, 5, [8, 2], 0.8) }) };
  }
  const twoGates = [box(20, 21, 0, 4), box(20, 21, 6, 24), box(20, 21, 26, 30)];

  it.each(['orca', 'pedestrian'])('sends a crowd through the other (%s)', (model) => {
    const { world, agents } = plugged(twoGates);
    for (const agent of agents) {
      world.components.NavAgent.model[agent] = Number(model === 'pedestrian');
      setTarget(world, agent, [32, 5]);
    }
    expect(drain(world, agents, 120).left).toBe(0);
  });

  it('is left for the last of many, although lone bodies stand round each', () => {
    const gates = [5, 25, 45, 65];
    const walls = [0, ...gates.map((y) => y + 1)].map((from, index) => box(20, 21, from, index < 4 ? gates[index] - 1 : 70));
    const world = worldWith({ walkable: [box(0, 40, 0, 70)], blocked: walls });
    for (const y of gates.slice(0, 3)) {
      addAgents(world, { maxSpeed: 0, positions: grid(4, 1, [20.5, y - 0.75], 0.5) });
      addAgents(world, { maxSpeed: 0, positions: grid(4, 2, [24, y + 3], 2) });
    }
    const agent = addAgent(world, { maxSpeed: 4, position: [10, 5], target: [32, 5] });
    expect(runFor(world, 90, () => isTargetReached(world, agent), 0.05)).toBe(true);
  });

  it('sends a crowd to another exit', () => {
    const { world, agents } = plugged(twoGates);
    setExits(world, agents, [box(21, 22, 4, 6), box(21, 22, 24, 26)]);
    expect(drain(world, agents, 90).left).toBe(0);
  });

  it('is waited at if it is the only one, and passed once it is free', () => {
    const { world, plugs, agents } = plugged([box(20, 21, 0, 4), box(20, 21, 6, 30)]);
    for (const agent of agents) setTarget(world, agent, [32, 5]);
    runFor(world, 20, undefined, 0.1);
    expect(agents.filter((agent) => hasFinished(world, agent) || positionOf(world, agent)[0] > 20.5)).toEqual([]);
    for (const plug of plugs) free(world, plug);
    expect(drain(world, agents, 100).left).toBe(0);
  });
});
