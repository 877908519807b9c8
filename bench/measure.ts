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

/**
 * Times each side `rounds` times and gives its median in milliseconds. The sides take turns, `burst` runs at a time, so that
 * drift in the machine's speed falls on all alike, while each still runs with its own data in the caches.
 */
export function alternate(sides: readonly Side[], rounds: number, burst = 1): number[] {
  const times = sides.map((): number[] => []);
  for (let done = 0; done < rounds; done += burst) {
    sides.forEach((side, index) => {
      for (let turn = 0; turn < Math.min(burst, rounds - done); turn++) {
        side.before?.();
        const start = performance.now();
        side.run();
        times[index].push(performance.now() - start);
      }
    });
  }
  return times.map(median);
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
