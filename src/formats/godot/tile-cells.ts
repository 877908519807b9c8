import type { Cell } from '../../tiles/cell-store.ts';
import { MAX_ALTERNATIVE } from '../../tiles/tile-set.ts';
import type { Section } from './section.ts';

/** The cells of a layer as a file packs them. */
export interface PackedCells {
  readonly count: number;
  /** Whether the tile set lists every subtile that exists, as Godot 4's does. */
  readonly listsSubtiles: boolean;
  at(index: number): { x: number; y: number; cell: Cell };
}

const WORDS_PER_CELL = 3;
const BYTES_PER_CELL = 4 * WORDS_PER_CELL;
const HEADER_BYTES = 2;
/** Godot 3 keeps the flips above the tile's id, and Godot 4 above the alternative's. */
const FLIPS_SHIFT_3 = 29;
const FLIPS_SHIFT_4 = 12;

/** Every layout opens with x and y in 16 bits each. */
function unpackWith(
  count: number,
  word: (cell: number, at: number) => number,
  toCell: (first: number, second: number) => Cell,
): PackedCells {
  return {
    count,
    listsSubtiles: toCell === toCell4,
    at: (index) => ({ x: (word(index, 0) << 16) >> 16, y: word(index, 0) >> 16, cell: toCell(word(index, 1), word(index, 2)) }),
  };
}

function cellOf(tile: number, x: number, y: number, alternative: number, flips: number): Cell {
  return {
    tile,
    subtile: { x, y },
    alternative,
    flipH: (flips & 1) !== 0,
    flipV: (flips & 2) !== 0,
    transpose: (flips & 4) !== 0,
  };
}

function toCell3(id: number, subtile: number): Cell {
  return cellOf(id & ((1 << FLIPS_SHIFT_3) - 1), subtile & 0xffff, subtile >>> 16, 0, id >>> FLIPS_SHIFT_3);
}

/** Four halves: the source, the column and row in the atlas, and the alternative. */
function toCell4(first: number, second: number): Cell {
  const alternative = second >>> 16;
  return cellOf(first & 0xffff, first >>> 16, second & 0xffff, alternative & MAX_ALTERNATIVE, alternative >>> FLIPS_SHIFT_4);
}

/** `tile_data` of a Godot 3 TileMap. Its oldest format has no word for the subtile. */
export function cellsOfTileMap3(node: Section): PackedCells {
  const stride = node.number('format', 0) === 0 ? WORDS_PER_CELL - 1 : WORDS_PER_CELL;
  const words = node.numbers('tile_data', stride);
  return unpackWith(words.length / stride, (cell, at) => (at < stride ? words[cell * stride + at] : 0), toCell3);
}

/** `tile_data` of one layer of a Godot 4 TileMap. */
export function cellsOfTileMap4(layer: Section): PackedCells {
  const words = layer.numbers('tile_data', WORDS_PER_CELL);
  return unpackWith(words.length / WORDS_PER_CELL, (cell, at) => words[cell * WORDS_PER_CELL + at], toCell4);
}

/** `tile_map_data` of a TileMapLayer: a version, then the same words as little-endian bytes. */
export function cellsOfTileMapLayer(node: Section): PackedCells {
  const key = 'tile_map_data';
  const value = node.value(key);
  const bytes = value instanceof Uint8Array ? value : Uint8Array.from(node.numbers(key));
  const count = bytes.length === 0 ? 0 : (bytes.length - HEADER_BYTES) / BYTES_PER_CELL;
  if (!Number.isInteger(count))
    throw node.error(key, `expected ${HEADER_BYTES} bytes and ${BYTES_PER_CELL} a cell, found ${bytes.length}`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  if (count > 0 && view.getUint16(0, true) !== 0)
    throw node.error(key, `version ${view.getUint16(0, true)} is newer than this reader`);
  return unpackWith(count, (cell, at) => view.getInt32(HEADER_BYTES + cell * BYTES_PER_CELL + 4 * at, true), toCell4);
}
