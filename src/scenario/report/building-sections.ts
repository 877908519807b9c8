// The parts of a run's report on its building: when each storey cleared, stairs, queues, and when doors were shut.
import { figure } from '../output/words.ts';
import type { QueueResult } from '../run/building-log.ts';
import type { Run } from '../run/state.ts';
import type { RunSummary } from '../run/summary.ts';
import { entriesAsWritten } from '../study/written-order.ts';
import { type Content, html, pair, section, table } from './page.ts';
import { flowChart } from './run-charts.ts';

/** More curves than this cannot be told apart, so a chart shows the busiest. */
const MOST_CURVES = 8;

function busiestChart(title: string, results: readonly (readonly [string, QueueResult])[], end: number): Content {
  const used = results.filter(([, { count }]) => count > 0);
  const busiest = new Set(used.toSorted(([, a], [, b]) => b.count - a.count).slice(0, MOST_CURVES));
  const shown = used.filter((entry) => busiest.has(entry)).map(([name, { times }]) => [name, times] as const);
  return shown.length > 0 && flowChart(shown.length < used.length ? `${title}: the ${shown.length} busiest` : title, shown, end);
}

export function storeyTable({ scenario: { unit }, state }: Run, { storeys }: RunSummary): Content {
  const rows = state.heights.decks
    .toSorted((a, b) => b.height - a.height)
    .map(({ name }) => {
      const { height, agents, clearedAt, maxDensity, levelOfService } = storeys[name];
      return [
        name,
        figure(height),
        figure(agents),
        clearedAt === null ? 'not clear' : figure(clearedAt),
        figure(maxDensity),
        levelOfService ?? '–',
      ];
    });
  const heads = [
    'Storey',
    `Height (${unit})`,
    'Started here',
    'Cleared at (s)',
    `Highest density (persons/${unit}²)`,
    'Level of service',
  ];
  return table(heads, rows);
}

export function stairSection({ scenario: { document, unit } }: Run, { stairs, time }: RunSummary): Content {
  const entries = entriesAsWritten(document, ['stairs'], stairs);
  const rows = entries.map(([name, { up, down, flow, specificFlow, maxDensity, levelOfService }]) => [
    name,
    ...[up, down, flow, specificFlow, maxDensity].map((value) => figure(value)),
    levelOfService ?? '–',
  ]);
  const flows = ['Flow (persons/s)', `Specific flow (persons/(${unit}·s))`];
  const heads = ['Stair', 'Up', 'Down', ...flows, `Highest density (persons/${unit}²)`, 'Level of service'];
  const note = html`<p class="quiet">Flows are from the first person to the last.
Levels of service are Fruin's for stairways, from A, free, to F, jammed.</p>`;
  return (
    rows.length > 0 && section('Stairs and escalators', busiestChart('On the stairs', entries, time), table(heads, rows), note)
  );
}

export function queueSection({ scenario: { document, definition } }: Run, summary: RunSummary): Content {
  const [gates, lifts] = [
    entriesAsWritten(document, ['doors'], summary.gates),
    entriesAsWritten(document, ['lifts'], summary.lifts),
  ];
  const escalators = entriesAsWritten(document, ['stairs'], summary.stairs).filter(([name]) => definition.stairs[name].beltSpeed);
  const rows = Object.entries({ gate: gates, escalator: escalators, lift: lifts }).flatMap(([kind, entries]) =>
    entries.map(([name, { count, flow, wait }]) => [
      name,
      kind,
      ...[count, flow, wait?.mean, wait?.p95, wait?.max].map((value) => figure(value)),
    ]),
  );
  const heads = ['Queue', 'Kind', 'Persons', 'Flow (persons/s)', 'Mean wait (s)', '95th percentile (s)', 'Longest (s)'];
  const charts = pair(
    busiestChart('Through the gates', gates, summary.time),
    busiestChart('Into the lifts', lifts, summary.time),
  );
  return rows.length > 0 && section('Queues', charts, table(heads, rows, 2));
}

export function doorSection({ scenario: { document } }: Run, { doors }: RunSummary): Content {
  const entries = entriesAsWritten(document, ['doors'], doors);
  const words = ([from, until]: [number, number | null]): string => {
    if (until !== null) return `from ${figure(from, 's')} to ${figure(until, 's')}`;
    return from === 0 ? 'throughout' : `from ${figure(from, 's')} on`;
  };
  const rows = entries
    .filter(([, { closed }]) => closed.length > 0)
    .map(([name, { closed }]) => [name, closed.map(words).join(', ')]);
  const rest = rows.length < entries.length && html`<p>${rows.length > 0 ? 'The other' : 'All'} doors were open throughout.</p>`;
  return entries.length > 0 && section('Doors', table(['Door', 'Shut'], rows, 2), rest);
}
