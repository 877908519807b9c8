// Prints the tables of docs/validation.md: the pedestrian model with its defaults, beside what has been measured.
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { weidmannSpeed } from '../../src/scenario/measure/weidmann.ts';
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

await printBottlenecks();
await printCorridors();
await printVariations();
