/** Prints a Markdown table. Numbers get two decimals. */
export function printTable(heads: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(2) : cell)).join(' | ')} |`;
  console.log(`${[heads, heads.map(() => '---'), ...rows].map(line).join('\n')}\n`);
}
