import { zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { addLevel } from '../../../src/formats/index.ts';
import { createWorld, free, getMapInfo, WayfolkError } from '../../../src/index.ts';
import { createRandom } from '../../../src/math/random.ts';
import { binary, binaryFile, SQUARE, scene } from '../../support/godot-files.ts';
import { readFiles } from '../../support/levels.ts';
import { mutate } from '../../support/mutation.ts';

const ROUNDS = Number(process.env.WAYFOLK_MUTATIONS ?? 200);

const GODOT_4 = scene(`[ext_resource type="PackedScene" path="res://guard.tscn" id="1"]
${SQUARE}
[sub_resource type="Curve2D" id="2"]
_data = { "points": PackedVector2Array(0, 0, 5, 5, 0, 0, 0, 0, 0, 0, 0, 80) }
[sub_resource type="TileSetAtlasSource" id="3"]
0:0/0 = 0
0:0/0/terrain = 0
0:0/0/navigation_layer_0/polygon = SubResource("square")
0:0/0/physics_layer_0/polygon_0/points = PackedVector2Array(0, 0, 4, 0, 4, 4)
[sub_resource type="TileSet" id="4"]
tile_size = Vector2i(100, 100)
sources/0 = SubResource("3")
[node name="Root" type="Node2D" groups=["level"]]
scale = Vector2(1, 2)
metadata/title = "one"
[node name="Floor" type="NavigationRegion2D" parent="."]
rotation = 0.5
skew = 0.1
travel_cost = 2.0
navigation_polygon = SubResource("square")
[node name="Link" type="NavigationLink2D" parent="Floor"]
end_position = Vector2(50, 50)
[node name="Rock" type="NavigationObstacle2D" parent="Floor"]
vertices = PackedVector2Array(10, 10, 20, 10, 20, 20)
affect_navigation_mesh = true
[node name="Path" type="Path2D" parent="."]
curve = SubResource("2")
[node name="Follow" type="PathFollow2D" parent="Path"]
progress = 9.0
[node name="Guard" parent="Path/Follow" instance=ExtResource("1")]
[node name="Agent" parent="Path/Follow/Guard" index="0"]
radius = 4.0
[node name="Tiles" type="TileMapLayer" parent="."]
tile_map_data = PackedByteArray(0, 0, 3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 16)
tile_set = SubResource("4")`);

const GODOT_3 = scene(
  `[sub_resource type="NavigationPolygon" id=1]
outlines = [ PoolVector2Array( 0, 0, 64, 0, 64, 64 ) ]
[sub_resource type="CapsuleShape2D" id=2]
radius = 4.0
[sub_resource type="TileSet" id=3]
0/region = Rect2( 0, 0, 64, 64 )
0/tile_mode = 1
0/autotile/bitmask_flags = [ Vector2( 0, 0 ), 16 ]
0/autotile/navpoly_map = [ Vector2( 0, 0 ), SubResource( 1 ) ]
0/autotile/priority_map = [ Vector3( 0, 0, 2 ) ]
0/shapes = [ { "autotile_coord": Vector2( 0, 0 ), "shape": SubResource( 2 ), "shape_transform": Transform2D( 1, 0, 0, 1, 40, 9 ) } ]
[node name="Map" type="TileMap"]
mode = 1
tile_set = SubResource( 3 )
cell_size = Vector2( 64, 32 )
format = 1
tile_data = PoolIntArray( 0, 0, 0, 65537, 536870912, 0 )
[node name="Shape" type="CollisionShape2D" parent="."]
shape = SubResource( 2 )
[node name="Rock" type="NavigationObstacle2D" parent="."]`,
  2,
);

const RESOURCES: Parameters<typeof binaryFile>[0] = [
  ['NavigationPolygon', { vertices: binary.vectors2([0, 0, 4, 0, 4, 3]), polygons: binary.array(binary.ints(0, 1, 2)) }],
  [
    'PackedScene',
    {
      _bundled: binary.dictionary({
        names: binary.strings('Root', 'NavigationRegion2D', 'navpoly'),
        variants: binary.array(binary.internal(0)),
        nodes: binary.ints(...[-1, -1, 1, 0, -1, 1, 2, 0, 0], ...[0, 0, 1, 0, -1, 0, 1, 2]),
      }),
    },
  ],
];
const GUARD = scene('[node name="Guard" type="Node2D"]\n[node name="Agent" type="NavigationAgent2D" parent="."]');

test.each([
  ['a Godot 4 scene', GODOT_4],
  ['a Godot 3 scene', GODOT_3],
  ['a binary scene', binaryFile(RESOURCES)],
  ['a compressed scene', binaryFile(RESOURCES, { compress: [1, zlibSync] })],
])('%s with faults gives a level that a world takes, or a WayfolkError that names the file', async (_kind, data) => {
  const random = createRandom(1);
  const worlds = { y: createWorld({ capacity: 32, up: 'y' }), z: createWorld({ capacity: 32 }) };
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const faulty = mutate(random, data);
    try {
      const level = await readFiles({ 'level.tscn': faulty, 'guard.tscn': GUARD });
      const { root } = await addLevel(worlds[level.up], level);
      expect(getMapInfo(worlds[level.up]).area).toBeGreaterThanOrEqual(0);
      if (root !== undefined) free(worlds[level.up], root);
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof WayfolkError && error.message.startsWith('level.tscn:')))
        expect.fail(`${(error as Error).stack}\nin round ${round}, for:\n${faulty}`);
      outcomes.refused++;
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
});
