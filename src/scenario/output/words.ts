import { type Interval, meanOf } from '../measure/statistics.ts';
import type { StuckAgent } from '../run/summary.ts';

/** Stuck agents within this many radii of the first of them are reported as one knot. */
const KNOT_RADII = 12;
const LISTED_KNOTS = 10;
const LISTED_IDS = 6;

/** A figure for people to read: a count as it is, and a measure to about three digits. A dash stands for none. */
export function figure(value: number | null | undefined, unit = ''): string {
  if (value === null || value === undefined) return '–';
  const size = Math.abs(value);
  const decimals = Number.isInteger(value) ? 0 : size < 10 ? 2 : 1;
  const digits =
    size < 0.1 ? { maximumSignificantDigits: 2 } : { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  return `${value.toLocaleString('en', digits)}${unit && ` ${unit}`}`;
}

/** A confidence interval for people to read. */
export function range([low, high]: Interval = [null, null]): string {
  if (low === null) return high === null ? '–' : `up to ${figure(high)}`;
  return high === null ? `${figure(low)} or more` : `${figure(low)} to ${figure(high)}`;
}

function describeKnot(knot: readonly StuckAgent[]): string {
  const ids = knot.slice(0, LISTED_IDS).map(({ id }) => id);
  const who =
    knot.length === 1 ? `agent ${ids[0]}` : `${knot.length} agents (${ids.join(', ')}${knot.length > LISTED_IDS ? ', …' : ''})`;
  const [x, y] = [knot.map((agent) => agent.x), knot.map((agent) => agent.y)].map((values) => Number(meanOf(values).toFixed(2)));
  const since = knot.reduce((earliest, agent) => Math.min(earliest, agent.since), Infinity);
  const why = knot[0].reason === 'no-route' ? 'no route to the goal' : 'no headway';
  const storey = knot[0].storey === undefined ? '' : ` on ${knot[0].storey}`;
  const where = `${knot.length === 1 ? 'at' : 'near'} (${x}, ${y})${storey}`;
  return `${who} of ${knot[0].group} ${where}: ${why} since ${figure(since, 's')}`;
}

/** Who is stuck where, a line for each knot of agents. */
export function describeStuck(stuck: readonly StuckAgent[], radius: number): string[] {
  const knots: StuckAgent[][] = [];
  let rest = stuck;
  while (rest.length > 0 && knots.length < LISTED_KNOTS) {
    const [first] = rest;
    const isWithFirst = ({ x, y, storey, group, reason }: StuckAgent): boolean =>
      storey === first.storey &&
      group === first.group &&
      reason === first.reason &&
      !(Math.hypot(x - first.x, y - first.y) > KNOT_RADII * radius);
    knots.push(rest.filter(isWithFirst));
    rest = rest.filter((agent) => !isWithFirst(agent));
  }
  const lines = knots.sort((a, b) => b.length - a.length).map(describeKnot);
  return rest.length > 0 ? [...lines, `and ${rest.length} more elsewhere`] : lines;
}
