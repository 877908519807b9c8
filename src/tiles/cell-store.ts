import type { Vector2 } from '../math/types.ts';
import type { TileFlips } from './tile-data.ts';
import { INVALID_CELL } from './tile-set.ts';

/** What a cell of one layer holds. */
export interface Cell extends TileFlips {
  readonly tile: number;
  readonly subtile: Vector2;
  readonly alternative: number;
}

/** The cells of a layer, packed in square blocks. Only blocks that hold a cell exist, so a map has no fixed extent. */
export type CellStore = Map<number, Int32Array>;

type CellVisitor = (x: number, y: number, cell: Cell) => void;

/** The largest cell coordinate, either side of zero. */
export const MAX_CELL = 1_000_000;

const BLOCK_BITS = 4;
const BLOCK_SIDE = 1 << BLOCK_BITS;
export const BLOCK_CELLS = BLOCK_SIDE * BLOCK_SIDE;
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

/** Fills a cell or, given nothing, empties it. */
export function storeCell(store: CellStore, x: number, y: number, cell: Cell | undefined): void {
  const key = blockKey(x, y);
  const block = store.get(key) ?? new Int32Array(BLOCK_CELLS * WORDS);
  block.set(cell ? pack(cell) : [0, 0, 0], wordIndex(x, y));
  if (cell || block.some((word) => word !== 0)) store.set(key, block);
  else store.delete(key);
}

function pack({ tile, subtile, alternative, flipH, flipV, transpose }: Cell): number[] {
  const flags = (flipH ? FLIP_H : 0) | (flipV ? FLIP_V : 0) | (transpose ? TRANSPOSE : 0);
  return [(tile - INVALID_CELL) | 0, subtile.x | (subtile.y << 16), (alternative << FLAG_BITS) | flags];
}

/** The keys of the store's blocks, row by row. */
export function blockKeys(store: CellStore): number[] {
  return [...store.keys()].sort((a, b) => a - b);
}

/** Visits the filled cells of one block, row by row. */
export function forEachCellOfBlock(store: CellStore, key: number, visit: CellVisitor): void {
  const block = store.get(key);
  if (!block) return;
  const row = Math.floor(key / BLOCKS_PER_ROW + 0.5);
  const [left, top] = [(key - row * BLOCKS_PER_ROW) * BLOCK_SIDE, row * BLOCK_SIDE];
  for (let y = top; y < top + BLOCK_SIDE; y++) {
    for (let x = left; x < left + BLOCK_SIDE; x++) {
      const cell = unpack(block, wordIndex(x, y));
      if (cell) visit(x, y, cell);
    }
  }
}

/** Visits the filled cells, in an order that depends only on where they are. */
export function forEachCell(store: CellStore, visit: CellVisitor): void {
  for (const key of blockKeys(store)) forEachCellOfBlock(store, key, visit);
}
