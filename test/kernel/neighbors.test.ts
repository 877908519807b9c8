import { describe, expect, it } from 'vitest';
import {
  addAgent,
  addMap,
  addSystem,
  createWorld,
  free,
  getNeighbors,
  referenceSystems,
  replaceSystem,
  setNeighbors,
  setVelocity,
  step,
} from '../../src/index.ts';
import { createRandom, randf, randfRange, randiRange } from '../../src/math/random.ts';
import { DT, positionOf, runFor, speedOf } from '../support/crowds/motion.ts';

const TIE = 1e-4;

const SHAPES = {
  'an even field': (random) => [30 * randf(random), 30 * randf(random)],
  'a heap': (random) => [0.3 * randf(random), 0.3 * randf(random)],
  'a few shared spots': (random) => [randiRange(random, 0, 1), 0],
  'an exact grid': (_, index) => [index % 25, Math.floor(index / 25)],
  'two crowds 10 km apart': (random, index) => [10 * randf(random) + (index % 2) * 1e4, 10 * randf(random)],
  'crowds that share wrapped rows': (random, index) => [10 * randf(random), 10 * randf(random) + (index % 3) * 4096],
  'a line up': (random) => [0, 200 * randf(random)],
  'a line across': (random) => [200 * randf(random), 0],
  'a field at map coordinates': (random) => [5e6 + 15 * randf(random), -5e6 + 15 * randf(random)],
  'a heap in a sparse field': (random, index) => [0, 1].map(() => randfRange(random, -1, 1) * (index % 8 ? 0.5 : 60)),
  'every scale at once': (random) => [0, 1].map(() => randfRange(random, -1, 1) * 10 ** randfRange(random, -3, 4)),
};

const SETTINGS = {
  'equal agents': () => ({}),
  'agents that each look differently far': (random) => ({
    maxNeighbors: randiRange(random, 0, 32),
    neighborDistance: 10 ** randfRange(random, -1, 5),
    radius: 10 ** randfRange(random, -1.5, 0),
  }),
  'agents on mixed layers and priorities': (random) => ({
    avoidanceLayers: randiRange(random, 0, 3),
    avoidanceMask: randiRange(random, 0, 3),
    avoidancePriority: randiRange(random, 1, 2) / 2,
    neighborDistance: 25,
  }),
};

/** Holds every list to a search through all pairs, at the moment when avoidance reads it. */
function checkLists(world, agents) {
  const { NavAgent } = world.components;
  const places = new Map(agents.map((agent) => [agent, positionOf(world, agent)]));
  for (const agent of agents.filter((_, index) => index % Math.ceil(agents.length / 47) === 0)) {
    const [x, y] = places.get(agent);
    const distanceOf = (other) => Math.sqrt((places.get(other)[0] - x) ** 2 + (places.get(other)[1] - y) ** 2);
    const isHeeded = (other) =>
      other !== agent &&
      (NavAgent.avoidanceMask[agent] & NavAgent.avoidanceLayers[other]) !== 0 &&
      NavAgent.avoidancePriority[agent] <= NavAgent.avoidancePriority[other];
    const nearest = Float64Array.from(agents.filter(isHeeded), distanceOf).sort().slice(0, NavAgent.maxNeighbors[agent]);
    const countWithin = (share) => nearest.filter((distance) => distance < share * NavAgent.neighborDistance[agent]).length;
    const found = getNeighbors(world, agent);
    const isRight =
      found.every((other, place) => isHeeded(other) && Math.abs(distanceOf(other) - nearest[place]) <= TIE * nearest[place]) &&
      new Set(found).size === found.length &&
      found.length >= countWithin(1 - TIE) &&
      found.length <= countWithin(1 + TIE);
    expect(isRight, `agent ${agent} has ${found.map(distanceOf)} for ${nearest}`).toBe(true);
  }
}

function checkCrowd(place, settings, count, systems = []) {
  const random = createRandom(count);
  const world = createWorld({ capacity: count });
  const agents = Array.from({ length: count }, (_, index) =>
    addAgent(world, { position: place(random, index), ...settings(random) }),
  );
  for (const agent of agents) setVelocity(world, agent, [randfRange(random, -1, 1), randfRange(random, -1, 1)]);
  for (const system of systems) replaceSystem(world, system);
  addSystem(world, { name: 'check', run: () => checkLists(world, agents) }, { after: 'findNeighbors' });
  runFor(world, 0.3, undefined, 0.1);
}

describe.each(Object.keys(SETTINGS))('the neighbours of %s', (settings) => {
  it.each(Object.keys(SHAPES))('are the true nearest in %s', (shape) => {
    for (const count of [1, 6, 1300]) checkCrowd(SHAPES[shape], SETTINGS[settings], count);
  });

  it('are the same by the reference system', () => {
    checkCrowd(SHAPES['an even field'], SETTINGS[settings], 200, [referenceSystems.findNeighbors]);
  });
});

describe('neighbour lists', () => {
  it('can be read for agents that sleep, alone or beside others that do not', () => {
    const world = createWorld({ capacity: 40 });
    const agents = Array.from({ length: 30 }, (_, index) => addAgent(world, { position: [0.7 * index, 0] }));
    runFor(world, 0.1);
    checkLists(world, agents);
    expect(getNeighbors(world, agents[0]).slice(0, 2)).toEqual([agents[1], agents[2]]);
    addAgent(world, { position: [100, 0], target: [200, 0] });
    runFor(world, 0.1);
    checkLists(world, agents);
  });

  it('leave out other floors, other maps, the paused and those that avoid nobody', () => {
    const world = createWorld({ capacity: 10 });
    const agent = addAgent(world, { position: [0, 0], height: 2 });
    const onStairs = addAgent(world, { position: [1, 0, 1.5] });
    addAgent(world, { position: [0, 1, 3] });
    addAgent(world, { position: [0, -1], map: addMap(world) });
    addAgent(world, { position: [-1, 0], paused: true });
    addAgent(world, { position: [1, 1], avoidanceEnabled: false });
    addAgent(world, { position: [-1, -1], use3DAvoidance: true });
    step(world, DT);
    expect(getNeighbors(world, agent)).toEqual([onStairs]);
  });

  it('are empty before the first step, and drop an agent that is freed', () => {
    const world = createWorld({ capacity: 4 });
    const [agent, other] = [0, 1].map((x) => addAgent(world, { position: [x, 0] }));
    expect(getNeighbors(world, agent)).toEqual([]);
    step(world, DT);
    free(world, other);
    addAgent(world, { position: [50, 0] });
    expect(getNeighbors(world, agent)).toEqual([]);
  });

  it('can be replaced by a system, and avoidance then goes by those', () => {
    const world = createWorld({ capacity: 4 });
    const agents = [-1, 1].map((side) => addAgent(world, { position: [0.3 * side, 0], target: [-5 * side, 0] }));
    addSystem(world, { name: 'blind', run: () => setNeighbors(world, agents[0], []) }, { after: 'findNeighbors' });
    step(world, DT);
    expect(world.components.Velocity.x[agents[0]]).toBeCloseTo(1.4);
    expect(speedOf(world, agents[1])).toBeLessThan(1);
  });
});
