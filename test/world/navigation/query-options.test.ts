import { describe, expect, test } from 'vitest';
import * as wayfolk from '../../../src/index.ts';
import { addSlab, distanceFrom, pairsOf, positionOf, record, run, tileMesh } from '../../support/navigation.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';
import { box } from '../../support/surfaces.ts';

const { addAgent, createWorld, findPath } = wayfolk;
const [WEST, EAST] = [
  [2, 2],
  [18, 2],
];

/** Two banks, with a ford on layers 1 and 3 between them and a bridge farther up. */
function river() {
  const world = createWorld({ capacity: 256 });
  const banks = [addSlab(world, [0, 8, 0, 20]), addSlab(world, [12, 20, 0, 20])];
  const ford = addSlab(world, [8, 12, 0, 4], { navigationLayers: 0b101 });
  return { world, banks, ford, bridge: addSlab(world, [8, 12, 10, 14]) };
}
const BY_BRIDGE = 4 + 2 * Math.hypot(6, 8);

describe('`blocked`', () => {
  test('answers as if the rings were carved', () => {
    const { world } = river();
    expect(findPath(world, WEST, EAST, { blocked: [box(9, 11, -1, 5)] }).length).toBeCloseTo(BY_BRIDGE);
    expect(findPath(world, WEST, EAST, { blocked: [box(9, 11, -1, 15)] }).status).toBe('partial');
    expect(findPath(world, WEST, EAST, { blocked: [box(9, 11, -1, 3.5), box(9, 11, 9, 15)] }).status).toBe('complete');
    expect(findPath(world, WEST, EAST).length).toBeCloseTo(16);
  });

  test('leaves room for the body', () => {
    const world = createWorld({ capacity: 4 });
    wayfolk.addRegion(world, { walkable: [box(0, 20, 0, 4)] });
    const statusFor = (radius: number) => findPath(world, WEST, EAST, { radius, blocked: [box(9, 11, 0, 3)] }).status;
    expect([0.4, 0.6].map(statusFor)).toEqual(['complete', 'partial']);
  });

  test('changes nothing for the crowd', () => {
    const [asked, twin] = [0, 1].map(() => river().world);
    for (const world of [asked, twin]) addAgent(world, { position: WEST, target: EAST, radius: 0.25 });
    for (const world of [asked, twin]) run(world, 0.2);
    const events = [record(asked, 'pathChanged'), record(asked, 'mapChanged')];
    for (let round = 0; round < 10; round++) {
      findPath(asked, WEST, EAST, { radius: 0.25, blocked: [box(9, 11, -1, 5 + round)] });
      for (const world of [asked, twin]) run(world, 0.1);
    }
    expect(events).toEqual([[], []]);
    expect(wayfolk.hashWorld(asked)).toBe(wayfolk.hashWorld(twin));
  });
});

describe('`layerCosts`', () => {
  test('makes the ground of a layer dearer for one query', () => {
    const { world } = river();
    expect(findPath(world, WEST, EAST, { layerCosts: { 3: 2 } })).toMatchObject({
      length: expect.closeTo(16),
      cost: expect.closeTo(20),
    });
    expect(findPath(world, WEST, EAST, { layerCosts: { 3: 6 } }).length).toBeCloseTo(BY_BRIDGE);
  });

  test('lets infantry wade where cavalry go round, with one search for each kind', () => {
    const { world } = river();
    const troop = (layerCosts?: wayfolk.LayerCosts) =>
      Array.from({ length: 40 }, () =>
        addAgent(world, { position: WEST, target: EAST, avoidanceEnabled: false, layerCosts: { ...layerCosts } }),
      );
    const [[foot], [horse]] = [troop(), troop({ 3: 6 })];
    run(world, 0.1);
    expect(wayfolk.getPlanningInfo(world).searches).toBe(2);
    expectSurvivesSnapshot(world);
    const crossingOf = (agent: number) => Math.max(...wayfolk.getCurrentNavigationPath(world, agent).points.map(({ y }) => y));
    expect([foot, horse].map(crossingOf)).toEqual([expect.closeTo(2), expect.closeTo(10)]);
    wayfolk.updateAgent(world, horse, { layerCosts: {} });
    run(world, 0.1);
    expect(crossingOf(horse)).toBeLessThan(4.01);
  });

  test.each([[{ 0: 2 }], [{ 33: 2 }], [{ 3: 0 }], [{ 3: Number.NaN }], [[2]], ['3']])('refuses %j', (layerCosts) => {
    const { world } = river();
    expect(() => findPath(world, WEST, EAST, { layerCosts })).toThrow(/layerCosts/);
    expect(() => addAgent(world, { layerCosts })).toThrow(/layerCosts/);
    expect(wayfolk.getMapInfo(world).agents).toEqual([]);
  });
});

test('regions can be included and excluded, and exclusion wins', () => {
  const { world, banks, ford, bridge } = river();
  expect(findPath(world, WEST, EAST, { excludedRegions: [ford] }).length).toBeCloseTo(BY_BRIDGE);
  expect(findPath(world, WEST, EAST, { includedRegions: [...banks, bridge] }).length).toBeCloseTo(BY_BRIDGE);
  expect(findPath(world, WEST, EAST, { includedRegions: [...banks, bridge], excludedRegions: [bridge] }).status).toBe('partial');
  expect(findPath(world, WEST, EAST, { includedRegions: [] }).length).toBeCloseTo(16);
  expect(() => findPath(world, WEST, EAST, { excludedRegions: [200] })).toThrow(/excludedRegions\[0\]/);
});

describe('limits', () => {
  function field() {
    const world = createWorld({ capacity: 8 });
    wayfolk.addRegion(world, { mesh: tileMesh(30, 1, (x, y) => x % 2 === 0 || y % 2 === 0) });
    return world;
  }
  const endOf = (options: wayfolk.FindPathOptions) => {
    const { status, points } = findPath(field(), [0.5, 0.5], [28.5, 0.5], options);
    return [status, ...pairsOf(points).at(-1)];
  };

  test('cut a path at a length or a radius', () => {
    expect(endOf({ pathReturnMaxLength: 7 })).toEqual(['partial', 7.5, 0.5]);
    expect(endOf({ pathReturnMaxRadius: 9 })).toEqual(['partial', 9.5, 0.5]);
    expect(endOf({ pathReturnMaxLength: 40, pathReturnMaxRadius: 0 })).toEqual(['complete', 28.5, 0.5]);
  });

  test('end a search at the nearest place that it has seen', () => {
    expect(endOf({ pathSearchMaxPolygons: 5 })).toEqual(['partial', 5, 0.5]);
    expect(endOf({ pathSearchMaxDistance: 10 })).toEqual(['partial', 11, 0.5]);
    expect(endOf({ pathSearchMaxPolygons: 4096 })).toEqual(['complete', 28.5, 0.5]);
  });

  test('are no limits for an agent at Infinity', () => {
    const world = field();
    const limits = { pathSearchMaxPolygons: Infinity, pathSearchMaxDistance: Infinity, pathReturnMaxLength: Infinity };
    const agent = addAgent(world, { position: [0.5, 0.5], target: [28.5, 0.5], maxSpeed: 10, ...limits });
    expect(run(world, 10, () => wayfolk.isTargetReached(world, agent))).toBeLessThan(10);
  });

  test('stop an agent where its path ends', () => {
    const world = field();
    const agent = addAgent(world, { position: [0.5, 0.5], target: [28.5, 0.5], pathReturnMaxLength: 7, maxSpeed: 5 });
    run(world, 5, () => wayfolk.isNavigationFinished(world, agent));
    expect(distanceFrom(world, agent, [7.5, 0.5])).toBeLessThan(1.01);
    expect([wayfolk.isTargetReached(world, agent), positionOf(world, agent).y]).toEqual([false, expect.closeTo(0.5)]);
    const wall = wayfolk.addObstacle(world, { vertices: box(20, 21, 20, 21), carve: true });
    run(world, 0.1);
    wayfolk.free(world, wall);
    run(world, 1);
    expect(distanceFrom(world, agent, [7.5, 0.5])).toBeLessThan(1.01);
  });
});
