import { expect, test } from 'vitest';
import {
  AgentStatus,
  addAgent,
  addAgents,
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
  setTarget,
  setTargets,
  startThreads,
  step,
  stopThreads,
  updateAgent,
  updateRegion,
  type Vector3,
  type World,
} from '../../../src/index.ts';
import { seededNumbers } from '../../support/floor-plans.ts';
import { addSlab, DT, positionOf, record, run, tileMesh } from '../../support/navigation.ts';
import { expectSurvivesSnapshot, saveAsOtherRelease } from '../../support/snapshot.ts';
import { box, currentMesh } from '../../support/surfaces.ts';

const GHOST = { avoidanceEnabled: false };
const randomPoints = (world: World, count: number) =>
  Array.from({ length: count }, () => getRandomPoint(world, { radius: 0.25 }) as Vector3);
const isPlanned = (world: World) => () => getPlanningInfo(world).waiting === 0;

function mostSpentUntilPlanned(world: World) {
  let most = 0;
  run(world, 2, () => {
    most = Math.max(most, getPlanningInfo(world).spent);
    return isPlanned(world)();
  });
  return most;
}

/** Uneven blocks with streets between, and agents that each have a target of their own. */
function town(count: number) {
  const world = createWorld({ capacity: count + 8 });
  const next = seededNumbers(1);
  const blocked = Array.from({ length: 25 }, (_, at) => {
    const [x, y] = [5 + 20 * (at % 5), 5 + 20 * Math.floor(at / 5)];
    return box(x + next(), x + 14 + next(), y + next(), y + 14 + next());
  });
  addRegion(world, { walkable: [box(0, 105, 0, 105)], blocked });
  const targets = randomPoints(world, count);
  return { world, targets, agents: addAgents(world, { ...GHOST, positions: randomPoints(world, count), targets }) };
}

/** By what share each agent's path is longer than the shortest. */
function excesses(world: World, agents: number[], targets: Vector3[]) {
  return agents.flatMap((agent, index) => {
    const { length } = getCurrentNavigationPath(world, agent);
    return length > 0 ? [length / findPath(world, positionOf(world, agent), targets[index], { radius: 0.25 }).length - 1] : [];
  });
}

test('a few agents get the very shortest paths in one step', () => {
  const { world, agents, targets } = town(40);
  step(world, DT);
  expect(getPlanningInfo(world).waiting).toBe(0);
  expect(Math.max(...excesses(world, agents, targets))).toBeLessThan(1e-3);
});

test('a large crowd shares searches within the budget, for nearly the shortest paths', () => {
  const { world, agents, targets } = town(4000);
  const most = mostSpentUntilPlanned(world);
  const { budget, waiting, searches } = getPlanningInfo(world);
  expect(waiting).toBe(0);
  expect(most).toBeLessThan(1.02 * budget);
  expect(searches).toBeLessThan(agents.length / 2);
  const shares = excesses(world, agents.slice(0, 1000), targets);
  expect(shares.reduce((sum, share) => sum + share) / shares.length).toBeLessThan(0.005);
  expect(Math.max(...shares)).toBeLessThan(0.1);
});

test('a new crowd and one that is under way both get the whole default budget, which grows with the crowd', () => {
  const { world, agents, targets } = town(12_000);
  expect(mostSpentUntilPlanned(world)).toBe(24_000);
  setTargets(world, agents, targets.toReversed());
  expect(mostSpentUntilPlanned(world)).toBe(24_000);
  expect(getPlanningInfo(world)).toMatchObject({ budget: 24_000, waiting: 0 });
});

test('agents with one target share one search', () => {
  const { world, agents } = town(200);
  for (const agent of agents) setTarget(world, agent, [2, 2]);
  run(world, 1, isPlanned(world));
  expect(getPlanningInfo(world)).toMatchObject({ waiting: 0, searches: 1 });
});

test('a sealed room that is asked for at every step costs one search, within the budget', () => {
  const world = createWorld({ capacity: 1008 });
  setPlanningBudget(world, 6000);
  addRegion(world, { mesh: tileMesh(256, 1, (x, y) => Math.max(Math.abs(x - 128), Math.abs(y - 128)) !== 2) });
  const agents = addAgents(world, {
    ...GHOST,
    positions: Array.from({ length: 1000 }, (_, at) => [1 + (at % 40) * 6.3, 1 + Math.floor(at / 40) * 10.3]),
  });
  const spent: number[] = [];
  for (let tick = 0; tick < 240; tick++) {
    for (const agent of agents) setTarget(world, agent, [128.4, 128.3]);
    step(world, DT);
    spent.push(getPlanningInfo(world).spent);
  }
  expect(Math.max(...spent)).toBeLessThan(1.02 * getPlanningInfo(world).budget);
  expect(spent.slice(-20)).toEqual(Array(20).fill(0));
  expect(getPlanningInfo(world)).toMatchObject({ waiting: 0, searches: 1 });
});

test('agents walk their old routes while they wait, and the new ones start where they have got to', () => {
  const { world, agents } = town(20);
  run(world, 1);
  setPlanningBudget(world, 5);
  const targets = randomPoints(world, 20);
  setTargets(world, agents, targets);
  run(world, 0.5);
  const { NavAgent, Velocity } = world.components;
  expect(NavAgent.status[agents[19]]).toBe(AgentStatus.planning);
  expect(Math.hypot(Velocity.x[agents[19]], Velocity.y[agents[19]])).toBeCloseTo(1.4, 1);
  const reached = record(world, 'targetReached');
  run(world, 250, () => reached.length === 20, 0.25);
  expect(reached).toHaveLength(20);
});

test('nobody starves when all get a new target at every step, or when the map changes at every step', () => {
  for (const isMapChanging of [false, true]) {
    const { world, agents } = town(300);
    const island = addSlab(world, [200, 201, 0, 1]);
    setPlanningBudget(world, 1000);
    const changes = record(world, 'pathChanged');
    for (let tick = 0; tick < 50; tick++) {
      if (isMapChanging) updateRegion(world, island, { enabled: tick % 2 === 0 });
      else setTargets(world, agents, randomPoints(world, 300));
      step(world, DT);
    }
    expect(new Set(changes.map(({ entity }) => entity)).size).toBe(300);
  }
});

test('when a door opens, routes are looked over within the budget, and all who gain by it turn to it', () => {
  const world = createWorld({ capacity: 256 });
  addRegion(world, { walkable: [box(0, 20, 0, 60)], blocked: [box(9, 11, 4, 58)] });
  const door = addObstacle(world, { vertices: box(9, 11, 0, 4), carve: true });
  const positions = Array.from({ length: 200 }, (_, at) => [1 + (at % 5), 10 + at / 50]);
  const agents = addAgents(world, { ...GHOST, positions, target: [18, 10], maxSpeed: 0.1 });
  run(world, 1, isPlanned(world));
  setPlanningBudget(world, 400);
  const changes = record(world, 'pathChanged');
  free(world, door);
  step(world, DT);
  expect(changes.length + getPlanningInfo(world).waiting).toBeLessThan(40);
  expectSurvivesSnapshot(loadWorld(saveWorld(world)), { steps: 6 });
  run(world, 2);
  expect(changes.map(({ entity }) => entity).sort((a, b) => a - b)).toEqual(agents);
});

test('the next owner of an id does not get the route of an agent that was freed while it waited', () => {
  const { world, agents } = town(20);
  setPlanningBudget(world, 300);
  step(world, DT);
  free(world, agents[19]);
  const heir = addAgent(world, { position: [2, 2] });
  run(world, 1);
  expect([heir, world.components.NavAgent.status[heir]]).toEqual([agents[19], AgentStatus.idle]);
});

test.each([
  [30, 37],
  [1100, 400],
  [1100, 100],
])('searches in progress for %i agents go on identically after a snapshot', (count, budget) => {
  const { world } = town(count);
  setPlanningBudget(world, budget);
  for (let round = 0; round < 3; round++) {
    run(world, 7 * DT);
    expect(getPlanningInfo(world).waiting).toBeGreaterThan(0);
    expectSurvivesSnapshot(world, { steps: 6 });
  }
});

test('a later release plans afresh', () => {
  const { world, agents, targets } = town(20);
  run(world, 1);
  const later = loadWorld(saveAsOtherRelease(world));
  step(later, DT);
  expect(Math.max(...excesses(later, agents, targets))).toBeLessThan(1e-3);
  expect(later.components.NavAgent.status[agents[0]]).toBe(AgentStatus.moving);
});

test('a budget must be a positive whole number', () => {
  expect(() => setPlanningBudget(createWorld({ capacity: 1 }), 0)).toThrow(/steps must be/);
});

test('a crowd that is given a moving target at every step is moving, and arrives', () => {
  const { world, agents } = town(1500);
  const reached = record(world, 'targetReached');
  for (let tick = 0; tick < 150; tick++) {
    for (const agent of agents) setTarget(world, agent, [42.5, 30 + tick / 30]);
    step(world, 1 / 30);
  }
  const { status } = world.components.NavAgent;
  expect(agents.filter((agent) => status[agent] === AgentStatus.planning)).toEqual([]);
  expect(agents.filter((agent) => status[agent] === AgentStatus.moving).length).toBeGreaterThan(1400);
  expect(reached.length).toBeGreaterThan(5);
});

test('thousands of different layers and costs in turn leave memory flat', () => {
  const { world, agents } = town(1);
  const sizeAfter = (first: number) => {
    for (let turn = first; turn < first + 500; turn++) {
      updateAgent(world, agents[0], { navigationLayers: 2 * turn + 1, layerCosts: { 1: 1 + turn } });
      step(world, DT);
    }
    return [saveWorld(world).length, world.ecs.arena.top];
  };
  const [before, after] = [0, 500].map(sizeAfter);
  for (const [index, size] of after.entries()) expect(size).toBeLessThan(1.05 * before[index]);
  expect(currentMesh(world, 0.25).filters.filters.size).toBeLessThanOrEqual(32);
});

test('two threads plan the same routes as one, also across a snapshot in mid-planning', async () => {
  const { world } = town(3000);
  step(world, DT);
  step(world, DT);
  expect(getPlanningInfo(world).waiting).toBeGreaterThan(0);
  const threaded = loadWorld(saveWorld(world));
  await startThreads(threaded, 2);
  try {
    for (const subject of [world, threaded]) run(subject, 0.5);
    expect([getPlanningInfo(threaded).waiting, hashWorld(threaded)]).toEqual([0, hashWorld(world)]);
  } finally {
    stopThreads(threaded);
  }
});
