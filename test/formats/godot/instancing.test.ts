import { expect, test } from 'vitest';
import { FILE_LIMITS, readLevel } from '../../../src/formats/index.ts';
import { scene } from '../../support/godot-files.ts';
import { readFiles } from '../../support/levels.ts';

const using = (path: string, body: string) => scene(`[ext_resource type="PackedScene" path="${path}" id="1"]\n${body}`);
const instancing = (path: string, copies = 1) =>
  using(
    path,
    [
      '[node name="Root" type="Node2D"]',
      ...Array.from({ length: copies }, (_, copy) => `[node name="Copy${copy}" parent="." instance=ExtResource("1")]`),
    ].join('\n'),
  );

const GUARD = scene(`[node name="Guard" type="CharacterBody2D" groups=["guards"]]
position = Vector2(1, 1)
[node name="Agent" type="NavigationAgent2D" parent="."]
radius = 7.0
max_speed = 50.0`);

test('each instance has its own overrides, children and groups', async () => {
  const level = await readFiles({
    'level.tscn': using(
      'res://guard.tscn',
      `[node name="Root" type="Node2D"]
[node name="A" parent="." instance=ExtResource("1") groups=["captains"]]
position = Vector2(30, 40)
[node name="Agent" parent="A" index="0"]
radius = 9.0
[node name="Hat" type="Sprite2D" parent="A" index="0"]
[node name="B" parent="." instance=ExtResource("1")]`,
    ),
    'guard.tscn': GUARD,
  });
  expect(level.scene).toMatchObject([
    { name: 'Root' },
    {
      name: 'A',
      type: 'CharacterBody2D',
      groups: ['guards', 'captains'],
      position: { x: 30 },
      agent: { radius: 9, maxSpeed: 50 },
    },
    { name: 'Hat', parent: 1 },
    { name: 'Agent', parent: 1 },
    { name: 'B', groups: ['guards'], position: { x: 1 }, agent: { radius: 7 } },
    { name: 'Agent', parent: 4 },
  ]);
  expect(level.warnings).toEqual([]);
});

test('an inherited scene changes the one that it extends', async () => {
  const boss = using('guard.tscn', '[node name="Boss" instance=ExtResource("1")]\n[node name="Agent" parent="."]\nradius = 20.0');
  const level = await readFiles({ 'boss.tscn': boss, 'guard.tscn': GUARD });
  expect(level.scene?.[0]).toMatchObject({ name: 'Boss', agent: { radius: 20, maxSpeed: 50 } });
});

test.each<[string, Record<string, string>]>([
  ['the nearest folder that has the file', { 'game/actors/guard.tscn': GUARD }],
  [
    'the folder of project.godot',
    { 'game/project.godot': '', 'game/actors/guard.tscn': GUARD, 'game/levels/actors/guard.tscn': 'no' },
  ],
])('res:// is %s', async (_where, files) => {
  const level = await readFiles({ 'game/levels/one.tscn': instancing('res://actors\\\\guard.tscn'), ...files });
  expect(level.counts.agents).toBe(1);
});

test('a missing scene is a warning and keeps its place, and textures and scripts are never asked for', async () => {
  const asked: string[] = [];
  const text = using(
    'res://gone.tscn',
    `[ext_resource type="Texture2D" path="res://skin.tres" id="2"]
[node name="Root" type="Node2D"]
texture = ExtResource("2")
[node name="Gone" parent="." instance=ExtResource("1")]
[node name="Mark" type="Marker2D" parent="Gone/Inner"]
position = Vector2(3, 4)`,
  );
  const level = await readLevel(text, 'level.tscn', { resolve: (path) => void asked.push(path) });
  expect(level.warnings).toEqual([expect.stringContaining('level.tscn:2: res://gone.tscn was not found')]);
  expect(level.objects).toMatchObject([{ name: 'Mark', points: [{ x: 3, y: 4 }] }]);
  expect(asked.filter((path) => path.includes('skin'))).toEqual([]);
});

test('a scene that instances itself is an error, directly or through others', async () => {
  await expect(readLevel(instancing('res://a.tscn'), 'a.tscn')).rejects.toThrow(
    'a.tscn:4: a scene instances itself: a.tscn → a.tscn',
  );
  const files = { 'a.tscn': instancing('res://b.tscn'), 'b.tscn': instancing('./c.tscn'), 'c.tscn': instancing('res://b.tscn') };
  await expect(readFiles(files)).rejects.toThrow('b.tscn → c.tscn → b.tscn');
});

test('a scene may name itself in a property', async () => {
  const level = await readFiles({ 'a.tscn': using('res://a.tscn', '[node name="Root" type="Node"]\nnext = ExtResource("1")') });
  expect(level.scene).toHaveLength(1);
});

const chain = (length: number, copies: number) =>
  Object.fromEntries(
    Array.from({ length }, (_, at) => [
      `${at}.tscn`,
      at === length - 1 ? scene('[node name="End" type="Node"]') : instancing(`${at + 1}.tscn`, copies),
    ]),
  );

test('instancing is followed to the limit on depth, and refused past it', async () => {
  const { instancingDepth } = FILE_LIMITS;
  expect((await readFiles(chain(instancingDepth, 1))).scene).toHaveLength(instancingDepth);
  await expect(readFiles(chain(instancingDepth + 1, 1))).rejects.toThrow('levels of instanced scenes');
});

test('a few files that multiply into billions of nodes are refused', async () => {
  await expect(readFiles(chain(12, 10))).rejects.toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringContaining('nodes'),
  });
});
