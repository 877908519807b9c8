// Whether the time to read a Godot scene grows in step with its size: scenes of each kind at about 150 kB, and ten times that.
import { readLevel } from '../src/formats/index.ts';
import { median, printTable } from './measure.ts';

const ROUNDS = 5;
const ROOT = '[node name="Root" type="Node2D"]';
const GUARD = '[gd_scene format=3]\n[node name="Guard" type="Node2D"]\n[node name="Agent" type="NavigationAgent2D" parent="."]';
const list = (count: number, item: (index: number) => string, separator = ', '): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

const SCENES: Record<string, (scale: number) => string> = {
  instances: (scale) => `[ext_resource type="PackedScene" path="res://guard.tscn" id="1"]\n${ROOT}
${list(1800 * scale, (at) => `[node name="Guard${at}" parent="." instance=ExtResource("1")]\nposition = Vector2(${at}, 0)`, '\n')}`,
  polygons: (scale) => `[sub_resource type="NavigationPolygon" id="1"]
vertices = PackedVector2Array(${list(2600 * scale + 1, (at) => `${at}, 0, ${at}, 1`)})
polygons = [${list(2600 * scale, (at) => `PackedInt32Array(${2 * at}, ${2 * at + 2}, ${2 * at + 3}, ${2 * at + 1})`)}]
[node name="Root" type="NavigationRegion2D"]\nnavigation_polygon = SubResource("1")`,
  'tiles and cells': (scale) => `[sub_resource type="TileSetAtlasSource" id="1"]
${list(1000 * scale, (at) => `${at}:0/0/physics_layer_0/polygon_0/points = PackedVector2Array(0, 0, 8, 0, 8, 8)`, '\n')}
[sub_resource type="TileSet" id="2"]\nsources/0 = SubResource("1")
[node name="Root" type="TileMap"]\ntile_set = SubResource("2")
layer_0/tile_data = PackedInt32Array(${list(5000 * scale, (at) => `${(at % 100) + 65_536 * Math.floor(at / 100)}, 0, 0`)})`,
};

async function timeReading(text: string): Promise<number> {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const start = performance.now();
    await readLevel(text, 'level.tscn', { resolve: (path) => (path === 'guard.tscn' ? GUARD : undefined) });
    times.push(performance.now() - start);
  }
  return median(times);
}

const rows: Record<string, string | number>[] = [];
for (const [scene, write] of Object.entries(SCENES)) {
  const [small, large] = [1, 10].map((scale) => `[gd_scene format=3]\n${write(scale)}`);
  const largeMs = await timeReading(large);
  const smallMs = await timeReading(small);
  const growth = { 'size grows': large.length / small.length, 'time grows': largeMs / smallMs };
  rows.push({ scene, kB: small.length / 1000, ms: smallMs, 'ms at ten times': largeMs, ...growth });
}
printTable('Reading Godot scenes', rows);
