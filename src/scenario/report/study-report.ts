import { figure, range } from '../output/words.ts';
import { describeRanking, isSure, rankCases, type Standing, unitOfGap } from '../study/ranking.ts';
import type { Study } from '../study/read.ts';
import {
  type CaseSummary,
  describeCase,
  type Estimate,
  figureNames,
  type RunResult,
  resultsOfCase,
  studyWarnings,
  summarizeStudy,
  valuesOf,
} from '../study/results.ts';
import {
  atEachWidth,
  axisOver,
  colorAt,
  drawSeries,
  INK,
  legend,
  type Mark,
  PADDING,
  type Point,
  shareOf,
  xTicks,
  xTitle,
} from './chart.ts';
import { type Content, captioned, FIGURE_WIDTHS, html, type Markup, notice, page, section, table, tiles } from './page.ts';

/** With more cases than this a chart is unreadable, and the table stands alone. */
const MOST_CHARTED_CASES = 60;
/** Of each case. */
const MOST_CHARTED_RUNS = 200;
const LISTED_ERRORS = 10;
/** The figures that count only those who arrived. */
const TIMES = ['clearanceTime', 'meanTravelTime'];
/** A case that leaves this many percentage points more behind than the best has times that would only mislead. */
const MOST_EXTRA_LEFT_BEHIND = 5;
/** The least share of a wide figure that is left for the marks beside the names. */
const PLOT_SHARE = 0.55;

const MARKS = {
  run: { name: 'Run', color: colorAt(0), shape: 'dot', size: 3, opacity: 0.4 },
  p95: { name: '95th percentile', color: colorAt(1), shape: 'diamond', size: 6 },
  interval: { name: '95 % interval of the mean', color: INK, shape: 'line', size: 3 },
  mean: { name: 'Mean', color: INK, shape: 'dot', size: 5.5 },
} as const satisfies Record<string, Mark>;

interface Findings {
  study: Study;
  results: readonly RunResult[];
  cases: readonly CaseSummary[];
  ranking: readonly Standing[];
}

/** One case in the section on one figure. */
interface Row {
  index: number;
  estimate: Estimate | undefined;
  /** Why the figure is too good, or missing. */
  caveat: string | undefined;
}

/** The title of a column of the study's table, if it is worth a section, with its quantity and unit. */
function describeFigure(column: string, unit: string): [title: string, quantity: string, unit: string] | undefined {
  const [kind, ...rest] = column.split(':');
  const name = rest.join(':');
  const figures: Record<string, [string, string, string]> = {
    clearanceTime: ['Time to clear', 'Time to clear', 's'],
    meanTravelTime: ['Mean travel time', 'Mean travel time', 's'],
    exit: [`Use of the exit ${name}`, 'Use', 'persons'],
    flow: [`Flow across ${name}`, 'Flow', 'persons/s'],
    maxDensity: [`Highest density in ${name}`, 'Highest density', `persons/${unit}²`],
    meanJamTime: ['Mean time in a jam', 'Time in a jam', 's'],
    clearedAt: [`Time to clear the storey ${name}`, 'Time to clear', 's'],
    stairFlow: [`Flow on the stair ${name}`, 'Flow', 'persons/s'],
    meanGateWait: [`Mean wait at the gate ${name}`, 'Wait', 's'],
    meanEscalatorWait: [`Mean wait at the escalator ${name}`, 'Wait', 's'],
    meanLiftWait: [`Mean wait for the lift ${name}`, 'Wait', 's'],
    meanSpeed: [`Mean speed in ${name}`, 'Mean speed', `${unit}/s`],
  };
  return figures[kind];
}

const labelsOf = ({ cases }: Study, index: number): string[] =>
  cases[index].values.length > 0 ? cases[index].values.map(String) : ['All runs'];

const headsOf = ({ parameters }: Study): readonly string[] => (parameters.length > 0 ? parameters : ['']);

const caveatOf = (text: string | undefined): Content => text && html` <span class="caveat">(${text})</span>`;

function rowsOf({ cases, ranking }: Findings, column: string): Row[] {
  const leftBehind = new Map(ranking.map((standing) => [standing.case, standing.leftBehind]));
  return cases.map(({ figures, runs, failed }, index) => {
    const share = leftBehind.get(index) ?? 0;
    const estimate = figures[column];
    if (failed === runs) return { index, estimate, caveat: 'every run failed' };
    if (!TIMES.includes(column) || share === 0) return { index, estimate, caveat: undefined };
    const isComparable = share <= ranking[0].leftBehind + MOST_EXTRA_LEFT_BEHIND;
    return { index, estimate: isComparable ? estimate : undefined, caveat: `${figure(share, '%')} never arrived` };
  });
}

/** A row for each case, under or beside its whole name: its runs as dots, the mean with its interval, and the 95th percentile. */
function estimateChart({ study, results }: Findings, column: string, rows: readonly Row[], axisName: string): Markup {
  const runsOf = ({ index, estimate }: Row): number[] =>
    estimate ? valuesOf(resultsOfCase(study, results, index), column).slice(0, MOST_CHARTED_RUNS) : [];
  const intervalOf = ({ estimate }: Row): number[] => estimate?.meanInterval.filter((end) => end !== null) ?? [];
  const axis = axisOver(
    axisName,
    rows.flatMap((row) => (row.estimate ? [row.estimate.min, row.estimate.max, ...intervalOf(row)] : [])),
  );
  const draw = (mark: Mark, values: readonly number[], spread = 0): Markup => {
    const points = values.map((value, index): Point => [value, 0.5 + spread * ((index + 0.5) / values.length - 0.5)]);
    return drawSeries({ ...mark, points }, ([value, y]) => [shareOf(axis, value), y]);
  };
  const strips = rows.map((row) => {
    const { index, estimate, caveat } = row;
    const name = html`<span>${labelsOf(study, index).join(' · ')}${caveatOf(caveat)}</span>`;
    if (!estimate) return html`${name}<p class="quiet">No figure to compare</p>\n`;
    const marks = [
      draw(MARKS.run, runsOf(row), 0.6),
      draw(MARKS.p95, [estimate.p95]),
      draw(MARKS.interval, intervalOf(row)),
      draw(MARKS.mean, [estimate.mean]),
    ];
    return html`${name}<svg class="chart" role="img" aria-label="Mean ${figure(estimate.mean)}">
<line class="grid" x2="100%" y1="50%" y2="50%"/>${marks}</svg>\n`;
  });
  const ticks = atEachWidth((width) => xTicks(axis, width < FIGURE_WIDTHS[2] ? width - 2 * PADDING.right : PLOT_SHARE * width));
  return html`${legend(Object.values(MARKS))}
<div class="rows">${strips}<svg class="chart axis">${ticks}${xTitle(axis)}</svg></div>`;
}

function figureSection(findings: Findings, column: string): Content {
  const { study, cases } = findings;
  const [title, quantity, unit] = describeFigure(column, study.unit) ?? [];
  const rows = rowsOf(findings, column);
  const takesAll = ({ index, estimate }: Row): boolean =>
    !estimate || (estimate.min === estimate.max && estimate.max === cases[index].figures.arrived?.max);
  if (!title || rows.every(({ estimate }) => !estimate) || (column.startsWith('exit:') && rows.every(takesAll))) return undefined;
  const cells = rows.map(({ index, estimate, caveat }) => {
    const { mean, meanInterval, deviation, p95, p95Interval, max } = estimate ?? {};
    const [runs, all] = [estimate?.runs ?? 0, cases[index].runs];
    const labels = labelsOf(study, index);
    return [
      ...labels.slice(0, -1),
      [labels.at(-1), caveatOf(caveat)],
      runs < all ? `${runs} of ${all}` : runs,
      figure(mean),
      range(meanInterval),
      figure(deviation),
      figure(p95),
      range(p95Interval),
      figure(max),
    ];
  });
  const heads = [
    'Runs',
    `Mean (${unit})`,
    '95 % interval',
    'Standard deviation',
    `95th percentile (${unit})`,
    '95 % interval',
    'Highest',
  ];
  const caption = study.parameters.length > 0 ? `Each row is one value of ${study.parameters.join(' · ')}.` : '';
  return section(
    title,
    cases.length <= MOST_CHARTED_CASES && captioned('', estimateChart(findings, column, rows, `${quantity} (${unit})`), caption),
    table([...headsOf(study), ...heads], cells, headsOf(study).length),
  );
}

function rankingSection({ study, results, ranking }: Findings): Content {
  const rows = ranking.map(({ case: index, leftBehind, clearanceTime, gap }, rank) => [
    ...labelsOf(study, index),
    rank + 1,
    figure(leftBehind),
    figure(clearanceTime),
    gap ? figure(gap.mean, unitOfGap(gap)) : '–',
    range(gap?.interval),
    rank === 0 ? '–' : isSure(gap) ? 'yes' : 'no',
  ]);
  const heads = ['Rank', 'Never arrived (%)', 'Mean time to clear (s)', 'Behind the best by', '95 % interval', 'Beyond chance'];
  return (
    ranking.length > 1 &&
    section(
      'Which is best',
      describeRanking(study, results).map(([title, ...lines]) => notice(title, lines, 'finding')),
      table([...study.parameters, ...heads], rows, study.parameters.length),
    )
  );
}

function notices({ study, results, cases }: Findings): Content {
  const unclear = cases.flatMap(({ incomplete, runs }, index) =>
    incomplete > 0 ? `${describeCase(study, index)}: ${incomplete} of ${runs} runs` : [],
  );
  const errors = [...new Set(results.flatMap(({ error }) => error ?? []))].slice(0, LISTED_ERRORS);
  const warnings = studyWarnings(study, results).slice(0, LISTED_ERRORS);
  return [
    unclear.length > 0 &&
      notice(
        'Some runs ended before everybody had arrived. ' +
          'They have no time to clear, and their travel times count only those who did.',
        unclear,
      ),
    errors.length > 0 && notice('Some runs failed, and are left out', errors),
    warnings.length > 0 && notice('Warnings', warnings),
  ];
}

/**
 * One self-contained page on a study: the best case and, for each figure and each case, the mean and the 95th percentile, and
 * how sure they are.
 */
export function renderStudyReport(study: Study, results: readonly RunResult[]): string {
  const findings = { study, results, cases: summarizeStudy(study, results), ranking: rankCases(study, results) };
  const count = (status: RunResult['status']): string => figure(results.filter((result) => result.status === status).length);
  return page(study.name, [
    study.description && html`<p>${study.description}</p>`,
    tiles([
      ['Runs', figure(results.length), `${figure(study.cases.length)} × ${figure(study.seeds.length)} (cases × seeds)`],
      ['Cleared', count('complete'), 'everybody arrived'],
      ['Not cleared', count('incomplete'), 'stuck, or out of time'],
      ['Failed', count('failed'), 'could not be run'],
    ]),
    notices(findings),
    rankingSection(findings),
    figureNames(study, results).map((column) => figureSection(findings, column)),
    section(
      'How to read this',
      html`<p>Runs of one case differ only in their seed, which decides where people start, how fast they walk and how
long they wait. The interval of a mean is Student's. That of a 95th percentile comes from the order of the runs and
assumes no distribution; it takes 72 runs to give it an upper end. Both show chance between seeds only, and say nothing of
how well the model or the scenario matches reality.</p>
<p>The best case leaves the fewest behind and, among those that always clear, does so soonest. Each other case is compared
with it seed by seed, and is behind beyond chance if the interval of those differences lies above zero.</p>`,
    ),
  ]);
}
