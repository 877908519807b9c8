import { stringify } from 'csv-stringify/browser/esm/sync';

/** A value in a table. Null and undefined leave the cell empty. */
export type Cell = string | number | boolean | null | undefined;

/** Starts that make a spreadsheet take text for a formula, also after blanks and in their full-width forms. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/;

/** A leading apostrophe is what keeps a cell text in a spreadsheet. */
function asText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Rows as CSV, in which no text can act as a formula, even where a spreadsheet splits at semicolons or tabs. */
export function formatCsv(rows: readonly (readonly Cell[])[]): string {
  return stringify(rows as Cell[][], { cast: { string: asText, boolean: String }, quoted_match: /[;\t\r]/ });
}

/** A number cut to six digits, which is more than any run is good for. */
export function rounded(value: number): number {
  return Number(value.toPrecision(6));
}
