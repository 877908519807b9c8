import { expect, it } from 'vitest';
import { addAgent, addObstacle, createWorld, referenceSystems, replaceSystem, setVelocity, step } from '../../src/index.ts';
import { describeShared, readSharedJson } from '../support/shared.ts';

/** The share of a recorded crowd whose safe velocity comes out within 0.5 % of its top speed. */
function shareMatched({ agents, obstacles, timeStep }, systems = []) {
  const world = createWorld({ capacity: agents.length + obstacles.length });
  for (const system of systems) replaceSystem(world, system);
  for (const vertices of obstacles) addObstacle(world, { vertices });
  const entities = agents.map(({ wanted, safeVelocity: _, ...options }) => {
    const agent = addAgent(world, options);
    setVelocity(world, agent, wanted);
    return agent;
  });
  step(world, timeStep);
  const { x, y } = world.components.Velocity;
  const matches = ({ safeVelocity, maxSpeed }, i) =>
    Math.hypot(x[entities[i]] - safeVelocity[0], y[entities[i]] - safeVelocity[1]) <= 0.005 * maxSpeed;
  return agents.filter(matches).length / agents.length;
}

describeShared('velocities recorded from RVO2', () => {
  const crowds = readSharedJson('reference/orca.json');

  it.each(crowds)('come out of the kernel for the $name crowd', (crowd) => {
    expect(shareMatched(crowd)).toBeGreaterThanOrEqual(0.99);
  });

  it.each(crowds.filter(({ obstacles }) => obstacles.length === 0))('come out of the reference systems for $name', (crowd) => {
    expect(shareMatched(crowd, Object.values(referenceSystems))).toBeGreaterThanOrEqual(0.99);
  });
});
