import { query } from 'bitecs';
import { describe, expect, it } from 'vitest';
import {
  addAgent,
  addAgents,
  addObstacle,
  addSystem,
  advance,
  createWorld,
  free,
  hashWorld,
  setTarget,
  setVelocity,
  setVelocityForced,
  step,
  teleport,
  updateAgent,
  WayfolkError,
} from '../../src/index.ts';
import { BODY, DT, distanceTo, positionOf, runFor } from '../support/crowds/motion.ts';

function expectRefusal(world, call, message) {
  const hash = hashWorld(world);
  expect(call).toThrow(WayfolkError);
  expect(call).toThrow(message);
  expect(hashWorld(world)).toBe(hash);
}

function walkingWorld() {
  const world = createWorld({ capacity: 8 });
  const agent = addAgent(world, { ...BODY, target: [50, 0] });
  const dead = addAgent(world, { position: [0, 9] });
  runFor(world, 0.1);
  free(world, dead);
  return { world, agent, dead };
}

describe('bad input', () => {
  it.each([
    [({ world }) => addAgent(world, { position: [Number.NaN, 0] }), /position must be .* got \[NaN, 0\]/],
    [({ world }) => addAgent(world, { target: [0] }), 'target must be'],
    [({ world }) => addAgent(world, { radius: -1 }), 'radius must be a positive number, got -1'],
    [({ world }) => addAgent(world, { maxNeighbors: 33 }), 'maxNeighbors must be a whole number from 0 to 32, got 33'],
    [({ world }) => addAgent(world, { max_speed: 1 }), 'did you mean "maxSpeed"?'],
    [({ world }) => addAgents(world, { positions: [[0, 0], 'here'] }), 'positions[1] must be'],
    [({ world }) => addAgents(world, { positions: [[0, 0]], targets: [] }), 'targets must be a list of 1 points'],
    [({ world }) => addObstacle(world, { position: [0, 0] }), 'an obstacle needs vertices or a positive radius'],
    [({ world }) => addObstacle(world, { vertices: [[1, 1]] }), 'vertices must be 2 or more different points'],
    [({ world, agent }) => updateAgent(world, agent, { maxSpeed: 9, radius: 0 }), 'radius must be a positive number, got 0'],
    [({ world, agent }) => setVelocity(world, agent, [Infinity, 0]), 'velocity must be'],
    [({ world, agent }) => setVelocityForced(world, agent, [1e11, 0]), 'velocity must be at most'],
    [({ world, agent }) => teleport(world, agent, null), 'point must be'],
    [({ world, dead }) => setTarget(world, dead, [0, 0]), 'must be a live entity'],
    [({ world, dead }) => free(world, dead), 'must be a live entity'],
    [({ world }) => free(world, world.defaultMap), 'the default map'],
    [({ world }) => advance(world, -1), 'elapsed must be'],
    [() => createWorld({ capacity: 0 }), 'capacity must be'],
    [() => createWorld({ capacity: 1e5, maxMemory: 1e6 }), 'raise maxMemory'],
  ])('is refused with its cause, and changes nothing (%#)', (call, message) => {
    const scene = walkingWorld();
    expectRefusal(scene.world, () => call(scene), message);
  });
});

describe('a time step', () => {
  it.each([undefined, Number.NaN, -1, Infinity])('of %s is refused by name', (dt) => {
    const { world } = walkingWorld();
    expectRefusal(world, () => step(world, dt), 'dt must be');
  });

  it.each([0, 1e-12, 1e-60])('of %d moves nothing and makes no NaN', (dt) => {
    const { world, agent } = walkingWorld();
    const before = positionOf(world, agent);
    step(world, dt);
    expect(distanceTo(world, agent, before)).toBeLessThanOrEqual(dt && 1e-11);
    runFor(world, 1);
    expect(positionOf(world, agent)[0]).toBeCloseTo(before[0] + 2);
  });

  it('of many seconds does not overshoot the target', () => {
    const { world, agent } = walkingWorld();
    step(world, 1000);
    expect(distanceTo(world, agent, [50, 0])).toBeLessThan(0.01);
  });

  it('cannot begin within another', () => {
    const { world } = walkingWorld();
    addSystem(world, { name: 'nested', run: () => step(world, DT) });
    expect(() => step(world, DT)).toThrow('step cannot be called from a system');
  });
});

describe('advance', () => {
  it('carries what is left of a frame over, and says how far past the last step it is', () => {
    const { world } = walkingWorld();
    expect(advance(world, 0.25, { timeStep: 0.1 })).toEqual({ steps: 2, alpha: expect.closeTo(0.5), dropped: 0 });
    expect(advance(world, 0.05, { timeStep: 0.1 })).toEqual({ steps: 1, alpha: expect.closeTo(0), dropped: 0 });
  });

  it('caps the steps after a long pause, reports the rest, and leaves a settled crowd where it is', () => {
    const world = createWorld({ capacity: 20 });
    const positions = Array.from({ length: 20 }, (_, i) => [1.5 * (i % 5), 1.5 * Math.floor(i / 5)]);
    const agents = addAgents(world, { ...BODY, positions, target: [5, 5] });
    runFor(world, 20);
    const before = agents.map((agent) => positionOf(world, agent));
    expect(advance(world, 30)).toMatchObject({ steps: 4, dropped: expect.closeTo(30 - 4 * DT) });
    expect(agents.map((agent) => positionOf(world, agent))).toEqual(before);
  });
});

describe('capacity', () => {
  it.each([8, 100_000])('of %i holds that many agents, each with a row of its own, and refuses one more', (capacity) => {
    const world = createWorld({ capacity });
    const positions = Array.from({ length: capacity }, (_, i) => [i, 0]);
    expect(() => addAgents(world, { positions: [...positions, [0, 1]] })).toThrow(`capacity is ${capacity}`);
    const agents = addAgents(world, { positions });
    expectRefusal(world, () => addAgent(world), 'the world is full');
    expect(agents.every((agent, i) => world.components.Transform.x[agent] === i)).toBe(true);
    expect(query(world, [world.components.NavAgent])).toHaveLength(capacity);
  });

  it('is not shared: two worlds use the same ids apart', () => {
    const [first, second] = [walkingWorld(), walkingWorld()];
    const hash = hashWorld(second.world);
    teleport(first.world, first.agent, [7, 7]);
    runFor(first.world, 1);
    expect([second.agent, hashWorld(second.world)]).toEqual([first.agent, hash]);
  });
});
