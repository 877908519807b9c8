// Prints the tables of docs/validation.md: the pedestrian model with its defaults, beside what has been measured.
// Name some of the parts at the end of this file to print only those.
import { existsSync, writeFileSync } from 'node:fs';
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { weidmannSpeed } from '../../src/scenario/measure/weidmann.ts';
import { sharedPath } from '../../test/support/shared-path.ts';
import { counterflowTime, crowdOnStair, exitFlow, rimea, singleFileSpeed, stairFlow } from './buildings.ts';
import { BOTTLENECK_LENGTHS, bottleneckFlow, corridorSpeed, type Trial } from './experiments.ts';
import { printTable } from './markdown.ts';
import {
  CALIBRATION_WIDTHS,
  CORRIDOR_WIDTHS,
  DENSITIES,
  MEASURED_FLOWS,
  measuredAt,
  OTHER_WIDTHS,
  OUTLYING_FLOWS,
} from './measured.ts';
import { type Crossing, crossingsOf, EXPERIMENTS, measureTrails, recordedTrails, replay, type Trail } from './replays.ts';
import { drawTrails } from './trail-picture.ts';

/** The fit was made with the seed 1. */
const SEEDS = [2, 3];
const WIDTHS = [...CALIBRATION_WIDTHS, ...OTHER_WIDTHS].sort((a, b) => a - b);

const VARIATIONS: Record<string, Trial> = {
  'The defaults': {},
  'Time step 0.01 s': { timeStep: 0.01 },
  'Time step 0.1 s': { timeStep: 0.1 },
  'Radius 0.2 m': { agent: { radius: 0.2 } },
  'Free speed 1.34 m/s': { agent: { maxSpeed: 1.34 } },
  'Free speeds 1.34 ± 0.26 m/s': { agent: { maxSpeed: { mean: 1.34, deviation: 0.26, min: 0.5, max: 2.2 } } },
};

async function mapInTurn<Item, Result>(items: readonly Item[], make: (item: Item) => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  for (const item of items) results.push(await make(item));
  return results;
}

/** For each length of bottleneck, the mean over the seeds. */
function flowsAt(width: number): Promise<number[]> {
  return mapInTurn(BOTTLENECK_LENGTHS, async (length) =>
    meanOf(await mapInTurn(SEEDS, (seed) => bottleneckFlow(width, length, { seed }))),
  );
}

const ourHeads = BOTTLENECK_LENGTHS.map((length) => `Ours, ${length} m long`);
const signed = (value: number): string => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(2)}`;

async function printBottlenecks(): Promise<void> {
  const flows = await mapInTurn(WIDTHS, flowsAt);
  const series = Object.entries(MEASURED_FLOWS);
  printTable(
    ['Width (m)', ...series.map(([name]) => name), ...ourHeads],
    WIDTHS.map((width, row) => [
      `${width}${CALIBRATION_WIDTHS.includes(width) ? ' (fitted)' : ''}`,
      ...series.map(([, points]) =>
        measuredAt(width, points)
          .map((flow) => flow.toFixed(2))
          .join(', '),
      ),
      ...flows[row],
    ]),
  );
  const all = series.flatMap(([, points]) => points);
  const subsets = {
    'Fitted widths': all.filter(([width]) => CALIBRATION_WIDTHS.includes(width)),
    'Other widths': all.filter(([width]) => OTHER_WIDTHS.includes(width)),
    ...MEASURED_FLOWS,
    All: all,
  };
  const errorsOf = (points: typeof all): number[] =>
    BOTTLENECK_LENGTHS.map((_, column) =>
      meanOf(points.map(([width, flow]) => Math.abs(flows[WIDTHS.indexOf(width)][column] - flow))),
    );
  printTable(
    ['Mean absolute error', ...ourHeads],
    Object.entries(subsets).map(([name, points]) => [name, ...errorsOf(points)]),
  );
  const outlying = await mapInTurn(OUTLYING_FLOWS, async ([width, flow, source]) => [
    String(width),
    source,
    flow,
    ...(await flowsAt(width)),
  ]);
  printTable(['Width (m)', 'Series', 'Measured', ...ourHeads], outlying);
}

async function printCorridors(): Promise<void> {
  const rows = await mapInTurn(DENSITIES, async (start) => {
    const found = await mapInTurn(CORRIDOR_WIDTHS, (width) => corridorSpeed(start, width, { seed: SEEDS[0] }));
    return [
      String(start),
      weidmannSpeed(start),
      ...found.flatMap(({ density, speed }) => [
        `${speed.toFixed(2)} at ${density.toFixed(2)}`,
        signed(speed - weidmannSpeed(density)),
      ]),
    ];
  });
  printTable(['Density', 'Weidmann', ...CORRIDOR_WIDTHS.flatMap((width) => [`Ours, ${width} m wide`, 'Error'])], rows);
}

/** It also draws the first seed's trails beside the recorded ones, into docs/images. */
function printReplays(): void {
  if (!existsSync(sharedPath('data/pedestrians'))) {
    console.log('Skipped: the replays need the recorded experiments, in the folder that WAYFOLK_SHARED names.\n');
    return;
  }
  const runs = Object.entries(EXPERIMENTS).map(([name, experiment]) => {
    const recorded = recordedTrails(name);
    return { experiment, recorded, ours: SEEDS.map((seed) => replay(experiment, recorded, seed)) };
  });
  const rows = runs.map(({ experiment, recorded, ours }) => {
    const [measured, ...simulated] = [recorded, ...ours].map((trails) => measureTrails(experiment, trails));
    const figures = (['flow', 'density', 'speed'] as const).flatMap((key) => [
      measured[key],
      meanOf(simulated.map((run) => run[key])),
    ]);
    return [experiment.title, ...figures];
  });
  printTable(['Experiment', 'Flow', 'Ours', 'Density', 'Ours', 'Speed', 'Ours'], rows);

  const [corner, counterflow] = runs;
  const compare = (run: typeof corner, figure: (crossings: Crossing[]) => number): number[] => {
    const of = (trails: Trail[]): number => figure(crossingsOf(run.experiment, trails));
    return [of(run.recorded), meanOf(run.ours.map(of))];
  };
  const shareOf = (run: typeof corner, holds: (place: number, isForward: boolean) => boolean): number[] =>
    compare(run, (crossings) => meanOf(crossings.map(({ place, isForward }) => Number(holds(place, isForward)))));
  const nearestTenth = compare(
    corner,
    (all) => all.map(({ place }) => -place).sort((a, b) => a - b)[Math.floor(all.length / 10)],
  );
  printTable(
    ['Across the way', 'Measured', 'Ours'],
    [
      ['Corner: share in the outer half', ...shareOf(corner, (place) => place < -1.5)],
      ['Corner: distance from the inner wall that nine in ten keep (m)', ...nearestTenth],
      ['Counterflow: share who walk on their right', ...shareOf(counterflow, (place, isForward) => place < 2.05 === isForward)],
    ],
  );

  for (const picture of new Set(runs.map(({ experiment }) => experiment.picture))) {
    const panels = runs
      .filter(({ experiment }) => experiment.picture === picture)
      .flatMap(({ experiment, recorded, ours }) => [
        { caption: 'Measured', experiment, trails: recorded },
        { caption: 'Ours', experiment, trails: ours[0] },
      ]);
    writeFileSync(new URL(`../../docs/images/trails-${picture}.svg`, import.meta.url), drawTrails(panels));
  }
}

async function printVariations(): Promise<void> {
  const rows = await mapInTurn(Object.entries(VARIATIONS), async ([name, variation]) => {
    const trial = { ...variation, seed: SEEDS[0] };
    const flows = await mapInTurn(CALIBRATION_WIDTHS, (width) => bottleneckFlow(width, BOTTLENECK_LENGTHS[0], trial));
    const speeds = await mapInTurn(DENSITIES, (density) => corridorSpeed(density, CORRIDOR_WIDTHS[0], trial));
    const errors = speeds.map(({ density, speed }) => speed - weidmannSpeed(density));
    return [name, ...flows, signed(errors.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a)))];
  });
  printTable(['With', ...CALIBRATION_WIDTHS.map((width) => `Flow at ${width} m`), 'Largest error of speed'], rows);
}

async function printStairs(): Promise<void> {
  const flows = await mapInTurn([1, 1.5, 2], async (width) => [
    String(width),
    await stairFlow(width, 'down'),
    await stairFlow(width, 'up'),
  ]);
  printTable(['Width (m)', 'Down', 'Up'], flows);
  const alone = await mapInTurn(['02-stair-up', '03-stair-down'], async (name) => {
    const { foot, head } = (await rimea(name)).lines;
    return [name, Math.abs(head.times[0] - foot.times[0])];
  });
  printTable(['RiMEA', 'Seconds on the stair'], alone);
  const crowds = await mapInTurn(['up', 'down'] as const, async (way) => [way, ...Object.values(await crowdOnStair(way))]);
  printTable(['RiMEA 13', 'Density', 'Speed'], crowds);
  const storeys = await mapInTurn([0.6, 0.9, 1.2, 1.5], async (maxSpeed) => [
    maxSpeed,
    (await rimea('08-three-storeys', { maxSpeed })).lastArrival ?? 0,
  ]);
  printTable(['RiMEA 8: free speed', 'Seconds to clear'], storeys);
  const { agents, stairs } = await rimea('14-choice-of-route');
  printTable(['RiMEA 14: by the stairs', 'On the level'], [[String(stairs.west.down), String(agents - stairs.west.down)]]);
}

async function printDiagrams(): Promise<void> {
  const wide = await mapInTurn([0.5, 1, 2, 3, 4, 5, 6], (density) => corridorSpeed(density, 10, { seed: SEEDS[0] }));
  printTable(
    ['RiMEA 4: density', 'Speed', 'Specific flow', "Weidmann's speed"],
    wide.map(({ density, speed }) => [density, speed, density * speed, Math.max(0, weidmannSpeed(density))]),
  );
  const file = await mapInTurn([0.5, 0.9, 1.3, 1.7, 2.1, 2.5, 2.9], singleFileSpeed);
  printTable(
    ['RiMEA 16: persons a metre', 'Speed'],
    file.map(({ density, speed }) => [density, speed]),
  );
}

async function printRimea(): Promise<void> {
  const times = ['09-two-exits', '09-four-exits', '12a-near-goal', '12a-far-goal', '12b-short-opening', '12b-long-opening'];
  printTable(
    ['RiMEA', 'Seconds to clear'],
    await mapInTurn([...times, '15-short', '15-corner', '15-long'], async (name) => [name, (await rimea(name)).lastArrival ?? 0]),
  );
  const choices = await mapInTurn([0, 0.3, 1, 3], async (congestionWeight) => {
    const { near, far } = (await rimea('11-choice-of-exit', { congestionWeight })).exits;
    return [congestionWeight, near, far].map(String);
  });
  printTable(['RiMEA 11: weight', 'Nearer', 'Farther'], choices);
  const jams = await mapInTurn(['12-two-rooms', '12c-three-rooms'], async (name) => {
    const { first, second } = (await rimea(name)).areas;
    return [name, first.maxDensity, second.maxDensity];
  });
  printTable(['RiMEA', 'Density at the first opening', 'At the second'], jams);
  printTable(
    ['RiMEA 12d: width (cm)', 'Flow'],
    await mapInTurn(['080', '100', '120'], async (width) => [width, (await rimea(`12d-width-${width}`)).lines.opening.flow ?? 0]),
  );
}

async function printImo(): Promise<void> {
  printTable(['IMO 4: flow', 'With a service time of 0.76 s'], [[await exitFlow(), await exitFlow(0.76)]]);
  printTable(
    ['IMO 8: oncoming', 'Seconds'],
    await mapInTurn([0, 10, 50, 100], async (count) => [String(count), await counterflowTime(count)]),
  );
}

const PARTS = {
  bottlenecks: printBottlenecks,
  corridors: printCorridors,
  replays: printReplays,
  settings: printVariations,
  stairs: printStairs,
  diagrams: printDiagrams,
  rimea: printRimea,
  imo: printImo,
};
const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) throw new Error(`There is no part "${unknown}". Choose from: ${Object.keys(PARTS).join(', ')}`);
for (const [name, print] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) await print();
