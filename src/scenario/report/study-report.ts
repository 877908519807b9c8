import type { SeriesOption } from 'echarts';
import { figure, range } from '../output/words.ts';
import type { Study } from '../study/read.ts';
import {
  type CaseSummary,
  figureNames,
  type RunResult,
  resultsOfCase,
  studyWarnings,
  summarizeStudy,
  valuesOf,
} from '../study/results.ts';
import { axis, chart, colorAt, FULL_WIDTH, INK, legend, line, shorten } from './chart.ts';
import { type Content, captioned, html, type Markup, notice, page, section, table, tiles } from './page.ts';

/** With more cases than this a chart is unreadable, and the table stands alone. */
const MOST_CHARTED_CASES = 60;
/** Of each case. */
const MOST_CHARTED_RUNS = 200;
const LISTED_ERRORS = 10;
const LONGEST_LABEL = 40;
// In pixels.
const ROW_HEIGHT = 40;
const CHART_FRAME = 96;

interface Findings {
  study: Study;
  results: readonly RunResult[];
  cases: readonly CaseSummary[];
}

/** The title and the unit of a column of the study's table, if it is worth a section. */
function describeFigure(column: string, unit: string): [title: string, unit: string] | undefined {
  const [kind, ...rest] = column.split(':');
  const name = rest.join(':');
  const figures: Record<string, [string, string]> = {
    clearanceTime: ['Time to clear', 's'],
    meanTravelTime: ['Mean travel time', 's'],
    exit: [`Use of the exit ${name}`, 'persons'],
    flow: [`Flow across ${name}`, 'persons/s'],
    maxDensity: [`Highest density in ${name}`, `persons/${unit}²`],
    meanSpeed: [`Mean speed in ${name}`, `${unit}/s`],
  };
  return figures[kind];
}

const labelOf = ({ parameters }: CaseSummary): string => Object.values(parameters).join(' · ') || 'All runs';

/** A row for each case: its runs as dots, the mean with its interval, and the 95th percentile. */
function estimateChart({ study, results, cases }: Findings, column: string, axisName: string): Markup {
  const estimates = cases.flatMap(({ figures }, row) => (figures[column] ? { row, ...figures[column] } : []));
  const runs = cases.flatMap((_, row) => {
    const values = valuesOf(resultsOfCase(study, results, row), column).slice(0, MOST_CHARTED_RUNS);
    return values.map((value, index) => [value, row + (values.length > 1 ? 0.5 * (index / (values.length - 1) - 0.5) : 0)]);
  });
  const intervals = estimates.flatMap(({ row, meanInterval: [low, high] }) => [
    [low, row],
    [high, row],
    [null, null],
  ]);
  const points = (key: 'mean' | 'p95'): number[][] => estimates.map((estimate) => [estimate[key], estimate.row]);
  const series: SeriesOption[] = [
    { type: 'scatter', name: 'Run', data: runs, color: colorAt(0), symbolSize: 6, itemStyle: { opacity: 0.4 } },
    { type: 'scatter', name: 'Mean', data: points('mean'), color: INK, symbolSize: 11, itemStyle: { opacity: 1 }, z: 5 },
    line('95 % interval of the mean', intervals, INK, { z: 4, lineStyle: { width: 3 } }),
    {
      type: 'scatter',
      name: '95th percentile',
      data: points('p95'),
      color: colorAt(1),
      symbol: 'diamond',
      symbolSize: 12,
      itemStyle: { opacity: 1 },
    },
  ];
  const customValues = cases.map((_, row) => row);
  const formatter = (row: number): string => shorten(labelOf(cases[row]), LONGEST_LABEL);
  const rows = { min: -0.5, max: cases.length - 0.5, inverse: true, splitLine: { show: false }, axisTick: { customValues } };
  const yAxis = axis('', { ...rows, axisLabel: { color: INK, fontSize: 13, customValues, formatter } });
  const key = legend(
    series.map(({ name }) => String(name)),
    FULL_WIDTH,
  );
  return chart(
    { ...key, xAxis: axis(axisName, { scale: true }), yAxis, series },
    FULL_WIDTH,
    CHART_FRAME + ROW_HEIGHT * cases.length,
  );
}

function figureSection(findings: Findings, column: string): Content {
  const { study, cases } = findings;
  const [title, unit] = describeFigure(column, study.unit) ?? [];
  const estimates = cases.flatMap(({ figures }) => figures[column] ?? []);
  const isConstant = estimates.every(({ min, max }, index) => min === max && max === cases[index].figures.arrived?.max);
  if (!title || estimates.length === 0 || (column.startsWith('exit:') && isConstant)) return undefined;
  const rows = cases.map((summary) => {
    const labels =
      study.parameters.length > 0
        ? Object.values(summary.parameters).map((value) => shorten(String(value), LONGEST_LABEL))
        : ['All runs'];
    const { runs = 0, mean, meanInterval, deviation, p95, p95Interval, max } = summary.figures[column] ?? {};
    const counted = runs < summary.runs ? `${runs} of ${summary.runs}` : runs;
    return [
      ...labels,
      counted,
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
    cases.length <= MOST_CHARTED_CASES && captioned('', estimateChart(findings, column, `${title} (${unit})`), caption),
    table([...(study.parameters.length > 0 ? study.parameters : ['']), ...heads], rows),
  );
}

function notices({ study, results, cases }: Findings): Content {
  const unclear = cases
    .filter(({ incomplete }) => incomplete > 0)
    .map((one) => `${labelOf(one)}: ${one.incomplete} of ${one.runs} runs`);
  const errors = [...new Set(results.flatMap(({ error }) => error ?? []))].slice(0, LISTED_ERRORS);
  const warnings = studyWarnings(study, results).slice(0, LISTED_ERRORS);
  return [
    unclear.length > 0 &&
      notice(
        'Some runs ended before everybody had arrived. They have no time to clear, so the times below are too low.',
        unclear,
      ),
    errors.length > 0 && notice('Some runs failed, and are left out', errors),
    warnings.length > 0 && notice('Warnings', warnings),
  ];
}

/** One self-contained page on a study: for each figure and each case, the mean and the 95th percentile, and how sure they are. */
export function renderStudyReport(study: Study, results: readonly RunResult[]): string {
  const findings = { study, results, cases: summarizeStudy(study, results) };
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
    figureNames(results).map((column) => figureSection(findings, column)),
    section(
      'How to read this',
      html`<p>Runs of one case differ only in their seed, which decides where people start, how fast they walk and how long they wait. The
interval of a mean is Student's. That of a 95th percentile comes from the order of the runs and assumes no distribution; it takes 72
runs to give it an upper end. Both show chance between seeds only, and say nothing of how well the model or the scenario matches
reality.</p>`,
    ),
  ]);
}
