import { describeValue } from '../errors.ts';
import type { Vector2 } from '../math/types.ts';
import type { ReadContext } from './input/context.ts';
import { fileError, limitError, type SourceFile } from './input/source.ts';
import { decodeText } from './input/text.ts';
import type { LevelContent, LevelGrid } from './level.ts';
import { FILE_LIMITS } from './limits.ts';
import { floorOrMesh } from './reading.ts';

const PASSABLE = '.GS';
const BLOCKED = '@OTW';

interface Header {
  width: number;
  height: number;
  /** The index of the first row among the lines. */
  firstRow: number;
}

function readHeader(fileName: string, lines: readonly string[]): Header {
  const size = { width: 0, height: 0 };
  for (const [index, text] of lines.entries()) {
    const place = { line: index + 1 };
    const [key, value] = text.toLowerCase().split(/\s+/);
    if (key === 'map') {
      if (size.width === 0 || size.height === 0) throw fileError(fileName, place, 'expected "height" and "width" before "map"');
      if (size.width * size.height > FILE_LIMITS.cells) throw limitError(fileName, place, 'cells', FILE_LIMITS.cells);
      return { ...size, firstRow: index + 1 };
    }
    if ((key === 'width' || key === 'height') && /^[1-9]\d*$/.test(value)) size[key] = Number(value);
    else if (key !== 'type' && key !== '' && !key.startsWith('#')) {
      throw fileError(fileName, place, `expected "type", "height N", "width N" or "map", found ${describeValue(text)}`);
    }
  }
  throw fileError(fileName, { line: lines.length }, 'the file ends before the line "map"');
}

function readGrid(fileName: string, lines: readonly string[], { width, height, firstRow }: Header): LevelGrid {
  const passable = new Uint8Array(width * height);
  let y = 0;
  for (let line = firstRow + 1; line <= lines.length; line++) {
    const row = lines[line - 1];
    if (row === '') continue;
    if (y === height) throw fileError(fileName, { line }, `the header promises ${height} rows, but there are more`);
    if (row.length !== width) throw fileError(fileName, { line }, `the row has ${row.length} cells, but the width is ${width}`);
    for (let x = 0; x < width; x++) {
      if (PASSABLE.includes(row[x])) passable[y * width + x] = 1;
      else if (!BLOCKED.includes(row[x])) {
        throw fileError(
          fileName,
          { line, column: x + 1 },
          `expected one of ${PASSABLE}${BLOCKED}, found ${describeValue(row[x])}`,
        );
      }
    }
    y++;
  }
  if (y < height) throw fileError(fileName, { line: lines.length }, `the file ends after ${y} of ${height} rows`);
  return { width, height, passable };
}

/** The passable cells as rectangles: each run in a row, grown down for as long as the same run repeats. */
function coverWithRectangles({ width, height, passable }: LevelGrid): Vector2[][] {
  const rectangles: Vector2[][] = [];
  const latestFrom = new Map<number, Vector2[]>();
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const left = x;
      while (x < width && passable[y * width + x]) x++;
      if (x === left) continue;
      let ring = latestFrom.get(left);
      if (ring?.[2].x !== x || ring[2].y !== y) {
        ring = [left, x, x, left].map((side) => ({ x: side, y }));
        rectangles.push(ring);
        latestFrom.set(left, ring);
      }
      ring[2].y = y + 1;
      ring[3].y = y + 1;
    }
  }
  return rectangles;
}

/** Reads a grid map of the Moving AI benchmarks (Sturtevant 2012). */
export async function readMovingAi(file: SourceFile, context: ReadContext): Promise<LevelContent> {
  const lines = decodeText(file.bytes)
    .split('\n')
    .map((line) => line.trim());
  const header = readHeader(file.name, lines);
  const grid = readGrid(file.name, lines, header);
  const wet = lines.findIndex((line, index) => index >= header.firstRow && line.includes('W'));
  if (wet >= 0) context.warn(file.name, { line: wet + 1 }, 'water (W) cannot be entered from land, so it counts as blocked');
  const passableCells = grid.passable.reduce((sum, cell) => sum + cell, 0);
  const counts = { width: grid.width, height: grid.height, passableCells, blockedCells: grid.passable.length - passableCells };
  const floor = { walkable: coverWithRectangles(grid), blocked: [], walls: [] };
  return { ...(await floorOrMesh(context, floor)), grid, counts };
}
