import { signedArea } from '../../math/ring.ts';
import type { DensityMap } from '../measure/density-gauge.ts';
import { quantileOf } from '../measure/statistics.ts';
import { describeStuck, figure } from '../output/words.ts';
import { JAM_FACTOR } from '../run/building-log.ts';
import { radiusRange } from '../run/groups.ts';
import type { Run, Sheet } from '../run/state.ts';
import { type AgentRecord, getAgentRecords, type RunSummary, summarizeRun } from '../run/summary.ts';
import type { Trails } from '../run/trails.ts';
import { entriesAsWritten } from '../study/written-order.ts';
import { doorSection, queueSection, stairSection, storeyTable } from './building-sections.ts';
import { colorAt } from './chart.ts';
import { heatMap } from './heat-map.ts';
import { type Content, captioned, html, notice, page, pair, section, table, tiles } from './page.ts';
import { exitOutlines, planFigure, titleOn, trailsFigure } from './plan-figures.ts';
import { PlanView } from './plan-view.ts';
import {
  areaChart,
  type CrossingTimes,
  evacuationCurve,
  flowChart,
  speedDensityChart,
  travelTimeHistogram,
} from './run-charts.ts';

const MODEL_NAMES = { orca: 'reciprocal collision avoidance (ORCA)', pedestrian: 'the collision-free speed model' } as const;
const FORMATS_WITH_Y_DOWN: readonly unknown[] = ['tiled', 'godot', 'movingai', 'svg'];
/** A storey on which nobody starts is a landing if it has less than this share of the largest one's area. */
const LANDING_SHARE = 0.15;
const FEW_STOREYS = 6;

function arrivalTimes(records: readonly AgentRecord[]): number[] {
  return records.flatMap(({ arrivedAt }) => arrivedAt ?? []).sort((a, b) => a - b);
}

function headline(run: Run, summary: RunSummary, arrivals: readonly number[]): Content {
  const { agents, arrived, lastArrival, travelTime, time, peakDensity: densest } = summary;
  const { unit } = run.scenario;
  const where =
    densest &&
    `near (${densest.x.toFixed(1)}, ${densest.y.toFixed(1)})${densest.storey === undefined ? '' : ` on ${densest.storey}`}`;
  const nearlyAll = arrivals[Math.ceil(0.95 * agents) - 1];
  const clearance = arrived === agents ? figure(lastArrival, 's') : 'Not clear';
  return tiles([
    ['Time to clear', clearance, arrived === agents ? `95 % by ${figure(nearlyAll, 's')}` : `after ${figure(time, 's')}`],
    ['Arrived', `${figure(arrived)} of ${figure(agents)}`, `${summary.stuck.length || 'nobody'} stuck`],
    ['Median travel time', figure(travelTime?.median, 's'), travelTime ? `the longest ${figure(travelTime.max, 's')}` : ''],
    [`Highest density (persons/${unit}²)`, figure(densest?.value), where],
  ]);
}

function notices(run: Run, { agents, arrived, pending, stuck, warnings }: RunSummary): Content {
  const underWay = agents - arrived - pending - stuck.length;
  const lines = [
    ...(underWay > 0 ? [`${figure(underWay)} still under way or waiting`] : []),
    ...(pending > 0 ? [`${figure(pending)} yet to appear`] : []),
    ...describeStuck(stuck, radiusRange(run.scenario.definition)[1]),
  ];
  return [lines.length > 0 && notice('Not everybody arrived', lines), warnings.length > 0 && notice('Warnings', warnings)];
}

function densityFigures(view: PlanView, run: Run, map: DensityMap, top?: number): Content[] {
  const exits = exitOutlines(view, run);
  const blur = `smoothed over ${figure(map.smoothing, run.scenario.unit)}`;
  return [
    captioned(
      titleOn(view, 'Peak density'),
      heatMap(view, 'peak', map, map.peak, exits, top),
      `The fullest ${figure(map.interval, 's')} of each place, ${blur}.`,
    ),
    captioned(
      titleOn(view, 'Mean density'),
      heatMap(view, 'mean', map, map.mean, exits),
      'Over the whole run: dark where a jam lasts.',
    ),
  ];
}

function flowSection({ scenario: { document, unit } }: Run, summary: RunSummary, exits: CrossingTimes): Content {
  const { agents, time } = summary;
  const lines = entriesAsWritten(document, ['measurements', 'lines'], summary.lines);
  const crossings: CrossingTimes = lines.map(([name, { times }]) => [name, times]);
  const spanOf = (times: readonly number[]): string[] => [figure(times[0]), figure(times.at(-1))];
  const exitRows = exits.map(([name, times]) => {
    const span = times[times.length - 1] - times[0];
    return [
      name,
      figure(times.length),
      figure(Math.round((100 * times.length) / (agents || 1))),
      ...spanOf(times),
      figure(span > 0 ? (times.length - 1) / span : null),
    ];
  });
  const lineRows = lines.map(([name, { count, times, flow, specificFlow }]) => {
    return [name, figure(count), ...spanOf(times), figure(flow), figure(specificFlow)];
  });
  if (exits.length + crossings.length === 0)
    return section('Flows', html`<p class="quiet">The scenario has no exits or measured lines.</p>`);
  return section(
    'Flows',
    pair(
      exits.length > 0 && flowChart('Through the exits', exits, time),
      crossings.length > 0 && flowChart('Across the measured lines', crossings, time),
    ),
    table(['Exit', 'Persons', 'Share (%)', 'First (s)', 'Last (s)', 'Flow (persons/s)'], exitRows),
    table(['Line', 'Persons', 'First (s)', 'Last (s)', 'Flow (persons/s)', `Specific flow (persons/(${unit}·s))`], lineRows),
  );
}

function speedSection({ scenario: { document, unit } }: Run, summary: RunSummary): Content {
  const areas = entriesAsWritten(document, ['measurements', 'areas'], summary.areas);
  const rows = areas.map(([name, { area, meanDensity, maxDensity, meanSpeed, levelOfService }]) => {
    return [name, ...[area, meanDensity, maxDensity, meanSpeed].map((value) => figure(value)), levelOfService ?? '–'];
  });
  const heads = [
    'Area',
    `Size (${unit}²)`,
    `Mean density (persons/${unit}²)`,
    `Highest density (persons/${unit}²)`,
    `Mean speed (${unit}/s)`,
    'Level of service',
  ];
  const charts = pair(speedDensityChart(summary, areas, unit), rows.length > 0 && areaChart(areas, unit));
  return section('Speed and density', charts, table(heads, rows));
}

function groupTable(run: Run, { groups }: RunSummary): Content {
  const rows = groups.map(({ name, agents, arrived, lastArrival, travelTime, jamTime }, index) => {
    const speeds = run.state.groups[index].members.map(({ drawn }) => drawn.maxSpeed).sort((a, b) => a - b);
    const values = [
      agents,
      arrived,
      speeds.length > 0 ? quantileOf(speeds, 0.5) : null,
      travelTime?.median,
      travelTime?.p95,
      lastArrival,
      jamTime?.mean,
      jamTime?.max,
    ];
    return [html`<span style="color: ${colorAt(index)}">●</span> ${name}`, ...values.map((value) => figure(value))];
  });
  const speed = `Median free speed (${run.scenario.unit}/s)`;
  const times = [
    'Median travel time (s)',
    '95th percentile (s)',
    'Last arrival (s)',
    'Mean time in a jam (s)',
    'Longest in a jam (s)',
  ];
  const share = figure(100 * (run.scenario.definition.measurements.jamFactor ?? JAM_FACTOR));
  const note = html`<p class="quiet">Somebody under way is in a jam while slower than ${share} % of their free speed.</p>`;
  return [table(['Group', 'Persons', 'Arrived', speed, ...times], rows), note];
}

function method({ scenario: { definition } }: Run, { seed, time, hash }: RunSummary): Content {
  const models = [...new Set(definition.groups.map(({ agent }) => MODEL_NAMES[agent.model ?? 'orca']))].join(' and ');
  return section(
    'About this run',
    html`<p>People move by ${models}, for ${figure(time, 's')} in steps of ${figure(definition.timeStep, 's')}. This is
one run, with the seed ${seed}: another seed gives somewhat different figures, and a sweep over seeds shows by how much.
The hash of its final state is <code>${hash}</code>.</p>`,
  );
}

function viewOf({ scenario: { level, unit }, world: { up } }: Run, { deck, floor, extent }: Sheet, index: number): PlanView {
  const isYDown = up === 'y' || FORMATS_WITH_Y_DOWN.includes(level?.format);
  return new PlanView({ deck, key: deck ? `-${index}` : '', floor, extent, unit, up, isYDown });
}

const arrange = (view: PlanView, figures: Content[]): Content => (view.isWide ? figures : pair(figures));

/** Every storey has its plan, from the top down. All but the landings have trails and densities too, while they are few. */
function floorSections(run: Run, summary: RunSummary, trails: Trails): Content {
  const sheets = run.state.density?.sheets ?? [];
  const views = sheets.map((sheet, index) => viewOf(run, sheet, index));
  if (views.length === 1 && !views[0].plan.deck) {
    const [view] = views;
    return [
      section('Where people went', arrange(view, [planFigure(view, run), trailsFigure(view, run, trails, summary.stuck)])),
      section('Where it jams', arrange(view, densityFigures(view, run, summary.densityMap as DensityMap))),
    ];
  }
  const areaOf = ({ plan }: PlanView): number => (plan.floor?.polygons ?? []).reduce((sum, ring) => sum + signedArea(ring), 0);
  const largest = Math.max(...views.map(areaOf));
  const fromTop = views.toSorted((a, b) => (b.plan.deck?.height ?? 0) - (a.plan.deck?.height ?? 0));
  const resultOf = ({ plan }: PlanView): RunSummary['storeys'][string] => summary.storeys[plan.deck?.name ?? ''];
  const landings = fromTop.filter((view) => areaOf(view) < LANDING_SHARE * largest && resultOf(view).agents === 0);
  const storeys = fromTop.filter((view) => !landings.includes(view));
  const figuresOf = (view: PlanView): Content[] => {
    const [peak, mean] = densityFigures(view, run, resultOf(view).densityMap as DensityMap, summary.peakDensity?.value);
    if (storeys.length > FEW_STOREYS) return [planFigure(view, run), peak];
    return [planFigure(view, run), trailsFigure(view, run, trails, summary.stuck), peak, mean];
  };
  return [
    section('Storeys', storeyTable(run, summary)),
    storeys.map((view) => section(`Storey: ${view.plan.deck?.name}`, pair(figuresOf(view)))),
    landings.length > 0 && section('Landings', pair(landings.map((view) => planFigure(view, run)))),
  ];
}

export function composeRunReport(run: Run, trails: Trails): string {
  const { name, definition, document } = run.scenario;
  const summary = summarizeRun(run);
  const records = getAgentRecords(run);
  const arrivals = arrivalTimes(records);
  const exits: CrossingTimes = entriesAsWritten(document, ['exits'], summary.exits).map(([exit]) => [
    exit,
    arrivalTimes(records.filter((one) => one.exit === exit)),
  ]);
  const travelTimes = records.flatMap(({ travelTime }) => travelTime ?? []);
  return page(name, [
    definition.description && html`<p>${definition.description}</p>`,
    headline(run, summary, arrivals),
    notices(run, summary),
    floorSections(run, summary, trails),
    section(
      'How long it takes',
      pair(evacuationCurve(summary, arrivals, exits), travelTimeHistogram(travelTimes)),
      groupTable(run, summary),
    ),
    flowSection(run, summary, exits),
    stairSection(run, summary),
    queueSection(run, summary),
    doorSection(run, summary),
    speedSection(run, summary),
    method(run, summary),
  ]);
}
