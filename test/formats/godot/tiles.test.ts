import { expect, test } from 'vitest';
import {
  findPath,
  getCell,
  getCellTileData,
  getMapInfo,
  getTileMapOutlines,
  mapToLocal,
  paintCells,
} from '../../../src/index.ts';
import { boundsOf } from '../../../src/math/ring.ts';
import { openScene, readScene } from '../../support/godot-files.ts';
import { currentSurface, polygonsAt } from '../../support/surfaces.ts';

const TILE_SET_4 = `[ext_resource type="Texture2D" path="res://tiles.png" id="png"]
[sub_resource type="NavigationPolygon" id="floor"]
vertices = PackedVector2Array(-8, -8, 8, -8, 8, 8, -8, 8)
polygons = [PackedInt32Array(0, 1, 2, 3)]
[sub_resource type="TileSetAtlasSource" id="atlas"]
texture = ExtResource("png")
separation = Vector2i(2, 2)
0:0/0 = 0
0:0/0/terrain_set = 0
0:0/0/terrain = 0
0:0/0/navigation_layer_0/polygon = SubResource("floor")
0:0/0/custom_data_0 = 2.5
1:0/size_in_atlas = Vector2i(2, 1)
1:0/0 = 0
1:0/0/physics_layer_0/polygon_0/points = PackedVector2Array(-8, -8, 0, -8, 0, 8, -8, 8)
0:1/0 = 0
0:1/0/terrain_set = 0
0:1/0/terrain = 0
0:1/0/terrains_peering_bit/right_side = 0
[sub_resource type="TileSet" id="set"]
navigation_layer_0/layers = 6
terrain_set_0/mode = 2
custom_data_layer_0/name = "travel_cost"
sources/3 = SubResource("atlas")
[node name="Root" type="Node2D"]`;

/** Each cell is x, y, the column in the atlas, and the alternative with its flips. */
const halves = (cells: number[][]) => cells.flatMap(([x, y, column, alternative = 0]) => [x, y, 3, column, 0, alternative]);
const layer = (name: string, cells: number[][], more = '') => `
[node name="${name}" type="TileMapLayer" parent="."]
tile_map_data = PackedByteArray("${Buffer.from(Int16Array.of(0, ...halves(cells)).buffer).toString('base64')}")
tile_set = SubResource("set")
${more}`;
const FLIP_H = 4096;
const GROUND = layer(
  'Ground',
  [
    [-1, -1, 0],
    [0, -1, 0],
  ],
  'position = Vector2(100, 0)',
);

test('the TileMapLayer nodes of a scene are one region, in which the walls of any cut the floor', async () => {
  const walls = layer('Walls', [[0, 0, 1, FLIP_H]], 'position = Vector2(100, -16)');
  const { world, regions, level } = await openScene(TILE_SET_4 + GROUND + walls);
  expect(regions).toHaveLength(1);
  expect(getMapInfo(world).area).toBe(384);
  expect([104, 112].map((x) => polygonsAt(currentSurface(world), x, -7).length)).toEqual([1, 0]);
  expect(level.warnings).toEqual([]);
});

test('tiles keep their layers, cost, picture and terrain', async () => {
  const { tileMap } = (await readScene(TILE_SET_4 + GROUND + layer('Walls', [[0, 0, 1]]))).scene?.[1] ?? {};
  if (!tileMap) throw new Error('no tile map');
  expect(getCellTileData(tileMap, 'Ground', [0, -1])).toMatchObject({
    navigationLayers: 6,
    travelCost: 2.5,
    texture: 'res://tiles.png',
  });
  expect(getCellTileData(tileMap, 'Walls', [0, 0])?.region).toEqual({ x: 18, y: 0, width: 34, height: 16 });
  paintCells(
    tileMap,
    'Ground',
    [
      [5, 5],
      [6, 5],
    ],
    3,
  );
  expect(getCell(tileMap, 'Ground', [5, 5])?.subtile).toEqual({ x: 0, y: 1 });
});

test('a Godot 4 TileMap has its layers in order, and cells of unknown tiles are listed', async () => {
  const words = (cells: number[][]) => new Int32Array(Int16Array.from(halves(cells)).buffer).join(', ');
  const { scene, warnings } = await readScene(`${TILE_SET_4}
[node name="Map" type="TileMap" parent="."]
tile_set = SubResource("set")
format = 2
layer_1/name = "Top"
layer_1/enabled = false
layer_0/tile_data = PackedInt32Array(${words([
    [-3, 2, 0],
    [1, 1, 7],
  ])})`);
  expect(scene?.[1].tileMap?.layers).toMatchObject([
    { name: 'Map', enabled: true },
    { name: 'Top', enabled: false },
  ]);
  expect(warnings).toEqual([expect.stringContaining('1 cells of "Map" name tiles that its tile set lacks')]);
});

test('the user can have every cell be floor, and name layers that block', async () => {
  const body =
    TILE_SET_4 +
    layer(
      'Ground',
      [
        [0, 0, 1],
        [1, 0, 1],
      ],
      'collision_enabled = false',
    ) +
    layer('Water', [[1, 0, 1]]);
  const areaWith = async (options) => getMapInfo((await openScene(body, 4, options)).world).area;
  expect([
    await areaWith({}),
    await areaWith({ as: 'floor' }),
    await areaWith({ as: 'floor', blockingLayers: ['Water'] }),
    await areaWith({ as: 'floor', blockingLayers: [' WATER'] }),
  ]).toEqual([0, 384, 256, 256]);
  await expect(areaWith({ blockingLayers: ['Watre'] })).rejects.toThrow(
    'level.tscn: the file has no layer "Watre": did you mean "Water"?',
  );
});

test('read as a mesh, the tiles say where centres may stand', async () => {
  const { world } = await openScene(TILE_SET_4 + GROUND, 4, { as: 'mesh' });
  expect(getMapInfo(world, { radius: 6 }).area).toBe(512);
});

const tileMap3 = async (tile: string, cell: number[], settings = '') => {
  const { scene } = await readScene(
    `[sub_resource type="NavigationPolygon" id=1]
vertices = PoolVector2Array( 0, 0, 8, 0, 8, 4, 0, 4 )
polygons = [ PoolIntArray( 0, 1, 2, 3 ) ]
[sub_resource type="RectangleShape2D" id=2]
extents = Vector2( 2, 1 )
[sub_resource type="TileSet" id=3]
5/region = Rect2( 0, 0, 32, 16 )
${tile}
[node name="Map" type="TileMap"]
tile_set = SubResource( 3 )
cell_size = Vector2( 32, 16 )
format = 1
tile_data = PoolIntArray( ${cell.join(', ')} )
${settings}`,
    2,
  );
  if (!scene?.[0].tileMap) throw new Error('no tile map');
  return scene[0].tileMap;
};
const boxOf = (rings) => Object.values(boundsOf(rings.flat()));
const [FLIP_X, FLIP_Y, TRANSPOSE] = [1 << 29, 1 << 30, 1 << 31];

test.each([
  ['as it is', [0, 5, 0], '', [1, 2, 9, 6]],
  ['at negative coordinates', [-1, 5, 0], '', [-31, -14, -23, -10]],
  ['flipped', [0, 5 | FLIP_X, 0], '', [23, 2, 31, 6]],
  ['transposed and flipped', [0, 5 | TRANSPOSE | FLIP_Y, 0], '', [2, 23, 6, 31]],
  ['transposed and centred', [0, 5 | TRANSPOSE, 0], 'centered_textures = true', [10, -7, 14, 1]],
  ['in isometric cells', [1, 5, 0], 'mode = 1', [1, 10, 9, 14]],
  ['in a row that is shifted', [1 << 16, 5, 0], 'cell_half_offset = 3', [-15, 18, -7, 22]],
  ['in custom cells', [1 << 16, 5, 0], 'mode = 2\ncell_custom_transform = Transform2D( 32, 0, -6, 16, 0, 0 )', [-11, 18, -3, 22]],
])("a Godot 3 tile's floor is measured from its picture's corner: %s", async (_how, cell, settings, box) => {
  const tileMap = await tileMap3('5/navigation = SubResource( 1 )\n5/navigation_offset = Vector2( 1, 2 )', cell, settings);
  expect(boxOf(getTileMapOutlines(tileMap).walkable)).toEqual(box);
});

test('a Godot 3 autotile has a floor, shapes, a bitmask and a priority for each subtile', async () => {
  const tileMap = await tileMap3(
    `5/tile_mode = 1
5/autotile/bitmask_mode = 2
5/autotile/tile_size = Vector2( 32, 16 )
5/autotile/bitmask_flags = [ Vector2( 2, 1 ), ${16 + (3 << 16)} ]
5/autotile/priority_map = [ Vector3( 2, 1, 7 ) ]
5/autotile/navpoly_map = [ Vector2( 2, 1 ), SubResource( 1 ) ]
5/shapes = [ { "autotile_coord": Vector2( 2, 1 ), "one_way": true, "shape": SubResource( 2 ), "shape_transform": Transform2D( 0, 1, -1, 0, 10, 10 ) } ]`,
    [0, 5, 2 + (1 << 16), 1, 5, 0],
  );
  const { walkable, blocked } = getTileMapOutlines(tileMap);
  expect([boxOf(walkable), boxOf(blocked)]).toEqual([
    [0, 0, 8, 4],
    [9, 8, 11, 12],
  ]);
  expect(getCellTileData(tileMap, 0, [0, 0])).toMatchObject({
    bitmask: 16,
    ignoredBits: 3,
    priority: 7,
    collision: [{ oneWay: true }],
  });
  expect(mapToLocal(tileMap, 0, [1, 0])).toEqual({ x: 48, y: 8 });
});

test.each([
  ['square', '', '-7.875, -8, 7.75, -7.5, 8, 8, -8, 7.25', 256],
  ['isometric', 'tile_shape = 1\ntile_size = Vector2i(32, 16)', '0.25, -7.5, 15.5, 0, 0, 8, -8, 3.5, -15.25, 0.125', 256],
  ['hexagonal', 'tile_shape = 3\ntile_size = Vector2i(15, 16)', '0, -8, 7, -4, 7, 4, 0, 8, -7, 4, -7, -4', 180],
])('%s tiles whose floors miss the border by less than a pixel join, as in Godot', async (_shape, settings, corners, area) => {
  const indices = Array.from({ length: corners.split(',').length / 2 }, (_, index) => index);
  const tileSet = TILE_SET_4.replace('-8, -8, 8, -8, 8, 8, -8, 8', corners)
    .replace('0, 1, 2, 3', indices.join())
    .replace('sources/3', `${settings}\nsources/3`);
  const cells = Array.from({ length: 16 }, (_, index) => [index % 4, index >> 2, 0]);
  const { world, level } = await openScene(tileSet + layer('Ground', cells));
  expect(getMapInfo(world)).toMatchObject({ area: expect.closeTo(16 * area, 3), islandCount: 1 });
  expect(level.warnings).toEqual([expect.stringContaining('so that the tiles join')]);
});

test('the floor of a Godot 3 tile reaches a border that it nearly touches, but not one a pixel away', async () => {
  const tileMap = await tileMap3('5/navigation = SubResource( 1 )\n5/navigation_offset = Vector2( 0.25, 1 )', [0, 5, 0]);
  expect(boxOf(getTileMapOutlines(tileMap).walkable)).toEqual([0, 1, 8.25, 5]);
});

test('floors that are set off from their cells by a pixel, and fit one another, stay whole', async () => {
  const tileSet = TILE_SET_4.replace('-8, -8, 8, -8, 8, 8, -8, 8', '0, -7, 16, 1, 0, 9, -16, 1').replace(
    'sources/3',
    'tile_shape = 1\ntile_layout = 5\ntile_size = Vector2i(32, 16)\nsources/3',
  );
  const cells = Array.from({ length: 16 }, (_, index) => [index % 4, index >> 2, 0]);
  const { world } = await openScene(tileSet + layer('Ground', cells));
  expect(findPath(world, [16, 12], [16, 56], { radius: 3, layers: 2 })).toMatchObject({ status: 'complete', length: 44 });
});
