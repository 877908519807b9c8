import { expect, test } from 'vitest';
import { town } from '../../../bench/crowds/scenes.ts';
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
  hashWorld,
  isTargetReachable,
  isTargetReached,
  loadWorld,
  saveWorld,
  step,
  updateRegion,
} from '../../../src/index.ts';
import { wholeRoute } from '../../../src/world/navigation/agent-path.ts';
import { seededNumbers } from '../../support/floor-plans.ts';
import { addSlab, DT, distanceFrom, islands, positionOf, record, run, tileMesh, WALKER } from '../../support/navigation.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';
import { box } from '../../support/surfaces.ts';

function room() {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { walkable: [box(0, 20, 0, 20)] });
  return { world, agent: addAgent(world, { ...WALKER, position: [2, 10], target: [18, 10] }) };
}

/** A wall with a near door at y 2..4 and a far one at y 36..38. */
function twoDoors() {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { walkable: [box(0, 20, 0, 40)], blocked: [box(10, 11, 0, 2), box(10, 11, 4, 36), box(10, 11, 38, 40)] });
  const close = (y: number) => addObstacle(world, { vertices: box(10, 11, y, y + 2), carve: true });
  return { world, close, agent: addAgent(world, { ...WALKER, position: [2, 3], target: [18, 3] }) };
}

test('a carving obstacle on the way gives a detour', () => {
  const { world, agent } = room();
  run(world, 1);
  addObstacle(world, { vertices: box(9, 11, 6, 14), carve: true });
  expect(run(world, 19, () => isTargetReached(world, agent))).toBeLessThan(10);
});

test('an obstacle that is only avoided gives arrival, or a stuck status soon', () => {
  const { world, agent } = room();
  const stuck = record(world, 'agentStuck');
  run(world, 1);
  addObstacle(world, { vertices: box(9, 11, 6, 14) });
  run(world, 7.5, () => stuck.length > 0);
  if (stuck.length > 0) expect(world.components.NavAgent.status[agent]).toBe(AgentStatus.stuck);
  else expect(run(world, 12, () => isTargetReached(world, agent))).toBeLessThan(12);
});

test('only the agents whose corridor a change touches get a new route', () => {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { mesh: tileMesh(20, 2) });
  const [touched] = [5, 21, 35].map((y) => addAgent(world, { ...WALKER, position: [1, y], target: [39, y] }));
  run(world, 1);
  const [changes, reached] = [record(world, 'pathChanged'), record(world, 'targetReached')];
  const obstacle = addObstacle(world, { position: [20, 5], radius: 1, carve: true });
  run(world, 1);
  expect(changes.map(({ entity }) => entity)).toEqual([touched]);
  free(world, obstacle);
  run(world, 20);
  expect(changes.map(({ entity }) => entity)).toEqual([touched, touched]);
  expect(reached).toHaveLength(3);
});

test('an agent on its way to the far door turns back when the near one reopens', () => {
  const { world, agent, close } = twoDoors();
  const door = close(2);
  run(world, 3);
  expect(positionOf(world, agent).y).toBeGreaterThan(8);
  free(world, door);
  expect(run(world, 40, () => isTargetReached(world, agent))).toBeLessThan(10);
});

test('an agent that is shut in waits, finishing once, and goes when a door opens', () => {
  const { world, agent, close } = twoDoors();
  const [near] = [close(2), close(36)];
  const finished = record(world, 'navigationFinished');
  run(world, 6);
  addObstacle(world, { position: [3, 30], radius: 1, carve: true });
  run(world, 1);
  expect([finished.length, isTargetReachable(world, agent)]).toEqual([1, false]);
  free(world, near);
  run(world, 6);
  expect([finished.length, isTargetReached(world, agent)]).toEqual([2, true]);
});

test('a partial path becomes complete when a region bridges the gap', () => {
  const { world } = islands();
  const agent = addAgent(world, { ...WALKER, position: [1, 2], target: [12, 2] });
  run(world, 1);
  addSlab(world, [5, 10, 1, 3]);
  run(world, 5);
  expect(isTargetReached(world, agent)).toBe(true);
});

test('ground that becomes cheap draws agents that did not touch it', () => {
  const world = createWorld({ capacity: 16 });
  addSlab(world, [0, 40, 0, 10]);
  const road = addSlab(world, [0, 40, 10, 12]);
  const agent = addAgent(world, { ...WALKER, position: [1, 7], target: [39, 7] });
  run(world, 1);
  updateRegion(world, road, { travelCost: 0.1 });
  run(world, 5);
  expect(positionOf(world, agent).y).toBeGreaterThan(9.5);
});

test('an agent in free space takes to the first region, and walks on when the last has gone', () => {
  const world = createWorld({ capacity: 16 });
  const agent = addAgent(world, { ...WALKER, position: [1, 1], target: [19, 1] });
  run(world, 0.5);
  const region = addSlab(world, [0, 5, 0, 5]);
  run(world, 4);
  expect(distanceFrom(world, agent, [5, 1])).toBeLessThanOrEqual(0.25);
  free(world, region);
  run(world, 8);
  expect(isTargetReached(world, agent)).toBe(true);
});

test('a snapshot taken between an edit and the next step goes on identically', () => {
  const { world, agent, close } = twoDoors();
  run(world, 1);
  close(2);
  expectSurvivesSnapshot(world, { steps: 20, dt: 0.1 });
  expect(positionOf(world, agent).y).toBeGreaterThan(5);
});

test.each([1, 2, 3])('corridors that buildings come and go on stay whole, and no longer than need be, seed %i', (seed) => {
  const { floor, positions, targets, agent } = town(150, 4, seed);
  const world = createWorld({ capacity: 200 });
  addRegion(world, { ...floor });
  const agents = addAgents(world, { ...agent, avoidanceEnabled: false, positions, targets });
  const next = seededNumbers(seed);
  const standing: number[] = [];
  step(world, DT);
  for (let edit = 0; edit < 40; edit++) {
    const [x, y] = [20 * Math.floor(5 * next()) + 1.5 + 2 * next(), 85 * next()];
    if (standing.length > 3) free(world, standing.shift() as number);
    else standing.push(addObstacle(world, { vertices: box(x, x + 1, y, y + 1), carve: true }));
    step(world, DT);
    for (const walker of agents.filter((id) => world.components.NavAgent.status[id] === AgentStatus.moving)) {
      expect(wholeRoute(world, walker)).toBeDefined();
      const { points, length } = getCurrentNavigationPath(world, walker);
      const shortest = findPath(world, points[0], points[points.length - 1], { radius: agent.radius }).length;
      expect(length - shortest).toBeGreaterThan(-1e-4);
      expect(length - shortest).toBeLessThan(0.04 * shortest + 2 * agent.radius);
    }
  }
});

test('posts in the way of a large crowd are searched round only so often, and the planner serves the rest', () => {
  const world = createWorld({ capacity: 3100 });
  addRegion(world, { walkable: [box(0, 200, 0, 60)] });
  const positions = Array.from({ length: 3000 }, (_, at) => [1 + (at % 50), 0.5 + Math.floor(at / 50)]);
  const agents = addAgents(world, { ...WALKER, avoidanceEnabled: false, positions, target: [195, 30] });
  run(world, 0.5);
  for (let y = 10; y < 50; y++) addObstacle(world, { vertices: box(100, 100.4, y, y + 0.4), carve: true });
  const twin = loadWorld(saveWorld(world));
  const changes = record(world, 'pathChanged');
  step(world, DT);
  const { waiting } = getPlanningInfo(world);
  expect(changes.length).toBeGreaterThan(50);
  expect(waiting).toBeGreaterThan(500);
  run(world, 9 * DT);
  expect(agents.filter((agent) => world.components.NavAgent.status[agent] !== AgentStatus.moving)).toEqual([]);
  while (twin.stepCount < world.stepCount) step(twin, DT);
  expect(hashWorld(twin)).toBe(hashWorld(world));
});
