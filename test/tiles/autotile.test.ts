import { expect, test } from 'vitest';
import {
  AutotileBit,
  createTileMap,
  createTileSet,
  getCell,
  getCellBitmask,
  INVALID_CELL,
  paintCells,
  setCell,
  type TileOptions,
  updateBitmasks,
} from '../../src/tiles/index.ts';

const { left, center, right, top } = AutotileBit;
const [ALONE, LEFT_END, MIDDLE, RIGHT_END, FALLBACK] = [0, 1, 2, 3, 9];
const FENCE: TileOptions = {
  mode: 'auto',
  iconCoords: [FALLBACK, 0],
  subtiles: [center, center | right, left | center | right, left | center].map((bitmask, x) => ({ coords: [x, 0], bitmask })),
};

const row = (length: number) => Array.from({ length }, (_, x) => [x, 0]);
const mapOf = (tiles: TileOptions[], seed = 0) => createTileMap({ tileSet: createTileSet(tiles), seed });
const shown = (map, cells: number[][]) => cells.map((cell) => getCell(map, 0, cell)?.subtile.x);

test('painting and erasing refit the neighbours', () => {
  const map = mapOf([FENCE]);
  paintCells(map, 0, row(4), 0);
  expect(shown(map, row(4))).toEqual([LEFT_END, MIDDLE, MIDDLE, RIGHT_END]);
  paintCells(map, 0, [[1, 0]], INVALID_CELL);
  expect(shown(map, row(4))).toEqual([ALONE, undefined, LEFT_END, RIGHT_END]);
});

test('a cell that no subtile suits shows the icon, unless the bit is ignored', () => {
  const cells = [
    [0, 0],
    [0, 1],
  ];
  const map = mapOf([{ ...FENCE, subtiles: [{ coords: [ALONE, 0], bitmask: center, ignoredBits: top }] }]);
  paintCells(map, 0, cells, 0);
  expect(shown(map, cells)).toEqual([FALLBACK, ALONE]);
});

test('cells that were set by hand are fitted by updateBitmasks', () => {
  const map = mapOf([FENCE]);
  for (const cell of row(2)) setCell(map, 0, cell, 0);
  expect(shown(map, row(2))).toEqual([FALLBACK, FALLBACK]);
  updateBitmasks(map, 0);
  expect(shown(map, row(2))).toEqual([LEFT_END, RIGHT_END]);
});

test.each(['auto', 'atlas'] as const)('%s subtiles are drawn by priority, from the seed and the cell alone', (mode) => {
  const subtiles = [3, 1, 0].map((priority, x) => ({ coords: [x, 0], bitmask: 0, ignoredBits: 511, priority }));
  const cells = row(2000);
  const paint = (order: number[][], seed: number) => {
    const map = mapOf([{ mode, subtiles }], seed);
    paintCells(map, 0, order, 0);
    return shown(map, cells);
  };
  const picks = paint(cells, 1);
  expect(picks.filter((pick) => pick === 0).length / cells.length).toBeCloseTo(0.75, 1);
  expect(picks).not.toContain(2);
  expect(paint(cells.toReversed(), 1)).toEqual(picks);
  expect(paint(cells, 2)).not.toEqual(picks);
});

test('rules can bind other tiles and choose subtiles', () => {
  const map = mapOf([FENCE, { name: 'gate' }]);
  setCell(map, 0, [1, 0], 1);
  const isTileBound = (_tile: number, neighbor: number) => neighbor === 1;
  paintCells(map, 0, [[0, 0]], 0, { isTileBound });
  expect(shown(map, [[0, 0]])).toEqual([LEFT_END]);
  expect([getCellBitmask(map, 0, [0, 0]), getCellBitmask(map, 0, [0, 0], { isTileBound })]).toEqual([center, center | right]);
  updateBitmasks(map, 0, { selectSubtile: ({ bitmask }) => [bitmask, 0] });
  expect(shown(map, [[0, 0]])).toEqual([center]);
});

test('a bad cell among good ones paints nothing', () => {
  const map = mapOf([FENCE]);
  expect(() =>
    paintCells(
      map,
      0,
      [
        [0, 0],
        [0.5, 0],
      ],
      0,
    ),
  ).toThrow(/cells\[1\]/);
  expect(getCell(map, 0, [0, 0])).toBeUndefined();
});
