import { describe, expect, it } from 'vitest';
import { AgentStatus, addAgents, addRegion, addSystem, createWorld, on, setTarget } from '../../src/index.ts';
import { box, distanceTo, positionOf, runFor } from '../support/crowds/motion.ts';

const COLUMNS = [
  ...['x', 'y', 'z', 'qw'].map((name) => ['Transform', name]),
  ...['x', 'y', 'z'].map((name) => ['Velocity', name]),
  ...['radius', 'maxSpeed', 'neighborDistance', 'timeHorizonAgents', 'timeHorizonObstacles', 'height'].map((name) => [
    'NavAgent',
    name,
  ]),
  ...['sidePreference', 'avoidancePriority', 'wantedX', 'pathHeightOffset', 'turnSpeed', 'stuckTime'].map((name) => [
    'NavAgent',
    name,
  ]),
];

function crossingCrowd() {
  const world = createWorld({ capacity: 32 });
  addRegion(world, { walkable: [box(-9, 9, -9, 9)], blocked: [box(4, 5, 4, 5)] });
  const positions = Array.from({ length: 16 }, (_, i) => [0.7 * (i % 4) - 1, 0.7 * Math.floor(i / 4) - 1]);
  const agents = addAgents(world, { positions, targets: positions.map(([x, y]) => [-7 * x, -7 * y]) });
  const reported = [];
  on(world, 'agentInvalid', ({ entity }) => reported.push(entity));
  runFor(world, 0.1);
  return { world, victim: agents[5], others: agents.toSpliced(5, 1), reported };
}

function expectSound(world, agents) {
  for (const agent of agents) {
    expect(distanceTo(world, agent, [0, 0])).toBeLessThan(13);
    expect(world.components.NavAgent.status[agent]).not.toBe(AgentStatus.invalid);
  }
}

describe.each([Number.NaN, Infinity, -1e30])('%d written straight into a column', (value) => {
  it.each(COLUMNS)('is reported for that agent alone: %s.%s', (component, name) => {
    const { world, victim, others, reported } = crossingCrowd();
    world.components[component][name][victim] = value;
    runFor(world, 0.2);
    expect(reported).toEqual([victim]);
    expect(world.components.NavAgent.status[victim]).toBe(AgentStatus.invalid);
    expectSound(world, others);
  });

  it.each(['steer', 'sortBodies', 'findNeighbors', 'avoid'])('by a system that runs after %s does not spread', (after) => {
    for (const [component, name] of COLUMNS) {
      const { world, victim, others } = crossingCrowd();
      addSystem(
        world,
        { name: 'spoil', run: () => world.components[component][name].fill(value, victim, victim + 1) },
        { after },
      );
      runFor(world, 0.1);
      expectSound(world, others);
    }
  });
});

describe('an invalid agent', () => {
  it('takes part again once its column is mended', () => {
    const { world, victim } = crossingCrowd();
    const [x] = positionOf(world, victim);
    world.components.Transform.x[victim] = Number.NaN;
    runFor(world, 0.1);
    world.components.Transform.x[victim] = x;
    setTarget(world, victim, [6, -6]);
    runFor(world, 15);
    expect(distanceTo(world, victim, [6, -6])).toBeLessThan(0.2);
  });
});
