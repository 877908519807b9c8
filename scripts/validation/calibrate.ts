// Fits the pedestrian model's radius and time gap, at the calibration widths and in the narrow corridor only.
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { weidmannSpeed } from '../../src/scenario/measure/weidmann.ts';
import { BOTTLENECK_LENGTHS, bottleneckFlow, corridorSpeed, type Trial } from './experiments.ts';
import { printTable } from './markdown.ts';
import { CALIBRATION_WIDTHS, CORRIDOR_WIDTHS, DENSITIES, measuredAt } from './measured.ts';

/** A larger body needs a shorter time gap for the same flow. The last is JuPedSim's default. */
const CANDIDATES = [
  { radius: 0.15, timeGaps: [0.75, 0.8, 0.85, 0.9] },
  { radius: 0.18, timeGaps: [0.55, 0.6, 0.65] },
  { radius: 0.2, timeGaps: [0.5, 0.55, 0.6, 1] },
];

async function errorsOf(trial: Trial): Promise<{ flow: number; speed: number }> {
  const flowErrors: number[] = [];
  for (const length of BOTTLENECK_LENGTHS) {
    for (const width of CALIBRATION_WIDTHS) {
      flowErrors.push(Math.abs((await bottleneckFlow(width, length, trial)) - meanOf(measuredAt(width))));
    }
  }
  const speedErrors: number[] = [];
  for (const start of DENSITIES) {
    const { density, speed } = await corridorSpeed(start, CORRIDOR_WIDTHS[0], trial);
    speedErrors.push(Math.abs(speed - weidmannSpeed(density)));
  }
  return { flow: meanOf(flowErrors), speed: Math.max(...speedErrors) };
}

const fits = [];
for (const { radius, timeGaps } of CANDIDATES) {
  for (const timeGap of timeGaps) fits.push({ radius, timeGap, ...(await errorsOf({ agent: { radius, timeGap } })) });
}
printTable(
  ['Radius (m)', 'Time gap (s)', 'Mean error of flow (persons/s)', 'Largest error of speed (m/s)'],
  fits.map(({ radius, timeGap, flow, speed }) => [radius, timeGap, flow, speed]),
);
// The aim is the same number for both, 0.3 persons a second and 0.3 m/s, so their squares are added.
const [best] = fits.toSorted((a, b) => Math.hypot(a.flow, a.speed) - Math.hypot(b.flow, b.speed));
console.log(`The best fit has a radius of ${best.radius} m and a time gap of ${best.timeGap} s.`);
