import { expect, it } from 'vitest';
import * as w from '../../../src/index.ts';
import { curve2d } from '../../../src/math/index.ts';

const room = (x: number) => [
  [
    [x, 0],
    [x + 10, 0],
    [x + 10, 10],
    [x, 10],
  ],
];
const codes = (world: w.World, top?: number) => w.getConfigurationWarnings(world, top).map(({ entity, code }) => [entity, code]);

function sound() {
  const world = w.createWorld({ capacity: 32 });
  for (const x of [0, 10, 30]) w.addRegion(world, { walkable: room(x) });
  w.addLink(world, { startPosition: [19, 5], endPosition: [31, 5] });
  w.addAgent(world, { position: [0.1, 0.1], target: [35, 5] });
  return world;
}

it('finds nothing in a sound world', () => {
  expect(codes(sound())).toEqual([]);
});

it('lists each fault with its entity, and changes nothing', () => {
  const world = sound();
  const map = w.addMap(world);
  const faults = [
    [w.addRegion(world, { walkable: room(100) }), 'isolated-region'],
    [w.addLink(world, { startPosition: [5, 5], endPosition: [5, 50] }), 'unconnected-link'],
    [w.addAgent(world, { position: [5, 13] }), 'agent-off-mesh'],
    [w.addAgent(world, { position: [5, 5], navigationLayers: 2 }), 'agent-off-mesh'],
    [w.addAgent(world, { map }), 'no-map'],
    [w.addNode(world, { scale: [1, 0] }), 'zero-scale'],
  ];
  w.free(world, map);
  const hash = w.hashWorld(world);
  expect(codes(world)).toEqual(faults);
  expect(w.hashWorld(world)).toBe(hash);
});

it('finds a follower with no path, and a path with no length', () => {
  const world = sound();
  const path = w.addPath(world, { curve: curve2d.create() });
  const [, stray] = [0, 1].map(() => w.addPathFollow(world, { path }));
  w.reparent(world, stray, world.root);
  expect(codes(world)).toEqual([
    [path, 'empty-path'],
    [stray, 'follower-without-path'],
  ]);
});

it('names a region whose Transform keeps its map from being built', () => {
  const world = sound();
  const [region] = w.getMapInfo(world).regions;
  world.components.Transform.x[region] = Number.NaN;
  expect(codes(world)).toEqual([[region, 'invalid-transform']]);
});

it("adds scripts' own warnings, and can keep to a subtree", () => {
  const world = sound();
  w.addNode(world, { scale: 0 });
  const door = w.addNode(world, {
    name: 'Door',
    parent: world.root,
    script: { getConfigurationWarnings: () => ['it has no key'] },
  });
  expect(w.getConfigurationWarnings(world, world.root)).toEqual([
    { entity: door, code: 'script', message: 'Door: it has no key' },
  ]);
});
