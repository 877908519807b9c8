import { expect, test } from 'vitest';
import { addLevel } from '../../src/formats/index.ts';
import {
  addMap,
  addNode,
  createWorld,
  findPath,
  free,
  getChildCount,
  getGlobalTransform,
  getMapInfo,
  getMapMesh,
  getMeta,
  getNode,
  getNodeSettings,
  getNodesInGroup,
  getOwner,
  setTarget,
  step,
  updateMap,
} from '../../src/index.ts';
import { transform2d, vec2 } from '../../src/math/index.ts';
import { openScene, readScene, SQUARE } from '../support/godot-files.ts';
import { boxOf, readFiles } from '../support/levels.ts';
import { expectSurvivesSnapshot } from '../support/snapshot.ts';
import { ringsOf } from '../support/surfaces.ts';

const region = (name: string, parent: string, more = '') =>
  `[node name="${name}" type="NavigationRegion2D" parent="${parent}"]\nnavigation_polygon = SubResource("square")\n${more}`;

const ISLANDS = `${SQUARE}
[sub_resource type="Curve2D" id="line"]
_data = { "points": PackedVector2Array(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 80) }
[node name="Level" type="Node2D"]
${region('West', '.')}
${region('East', '.', 'position = Vector2(200, 0)\ntravel_cost = 2.0')}
[node name="Bridge" type="NavigationLink2D" parent="."]
position = Vector2(100, 50)
bidirectional = false
start_position = Vector2(3, 0)
end_position = Vector2(100, 0)
[node name="Guard" type="CharacterBody2D" parent="." groups=["guards"]]
position = Vector2(20, 50)
process_mode = 3
metadata/rank = "captain"
[node name="Agent" type="NavigationAgent2D" parent="Guard"]
[node name="Rail" type="Path2D" parent="."]
position = Vector2(70, 0)
curve = SubResource("line")
[node name="Cart" type="PathFollow2D" parent="Rail"]
position = Vector2(0, 10)
rotation = 1.5708
progress = 10.0
[node name="Load" type="Node2D" parent="Rail/Cart"]
position = Vector2(5, 0)
[node name="Bumper" type="NavigationObstacle2D" parent="Rail/Cart/Load"]
radius = 4.0`;

test('a scene becomes a tree of named entities, each in its role', async () => {
  const { world, nodes, root, agents, regions, links, paths, followers, obstacles } = await openScene(ISLANDS);
  const at = (path: string) => getNode(world, world.root, `Level/${path}`);
  expect(nodes).toHaveLength(10);
  expect([regions, links, agents]).toEqual([[at('West'), at('East')], [at('Bridge')], [at('Guard')]]);
  expect([paths, followers, obstacles]).toEqual([[at('Rail')], [at('Rail/Cart')], [at('Rail/Cart/Load/Bumper')]]);
  expect(getNodesInGroup(world, 'guards')).toEqual(agents);
  expect([getMeta(world, agents[0], 'rank'), getNodeSettings(world, agents[0]).processMode]).toEqual(['captain', 'always']);
  expect(getOwner(world, obstacles[0])).toBe(root);
  expect(boxOf([getGlobalTransform(world, obstacles[0]).position]).map(Math.round)).toEqual([70, 15, 70, 15]);
  world.components.PathFollow.progress[followers[0]] = 50;
  step(world, 1 / 60);
  expect(getGlobalTransform(world, obstacles[0]).position.y).toBeCloseTo(55);
  expectSurvivesSnapshot(world, { steps: 3 });
});

test("an agent with Godot's defaults walks over the link, and takes its children along", async () => {
  const { world, agents } = await openScene(ISLANDS);
  setTarget(world, agents[0], [280, 80]);
  for (let frame = 0; frame < 150; frame++) step(world, 1 / 30);
  const { position } = getGlobalTransform(world, getNode(world, agents[0], 'Agent'));
  expect(vec2.distanceTo(position, { x: 280, y: 80 })).toBeLessThanOrEqual(10);
});

test("links reach as far as Godot's do, unless the user has set the map's radius", async () => {
  const { world, level } = await openScene(ISLANDS);
  expect(findPath(world, [50, 50], [250, 50])).toMatchObject({ status: 'complete', cost: expect.closeTo(250) });
  expect(findPath(world, [250, 50], [50, 50]).status).toBe('partial');
  const map = addMap(world);
  updateMap(world, map, { linkConnectionRadius: 2 });
  await addLevel(world, level, { map, agents: false });
  expect(getMapInfo(world, { map })).toMatchObject({ agents: [], unconnectedLinks: [expect.any(Number)] });
});

const pose = (rotation: number, [sx, sy]: number[], skew: number, [x, y]: number[]) => ({
  text: `rotation = ${rotation}\nscale = Vector2(${sx}, ${sy})\nskew = ${skew}\nposition = Vector2(${x}, ${y})`,
  transform: transform2d.fromRotationScaleSkewPosition(rotation, { x: sx, y: sy }, skew, { x, y }),
});

test.each([
  ['turned', pose(0.5, [2, 2], 0, [10, 20]), pose(1, [1, 1], 0, [5, 0])],
  ['mirrored', pose(0, [-1, 1], 0, [0, 0]), pose(0.3, [1, 2], 0, [5, 0])],
  ['turned under an uneven scale', pose(0, [1, 0.5], 0, [0, 0]), pose(Math.PI / 4, [1, 1], 0, [5, 9])],
  ['skewed', pose(0.2, [1, 3], 0.4, [0, 0]), pose(2, [1, -1], -0.3, [5, 9])],
])('a region that is %s lies where Godot has it', async (_how, parent, child) => {
  const { world } = await openScene(
    `${SQUARE}\n[node name="Root" type="Node2D"]\n${parent.text}\n${region('Floor', '.', child.text)}`,
  );
  const global = transform2d.multiply(parent.transform, child.transform);
  const corners = ringsOf(getMapMesh(world)).flat();
  for (const [x, y] of [
    [0, 0],
    [100, 0],
    [100, 100],
    [0, 100],
  ])
    expect(Math.min(...corners.map((corner) => vec2.distanceTo(corner, transform2d.xform(global, { x, y }))))).toBeLessThan(1e-3);
});

test.each([
  ['a plain Node', '[node name="Group" type="Node" parent="."]', ''],
  ['top_level', '[node name="Group" type="Node2D" parent="."]', 'top_level = true'],
])('%s cuts a node off from the transforms above', async (_what, group, more) => {
  const { world } = await openScene(
    `${SQUARE}\n[node name="Root" type="Node2D"]\n${pose(1, [2, 2], 0, [7, 7]).text}\n${group}\n${region('Floor', 'Group', more)}`,
  );
  expect(boxOf(ringsOf(getMapMesh(world)).flat()).map((side) => Math.round(side) + 0)).toEqual([0, 0, 100, 100]);
});

test('a 3D basis is read row by row', async () => {
  const { world, nodes } = await openScene(`[node name="Root" type="Node3D"]
transform = Transform3D(0, 0, 2, 0, 2, 0, -2, 0, 0, 1, 2, 3)
[node name="Tip" type="Marker3D" parent="."]
position = Vector3(1, 0, 0)`);
  expect(getGlobalTransform(world, nodes[1]).position).toEqual({
    x: expect.closeTo(1),
    y: expect.closeTo(2),
    z: expect.closeTo(1),
  });
});

test('a floor plan is one region, which can hang from a node and be freed', async () => {
  const world = createWorld({ capacity: 4 });
  const level = await readFiles({ 'plan.wkt': 'POLYGON((0 0, 4 0, 4 3, 0 3, 0 0))' });
  const { regions } = await addLevel(world, level, { parent: addNode(world, { scale: 2 }) });
  expect(getMapInfo(world).area).toBe(48);
  free(world, regions[0]);
  expect(getMapInfo(world).area).toBe(0);
});

test('a model is baked for the radius that is asked for', async () => {
  const level = await readFiles({ 'yard.obj': 'v 0 0 0\nv 0 0 10\nv 10 1 10\nv 10 1 0\nf 1 2 3 4' }, { as: 'floor' });
  const world = createWorld({ capacity: 4, up: level.up });
  await addLevel(world, level, { agentRadius: 1 });
  expect(getMapInfo(world).area).toBeGreaterThan(40);
  expect(getMapInfo(world).area).toBeLessThanOrEqual(64);
});

test('a level that does not fit, has another up or holds a fault adds nothing', async () => {
  const level = await readScene(ISLANDS);
  await expect(addLevel(createWorld({ capacity: 9 }), level)).rejects.toMatchObject({ code: 'capacity' });
  await expect(addLevel(createWorld({ capacity: 16, up: 'y' }), level)).rejects.toThrow('{ up: level.up }');
  const world = createWorld({ capacity: 10 });
  const faulty = { ...level, scene: level.scene?.map((node) => ({ ...node, obstacle: node.obstacle && { radius: -1 } })) };
  await expect(addLevel(world, faulty)).rejects.toThrow('level.tscn: radius');
  await addLevel(world, level);
  expect(getChildCount(world, world.root)).toBe(1);
});
