import { expect, test } from 'vitest';
import { isPointInRing, signedArea } from '../../src/math/ring.ts';
import {
  addTileLayer,
  type CellGridOptions,
  createTileMap,
  createTileSet,
  getCell,
  getTileMapOutlines,
  getTileSprites,
  getUsedCells,
  INVALID_CELL,
  localToMap,
  mapToLocal,
  removeTileLayer,
  setCell,
  updateTileLayer,
} from '../../src/tiles/index.ts';

const floorMap = (grid?: CellGridOptions) => createTileMap({ tileSet: createTileSet([{ navigation: 'cell' }]), grid });

const GRIDS = (['square', 'isometric', 'halfOffsetSquare', 'hexagon'] as const).flatMap((shape) =>
  (['stacked', 'stackedOffset', 'stairsRight', 'stairsDown', 'diamondRight', 'diamondDown'] as const).flatMap((layout) =>
    (['horizontal', 'vertical'] as const).map((offsetAxis) => ({ shape, layout, offsetAxis, cellSize: [32, 24] })),
  ),
);

test('a cell gives back what was put in it, anywhere within a million cells of the origin', () => {
  const map = createTileMap({ tileSet: createTileSet([{ mode: 'atlas' }]) });
  const cell = { tile: 0, subtile: { x: 65_535, y: 40_000 }, alternative: 4095, flipH: true, flipV: false, transpose: true };
  const places = [
    [1e6, -1e6],
    [-1, -1],
    [0, 0],
    [-1e6, 1e6],
  ];
  for (const place of places) setCell(map, 0, place, cell);
  expect(places.map((place) => getCell(map, 0, place))).toEqual(places.map(() => cell));
  expect(getUsedCells(map, 0)).toEqual(places.map(([x, y]) => ({ x, y })));
  for (const place of places) setCell(map, 0, place, INVALID_CELL);
  expect(map.layers[0].cells.size).toBe(0);
});

test('an unknown tile, a fractional cell and a misspelt layer are refused by name', () => {
  const map = floorMap();
  addTileLayer(map, { name: 'Walls' });
  expect(() => setCell(map, 0, [0, 0], 3)).toThrow('no tile with id 3');
  expect(() => setCell(map, 0, [0.5, 0], 0)).toThrow(/coords must be a whole number/);
  expect(() => setCell(map, 'Wals', [0, 0], 0)).toThrow('did you mean "Walls"?');
});

test('cells of every shape and layout cover the plane once, and a point finds the cell that holds it', () => {
  for (const grid of GRIDS) {
    const map = floorMap(grid);
    for (let y = -7; y <= 7; y++) for (let x = -7; x <= 7; x++) setCell(map, 0, [x, y], 0);
    const { walkable } = getTileMapOutlines(map);
    for (let index = 0; index < 40; index++) {
      const point = { x: ((index * 13.37) % 70) - 30.013, y: ((index * 7.71) % 50) - 20.017 };
      expect(
        walkable.filter((ring) => isPointInRing(point, ring)),
        JSON.stringify(grid),
      ).toHaveLength(1);
      const alone = floorMap(grid);
      setCell(alone, 0, localToMap(map, 0, point), 0);
      expect(isPointInRing(point, getTileMapOutlines(alone).walkable[0]), JSON.stringify(grid)).toBe(true);
    }
  }
});

test.each<[CellGridOptions, number[], number[]]>([
  [{ cellSize: [16, 16] }, [2, -1], [40, -8]],
  [{ cellSize: [64, 32], shape: 'isometric' }, [0, 1], [64, 32]],
  [{ cellSize: [64, 32], shape: 'isometric', layout: 'diamondDown' }, [2, 1], [64, 64]],
  [{ cellSize: [64, 32], shape: 'isometric', layout: 'diamondRight' }, [2, 1], [128, 0]],
  [{ cellSize: [100, 80], shape: 'hexagon', offsetAxis: 'vertical' }, [1, 0], [125, 80]],
])('in the grid %j the cell %j has its centre at %j', (grid, coords, [x, y]) => {
  expect(mapToLocal(floorMap(grid), 0, coords)).toEqual({ x, y });
});

test('a block of whole squares is one ring', () => {
  const map = floorMap();
  for (let y = 0; y < 10; y++) for (let x = 0; x < 12; x++) setCell(map, 0, [x, y], 0);
  expect(getTileMapOutlines(map).walkable.map(signedArea)).toEqual([120 * 256]);
});

test('a layer can be moved, made all wall, switched off and removed', () => {
  const map = floorMap();
  setCell(map, 0, [0, 0], 0);
  const transform = { x: { x: -2, y: 0 }, y: { x: 0, y: 2 }, origin: { x: 100, y: 0 } };
  updateTileLayer(map, 0, { transform, navigation: 'none', collision: 'cells' });
  const { walkable, blocked } = getTileMapOutlines(map);
  expect([walkable, blocked.map(signedArea)]).toEqual([[], [1024]]);
  expect(mapToLocal(map, 0, [0, 0])).toEqual({ x: 84, y: 16 });
  updateTileLayer(map, 0, { enabled: false });
  expect(getTileMapOutlines(map).blocked).toEqual([]);
  removeTileLayer(map, 0);
  expect(map.layers).toEqual([]);
});

test('sprites come in drawing order, with flips, tints and offsets applied', () => {
  const tileSet = createTileSet([
    { texture: 'tree.png', zIndex: 1, textureOffset: [2, -8], modulate: [1, 0.5, 1, 1] },
    { texture: 'grass.png', textureFlips: { flipV: true } },
  ]);
  const map = createTileMap({ tileSet, layers: [{ modulate: [1, 0.5, 1, 1] }, {}, { visible: false }] });
  setCell(map, 0, [1, 0], { tile: 0, flipH: true });
  for (const layer of [1, 2]) setCell(map, layer, [0, 0], 1);
  const [grass, tree, ...rest] = getTileSprites(map);
  expect(rest).toEqual([]);
  expect(grass).toMatchObject({ texture: 'grass.png', layer: 1, transform: { x: { x: 1 }, y: { y: -1 } } });
  expect(tree).toMatchObject({ modulate: [1, 0.25, 1, 1], transform: { x: { x: -1 }, y: { y: 1 }, origin: { x: 22, y: 0 } } });
});
