import type { AreaResult } from '../measure/area-gauge.ts';
import { JAM_DENSITY, weidmannSpeed } from '../measure/weidmann.ts';
import { figure } from '../output/words.ts';
import type { RunSummary } from '../run/summary.ts';
import { colorAt, histogram, INK, type Point, QUIET_INK, roundStep, type Series, xyChart } from './chart.ts';
import { captioned, type Markup } from './page.ts';

/** Times, in order, under a name. */
export type CrossingTimes = readonly (readonly [name: string, times: readonly number[]])[];

/** The measured areas by name. */
export type Areas = readonly (readonly [name: string, result: AreaResult])[];

/** A curve is thinned to about this many points. */
const CURVE_POINTS = 400;
const HISTOGRAM_BARS = 24;
/** A flow is counted over about this share of the run, and at least this many seconds. */
const FLOW_WINDOW = { share: 1 / 15, least: 2 };
/** Classes of density in which less than this share of the walking was done rest on too little to show. */
const LEAST_CLASS_SHARE = 0.002;

function thinned<Item>(items: readonly Item[]): Item[] {
  const stride = Math.ceil(items.length / CURVE_POINTS);
  return items.filter((_, index) => index % stride === 0 || index === items.length - 1);
}

const line = (name: string, points: readonly Point[], color: string): Series => ({ name, points, color, shape: 'line', size: 2 });

/** A staircase that rises by one at each of the times. */
function cumulative(times: readonly number[], end: number): Point[] {
  const corners = thinned(times.map((time, index): Point => [time, index + 1]));
  const steps = corners.flatMap((corner, index): Point[] => [[corner[0], corners[index - 1]?.[1] ?? 0], corner]);
  return [[0, 0], ...steps, [end, times.length]];
}

export function evacuationCurve({ time, agents }: RunSummary, arrivals: readonly number[], exits: CrossingTimes): Markup {
  const byExit = exits.length > 1 ? exits : [];
  const series = [
    line('Everybody', cumulative(arrivals, time), INK),
    ...byExit.map(([name, times], index) => line(name, cumulative(times, time), colorAt(index))),
  ];
  const picture = xyChart('Time (s)', 'Arrived (persons)', series, true);
  return captioned(
    'Evacuation curve',
    picture,
    `How many of the ${figure(agents)} have left by an exit or reached their target.`,
  );
}

export function travelTimeHistogram(times: readonly number[]): Markup {
  const width = roundStep((times.reduce((a, b) => Math.max(a, b), 0) || 1) / HISTOGRAM_BARS);
  const counts: number[] = [];
  for (const time of times) counts[Math.floor(time / width)] = (counts[Math.floor(time / width)] ?? 0) + 1;
  const picture = histogram(
    'Travel time (s)',
    'Count (persons)',
    Array.from(counts, (count) => count ?? 0),
    width,
  );
  return captioned('Travel times', picture, `From setting off to arriving, in classes of ${figure(width, 's')}.`);
}

/** The flow round each time, with a triangular window: a box would show every single person as a step. */
function flowCurve(times: readonly number[], end: number, window: number): Point[] {
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const time = (end * index) / CURVE_POINTS;
    return [time, times.reduce((sum, crossing) => sum + Math.max(0, 1 - Math.abs(crossing - time) / window), 0) / window];
  });
}

export function flowChart(title: string, crossings: CrossingTimes, end: number): Markup {
  const window = Math.max(FLOW_WINDOW.least, Math.round(FLOW_WINDOW.share * end));
  const series = crossings.map(([name, times], index) => line(name, flowCurve(times, end, window), colorAt(index)));
  return captioned(
    title,
    xyChart('Time (s)', 'Flow (persons/s)', series),
    `A moving average over ${figure(window, 's')} to either side.`,
  );
}

export function areaChart(areas: Areas, unit: string): Markup {
  const series = areas.map(([name, { samples }], index) => {
    return line(
      name,
      thinned(samples).map(({ time, density }) => [time, density]),
      colorAt(index),
    );
  });
  return captioned(
    'Density in the measured areas',
    xyChart('Time (s)', `Density (persons/${unit}²)`, series),
    'Each area as a whole.',
  );
}

function floorSeries({ densityMap }: RunSummary): Series[] {
  const all = densityMap?.speedByDensity ?? [];
  const total = all.reduce((sum, { time }) => sum + time, 0);
  const classes = all.filter(({ time }) => time >= LEAST_CLASS_SHARE * total);
  const whiskers = classes.map(({ density, speed, deviation }): Series => {
    const ends = [Math.max(0, speed - deviation), speed + deviation].map((end): Point => [density, end]);
    return { points: ends, color: INK, shape: 'line', size: 1, opacity: 0.5 };
  });
  const means = classes.map(({ density, speed }): Point => [density, speed]);
  return [...whiskers, line('', means, INK), { name: 'Whole floor', points: means, color: INK, shape: 'dot', size: 3.5 }];
}

export function speedDensityChart(summary: RunSummary, areas: Areas, unit: string): Markup {
  const series = floorSeries(summary);
  for (const [index, [name, { samples }]] of areas.entries()) {
    const points = thinned(samples.flatMap(({ density, speed }): Point[] => (speed === null ? [] : [[density, speed]])));
    series.push({ name, points, color: colorAt(index), shape: 'dot', size: 2.5, opacity: 0.55 });
  }
  if (unit === 'm') {
    const densities = Array.from({ length: Math.round(10 * JAM_DENSITY) }, (_, index) => (index + 1) / 10);
    const points = densities.map((density): Point => [density, weidmannSpeed(density)]);
    series.push({ name: 'Weidmann', points, color: QUIET_INK, shape: 'dashes', size: 1.5 });
  }
  const reference = unit === 'm' ? " Dashed: Weidmann's curve for real crowds walking one way." : '';
  const caption = `The mean speed of those under way, by the density round them, with one standard deviation.${reference}`;
  return captioned('Speed against density', xyChart(`Density (persons/${unit}²)`, `Speed (${unit}/s)`, series), caption);
}
