import { describe, expect, it } from 'vitest';
import * as wayfolk from '../../../src/index.ts';

const { addNode, createWorld, getGlobalTransform, getGroups, getPath, hashWorld, step } = wayfolk;
type Options = wayfolk.TreeOptions & { position?: wayfolk.Point };

const triangle = [
  [0, 0],
  [4, 0],
  [0, 4],
];
const tileMap = wayfolk.createTileMap({ tileSet: wayfolk.createTileSet(), grid: { cellSize: [16, 16] } });

describe.each<[string, (world: wayfolk.World, options: Options) => number]>([
  ['an agent', wayfolk.addAgent],
  ['an obstacle', (world, options) => wayfolk.addObstacle(world, { radius: 1, ...options })],
  ['a speed area', (world, options) => wayfolk.addSpeedArea(world, { vertices: triangle, factor: 2, ...options })],
  ['a region', (world, options) => wayfolk.addRegion(world, { walkable: [triangle], ...options })],
  ['a link', (world, options) => wayfolk.addLink(world, { startPosition: [0, 0], endPosition: [1, 1], ...options })],
  ['a tile map', (world, options) => wayfolk.addTileMap(world, { tileMap, ...options })],
])('%s', (_, add) => {
  it('is named, grouped and placed under its parent by the time that its script is ready', () => {
    const world = createWorld({ capacity: 8 });
    const parent = addNode(world, { name: 'Ship', parent: world.root, position: [10, 0] });
    const seen: unknown[] = [];
    const script: wayfolk.Script = {
      ready: (_, self) => void seen.push(getPath(world, self), getGroups(world, self), getGlobalTransform(world, self).position),
    };
    add(world, { parent, name: 'New', groups: ['crew'], position: [1, 2], script });
    expect(seen).toEqual(['/root/Ship/New', ['crew'], { x: 11, y: 2, z: 0 }]);
  });

  it('is not added if its parent is dead, and is no node unless it is asked to be', () => {
    const world = createWorld({ capacity: 8 });
    const before = hashWorld(world);
    expect(() => add(world, { parent: 7 })).toThrow(/parent must be a live entity/);
    expect(hashWorld(world)).toBe(before);
    expect(wayfolk.getPresence(world, world.components.Node)[add(world, {})]).toBe(0);
  });
});

it("starts a crowd in its parent's coordinates, and sends it to global targets", () => {
  const world = createWorld({ capacity: 8 });
  const parent = addNode(world, { position: [10, 0] });
  wayfolk.addRegion(world, { parent, walkable: [triangle] });
  const [agent] = wayfolk.addAgents(world, { parent, groups: ['crew'], positions: [[1, 1]], target: [12, 1] });
  for (let i = 0; i < 30; i++) step(world, 0.1);
  expect([wayfolk.isTargetReached(world, agent), wayfolk.getNodesInGroup(world, 'crew')]).toEqual([true, [agent]]);
});
