// Fits the pedestrian model's time gap, at the calibration widths and in the narrow corridor only.
import { meanOf } from '../../src/scenario/measure/statistics.ts';
import { weidmannSpeed } from '../../src/scenario/measure/weidmann.ts';
import { BOTTLENECK_LENGTHS, bottleneckFlow, corridorSpeed, type Trial } from './experiments.ts';
import { printTable } from './markdown.ts';
import { CALIBRATION_WIDTHS, CORRIDOR_WIDTHS, DENSITIES, measuredAt } from './measured.ts';

const TIME_GAPS = [0.5, 0.58, 0.6, 0.62, 0.64, 0.7, 1];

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
for (const timeGap of TIME_GAPS) fits.push({ timeGap, ...(await errorsOf({ agent: { timeGap } })) });
printTable(
  ['Time gap (s)', 'Mean error of flow (persons/s)', 'Largest error of speed (m/s)'],
  fits.map(({ timeGap, flow, speed }) => [timeGap, flow, speed]),
);
// The aim is the same number for both, 0.3 persons a second and 0.3 m/s, so the best fit is the one whose worse error is least.
const [best] = fits.toSorted((a, b) => Math.max(a.flow, a.speed) - Math.max(b.flow, b.speed));
console.log(`The best time gap is ${best.timeGap} s.`);
