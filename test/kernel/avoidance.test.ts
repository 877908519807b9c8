import { describe, expect, it } from 'vitest';
import {
  AgentStatus,
  addAgent,
  addAgents,
  addObstacle,
  addSpeedArea,
  createWorld,
  free,
  getHalfPlanes,
  referenceSystems,
  replaceSystem,
  setVelocity,
  step,
  updateObstacle,
  updateSpeedArea,
} from '../../src/index.ts';
import { createRandom, randfRange, randiRange } from '../../src/math/random.ts';
import { BODY, box, DT, distanceTo, leastSpacingOver, positionOf, runFor, speedOf } from '../support/crowds/motion.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';

const smallWorld = (options = {}) => createWorld({ capacity: 256, ...options });
const hasFinished = (world, agent) => world.components.NavAgent.status[agent] === AgentStatus.finished;

describe('agents steered by hand', () => {
  function randomCrowd(seed) {
    const random = createRandom(seed);
    const world = smallWorld();
    const point = (size) => [randfRange(random, -size, size), randfRange(random, -size, size)];
    const agents = Array.from({ length: 150 }, () => {
      const agent = addAgent(world, {
        position: point(3 + seed),
        velocity: point(1),
        radius: randfRange(random, 0.2, 0.35),
        maxSpeed: randfRange(random, 1, 2),
        timeHorizonAgents: randfRange(random, 0.5, 3),
        maxNeighbors: randiRange(random, 0, 20),
        avoidancePriority: seed % 2 ? 1 : randiRange(random, 0, 1),
      });
      setVelocity(world, agent, point(2));
      return agent;
    });
    return { world, agents };
  }

  it.each([1, 2, 5, 10])('take the velocities that the reference systems give (crowd %i)', (seed) => {
    const [kernel, reference] = [randomCrowd(seed), randomCrowd(seed)];
    for (const system of Object.values(referenceSystems)) replaceSystem(reference.world, system);
    for (const { world } of [kernel, reference]) step(world, 0.05);
    const [a, b] = [kernel, reference].map(({ world }) => world.components.Velocity);
    const errors = kernel.agents.map((agent) => Math.hypot(a.x[agent] - b.x[agent], a.y[agent] - b.y[agent]));
    expect(Math.max(...errors)).toBeLessThan(0.005);
  });

  it('keep their wanted velocity until it is replaced, within their top speed', () => {
    const world = smallWorld();
    const agent = addAgent(world, BODY);
    setVelocity(world, agent, [30, 40]);
    runFor(world, 1);
    expect(distanceTo(world, agent, [1.2, 1.6])).toBeLessThan(1e-5);
  });

  it('show the half-plane that a neighbour leaves them', () => {
    const world = smallWorld();
    const [agent] = addAgents(world, { ...BODY, positions: [0, 2].map((x) => [x, 0]) });
    step(world, DT);
    const [{ point, normal }, ...others] = getHalfPlanes(world, agent);
    expect([point.x, point.y, normal.x, normal.y, others.length]).toEqual([0.5, 0, -1, 0, 0]);
  });
});

describe('a disc that does not give way', () => {
  const movers = {
    'an obstacle with a velocity': (world) => [addObstacle(world, { position: [-5, 0], radius: 0.5, velocity: [1, 0] })],
    'an obstacle that is moved by hand': (world) => {
      const disc = addObstacle(world, { position: [-5, 0], radius: 0.5 });
      return [disc, () => (world.components.Transform.x[disc] += DT)];
    },
    ...Object.fromEntries(
      [{ avoidanceMask: 0 }, { maxNeighbors: 0 }, { avoidancePriority: 1 }].map((options) => [
        `an agent with ${JSON.stringify(options)}`,
        (world) => {
          const disc = addAgent(world, { ...BODY, position: [-5, 0], avoidancePriority: 0.5, ...options });
          setVelocity(world, disc, [1, 0]);
          return [disc];
        },
      ]),
    ),
  };

  it.each(Object.keys(movers))('never deviates and is never touched, as %s', (kind) => {
    const world = smallWorld();
    const [disc, moveIt] = movers[kind](world);
    const agent = addAgent(world, { ...BODY, position: [5, 0.1], target: [-5, 0.1], avoidancePriority: 0.5 });
    runFor(world, 10, () => {
      moveIt?.();
      expect(distanceTo(world, agent, positionOf(world, disc))).toBeGreaterThanOrEqual(0.99);
    });
    expect(distanceTo(world, disc, [5, 0])).toBeLessThan(1e-5);
    expect(hasFinished(world, agent)).toBe(true);
  });

  it('has an agent that sleeps in its way step aside', () => {
    const world = smallWorld();
    const agent = addAgent(world, BODY);
    runFor(world, 1);
    const disc = addObstacle(world, { position: [-5, 0.1], radius: 0.5, velocity: [1, 0] });
    expect(leastSpacingOver(world, 10, [agent, disc])).toBeGreaterThanOrEqual(0.99);
  });

  it.each([
    ['a wide obstacle', (world) => addObstacle(world, { radius: 8 })],
    ['a giant', (world) => addAgent(world, { radius: 8, maxSpeed: 0 })],
  ])('is walked round although its centre is out of reach, as %s', (_, add) => {
    const world = smallWorld();
    const wide = add(world);
    const positions = Array.from({ length: 30 }, (_, i) => [-12 - Math.floor(i / 10), (i % 10) - 4.5]);
    const agents = addAgents(world, { positions, targets: positions.map(([x, y]) => [-x, y]) });
    runFor(world, 50, () => {
      expect(Math.min(...agents.map((agent) => distanceTo(world, agent, positionOf(world, wide))))).toBeGreaterThan(8.24);
    });
    expect(agents.filter((agent) => hasFinished(world, agent))).toHaveLength(30);
  });
});

describe('a polygon obstacle', () => {
  function pushEast(obstacleOptions, agentOptions = {}) {
    const world = smallWorld();
    const obstacle = addObstacle(world, obstacleOptions);
    const agent = addAgent(world, { ...BODY, ...agentOptions });
    setVelocity(world, agent, [2, 0]);
    runFor(world, 8);
    return { world, obstacle, agent, x: positionOf(world, agent)[0] };
  }

  it.each([
    ['wound one way', { vertices: box(4, 6, -9, 9) }],
    ['wound the other way', { vertices: box(4, 6, -9, 9).reverse() }],
    ['placed by its position', { vertices: box(0, 2, -9, 9), position: [4, 0] }],
    ['that is a thin wall', { vertices: [-9, 9].map((y) => [4, y]) }],
    ['that keeps agents in', { vertices: box(-4, 4, -4, 4), keepIn: true }],
  ])('%s stops a body at its side', (_, options) => {
    for (const timeHorizonObstacles of [0, 0.5]) expect(pushEast(options, { timeHorizonObstacles }).x).toBeCloseTo(3.5, 3);
  });

  it.each([
    ['on another layer', { avoidanceLayers: 2 }],
    ['on another floor', { position: [0, 0, 10], height: 2 }],
    ['that is paused', { paused: true }],
    ['that the agent starts in', { position: [-5, 0] }],
  ])('%s lets it pass', (_, options) => {
    expect(pushEast({ vertices: box(4, 6, -9, 9), ...options }).x).toBeCloseTo(16, 3);
  });

  it('is followed when it is changed, moved or freed', () => {
    const { world, obstacle, agent } = pushEast({ vertices: box(4, 6, -9, 9) });
    const restsAt = (x) => {
      runFor(world, 8);
      expect(positionOf(world, agent)[0]).toBeCloseTo(x, 2);
    };
    updateObstacle(world, obstacle, { vertices: box(5, 6, -9, 9) });
    restsAt(4.5);
    world.components.Transform.x[obstacle] = 2;
    restsAt(6.5);
    free(world, obstacle);
    restsAt(22.5);
  });

  it('sweeps an agent before it when it moves, also across a snapshot', () => {
    const world = smallWorld();
    const agent = addAgent(world, BODY);
    addObstacle(world, { vertices: box(-4, -3, -9, 9), velocity: [1, 0] });
    runFor(world, 8, () => {
      expect(positionOf(world, agent)[0] - (world.time - 3)).toBeGreaterThan(0.49);
    });
    expectSurvivesSnapshot(world);
  });
});

describe('agents that avoid in three dimensions', () => {
  it.each(['y', 'z'])('swap the corners of a cube without touching, with %s up', (up) => {
    const world = smallWorld({ up });
    const positions = Array.from({ length: 8 }, (_, i) => [1, 2, 4].map((bit) => (i & bit ? 4 : -4)));
    const targets = positions.map((corner) => corner.map((value) => -value));
    const agents = addAgents(world, { ...BODY, use3DAvoidance: true, positions, targets });
    expect(leastSpacingOver(world, 20, agents)).toBeGreaterThan(0.98);
    for (const [index, agent] of agents.entries()) expect(distanceTo(world, agent, targets[index])).toBeLessThan(0.4);
  });

  it('pass each other on a vertical line, and a sphere on the way', () => {
    const world = smallWorld();
    const positions = [-6, 6].map((z) => [0, 0, z]);
    const agents = addAgents(world, { ...BODY, use3DAvoidance: true, positions, targets: positions.toReversed() });
    const sphere = addObstacle(world, { position: [0, 0, 3], radius: 0.5, use3DAvoidance: true });
    expect(leastSpacingOver(world, 20, [...agents, sphere])).toBeGreaterThan(0.98);
    expect(agents.every((agent) => hasFinished(world, agent))).toBe(true);
  });
});

describe('limits on motion', () => {
  it.each([true, false])('keep acceleration within bounds and stop at the target (avoidance %s)', (avoidanceEnabled) => {
    const world = smallWorld();
    const agent = addAgent(world, {
      target: [20, 0],
      maxSpeed: 5,
      maxAcceleration: 2,
      targetDesiredDistance: 0.1,
      avoidanceEnabled,
    });
    let speed = 0;
    runFor(world, 10, () => {
      expect(Math.abs(speedOf(world, agent) - speed)).toBeLessThanOrEqual(2 * DT + 1e-5);
      expect(positionOf(world, agent)[0]).toBeLessThanOrEqual(20.1);
      speed = speedOf(world, agent);
    });
    expect([speed, hasFinished(world, agent)]).toEqual([0, true]);
  });

  it('slow an agent in a speed area, by the smallest factor where two overlap', () => {
    const world = smallWorld();
    const stairs = addSpeedArea(world, { vertices: box(0, 4, -1, 1), position: [2, 0], factor: 0.5 });
    addSpeedArea(world, { vertices: box(4, 6, -1, 1), factor: 0.25 });
    addSpeedArea(world, { vertices: box(0, 9, -1, 1), position: [0, 0, 5], height: 1, factor: 0 });
    const agent = addAgent(world, { ...BODY, target: [100, 0] });
    const speeds = new Set();
    runFor(world, 8, () => void speeds.add(speedOf(world, agent)));
    expect([...speeds].map((speed) => +speed.toFixed(4))).toEqual(expect.arrayContaining([2, 1, 0.5]));
    expect(positionOf(world, agent)[0]).toBeCloseTo(8, 0);
    updateSpeedArea(world, stairs, { vertices: box(0, 90, -1, 1), factor: 2 });
    expectSurvivesSnapshot(world);
    expect(speedOf(world, agent)).toBeCloseTo(4);
    expect(() => updateSpeedArea(world, stairs, { factor: -1 })).toThrow('factor must be a number from 0 to 100, got -1');
  });
});
