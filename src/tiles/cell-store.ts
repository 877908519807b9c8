import type { Vector2 } from '../math/types.ts';
import { INVALID_CELL } from './tile-set.ts';

/** What a cell of one layer holds. The transpose is applied before the flips, as in Godot and Tiled. */
export interface Cell {
  readonly tile: number;
  readonly subtile: Vector2;
  readonly alternative: number;
  readonly flipH: boolean;
  readonly flipV: boolean;
  readonly transpose: boolean;
}

/** The cells of a layer, packed in square blocks. Only blocks that hold a cell exist, so a map has no fixed extent. */
export type CellStore = Map<number, Int32Array>;

/** A rectangle of cells, ends included. */
export interface CellRange {
  readonly minX: number;
  readonly minY: number;
  readonly maxX: number;
  readonly maxY: number;
}

/** The largest cell coordinate, either side of zero. */
export const MAX_CELL = 1_000_000;

const BLOCK_BITS = 3;
const BLOCK_SIDE = 1 << BLOCK_BITS;
const BLOCKS_PER_ROW = 2 ** 18;
/** A cell is three words: its tile id less INVALID_CELL, so that zeros are empty; its subtile; its alternative and flags. */
const WORDS = 3;
const FLIP_H = 1;
const FLIP_V = 2;
const TRANSPOSE = 4;
const FLAG_BITS = 3;

function blockKey(x: number, y: number): number {
  return (y >> BLOCK_BITS) * BLOCKS_PER_ROW + (x >> BLOCK_BITS);
}

function wordIndex(x: number, y: number): number {
  return ((y & (BLOCK_SIDE - 1)) * BLOCK_SIDE + (x & (BLOCK_SIDE - 1))) * WORDS;
}

export function loadCell(store: CellStore, x: number, y: number): Cell | undefined {
  const block = store.get(blockKey(x, y));
  return block && unpack(block, wordIndex(x, y));
}

function unpack(block: Int32Array, at: number): Cell | undefined {
  if (block[at] === 0) return undefined;
  const flags = block[at + 2];
  return {
    tile: (block[at] >>> 0) + INVALID_CELL,
    subtile: { x: block[at + 1] & 0xffff, y: block[at + 1] >>> 16 },
    alternative: flags >> FLAG_BITS,
    flipH: (flags & FLIP_H) !== 0,
    flipV: (flags & FLIP_V) !== 0,
    transpose: (flags & TRANSPOSE) !== 0,
  };
}

/** Fills a cell or, given nothing, empties it. Returns whether that changed it. */
export function storeCell(store: CellStore, x: number, y: number, cell: Cell | undefined): boolean {
  const key = blockKey(x, y);
  const block = store.get(key) ?? new Int32Array(BLOCK_SIDE * BLOCK_SIDE * WORDS);
  const at = wordIndex(x, y);
  const words = cell ? pack(cell) : [0, 0, 0];
  if (words.every((word, index) => word === block[at + index])) return false;
  block.set(words, at);
  if (cell || block.some((word) => word !== 0)) store.set(key, block);
  else store.delete(key);
  return true;
}

function pack({ tile, subtile, alternative, flipH, flipV, transpose }: Cell): number[] {
  const flags = (flipH ? FLIP_H : 0) | (flipV ? FLIP_V : 0) | (transpose ? TRANSPOSE : 0);
  return [(tile - INVALID_CELL) | 0, subtile.x | (subtile.y << 16), (alternative << FLAG_BITS) | flags];
}

/** The cells that each block of the store spans, row by row. */
export function blockRanges(store: CellStore): CellRange[] {
  return [...store.keys()]
    .sort((a, b) => a - b)
    .map((key) => {
      const row = Math.floor(key / BLOCKS_PER_ROW + 0.5);
      const [minX, minY] = [(key - row * BLOCKS_PER_ROW) * BLOCK_SIDE, row * BLOCK_SIDE];
      return { minX, minY, maxX: minX + BLOCK_SIDE - 1, maxY: minY + BLOCK_SIDE - 1 };
    });
}

/** Visits the filled cells, all or those in a range, in an order that depends only on where they are. */
export function forEachCell(store: CellStore, visit: (x: number, y: number, cell: Cell) => void, range?: CellRange): void {
  for (const block of range ? blocksWithin(store, range) : blockRanges(store)) {
    const words = store.get(blockKey(block.minX, block.minY));
    if (!words) continue;
    for (let y = block.minY; y <= block.maxY; y++) {
      for (let x = block.minX; x <= block.maxX; x++) {
        const cell = unpack(words, wordIndex(x, y));
        if (cell) visit(x, y, cell);
      }
    }
  }
}

/** The parts of the range that lie in one block each. The work is bounded by the range or by the store, whichever is smaller. */
function blocksWithin(store: CellStore, range: CellRange): CellRange[] {
  const blockCount = ((range.maxX - range.minX) / BLOCK_SIDE + 1) * ((range.maxY - range.minY) / BLOCK_SIDE + 1);
  return (blockCount > store.size ? blockRanges(store) : blocksCovering(range))
    .map((block) => intersection(block, range))
    .filter(({ minX, minY, maxX, maxY }) => minX <= maxX && minY <= maxY);
}

function blocksCovering(range: CellRange): CellRange[] {
  const blocks: CellRange[] = [];
  for (let minY = range.minY & -BLOCK_SIDE; minY <= range.maxY; minY += BLOCK_SIDE)
    for (let minX = range.minX & -BLOCK_SIDE; minX <= range.maxX; minX += BLOCK_SIDE)
      blocks.push({ minX, minY, maxX: minX + BLOCK_SIDE - 1, maxY: minY + BLOCK_SIDE - 1 });
  return blocks;
}

function intersection(a: CellRange, b: CellRange): CellRange {
  return {
    minX: Math.max(a.minX, b.minX),
    minY: Math.max(a.minY, b.minY),
    maxX: Math.min(a.maxX, b.maxX),
    maxY: Math.min(a.maxY, b.maxY),
  };
}
