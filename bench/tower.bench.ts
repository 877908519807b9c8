// A tower against one floor with as many people, and the time to load against the number of storeys. With TOWER_CLEARS=1 the
// tower is also run to its end, which takes minutes.
import { type Run, readScenario, type ScenarioFile, startRun, stepRun, summarizeRun } from '../src/scenario/index.ts';
import { alternate, median, printTable } from './measure.ts';

const STOREYS = 40;
const PER_STOREY = 200;
const RISE = 3.4;
/** Simulated seconds before steps are timed, by when the stairs are full. */
const WARM_UP = 20;

const box = (minX: number, minY: number, maxX: number, maxY: number): number[][] => [
  [minX, minY],
  [maxX, minY],
  [maxX, maxY],
  [minX, maxY],
];

const PLAN = { walkable: [box(0, 0, 40, 25)], blocked: [box(15, 9, 25, 16)] };
const AGENT = { model: 'pedestrian', maxSpeed: { mean: 1.34, deviation: 0.26, min: 0.5, max: 2.2 } } as const;

/**
 * A dog-leg stair outside each end of every storey: where it leaves the floor, where it turns, and the far side of its landing.
 */
const CORES = { west: [0, -2.8, -4.4], east: [40, 42.8, 44.4] };

function tower(storeys: number): ScenarioFile {
  const edge = (storey: string, x: number, y: number): { storey: string; points: number[][] } => ({
    storey,
    points: [
      [x, y],
      [x, y + 1.5],
    ],
  });
  const cores = Object.entries(CORES);
  const landings = cores.map(([name, [, turn, far]]) => [
    name,
    { height: RISE / 2, repeat: storeys - 1, rise: RISE, walkable: [box(turn, 10.9, far, 14.1)] },
  ]);
  const flights = cores.flatMap(([name, [start, turn]]) => [
    [`${name} lower`, { bottom: edge('floor', start, 10.9), top: edge(name, turn, 10.9) }],
    [`${name} upper`, { bottom: edge(name, turn, 12.6), top: edge('floor', start, 12.6) }],
  ]);
  return {
    version: 1,
    duration: 7200,
    storeys: { floor: { height: 0, repeat: storeys, rise: RISE, ...PLAN }, ...Object.fromEntries(landings) },
    stairs: Object.fromEntries(flights),
    exits: { west: { storey: 'floor 1', points: box(2, 0, 8, 1) }, east: { storey: 'floor 1', points: box(32, 0, 38, 1) } },
    groups: [{ agent: AGENT, spawn: { storey: 'floor', points: box(0, 1, 40, 25) }, count: PER_STOREY, exits: ['west', 'east'] }],
  };
}

/**
 * The same storeys side by side on one floor, each with two passages as wide as the stairs, so that it has the same crowds at its
 * doors.
 */
function oneFloor(): ScenarioFile {
  const rows = Array.from({ length: STOREYS }, (_, index) => 26 * index);
  return {
    version: 1,
    map: {
      walkable: rows.flatMap((y) => [box(0, y, 40, y + 25), box(-60, y + 12.6, 100, y + 14.1)]),
      blocked: rows.map((y) => box(15, y + 9, 25, y + 16)),
    },
    exits: { west: box(-60, 0, -59, 26 * STOREYS), east: box(99, 0, 100, 26 * STOREYS) },
    groups: rows.map((y) => ({ agent: AGENT, spawn: box(0, y + 1, 40, y + 25), count: PER_STOREY, exits: ['west', 'east'] })),
  };
}

const load = async (file: ScenarioFile): Promise<Run> => startRun(await readScenario(file));

async function timeToLoad(storeys: number): Promise<number> {
  const start = performance.now();
  await load(tower(storeys));
  return performance.now() - start;
}

const loads: number[][] = [[], []];
for (let round = 0; round < 7; round++) {
  for (const [index, storeys] of [STOREYS / 10, STOREYS].entries()) loads[index].push(await timeToLoad(storeys));
}
const [low, high] = loads.map((times) => median(times.slice(2)));
printTable('Reading and starting a tower', [
  { storeys: String(STOREYS / 10), people: String((STOREYS / 10) * PER_STOREY), 'median ms': low, 'against the lower': 1 },
  { storeys: String(STOREYS), people: String(STOREYS * PER_STOREY), 'median ms': high, 'against the lower': high / low },
]);

const runs = { 'one floor': await load(oneFloor()), tower: await load(tower(STOREYS)) };
for (const run of Object.values(runs)) while (run.time < WARM_UP) stepRun(run);
const sides = Object.entries(runs).map(([name, run]) => ({ name, run: (): void => void stepRun(run) }));
const times = alternate(sides, 200, 20);
const costs = Object.values(runs).map((run, index) => (1e6 * times[index]) / (run.agents - run.arrived));
printTable(
  `A step of a run, ${WARM_UP} s in, one thread`,
  sides.map(({ name }, index) => ({
    building: name,
    'median ms a step': times[index],
    'ns an agent': costs[index],
    'against one floor': costs[index] / costs[0],
  })),
);

if (process.env.TOWER_CLEARS) {
  while (stepRun(runs.tower));
  const { agents, arrived, lastArrival, stuck } = summarizeRun(runs.tower);
  printTable('The tower to its end', [
    { people: String(agents), out: String(arrived), stuck: stuck.length, 'last out (s)': lastArrival ?? '' },
  ]);
}
