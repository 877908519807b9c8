// Routes for crowds whose goals lie all over the map, which come from hub labels.
import { describe, expect, test } from 'vitest';
import { town } from '../../../bench/crowds/scenes.ts';
import {
  AgentStatus,
  addAgents,
  addLink,
  addObstacle,
  addRegion,
  createWorld,
  findPath,
  getCurrentNavigationPath,
  getPlanningInfo,
  getRandomPoint,
  hashWorld,
  isTargetReached,
  loadWorld,
  restoreWorld,
  saveWorld,
  setPlanningBudget,
  setTargets,
  startThreads,
  step,
  stopThreads,
  updateAgent,
  type Vector3,
  type World,
} from '../../../src/index.ts';
import { worldOf } from '../../support/crowds/recorded.ts';
import { seededNumbers } from '../../support/floor-plans.ts';
import { DT, positionOf, tileMesh } from '../../support/navigation.ts';
import { box } from '../../support/surfaces.ts';

const randomPoints = (world: World, count: number) =>
  Array.from({ length: count }, () => getRandomPoint(world, { radius: 0.25, layers: 1 }) as Vector3);

function addCrowd(world: World, count: number) {
  const [positions, targets] = [randomPoints(world, count), randomPoints(world, count)];
  return addAgents(world, { avoidanceEnabled: false, navigationLayers: 1, positions, targets });
}

function stepsUntilPlanned(world: World) {
  let steps = 0;
  do step(world, DT);
  while (++steps < 1000 && getPlanningInfo(world).waiting > 0);
  return steps;
}

function expectNearlyShortest(world: World, agents: number[]) {
  const onGround = agents.filter((agent) => world.components.NavAgent.status[agent] !== AgentStatus.onLink);
  const excesses = onGround.flatMap((agent) => {
    const { points, cost } = getCurrentNavigationPath(world, agent);
    const options = { radius: 0.25, layers: 1 };
    return cost > 0 ? cost / findPath(world, positionOf(world, agent), points.at(-1) as Vector3, options).cost - 1 : [];
  });
  expect(excesses.length).toBeGreaterThan(0.9 * agents.length);
  expect(Math.min(...excesses)).toBeGreaterThan(-0.02);
  expect(Math.max(...excesses)).toBeLessThan(0.1);
  expect(excesses.reduce((sum, excess) => sum + excess) / excesses.length).toBeLessThan(0.015);
}

/** A turned, far-off floor with posts and long walls on it, an island, and a yard on another layer. */
function scatteredWorld(seed: number) {
  const next = seededNumbers(seed);
  const world = createWorld({ capacity: 1600, seed });
  const [angle, offset] = [6 * next(), 5000 * next()];
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  const turned = (...sides: [number, number, number, number]) =>
    box(...sides).map(([x, y]) => [offset + x * cosine - y * sine, x * sine + y * cosine]);
  const blocked = Array.from({ length: 120 }, (_, index) => {
    const [x, y] = [190 * next(), 140 * next()];
    return turned(x, x + (index % 9 === 0 ? 40 : 1 + 6 * next()), y, y + (index % 9 === 1 ? 40 : 1 + 6 * next()));
  });
  addRegion(world, { walkable: [turned(0, 200, 0, 150), turned(0, 30, 160, 180)], blocked });
  addRegion(world, { walkable: [turned(200, 220, 0, 150)], navigationLayers: 2 });
  return world;
}

test('ten thousand in a town have routes within ten steps, when they are new and when all get new targets', () => {
  const { floor, positions, targets, agent } = town(10_000, 12, 5);
  const world = createWorld({ capacity: 10_008 });
  addRegion(world, { ...floor });
  const agents = addAgents(world, { ...agent, positions, targets });
  expect(stepsUntilPlanned(world)).toBeLessThanOrEqual(10);
  setTargets(world, agents, targets.toReversed());
  expect(stepsUntilPlanned(world)).toBeLessThanOrEqual(10);
  expectNearlyShortest(world, agents.slice(0, 3000));
});

test('by default a large round is spread evenly, and a budget that is set is spent in full', () => {
  const { floor, positions, targets, agent } = town(10_000, 12, 6);
  const world = createWorld({ capacity: 10_008 });
  addRegion(world, { ...floor });
  const agents = addAgents(world, { ...agent, positions, targets });
  stepsUntilPlanned(world);
  const answersByStep = (points: typeof targets) => {
    setTargets(world, agents, points);
    const answers = [];
    for (let waiting = agents.length; waiting > 0; waiting -= answers.at(-1) as number) {
      step(world, DT);
      answers.push(waiting - getPlanningInfo(world).waiting);
    }
    return answers;
  };
  const paced = answersByStep(targets.toReversed());
  expect(paced).toHaveLength(9);
  expect(Math.max(...paced)).toBeLessThan(1500);
  setPlanningBudget(world, getPlanningInfo(world).budget);
  expect(answersByStep(targets).length).toBeLessThan(9);
});

describe('the labels of one round', () => {
  function afterFirstRound() {
    const world = scatteredWorld(8);
    const agents = addCrowd(world, 1400);
    setPlanningBudget(world, 2000);
    return { world, agents, firstSteps: stepsUntilPlanned(world), targets: randomPoints(world, agents.length) };
  }

  test('serve the next, in a loaded world and on two threads too', async () => {
    const { world, agents, firstSteps, targets } = afterFirstRound();
    const [loaded, threaded] = [0, 1].map(() => loadWorld(saveWorld(world)));
    await startThreads(threaded, 2);
    for (const each of [world, loaded, threaded]) {
      setTargets(each, agents, targets);
      expect(stepsUntilPlanned(each)).toBeLessThan(0.7 * firstSteps);
    }
    stopThreads(threaded);
    expect([hashWorld(loaded), hashWorld(threaded)]).toEqual([hashWorld(world), hashWorld(world)]);
    expectNearlyShortest(world, agents);
  });

  test.each<[string, (world: World, at: Vector3[]) => unknown]>([
    ['a wall', (world, [{ x, y }]) => addObstacle(world, { vertices: box(x - 30, x + 30, y, y + 1), carve: true })],
    ['a link', (world, [startPosition, endPosition]) => addLink(world, { startPosition, endPosition, travelCost: 0.1 })],
  ])('do not outlast %s', (_, edit) => {
    const { world, agents, targets } = afterFirstRound();
    setPlanningBudget(world, Infinity);
    edit(world, targets);
    step(world, DT);
    setTargets(world, agents, targets);
    step(world, DT);
    expectNearlyShortest(world, agents);
  });
});

test.each([1, 2, 3, 4])('routes among scattered walls keep to their layers and are nearly the shortest, seed %i', (seed) => {
  const world = scatteredWorld(seed);
  const agents = addCrowd(world, 1500);
  stepsUntilPlanned(world);
  expect(getPlanningInfo(world).searches).toBeLessThan(agents.length / 2);
  expectNearlyShortest(world, agents);
});

test.each([
  [1, true],
  [17, false],
  [23, false],
  [30, true],
  ...Array.from({ length: Number(process.env.WAYFOLK_SEEDS ?? 0) }, (_, seed) => [seed + 4, seed % 2 === 0]),
])('routes among mud, roads, tolls and links are nearly the cheapest, seed %i, both ways: %s', (seed, bidirectional) => {
  const world = createWorld({ capacity: 1600, seed });
  const next = seededNumbers(seed);
  addRegion(world, { ...town(0, 8, seed).floor });
  for (const costs of [{ travelCost: 4 }, { travelCost: 2 }, { travelCost: 0.5 }, { enterCost: 15 }, { travelCost: 8 }]) {
    const [x, y] = [20 * Math.floor(8 * next()), 130 * next()];
    addRegion(world, { walkable: [box(x, x + 6, y, y + 10 + 25 * next())], ...costs });
  }
  const ends = randomPoints(world, 16);
  for (let link = 0; link < 8; link++)
    addLink(world, { startPosition: ends[link], endPosition: ends[link + 8], travelCost: 0.3 + next(), bidirectional });
  const agents = addCrowd(world, 1500);
  // One who walks along the edge of mud may be a hair inside it, and its path then has the mud's price.
  for (const agent of agents) updateAgent(world, agent, { maxSpeed: 1e-6 });
  stepsUntilPlanned(world);
  expect(getPlanningInfo(world).searches).toBeLessThan(agents.length / 2);
  expectNearlyShortest(world, agents);
  for (const agent of agents) updateAgent(world, agent, { maxSpeed: 3 });
  for (let tick = 0; tick < 1500 && !agents.every((agent) => isTargetReached(world, agent)); tick++) step(world, 0.2);
  expect(agents.filter((agent) => !isTargetReached(world, agent))).toEqual([]);
});

test('on a mesh of far more polygons than agents, which gets no labels, routes are as short', () => {
  const world = createWorld({ capacity: 1100 });
  const next = seededNumbers(7);
  addRegion(world, { mesh: tileMesh(170, 1, () => next() > 0.15) });
  const targets = randomPoints(world, 150).flatMap((target) => Array(7).fill(target));
  const agents = addAgents(world, { avoidanceEnabled: false, positions: randomPoints(world, 1050), targets });
  setPlanningBudget(world, Infinity);
  step(world, DT);
  expect(getPlanningInfo(world).waiting).toBe(0);
  expectNearlyShortest(world, agents.slice(0, 200));
});

test('a snapshot at any step of the labelling, or a query that bakes meanwhile, changes nothing', () => {
  const world = scatteredWorld(5);
  addCrowd(world, 1200);
  setPlanningBudget(world, 3000);
  const twin = loadWorld(saveWorld(world));
  const copies = [];
  do {
    step(world, DT);
    copies.push(saveWorld(world));
  } while (getPlanningInfo(world).waiting > 0);
  expect(copies.length).toBeGreaterThan(8);
  for (const [index, copy] of copies.entries()) {
    const loaded = loadWorld(copy);
    for (let left = copies.length - index - 1; left > 0; left--) step(loaded, DT);
    expect(hashWorld(loaded)).toBe(hashWorld(world));
  }
  for (const _ of copies) {
    const [{ x, y }, to] = [positionOf(twin, 100), positionOf(twin, 101)];
    findPath(twin, [x, y], to, { radius: 0.25, blocked: [box(x + 1, x + 4, y, y + 3)] });
    step(twin, DT);
  }
  expect(hashWorld(twin)).toBe(hashWorld(world));
});

test('an edit at any step of the labelling leaves nobody without a route, and takes no memory for good', () => {
  const world = scatteredWorld(6);
  const agents = addCrowd(world, 1200);
  const [{ x, y }] = randomPoints(world, 1);
  setPlanningBudget(world, 6000);
  const start = saveWorld(world);
  const [first, second] = [0, 1].map(() => {
    for (let steps = 1; steps <= 6; steps++) {
      restoreWorld(world, start);
      for (let tick = 0; tick < steps; tick++) step(world, DT);
      addObstacle(world, { vertices: box(x, x + 1, y, y + 1), carve: true });
      expect(stepsUntilPlanned(world)).toBeLessThan(100);
    }
    return world.ecs.arena.top;
  });
  expect(second).toBeLessThan(1.02 * first);
  expectNearlyShortest(world, agents);
});

describe('on published maps', () => {
  test.each(['movingai/Berlin_0_256.map', 'movingai/room-400-40.map', 'meshes/aurora-merged.mesh'])(
    'routes on %s are nearly the shortest',
    async (file) => {
      const world = await worldOf(file);
      const agents = addCrowd(world, 2000);
      stepsUntilPlanned(world);
      expectNearlyShortest(world, agents.slice(0, 500));
    },
  );
});
