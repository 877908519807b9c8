import type { LineSeriesOption, SeriesOption } from 'echarts';
import type { AreaResult } from '../measure/area-gauge.ts';
import { tidyTime } from '../measure/frame.ts';
import { JAM_DENSITY, weidmannSpeed } from '../measure/weidmann.ts';
import { figure } from '../output/words.ts';
import type { RunSummary } from '../run/summary.ts';
import { axis, chart, colorAt, FULL_WIDTH, HALF_WIDTH, INK, legend, line, type Points, QUIET_INK } from './chart.ts';
import { captioned, type Markup } from './page.ts';
import { roundStep } from './plan-view.ts';

/** Times, in order, under a name. */
export type Passages = readonly (readonly [name: string, times: readonly number[]])[];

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

function overTime(yName: string, series: LineSeriesOption[], width: number, yMore: object = {}): Markup {
  const names = series.map(({ name }) => String(name));
  return chart(
    { ...legend(names, width), xAxis: axis('Time (s)', { min: 0 }), yAxis: axis(yName, { nameGap: 40, ...yMore }), series },
    width,
  );
}

function cumulative(times: readonly number[], end: number): Points {
  return [[0, 0], ...thinned(times.map((time, index) => [time, index + 1])), [end, times.length]];
}

export function evacuationCurve({ time, agents }: RunSummary, arrivals: readonly number[], exits: Passages): Markup {
  const byExit = exits.length > 1 ? exits : [];
  const series = [
    line('Everybody', cumulative(arrivals, time), INK, { step: 'end' }),
    ...byExit.map(([name, times], index) => line(name, cumulative(times, time), colorAt(index), { step: 'end' })),
  ];
  const picture = overTime('Arrived (persons)', series, HALF_WIDTH, { minInterval: 1 });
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
  const data = Array.from(counts, (count, bar) => [(bar + 0.5) * width, count ?? 0]);
  const picture = chart({
    grid: { left: 56, right: 16, top: 38, bottom: 48 },
    xAxis: axis('Travel time (s)', { min: 0, containShape: false, max: tidyTime((data.length + 1) * width) }),
    yAxis: axis('Count (persons)', { nameGap: 40, minInterval: 1 }),
    series: [{ type: 'bar', data, color: colorAt(0), barCategoryGap: '8%' }],
  });
  return captioned('Travel times', picture, `From setting off to arriving, in classes of ${figure(width, 's')}.`);
}

/** The flow round each time, with a triangular window: a box would show every single person as a step. */
function flowCurve(times: readonly number[], end: number, window: number): Points {
  return Array.from({ length: CURVE_POINTS + 1 }, (_, index) => {
    const time = (end * index) / CURVE_POINTS;
    return [time, times.reduce((sum, passage) => sum + Math.max(0, 1 - Math.abs(passage - time) / window), 0) / window];
  });
}

export function flowChart(title: string, passages: Passages, end: number, width: number): Markup {
  const window = Math.max(FLOW_WINDOW.least, Math.round(FLOW_WINDOW.share * end));
  const series = passages.map(([name, times], index) => line(name, flowCurve(times, end, window), colorAt(index)));
  return captioned(
    title,
    overTime('Flow (persons/s)', series, width),
    `A moving average over ${figure(window, 's')} to either side.`,
  );
}

export function areaChart(areas: Record<string, AreaResult>, unit: string): Markup {
  const series = Object.entries(areas).map(([name, { samples }], index) => {
    return line(
      name,
      thinned(samples).map(({ time, density }) => [time, density]),
      colorAt(index),
    );
  });
  return captioned(
    'Density in the measured areas',
    overTime(`Density (persons/${unit}²)`, series, HALF_WIDTH),
    'Each area as a whole.',
  );
}

function floorSeries({ densityMap }: RunSummary): SeriesOption[] {
  const all = densityMap?.speedByDensity ?? [];
  const total = all.reduce((sum, { time }) => sum + time, 0);
  const classes = all.filter(({ time }) => time >= LEAST_CLASS_SHARE * total);
  const whiskers = classes.flatMap(({ density, speed, deviation }) => [
    [density, Math.max(0, speed - deviation)],
    [density, speed + deviation],
    [null, null],
  ]);
  return [
    line('', whiskers, INK, { lineStyle: { width: 1, opacity: 0.5 } }),
    line(
      'Whole floor',
      classes.map(({ density, speed }) => [density, speed]),
      INK,
      { showSymbol: true, symbol: 'circle', symbolSize: 7 },
    ),
  ];
}

export function speedDensityChart(summary: RunSummary, unit: string, isAlone: boolean): Markup {
  const width = isAlone ? FULL_WIDTH : HALF_WIDTH;
  const series = floorSeries(summary);
  for (const [index, [name, { samples }]] of Object.entries(summary.areas).entries()) {
    const data = thinned(samples.filter(({ speed }) => speed !== null)).map(({ density, speed }) => [density, speed]);
    series.push({ type: 'scatter', name, data, color: colorAt(index), symbolSize: 5, itemStyle: { opacity: 0.55 } });
  }
  if (unit === 'm') {
    const curve = Array.from({ length: Math.round(10 * JAM_DENSITY) }, (_, index) => [
      (index + 1) / 10,
      weidmannSpeed((index + 1) / 10),
    ]);
    series.push(line('Weidmann', curve, QUIET_INK, { lineStyle: { width: 1.5, type: 'dashed' } }));
  }
  const names = series.flatMap(({ name }) => (name ? String(name) : []));
  const axes = {
    xAxis: axis(`Density (persons/${unit}²)`, { min: 0 }),
    yAxis: axis(`Speed (${unit}/s)`, { nameGap: 40, min: 0 }),
  };
  const reference = unit === 'm' ? " Dashed: Weidmann's curve for real crowds walking one way." : '';
  const caption = `The mean speed of those under way, by the density round them, with one standard deviation.${reference}`;
  return captioned('Speed against density', chart({ ...legend(names, width), ...axes, series }, width), caption);
}
