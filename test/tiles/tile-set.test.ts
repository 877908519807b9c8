import { expect, test } from 'vitest';
import {
  createTileMap,
  createTileSet,
  findTileByName,
  getCellTileData,
  getLastUnusedTileId,
  getTileIds,
  INVALID_CELL,
  removeTile,
  setCell,
  setTile,
} from '../../src/tiles/index.ts';

test('tiles are found by id and by name, and ids may have gaps', () => {
  const tileSet = createTileSet([{ name: 'grass' }, { name: 'wall' }]);
  setTile(tileSet, 7, { name: 'wall' });
  removeTile(tileSet, 0);
  expect(getTileIds(tileSet)).toEqual([1, 7]);
  expect(findTileByName(tileSet, 'wall')).toBe(1);
  expect(findTileByName(tileSet, 'grass')).toBe(INVALID_CELL);
  expect(getLastUnusedTileId(tileSet)).toBe(8);
  expect(getLastUnusedTileId(createTileSet())).toBe(0);
});

test('a subtile takes from its tile what it does not set, also after the tile changes', () => {
  const subtiles = [{ coords: [0, 0] }, { coords: [2, 1], travelCost: 5 }];
  const region = { x: 4, y: 4, width: 0, height: 0 };
  const tileSet = createTileSet([{ mode: 'atlas', travelCost: 2, region, subtileSize: [16, 8], spacing: [1, 1], subtiles }]);
  const map = createTileMap({ tileSet });
  const dataOf = (subtile: number[]) => {
    setCell(map, 0, [0, 0], { tile: 0, subtile });
    return getCellTileData(map, 0, [0, 0]);
  };
  expect(dataOf([2, 1])).toMatchObject({ travelCost: 5, region: { x: 38, y: 13, width: 16, height: 8 } });
  setTile(tileSet, 0, { travelCost: 3 });
  expect([dataOf([0, 0]), dataOf([2, 1]), dataOf([9, 9])].map((data) => data?.travelCost)).toEqual([3, 5, 3]);
});

test.each([
  [{ navigaton: 'cell' }, /did you mean "navigation"/],
  [{ travelCost: 0 }, /travelCost must be a positive number/],
  [{ navigation: [[[0, 0]]] }, /navigation\[0\] must be a list of 3 or more points/],
  [
    {
      collision: [
        {
          points: [
            [0, 0],
            [Number.NaN, 1],
          ],
          closed: false,
        },
      ],
    },
    /collision\[0\]\[1\]/,
  ],
  [{ subtiles: [{ coords: [0, 0] }] }, /"auto" or "atlas"/],
  [{ mode: 'auto', subtiles: [{ coords: [0, 0], bitmask: 512 }] }, /bitmask must be a whole number from 0 to 511/],
])('a bad tile %j is refused and changes nothing', (options, message) => {
  const tileSet = createTileSet([{ name: 'grass' }]);
  const before = structuredClone(tileSet);
  expect(() => setTile(tileSet, 0, options as never)).toThrow(message);
  expect(tileSet).toEqual(before);
});
