// Situations in which crowds are apt to fail. Each runs one, and gives the figures that it is judged by.
import {
  AgentStatus,
  addAgent,
  addAgents,
  addNode,
  addRegion,
  createWorld,
  free,
  getRandomPoint,
  isTargetReachable,
  setExits,
  setTarget,
  setTargetEntity,
  type World,
} from '../../../src/index.ts';
import { createRandom, randf, randfn, randfRange } from '../../../src/math/random.ts';
import { box, distanceTo, positionOf, runFor, speedOf } from './motion.ts';
import type { Spot } from './plan.ts';

export type Model = 'orca' | 'pedestrian';
type Random = ReturnType<typeof createRandom>;

export const grid = (count: number, columns: number, [left, bottom]: number[], spacing: number) =>
  Array.from({ length: count }, (_, i): Spot => [left + (i % columns) * spacing, bottom + Math.floor(i / columns) * spacing]);
export const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
export const hasFinished = (world: World, agent: number) => world.components.NavAgent.status[agent] === AgentStatus.finished;
export const person = (random: Random) => ({
  model: 'pedestrian' as const,
  maxSpeed: Math.min(2.2, Math.max(0.5, randfn(random, 1.34, 0.26))),
});

export function worldWith(region?: Parameters<typeof addRegion>[1], capacity = 1024) {
  const world = createWorld({ capacity });
  if (region) addRegion(world, region);
  return world;
}

/** Frees agents as they finish. Gives how many are left when time is up, and when the last one went. */
export function drain(world: World, agents: Iterable<number>, seconds: number, dt = 0.05) {
  const left = new Set(agents);
  const freeFinished = () => {
    for (const agent of left) if (hasFinished(world, agent) && left.delete(agent)) free(world, agent);
    return left.size === 0;
  };
  runFor(world, seconds, freeFinished, dt);
  return { left: left.size, time: world.time };
}

/** Two rooms joined by a corridor 1 wide and 10 long, and 30 agents each way. */
export function passageForOne(model: Model, radius: number, dt = 0.05, seed = 1) {
  const random = createRandom(seed);
  const world = worldWith({ walkable: [box(0, 10, 0, 10), box(10, 20, 4.5, 5.5), box(20, 30, 0, 10)] });
  const [west, east] = [2, 24].map((left) =>
    grid(30, 5, [left, 2.5], 1).map((spot) => spot.map((value) => value + randfRange(random, -0.15, 0.15))),
  );
  return drain(world, addAgents(world, { model, radius, positions: [...west, ...east], targets: [...east, ...west] }), 400, dt);
}

/** Three agents leave a dead end, in which they cannot pass a fourth that is bound into it. */
export function deadEnd(model: Model, dt = 0.05) {
  const world = worldWith({ walkable: [box(27, 28.85, 36.58, 37.25), box(28.85, 36.85, 30, 37.25)] });
  const positions = [27.5, 27.8, 27.2, 28.2].map((x, i) => [x, [36.79, 37.05, 37.05, 37][i]]);
  const agents = addAgents(world, { model, radius: 0.2, positions, targets: [...grid(3, 3, [30, 32], 1), [28.01, 36.86]] });
  runFor(world, 120, () => agents.every((agent) => hasFinished(world, agent)), dt);
  return { left: agents.filter((agent) => !hasFinished(world, agent)).length, time: world.time };
}

/** Agents of mixed sizes and speeds between random places. Those with no way there are left out. */
export function randomCrowd(world: World, count: number, model: Model, seed: number, seconds: number, dt = 0.05) {
  const random = createRandom(seed);
  const draw = () => getRandomPoint(world, { radius: 0.3, random }) ?? [0, 0];
  const agents = Array.from({ length: count }, () =>
    addAgent(world, {
      model,
      radius: randfRange(random, 0.2, 0.3),
      maxSpeed: randfRange(random, 0.9, 2),
      position: draw(),
      target: draw(),
    }),
  );
  const { status } = world.components.NavAgent;
  runFor(world, 60, () => agents.every((agent) => status[agent] !== AgentStatus.planning), dt);
  const bound = agents.filter((agent) => isTargetReachable(world, agent) || free(world, agent));
  return drain(world, bound, seconds, dt);
}

/** Rooms in a grid, joined by doors for one, and some with a closet in which two cannot pass. */
export function generatedBuilding(seed: number) {
  const random = createRandom(seed);
  const [columns, rows, pitch] = [4, 3, 7];
  const narrow = () => randfRange(random, 0.35, 0.6);
  const walkable = grid(columns * rows, columns, [0, 0], pitch).flatMap(([x, y], index) => {
    const size = randfRange(random, 3.5, 6.5);
    const [east, north, half] = [y + randfRange(random, 1, 2.5), x + randfRange(random, 1, 2.5), narrow()];
    const hasEast = index % columns < columns - 1;
    const hasNorth = index < columns * (rows - 1) && (index % columns === 0 || randf(random) < 0.5);
    return [
      box(x, x + size, y, y + size),
      ...(hasEast ? [box(x + 1, x + pitch + 1, east - half, east + half)] : [box(x, x + size + 3, east - half, east + half)]),
      ...(hasNorth ? [box(north - half, north + half, y + 1, y + pitch + 1)] : []),
    ];
  });
  return worldWith({ walkable });
}

/** Lets agents in one by one, each at its time or as soon after as its place is free, and frees them where `isOut` holds. */
export function stream(
  world: World,
  entrants: { time: number; position: number[]; exit: Spot[]; options: Parameters<typeof addAgent>[1] }[],
  seconds: number,
  watch: (agent: number, from: number[], to: number[]) => boolean,
  dt = 0.05,
) {
  const inside = new Map<number, number[]>();
  let waiting = entrants;
  const admit = ({ time, position, exit, options }: (typeof entrants)[number]) => {
    if (time > world.time || [...inside.values()].some(([x, y]) => Math.hypot(x - position[0], y - position[1]) < 0.4))
      return false;
    const agent = addAgent(world, { ...options, position });
    setExits(world, agent, [exit]);
    return inside.set(agent, position);
  };
  const afterStep = () => {
    for (const [agent, from] of inside) {
      const to = positionOf(world, agent);
      inside.set(agent, to);
      if (watch(agent, from, to) && inside.delete(agent)) free(world, agent);
    }
    waiting = waiting.filter((entrant) => !admit(entrant));
    return inside.size + waiting.length === 0;
  };
  runFor(world, seconds, afterStep, dt);
  return inside.size + waiting.length;
}

/** Persons a second, between the 20th and the 80th percentile of some times. */
export const flowOf = (times: number[]) => (0.6 * times.length) / (quantile(times, 0.8) - quantile(times, 0.2));

/** 480 enter a street 10 wide at 6 a second. Gives the flow round its second bend, and the share in the outer half there. */
export function twoBends(model: Model, seed = 1) {
  const random = createRandom(seed);
  const world = worldWith({ walkable: [box(0, 50, 0, 10), box(40, 50, 0, 50), box(40, 90, 40, 50)] });
  const entrants = Array.from({ length: 480 }, (_, i) => ({
    time: i / 6,
    position: [randfRange(random, 0.5, 2), randfRange(random, 0.4, 9.6)],
    exit: box(89, 90, 40, 50),
    options: model === 'orca' ? {} : person(random),
  }));
  const passes = new Map<number, { time: number; y: number }>();
  const [times, places] = [[] as number[], [] as number[]];
  const left = stream(world, entrants, 400, (agent, _, [x, y]) => {
    if (x >= 50 && y >= 40 && !passes.has(agent)) {
      passes.set(agent, { time: world.time, y });
      times.push(world.time);
      places.push(y - 40);
    }
    return x > 88 && passes.delete(agent);
  });
  return { left, flow: flowOf(times), outerShare: places.filter((place) => place > 5).length / places.length };
}

/** People enter a corridor 4 wide and 20 long at 3 a second from each end. Gives persons a metre and second at its middle. */
export function denseCounterflow(seed: number) {
  const random = createRandom(seed);
  const world = worldWith({ walkable: [box(0, 20, 0, 4)] });
  const entrants = Array.from({ length: 720 }, (_, i) => ({
    time: i / 6,
    position: [i % 2 ? randfRange(random, 0.3, 1.5) : randfRange(random, 18.5, 19.7), randfRange(random, 0.3, 3.7)],
    exit: i % 2 ? box(19.5, 20, 0, 4) : box(0, 0.5, 0, 4),
    options: person(random),
  }));
  let passed = 0;
  const left = stream(world, entrants, 300, (agent, from, to) => {
    const isEastward = world.ground.wanted.x[agent] > 0;
    if (world.time > 20 && world.time <= 120 && from[0] < 10 !== to[0] < 10) passed += to[0] > from[0] === isEastward ? 1 : -1;
    return hasFinished(world, agent);
  });
  return { left, flow: passed / 100 / 4 };
}

/** Blocks of 20 in a grid of streets 10 wide. */
export function town(blocks: number, capacity: number, pitch = 30, street = 10) {
  const side = blocks * pitch + street;
  const blocked = grid(blocks ** 2, blocks, [street, street], pitch).map(([x, y]) =>
    box(x, x + pitch - street, y, y + pitch - street),
  );
  return worldWith({ walkable: [box(0, side, 0, side)], blocked }, capacity);
}

function scatter(world: World, count: number, options: Parameters<typeof addAgent>[1]) {
  const random = createRandom(1);
  const draw = () => getRandomPoint(world, { radius: 0.5, random }) ?? [0, 0];
  return addAgents(world, { ...options, positions: Array.from({ length: count }, draw) });
}

/** Sends agents to a place. Gives how they lie round it. */
export function gather(world: World, agents: number[], place: Spot, seconds: number, dt = 0.1) {
  for (const agent of agents) setTarget(world, agent, place);
  runFor(world, seconds, () => agents.every((agent) => hasFinished(world, agent)), dt);
  const distances = agents.map((agent) => distanceTo(world, agent, place));
  const left = agents.filter((agent) => !hasFinished(world, agent)).length;
  return { left, median: quantile(distances, 0.5), farthest: quantile(distances, 1) };
}

/** Sends a scattered crowd to one place after another. */
export function gatherings(world: World, count: number, places: Spot[], seconds: number) {
  const agents = scatter(world, count, { radius: 0.3, maxSpeed: 2 });
  return places.map((place) => gather(world, agents, place, seconds));
}

/** A horde chases a node along a street of a town until it stops. */
export function horde(count: number, blocks: number, seconds: number, dt = 0.1) {
  const world = town(blocks, count + 64, 20, 6);
  const middle = 20 * Math.floor(blocks / 2) + 3;
  const node = addNode(world, { position: [3, middle] });
  const agents = scatter(world, count, { radius: 0.3, maxSpeed: 3 });
  for (const agent of agents) setTargetEntity(world, agent, node);
  const walk = () => {
    world.components.Transform.x[node] = Math.min(middle, 3 + 2 * world.time);
  };
  runFor(world, seconds, walk, dt);
  const distances = agents.map((agent) => distanceTo(world, agent, [middle, middle]));
  return {
    left: agents.filter((agent) => !hasFinished(world, agent)).length,
    meanSpeed: agents.reduce((sum, agent) => sum + speedOf(world, agent), 0) / count,
    median: quantile(distances, 0.5),
    farthest: quantile(distances, 1),
  };
}
