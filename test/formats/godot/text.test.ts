import { expect, test } from 'vitest';
import { readScene, SQUARE, scene } from '../../support/godot-files.ts';
import { readFiles } from '../../support/levels.ts';

const ROOT = '[node name="Root" type="Node2D"]';
const REGION = '[node name="Café" type="NavigationRegion2D" parent="."]\nnavigation_polygon = SubResource("square")';

test('every kind of value that Godot writes is stepped over', async () => {
  const level = await readScene(String.raw`; a comment
[ext_resource type="Script" path="res://item.gd" id="1_a"]
[sub_resource type="GDScript" id="code"]
script/source = "extends Node
[node name=\"Fake\"]
var path = \"C:\\\\\" ; not a comment
"
[node name="Root" type="Node2D" unique_id=12 node_paths=PackedStringArray("target") groups=["a", &"b"]]
target = NodePath("A/B:x")
old_path = @"A"
new_path = ^"A"
limits = [inf, inf_neg, -inf, nan, -nan, 1e-05, -.5, +3, null,]
items = Array[ExtResource("1_a")]([])
table = Dictionary[String, int]({
"a": 1
})
event = Object(InputEventKey,"resource_local_to_scene":false,"keycode":0,"script":null)
bytes = PackedByteArray("AAEC")
handler = Callable()
tint = #ff00ff
"a key = with [signs]" = RID()
metadata/title = "\u00e9\U01f600\n"
metadata/level = 3
metadata/_edit_lock_ = true
position = Vector2( 1.5, -2 )
[connection signal="ready" from="." to="." method="_on_ready" binds= [1]]
[editable path="A"]`);
  expect(level.scene).toHaveLength(1);
  expect(level.scene?.[0]).toMatchObject({ groups: ['a', 'b'], position: { x: 1.5, y: -2, z: 0 } });
  expect(level.scene?.[0].metadata).toEqual({ title: 'é😀\n', level: 3 });
});

test('a file as Windows saves it reads like the clean one', async () => {
  const clean = scene(`${SQUARE}\n${ROOT}\n${REGION}`);
  const { scene: expected } = await readFiles({ 'a.tscn': clean });
  const saved = [
    `\ufeff${clean}`,
    clean.replaceAll('\n', '\r\n').replaceAll(' ', '\t'),
    Buffer.from(`\ufeff${clean}`, 'utf16le'),
  ];
  for (const data of saved)
    for (const name of ['A.TSCN', 'a.txt']) expect((await readFiles({ [name]: data })).scene).toEqual(expected);
});

test.each([
  [`${ROOT}\nposition = Vector2(1, 2`, 'level.tscn:4:1: expected "," or ")", but the file ends'],
  [`${ROOT}\nposition = Vector2(1, 2, 3, 4)`, 'level.tscn:3: position: expected 2 numbers, found 4'],
  [
    `${ROOT}\nposition = Vector2(nan, 2)\n[node name="A" type="Marker2D" parent="."]`,
    'level.tscn:3: position: expected numbers within',
  ],
  [`${ROOT}\nrotation = "left"`, 'level.tscn:3: rotation: expected a number'],
  [`${ROOT}\n<<<<<<< HEAD\nrotation = 1`, 'level.tscn:3:1: expected "name = value" or a heading, found "<<<<<<< HEAD"'],
  [`${ROOT}\ntext = "open`, 'level.tscn:3:9: the string that opens here is never closed'],
  [`${ROOT}\n${REGION}`, /level.tscn:4:\d+: SubResource\("square"\) is not declared above/],
  [`${SQUARE.replace('2, 3', '2, 9')}\n${ROOT}\n${REGION}`, 'level.tscn:4: polygons: polygon 0 uses vertex 9, but there are 4'],
  [`${SQUARE.replace('NavigationPolygon', 'Curve2D')}\n${ROOT}\n${REGION}`, 'navigation_polygon: a Curve2D cannot be used here'],
  [`${ROOT}\n${ROOT}`, 'level.tscn:3: "Root" has no parent, but the scene has a root already'],
  ['[nod name="A"]', 'level.tscn:2: [nod] is not a heading'],
  ['', 'level.tscn: the scene has no nodes'],
])('a fault is named with its place: %#', async (body, message) => {
  const reading = readScene(body);
  await expect(reading).rejects.toThrow(message);
  await expect(reading).rejects.toMatchObject({ code: 'invalid-file' });
});

test('a scene of Godot 2 is refused as unsupported', async () => {
  await expect(readScene(ROOT, 1)).rejects.toMatchObject({ code: 'unsupported' });
});

test('values nested past the limit are refused', async () => {
  await expect(readScene(`${ROOT}\ndeep = ${'['.repeat(100_000)}`)).rejects.toMatchObject({ code: 'limit-exceeded' });
});

test.each([String.raw`res://maps\tiles\new.tres`, String.raw`res://maps\\tiles\\new.tres`, String.raw`maps\tiles\n\u0065w.tres`])(
  'the path %s is found, as it was typed on Windows',
  async (path) => {
    const region = '[node name="Floor" type="NavigationRegion2D"]\nnavigation_polygon = ExtResource("1")';
    const { counts, warnings } = await readFiles({
      'level.tscn': scene(`[ext_resource type="NavigationPolygon" path="${path}" id="1"]\n${region}`),
      'maps/tiles/new.tres': SQUARE.replace(/.*/, '[gd_resource type="NavigationPolygon" format=3]\n[resource]'),
    });
    expect([counts.polygons, warnings]).toEqual([1, []]);
  },
);
