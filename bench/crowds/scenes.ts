// The work that the crowd benchmarks measure, as plain data that any library can be given.
import city10k from '../../scenarios/city-10k.json' with { type: 'json' };
import type { AgentSettings } from '../../src/index.ts';
import { createRandom, randf, randiRange } from '../../src/math/random.ts';

export type Spot = readonly [number, number];

export interface Scene {
  readonly timeStep: number;
  readonly agent: AgentSettings & { radius: number; maxSpeed: number };
  readonly positions: readonly Spot[];
  readonly targets: readonly Spot[];
  /** Open ground if there is none. */
  readonly floor?: { walkable: Spot[][]; blocked: Spot[][] };
  /** Changes to `agent`, which are dealt out in turn. Only Wayfolk is given these, and the discs. */
  readonly kinds?: readonly AgentSettings[];
  readonly discs?: readonly { position: Spot; radius: number }[];
}

/** BENCH_SCALE=0.1 runs every benchmark with a tenth of the agents, to see that it works. */
export const scaled = (count: number): number => Math.ceil(count * Number(process.env.BENCH_SCALE ?? 1));

export const rectangle = (left: number, bottom: number, right: number, top: number): Spot[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

const WALKER = { radius: 0.25, maxSpeed: 1.4, maxNeighbors: 10, neighborDistance: 3, timeHorizonAgents: 1 };
/** The width of the range that an agent is shifted in: the most that keeps bodies apart. */
const JITTER = 0.5;

/** Agents on a jittered grid at one a square metre, each walking to a random goal in that square. */
export function openField(count: number, seed = 1): Scene {
  const random = createRandom(seed);
  const side = Math.ceil(Math.sqrt(count));
  const jitter = (cell: number): number => cell + 0.5 + JITTER * (randf(random) - 0.5);
  const positions = Array.from({ length: count }, (_, index): Spot => [jitter(index % side), jitter(Math.floor(index / side))]);
  const targets = positions.map((): Spot => [side * randf(random), side * randf(random)]);
  return { timeStep: 1 / 30, agent: WALKER, positions, targets };
}

/**
 * scenarios/city-10k.json; or its first agents; or, for more than it has, copies of it side by side. Each agent's target then
 * lies in a random copy, so that routes grow with the city.
 */
export function city(count: number): Scene {
  const [{ agent, positions, targets }] = city10k.groups;
  const [width, height] = city10k.map.walkable[0][2];
  const copies = Math.ceil(count / positions.length);
  const rows = copies >= 4 && copies % 2 === 0 ? 2 : 1;
  const columns = copies / rows;
  const inCopy = ([x, y]: number[], copy: number): Spot => [
    x + (copy % columns) * width,
    y + Math.floor(copy / columns) * height,
  ];
  const random = createRandom(city10k.seed);
  const blocked = Array.from({ length: copies }, (_, copy) =>
    city10k.map.blocked.map((ring) => ring.map((at) => inCopy(at, copy))),
  );
  return {
    timeStep: city10k.timeStep,
    agent,
    positions: Array.from({ length: count }, (_, i) => inCopy(positions[i % positions.length], Math.floor(i / positions.length))),
    targets: Array.from({ length: count }, (_, i) => inCopy(targets[i % targets.length], randiRange(random, 0, copies - 1))),
    floor: { walkable: [rectangle(0, 0, columns * width, rows * height)], blocked: blocked.flat() },
  };
}

/** Of ten: five plain agents, two small ones that give way, two large ones, and one on a layer that the others do not avoid. */
const KINDS: readonly AgentSettings[] = [
  ...Array(5).fill({ avoidancePriority: 0.8 }),
  ...Array(2).fill({ radius: 0.2, avoidancePriority: 0.5 }),
  ...Array(2).fill({ radius: 0.4 }),
  { avoidanceLayers: 2, avoidanceMask: 3 },
];
const AGENTS_PER_DISC = 200;

/**
 * The city with mixed radii, priorities and layers. One place in 200 holds a disc obstacle, 1 to 2 m across, instead of an agent.
 */
export function mixedCity(count: number): Scene {
  const plain = city(count);
  const random = createRandom(1);
  const isAgent = (_: Spot, index: number): boolean => index % AGENTS_PER_DISC !== 0;
  const places = plain.positions.filter((spot, index) => !isAgent(spot, index));
  return {
    ...plain,
    positions: plain.positions.filter(isAgent),
    targets: plain.targets.filter(isAgent),
    kinds: KINDS,
    discs: places.map((position) => ({ position, radius: 0.5 + 0.5 * randf(random) })),
  };
}

/** The distance from one street of a town to the next, and the width of a street. */
export const BLOCK = 20;
export const STREET = 6;

/** A town of `side` × `side` uneven blocks, with agents that each walk from one random place in its streets to another. */
export function town(count: number, side: number, seed = 1): Scene {
  const random = createRandom(seed);
  const size = side * BLOCK + STREET;
  const blocked = Array.from({ length: side * side }, (_, block) => {
    const [x, y] = [BLOCK * (block % side), BLOCK * Math.floor(block / side)];
    return rectangle(
      x + STREET + randf(random),
      y + STREET + randf(random),
      x + BLOCK - randf(random),
      y + BLOCK - randf(random),
    );
  });
  const inStreet = (): Spot => {
    const [across, along] = [
      BLOCK * randiRange(random, 0, side) + 0.5 + (STREET - 1) * randf(random),
      0.5 + (size - 1) * randf(random),
    ];
    return randf(random) < 0.5 ? [across, along] : [along, across];
  };
  const [positions, targets] = [0, 1].map(() => Array.from({ length: count }, inStreet));
  return { timeStep: 1 / 30, agent: WALKER, positions, targets, floor: { walkable: [rectangle(0, 0, size, size)], blocked } };
}
