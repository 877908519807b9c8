import { Option } from 'commander';

/** The input was sound, but what it asked for could not be done. */
export const EXIT_FAILED = 1;
export const EXIT_BAD_INPUT = 2;

/** The parsed {@link jsonOption}. */
export interface JsonFlag {
  json?: boolean;
}

export function jsonOption(): Option {
  return new Option('--json', 'print one JSON object and nothing else');
}

/** Prints a command's result: the object itself under `--json`, and otherwise the lines that describe it. */
export function printResult(flags: JsonFlag, result: object, lines: readonly string[]): void {
  process.stdout.write(`${flags.json ? JSON.stringify(result) : lines.join('\n')}\n`);
}

/** Prints warnings on standard error, which keeps standard output for the result. */
export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

/** Lines of labels and values, with the values aligned. Rows without a value are left out. */
export function alignRows(rows: Readonly<Record<string, string | number | undefined>>): string[] {
  const shown = Object.entries(rows).filter(([, value]) => value !== undefined);
  const width = Math.max(...shown.map(([label]) => label.length));
  return shown.map(([label, value]) => `${label.padEnd(width)}  ${value}`);
}

/** A number to four decimals at most, written so that it can be pasted into another command. */
export function plainNumber(value: number): string {
  return String(Number(value.toFixed(4)));
}
