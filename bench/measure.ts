/** One contender in a comparison. `run` does the work once; `before` is called ahead of each run and is not timed. */
export interface Side {
  name: string;
  run(): void;
  before?(): void;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The least value that so many per cent of the values do not exceed. */
export function percentile(values: readonly number[], percent: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil((percent / 100) * values.length) - 1];
}

/** The columns by which whole steps are reported. A median alone would leave out the steps that plan. */
export function describeSteps(times: readonly number[]): Record<string, number> {
  return { 'mean ms': mean(times), 'median ms': median(times), '99th percentile': percentile(times, 99), first: times[0] };
}

/** The milliseconds that an action takes. */
export function time(action: () => void): number {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/**
 * Times each side `rounds` times and gives all its times in milliseconds. The sides take turns, `burst` runs at a time, so that
 * drift in the machine's speed falls on all alike, while each still runs with its own data in the caches.
 */
export function timeInTurns(sides: readonly Side[], rounds: number, burst = 1): number[][] {
  const times = sides.map((): number[] => []);
  for (let done = 0; done < rounds; done += burst) {
    sides.forEach((side, index) => {
      for (let turn = 0; turn < Math.min(burst, rounds - done); turn++) {
        side.before?.();
        times[index].push(time(() => side.run()));
      }
    });
  }
  return times;
}

/** The same, with each side's median. */
export function alternate(sides: readonly Side[], rounds: number, burst = 1): number[] {
  return timeInTurns(sides, rounds, burst).map(median);
}

/** Prints a titled table whose columns are the rows' keys. */
export function printTable(title: string, rows: readonly Record<string, string | number>[]): void {
  const format = (value: string | number = ''): string => (typeof value === 'number' ? String(+value.toPrecision(3)) : value);
  const keys = [...new Set(rows.flatMap(Object.keys))];
  const lines = [keys, ...rows.map((row) => keys.map((key) => format(row[key])))];
  const widths = keys.map((_, column) => Math.max(...lines.map((line) => line[column].length)));
  console.log(`\n${title}`);
  for (const line of lines) console.log(`  ${line.map((cell, column) => cell.padEnd(widths[column])).join('  ')}`.trimEnd());
}
