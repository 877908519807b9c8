// What it costs to build a tile map's floor, and to change one cell of it, as the map grows.
import { addTileMap, createTileMap, createTileSet, createWorld, setCell, type TileOptions, updateTileMap } from '../src/index.ts';
import { countRebuiltPolygons, surfaceOf } from '../src/systems/maps/surfaces.ts';
import { alternate, printTable } from './measure.ts';

const RADIUS = 3;
const EDITS = 7;
const [FLOOR, WALL] = [0, 1];
const TRIMMED = [-4, 4, 8, 8, 4, -4, -8, -8].map((x, corner, xs) => [x, xs[(corner + 6) % 8]]);

function measure(tiles: string, navigation: TileOptions['navigation'], side: number): Record<string, string | number> {
  const tileMap = createTileMap({ tileSet: createTileSet([{ navigation }, { collision: 'cell' }]) });
  for (let y = 0; y < side; y++) for (let x = 0; x < side; x++) setCell(tileMap, 0, [x, y], (x * 7 + y * y) % 23 ? FLOOR : WALL);
  const world = createWorld({ capacity: 1 });
  const start = performance.now();
  const region = addTileMap(world, { tileMap });
  const polygons = surfaceOf(world, world.defaultMap, RADIUS)?.polygonCount ?? 0;
  const buildMs = performance.now() - start;

  let edits = 0;
  const before = countRebuiltPolygons(world, world.defaultMap);
  const run = (): void => {
    setCell(tileMap, 0, [20, 20], edits++ % 2 ? FLOOR : WALL);
    updateTileMap(world, region, tileMap);
    surfaceOf(world, world.defaultMap, RADIUS);
  };
  const [editMs] = alternate([{ name: 'edit', run }], EDITS);
  const rebuilt = (countRebuiltPolygons(world, world.defaultMap) - before) / edits;
  return { tiles, cells: `${side} × ${side}`, polygons, 'build ms': buildMs, 'edit ms': editMs, 'polygons rebuilt': rebuilt };
}

const SIDES = [50, 200];
printTable('A tile map with scattered walls, and an edit of one cell', [
  ...SIDES.map((side) => measure('whole', 'cell', side)),
  ...SIDES.map((side) => measure('trimmed corners', [TRIMMED], side)),
]);
