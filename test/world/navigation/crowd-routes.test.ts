// Routes for crowds whose goals lie all over the map, which come from hub labels.
import { describe, expect, test } from 'vitest';
import { town } from '../../../bench/crowds/scenes.ts';
import {
  addAgents,
  addLink,
  addObstacle,
  addRegion,
  createWorld,
  findPath,
  free,
  getCurrentNavigationPath,
  getPlanningInfo,
  getRandomPoint,
  hashWorld,
  loadWorld,
  saveWorld,
  setPlanningBudget,
  setTargets,
  step,
  type Vector3,
  type World,
} from '../../../src/index.ts';
import { worldOf } from '../../support/crowds/recorded.ts';
import { seededNumbers } from '../../support/floor-plans.ts';
import { DT, positionOf } from '../../support/navigation.ts';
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
  const excesses = agents.flatMap((agent) => {
    const { points, length } = getCurrentNavigationPath(world, agent);
    const options = { radius: 0.25, layers: 1 };
    return length > 0 ? length / findPath(world, positionOf(world, agent), points.at(-1) as Vector3, options).length - 1 : [];
  });
  expect(excesses.length).toBeGreaterThan(0.9 * agents.length);
  expect(Math.min(...excesses)).toBeGreaterThan(-1e-4);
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

test.each([1, 2, 3, 4])('routes among scattered walls keep to their layers and are nearly the shortest, seed %i', (seed) => {
  const world = scatteredWorld(seed);
  const agents = addCrowd(world, 1500);
  stepsUntilPlanned(world);
  expect(getPlanningInfo(world).searches).toBeLessThan(agents.length / 2);
  expectNearlyShortest(world, agents);
});

test('a crowd on a map with a link, which labels cannot weigh, takes the link', () => {
  const world = createWorld({ capacity: 1600 });
  const { floor } = town(0, 6);
  addRegion(world, { ...floor });
  addLink(world, { startPosition: [3, 3], endPosition: [123, 123], travelCost: 0.01 });
  const agents = addCrowd(world, 1500);
  stepsUntilPlanned(world);
  for (const agent of agents.slice(0, 300)) {
    const { points, cost } = getCurrentNavigationPath(world, agent);
    if (points.length > 0)
      expect(cost).toBeLessThan(1.1 * findPath(world, points[0], points.at(-1) as Vector3, { radius: 0.25 }).cost);
  }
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

test('an edit in the middle of the labelling leaves nobody without a route, and the labels leave no memory behind', () => {
  const world = scatteredWorld(6);
  const agents = addCrowd(world, 1200);
  const targets = [randomPoints(world, 1200), randomPoints(world, 1200)];
  const { x, y } = targets[0][0];
  setPlanningBudget(world, 3000);
  const tops = Array.from({ length: 24 }, (_, round) => {
    setTargets(world, agents, targets[round % 2]);
    for (let tick = 0; tick <= round % 8; tick++) step(world, DT);
    const post = addObstacle(world, { vertices: box(x + 1, x + 2, y, y + 1), carve: true });
    expect(stepsUntilPlanned(world)).toBeLessThan(100);
    free(world, post);
    stepsUntilPlanned(world);
    return world.ecs.arena.top;
  });
  expect(tops[23]).toBeLessThan(1.1 * tops[7]);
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
