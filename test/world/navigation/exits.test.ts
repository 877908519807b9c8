import { expect, test } from 'vitest';
import {
  addAgent,
  addAgents,
  addObstacle,
  addRegion,
  createWorld,
  free,
  getPlanningInfo,
  isAlive,
  isTargetReachable,
  on,
  setExits,
  setTarget,
  type World,
} from '../../../src/index.ts';
import { addSlab, distanceFrom, positionOf, record, run, WALKER } from '../../support/navigation.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';
import { box } from '../../support/surfaces.ts';

const lattice = (count: number, rows: number, spacing = 0.6) =>
  Array.from({ length: count }, (_, at) => [1 + spacing * Math.floor(at / rows), 1 + spacing * (at % rows)]);

/** Frees agents as they leave, and counts them by exit. */
function countLeavers(world: World) {
  const counts = [0, 0];
  on(world, 'exitReached', ({ entity, exit }) => {
    counts[exit]++;
    free(world, entity);
  });
  return counts;
}

test('each takes the exit that is nearest on foot, by one search, and reports it once', () => {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { walkable: [box(0, 30, 0, 20)], blocked: [box(3, 4, 0, 18)] });
  const agents = [
    [2, 9],
    [6, 2],
    [20, 2],
  ].map((position) => addAgent(world, { ...WALKER, position }));
  for (const agent of agents) setExits(world, agent, [box(0, 2, 0, 2), box(28, 30, 0, 2)]);
  const events = record(world, 'exitReached');
  run(world, 15);
  expect(agents.map((agent) => events.filter(({ entity }) => entity === agent).map(({ exit }) => exit))).toEqual([[0], [1], [1]]);
  expect(getPlanningInfo(world).searches).toBe(1);
});

test('exits work in free space, and a target replaces them', () => {
  const world = createWorld({ capacity: 16 });
  const agents = addAgents(world, {
    ...WALKER,
    positions: [
      [0, 0],
      [0, 3],
    ],
  });
  setExits(world, agents, [box(-9, -8, -5, 5), box(4, 5, -5, 5)]);
  setTarget(world, agents[1], [8, 3]);
  const events = record(world, 'exitReached');
  run(world, 5);
  expect(events).toMatchObject([{ entity: agents[0], exit: 1 }]);
  expect(distanceFrom(world, agents[1], [8, 3])).toBeLessThanOrEqual(0.25);
});

test('an exit that is thinner than the body and lies along a wall is reached by touching it', () => {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { walkable: [box(0, 10, 0, 10)] });
  setExits(world, addAgent(world, { ...WALKER, position: [2, 5] }), [box(9.9, 10, 4, 6)]);
  const counts = countLeavers(world);
  run(world, 5);
  expect(counts).toEqual([1, 0]);
});

test('an exit with heights counts only on its own floor', () => {
  const world = createWorld({ capacity: 16 });
  addSlab(world, [0, 10, 0, 4]);
  const upstairs = box(3, 4, 0, 4).map(([x, y]) => [x, y, 3]);
  setExits(world, addAgent(world, { position: [1, 2] }), [upstairs, box(9, 10, 0, 4)]);
  const counts = countLeavers(world);
  run(world, 8);
  expect(counts).toEqual([0, 1]);
});

test('with every exit shut off an agent waits at the door, and leaves when it opens', () => {
  const world = createWorld({ capacity: 16 });
  addRegion(world, { walkable: [box(0, 20, 0, 4)] });
  const door = addObstacle(world, { vertices: box(10, 11, 0, 4), carve: true });
  const agent = addAgent(world, { ...WALKER, position: [2, 2] });
  setExits(world, agent, [box(18, 20, 0, 4)]);
  const counts = countLeavers(world);
  run(world, 6);
  expect([isTargetReachable(world, agent), positionOf(world, agent).x > 9]).toEqual([false, true]);
  free(world, door);
  run(world, 6);
  expect(counts).toEqual([1, 0]);
});

test('lists of exits that nobody uses any more are let go', () => {
  const world = createWorld({ capacity: 16 });
  const agent = addAgent(world);
  const size = world.memory.buffer.byteLength;
  for (let round = 0; round < 5000; round++) setExits(world, agent, [box(round + 5, round + 6, 0, 1)]);
  expect(world.memory.buffer.byteLength).toBeLessThanOrEqual(size + 65_536);
});

test('bad exits are refused by place', () => {
  const world = createWorld({ capacity: 16 });
  const agent = addAgent(world);
  expect(() => setExits(world, agent, [])).toThrow(/one or more outlines/);
  expect(() =>
    setExits(world, agent, [
      box(0, 1, 0, 1),
      [
        [0, 0],
        [1, 1],
      ],
    ]),
  ).toThrow(/exits\[1\] must be an outline with an area/);
});

function evacuate(congestionWeight: number, exits: (readonly number[])[][], spacing: number) {
  const world = createWorld({ capacity: 256 });
  const halls = [box(0, 20, 0, 10), box(11, 12, 10, 11), box(16, 17, 10, 11), box(8, 20, 11, 15)];
  addRegion(world, { walkable: halls });
  const agents = addAgents(world, { positions: lattice(200, 14, spacing), congestionWeight });
  setExits(world, agents, exits);
  const [far, counts] = [new Set<number>(), countLeavers(world)];
  const isOver = () => {
    for (const agent of agents)
      if (world.components.Transform.x[agent] > 16 && world.components.Transform.y[agent] > 10) far.add(agent);
    return counts[0] + counts[1] === 200;
  };
  return { time: run(world, 300, isOver, 0.05), far: far.size };
}

/** A jam is chaotic: any change to its start moves one run's figures by about 5 %. */
function evacuateOnAverage(congestionWeight: number, exits: (readonly number[])[][]) {
  const runs = Array.from({ length: 10 }, (_, start) => evacuate(congestionWeight, exits, 0.56 + 0.01 * start));
  const mean = (key: 'time' | 'far') => runs.reduce((sum, each) => sum + each[key], 0) / runs.length;
  return { time: mean('time'), far: mean('far') };
}

test.each([
  ['exit', [box(11, 12, 10.5, 11), box(16, 17, 10.5, 11)]],
  ['door', [box(8, 14, 14, 15)]],
])('part of a crowd that minds queues takes the farther %s, and all are out sooner', (_, exits) => {
  const [blind, mindful] = [evacuateOnAverage(0, exits), evacuateOnAverage(1, exits)];
  expect(mindful.far).toBeGreaterThan(blind.far + 30);
  expect(mindful.far).toBeLessThan(100);
  expect(mindful.time).toBeLessThan(0.8 * blind.time);
});

test('a crowd that minds queues goes on identically after a snapshot', () => {
  const world = createWorld({ capacity: 128 });
  addRegion(world, { walkable: [box(0, 10, 0, 6), box(4, 5, 6, 7), box(7, 8, 6, 7)] });
  setExits(world, addAgents(world, { positions: lattice(60, 8), congestionWeight: 1 }), [box(4, 5, 6.5, 7), box(7, 8, 6.5, 7)]);
  run(world, 1.2);
  expectSurvivesSnapshot(world, { steps: 30, dt: 0.1 });
});

test('nobody steps over an exit that is thinner than a step is long', () => {
  const world = createWorld({ capacity: 64 });
  addRegion(world, { walkable: [box(0, 20, 0, 10)] });
  const agents = addAgents(world, { positions: lattice(30, 10, 0.8) });
  setExits(world, agents, [box(15, 15.02, 0, 10)]);
  const counts = countLeavers(world);
  const { Transform } = world.components;
  const isOver = () => {
    for (const agent of agents) if (isAlive(world, agent)) expect(Transform.x[agent]).toBeLessThanOrEqual(15);
    return counts[0] === 30;
  };
  expect(run(world, 30, isOver, 0.1)).toBeLessThan(11);
});
