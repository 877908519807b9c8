// Reads a table with a column of well-known text, as QGIS, GDAL and spreadsheets save it. The other columns are properties.
import Papa from 'papaparse';
import { describeValue } from '../../errors.ts';
import type { ReadContext } from '../input/context.ts';
import { fileError, type SourceFile } from '../input/source.ts';
import { decodeText } from '../input/text.ts';
import type { LevelContent } from '../level.ts';
import type { Plan } from './plan.ts';
import { planToLevel } from './plan-level.ts';
import { labelFeatures } from './roles.ts';
import { parseWkt, readWkt } from './wkt.ts';

const DELIMITERS = [',', ';', '\t', '|'];
/** The rows in which the first geometry is looked for, to choose the delimiter. */
const SNIFFED_ROWS = 1000;
const GEOMETRY_START =
  /^(?:srid=\d+;\s*)?[a-z]*(?:point|string|polygon|curve|surface|collection|triangle|tin)[\szm]*(?:\(|empty)/i;
const GEOMETRY_TITLE = /wkt|geom|shape/i;
/** What databases and data frames write for no value. */
const NO_VALUE = /^(?:|null|none|nan|n\/?a|\\N)$/i;

interface Row {
  cells: string[];
  line: number;
}

function isWholeGeometry(cell: string): boolean {
  const isBalanced = (): boolean => cell.split('(').length === cell.split(')').length;
  return GEOMETRY_START.test(cell) && /(?:\)|empty)$/i.test(cell) && !cell.includes('"') && isBalanced();
}

/** The rows that hold anything. `onFault` is told of a quotation that goes wrong. */
function parseRows(text: string, delimiter: string, preview: number, onFault?: (line: number) => void): Row[] {
  const rows: Row[] = [];
  let line = 1;
  const step = ({ data, errors }: Papa.ParseStepResult<string[]>): void => {
    if (errors.length > 0) onFault?.(line);
    const cells = data.map((cell) => cell.trim());
    if (cells.some((cell) => cell !== '')) rows.push({ cells, line });
    for (const cell of data) for (let at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) line++;
    line++;
  };
  // People who type a table put a space after the delimiter, and the parser takes a quotation mark only right after it.
  const tight = text.replace(/"[^"]*"|[ \t]+"?(?<=")[^"]*"|[ \t]+/g, (found) =>
    found.endsWith('"') ? found.replace(delimiter === '\t' ? /^([ \t]*\t)? */ : /^()[ \t]*/, '$1') : found,
  );
  Papa.parse<string[]>(tight, { delimiter, newline: '\n', preview, step });
  return rows;
}

/** The delimiter under which a cell is one whole geometry, and of those the one that parts its row into most cells. */
function chooseDelimiter(text: string): string | undefined {
  const widths = DELIMITERS.map(
    (delimiter) => parseRows(text, delimiter, SNIFFED_ROWS).find(({ cells }) => cells.some(isWholeGeometry))?.cells.length ?? 0,
  );
  const widest = Math.max(...widths);
  return widest > 0 ? DELIMITERS[widths.indexOf(widest)] : undefined;
}

/** The geometry's column, and the row of titles: the last before any geometry that has a title in that column. */
function findLayout(rows: readonly Row[]): { column: number; header: number } {
  const first = rows.findIndex(({ cells }) => cells.some((cell) => GEOMETRY_START.test(cell)));
  const column = rows[first].cells.findIndex((cell) => GEOMETRY_START.test(cell));
  const above = rows.slice(0, first).map(({ cells }) => (cells.length > 1 || rows[first].cells.length === 1 ? cells : []));
  const titled = above.findLastIndex((cells) => cells.some((cell) => GEOMETRY_TITLE.test(cell)));
  const header = titled >= 0 ? titled : above.findLastIndex((cells) => !NO_VALUE.test(cells[column] ?? ''));
  const isGeometryTitle = (title: string, at: number): boolean =>
    GEOMETRY_TITLE.test(title) && rows.some(({ cells }) => GEOMETRY_START.test(cells[at] ?? ''));
  const named = rows[header]?.cells.findIndex(isGeometryTitle) ?? -1;
  return { column: named >= 0 ? named : column, header };
}

function readTable(file: SourceFile, context: ReadContext, rows: readonly Row[]): Plan {
  const { column, header } = findLayout(rows);
  const titles = rows[header]?.cells ?? [];
  const plan: Plan = { shapes: [], usualCoordinates: 'planar' };
  for (const { cells, line } of rows.slice(header + 1)) {
    const geometry = cells[column] ?? '';
    // Tables that were put one after another repeat their titles.
    if (geometry === titles[column]) continue;
    if (NO_VALUE.test(geometry) && !cells.some(isWholeGeometry)) {
      context.warn(file.name, { line }, 'skipped a row without geometry');
      continue;
    }
    if (!GEOMETRY_START.test(geometry) && cells.some(isWholeGeometry)) {
      const found = describeValue(geometry);
      const cause = `expected a geometry in column ${column + 1}, found ${found}: is a cell missing or unquoted?`;
      throw fileError(file.name, { line }, cause);
    }
    const entries = cells.map((cell, at) => [titles[at] || `field_${at + 1}`, cell]);
    const properties = Object.fromEntries(entries.filter(([, cell], at) => at !== column && cell !== ''));
    parseWkt({ name: file.name, text: geometry, place: { line } }, context, plan, properties);
  }
  return plan;
}

/** Reads a floor plan from a table with a geometry in each row. */
export async function readCsv(file: SourceFile, context: ReadContext): Promise<LevelContent> {
  const text = decodeText(file.bytes);
  const delimiter = chooseDelimiter(text);
  if (!delimiter && GEOMETRY_START.test(text.replace(/^[\s"]*/, ''))) return readWkt(file, context);
  if (!delimiter) {
    const cause = 'no cell holds a whole geometry such as "POLYGON ((0 0, 4 0, 4 3))": export it as WKT, in quotation marks';
    throw fileError(file.name, undefined, cause);
  }
  const rows = parseRows(text, delimiter, 0, (line) => {
    throw fileError(file.name, { line }, 'a quotation mark is not closed, or text follows it within its cell');
  });
  const plan = readTable(file, context, rows);
  labelFeatures(file, context, plan, true);
  return planToLevel(file, context, plan);
}
