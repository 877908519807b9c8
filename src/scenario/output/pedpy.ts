import { checkChoice, checkOptions, checkPositive, describeValue } from '../../errors.ts';
import { type FileData, ReadContext } from '../../formats/input/context.ts';
import { fileError } from '../../formats/input/source.ts';
import { decodeText } from '../../formats/input/text.ts';
import { parseCoordinate } from '../../formats/input/words.ts';
import { createFrame, type Frame } from '../measure/frame.ts';

/** What a file's header may lack. Where it has them, they must agree. */
export interface PedPyOptions {
  /** Frames a second. */
  frameRate?: number;
  unit?: 'm' | 'cm';
}

interface Row {
  id: number;
  x: number;
  y: number;
  height: number;
}

const METERS_PER_UNIT = { m: 1, cm: 0.01 } as const;
const MAX_ID = 2 ** 31 - 1;

function readHeader(lines: readonly string[]): PedPyOptions {
  const header: PedPyOptions = {};
  for (const line of lines.filter((text) => text.trimStart().startsWith('#'))) {
    const rate = /frame ?rate\D*(\d+(?:\.\d+)?(?:e[+-]?\d+)?)/i.exec(line)?.[1];
    if (rate) header.frameRate ??= Number(rate);
    const unit = /(?:\bx\/|\bin )(c?m)(?:et(?:er|re)s?)?\b/i.exec(line)?.[1];
    if (unit) header.unit = unit.toLowerCase() as 'm' | 'cm';
  }
  return header;
}

function settle<Value>(fileName: string, name: string, inFile: Value | undefined, given: Value | undefined): Value {
  const value = inFile ?? given;
  if (value === undefined) throw fileError(fileName, undefined, `the header gives no ${name}: pass it as an option`);
  if ((given ?? value) !== value) throw fileError(fileName, undefined, `the header gives the ${name} ${inFile}, not ${given}`);
  return value;
}

function readRows(fileName: string, lines: readonly string[]): Map<number, Map<number, Row>> {
  const frames = new Map<number, Map<number, Row>>();
  let columns: number | undefined;
  for (const [index, line] of lines.entries()) {
    const text = line.split('#', 1)[0].trim();
    if (text === '') continue;
    const cells = text.split(/\s+/);
    const [id = -1, frame = Number.NaN, x, y, height = 0] = cells.slice(0, 5).map(parseCoordinate);
    const place = { line: index + 1 };
    if (!Number.isInteger(id) || id < 0 || id > MAX_ID || !Number.isInteger(frame) || x === undefined || y === undefined) {
      throw fileError(fileName, place, `expected a whole id, a whole frame, x and y, found ${describeValue(text)}`);
    }
    // An empty cell would move the height into y, unseen.
    columns ??= cells.length;
    if (cells.length !== columns) throw fileError(fileName, place, `${cells.length} columns, but the first row has ${columns}`);
    const rows = frames.get(frame) ?? new Map<number, Row>();
    if (rows.has(id)) throw fileError(fileName, place, `person ${id} is in frame ${frame} twice`);
    frames.set(frame, rows.set(id, { id, x, y, height }));
  }
  if (frames.size === 0) throw fileError(fileName, undefined, 'there are no trajectories');
  return frames;
}

function toFrame(time: number, rows: Row[], scale: number): Frame {
  const frame = { ...createFrame(rows.length), time, count: rows.length };
  for (const [row, { id, x, y, height }] of rows.sort((a, b) => a.id - b.id).entries()) {
    frame.ids[row] = id;
    frame.x[row] = x * scale;
    frame.y[row] = y * scale;
    frame.height[row] = height * scale;
  }
  return frame;
}

/** Reads trajectories in the text format of PedPy and of the Jülich experiments, as frames in metres for `measureFrames`. */
export function readPedPy(data: FileData, fileName: string, options: PedPyOptions = {}): Frame[] {
  checkOptions('readPedPy', options, ['frameRate', 'unit']);
  if (options.unit !== undefined) checkChoice('unit', options.unit, ['m', 'cm']);
  const lines = decodeText(new ReadContext().admit(fileName, data).bytes).split('\n');
  const header = readHeader(lines);
  const frameRate = checkPositive('frameRate', settle(fileName, 'frameRate', header.frameRate, options.frameRate));
  const scale = METERS_PER_UNIT[settle(fileName, 'unit', header.unit, options.unit)];
  const frames = [...readRows(fileName, lines)].sort(([a], [b]) => a - b);
  return frames.map(([number, rows]) => toFrame(number / frameRate, [...rows.values()], scale));
}
