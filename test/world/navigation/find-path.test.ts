import { describe, expect, test } from 'vitest';
import {
  addLink,
  addMap,
  addRegion,
  createNavMesh,
  createWorld,
  findPath,
  free,
  hashWorld,
  simplifyPath,
  updateLink,
} from '../../../src/index.ts';
import { addSlab, islands, linkedIslands, pairsOf, tileMesh } from '../../support/navigation.ts';
import { box } from '../../support/surfaces.ts';

const small = (options = {}) => createWorld({ capacity: 16, ...options });

describe('statuses', () => {
  test('a goal on another island gives a partial path to the nearest place', () => {
    const path = findPath(islands().world, [1, 2], [12, 2]);
    expect([path.status, pairsOf(path.points), path.length]).toEqual([
      'partial',
      [
        [1, 2],
        [5, 2],
      ],
      4,
    ]);
  });

  test('a start just off the mesh is snapped, and one far off is named', () => {
    const world = small();
    addSlab(world, [0, 10, 0, 10]);
    for (const options of [{}, { snapDistance: 0.5 }]) {
      const statuses = [
        [-0.01, 5],
        [0, 5],
        [0, 0],
        [-3, 5],
      ].map((start) => findPath(world, start, [9, 5], options).status);
      expect(statuses).toEqual(['complete', 'complete', 'complete', 'off-mesh']);
    }
    expect(findPath(world, [-3, 5], [9, 5], { snapDistance: Infinity }).length).toBe(9);
    expect(findPath(world, [1, 5], [19, 5]).status).toBe('partial');
  });

  test.each([0.01, 16, 64, 1000])('snapping suits a map whose lengths are %f times as large', (scale) => {
    const world = small();
    addSlab(world, [0, 10 * scale, 0, 10 * scale]);
    const [near, far, inside] = [-0.01, -3, 9].map((x) => [x * scale, 5 * scale]);
    expect([near, far].map((start) => findPath(world, start, inside).status)).toEqual(['complete', 'off-mesh']);
    expect([near, far].map((goal) => findPath(world, inside, goal).status)).toEqual(['complete', 'partial']);
  });

  test('an end in a sealed closet that is too small for the body is not snapped through its wall', () => {
    const world = small();
    addRegion(world, { walkable: [box(0, 10, 0, 10), box(10.1, 10.7, 0, 10)] });
    const statusOf = (from: number, to: number) => findPath(world, [from, 5], [to, 5], { radius: 0.5 }).status;
    expect([statusOf(1, 10.3), statusOf(10.3, 1), statusOf(9.9, 0)]).toEqual(['partial', 'off-mesh', 'complete']);
  });

  test('a start on the point where two squares touch gets into either, though no path leads through it', () => {
    const world = small();
    addRegion(world, { walkable: [box(0, 5, 0, 5), box(5, 10, 5, 10)] });
    const statusOf = (from: number, to: number) => findPath(world, [from, from], [to, to]).status;
    expect([statusOf(5, 1), statusOf(5, 9), statusOf(1, 9)]).toEqual(['complete', 'complete', 'partial']);
  });

  test('an empty map, or one with nothing on the layers, is told from no route', () => {
    const { world } = islands();
    const nothing = { status: 'no-mesh', points: [], length: 0, cost: 0 };
    expect(findPath(world, [1, 1], [2, 2], { map: addMap(world) })).toEqual(nothing);
    expect(findPath(world, [1, 1], [2, 2], { layers: 2 })).toEqual(nothing);
  });

  test('a goal just behind a thin wall that seals it off is not reached', () => {
    const world = small();
    addRegion(world, { walkable: [box(0, 10, 0, 10)], blocked: [box(5, 5.01, -1, 11)] });
    expect(findPath(world, [1, 1], [5.1, 1]).status).toBe('partial');
  });

  test('bad input is refused by name', () => {
    const { world } = islands();
    expect(() => findPath(world, [Number.NaN, 0], [1, 1])).toThrow(/from must be/);
    expect(() => findPath(world, [0, 0], [1, 1], { radius: -1 })).toThrow(/radius must be/);
    expect(() => findPath(world, [0, 0], [1, 1], { algorithm: 'best' as never })).toThrow(/algorithm must be one of/);
    expect(() => findPath(world, [0, 0], [1, 1], { layer: 1 } as never)).toThrow(/did you mean "layers"/);
  });

  test('a query leaves the hash alone', () => {
    const { world } = linkedIslands();
    const before = hashWorld(world);
    findPath(world, [1, 2], [12, 2], { radius: 1 });
    expect(hashWorld(world)).toBe(before);
  });
});

describe.each(['shortest', 'corridor'] as const)('the %s algorithm', (algorithm) => {
  test('crosses open tiles in one straight line, either way', () => {
    const world = small();
    addRegion(world, { mesh: tileMesh(20, 16) });
    for (const [from, to] of [
      [
        [8, 8],
        [312, 136],
      ],
      [
        [312, 136],
        [8, 8],
      ],
    ]) {
      expect(pairsOf(findPath(world, from, to, { algorithm }).points)).toEqual([from, to]);
    }
  });

  test('sends a large body through the wide gap, and keeps each its radius from the walls', () => {
    const world = small();
    const blocked = [box(80, 96, 0, 32), box(80, 96, 48, 112), box(80, 96, 160, 192)];
    addRegion(world, { walkable: [box(0, 176, 0, 192)], blocked });
    const pathFor = (radius: number) => findPath(world, [24, 40], [152, 40], { radius, algorithm }).points;
    expect(pathFor(6)).toHaveLength(2);
    const wide = pathFor(12);
    expect(Math.max(...wide.map(({ y }) => y))).toBeGreaterThanOrEqual(124);
    const along = wide
      .slice(1)
      .flatMap((to, index) =>
        [0, 0.25, 0.5, 0.75].map((share) => [
          wide[index].x + share * (to.x - wide[index].x),
          wide[index].y + share * (to.y - wide[index].y),
        ]),
      );
    for (const [x, y] of along)
      expect(Math.hypot(Math.max(80 - x, 0, x - 96), Math.max(48 - y, 0, y - 112))).toBeGreaterThan(11.99);
  });

  test('goes out of its way for a cheap road, and joins it at the best angle', () => {
    const world = small();
    addSlab(world, [0, 20, 0, 10]);
    addSlab(world, [0, 20, 10, 12], { travelCost: 0.1 });
    const path = findPath(world, [1, 7], [19, 7], { algorithm });
    expect(path.cost).toBeCloseTo(1.8 + 6 * Math.sqrt(0.99), 3);
    expect(path.points.map(({ y }) => y)).toEqual([7, 10, 10, 7]);
  });

  test('finds a road that is far longer than the trip', () => {
    const world = small();
    addSlab(world, [0, 2000, 0, 10]);
    addSlab(world, [0, 2000, 10, 12], { travelCost: 0.1 });
    expect(findPath(world, [701, 7], [719, 7], { algorithm }).cost).toBeCloseTo(7.77, 2);
  });

  test('goes round dear ground by way of its corner, however that ground is cut into polygons', () => {
    const world = small();
    const polygons = [
      [0, 1, 2],
      [0, 2, 3],
    ];
    addRegion(world, { mesh: { vertices: box(0, 4, 0, 4), polygons }, travelCost: 10 });
    addSlab(world, [4, 8, 0, 4]);
    addSlab(world, [0, 4, 4, 8], { travelCost: 0.1 });
    // The way out of the dear square bends as light does, and the way back in costs nothing at the corner.
    const cost = 0.2 * Math.sqrt(99) + 0.8 + 0.1 * Math.hypot(2, 3);
    expect(findPath(world, [3.8, 3.2], [2, 7], { algorithm }).cost).toBeCloseTo(cost, 3);
  });

  test.each([
    [1, 21],
    [50, 2 * Math.hypot(5, 4) + 10],
  ])('weighs an enter cost of %d against a detour', (enterCost, cost) => {
    const world = small();
    addRegion(world, { walkable: [box(0, 20, 0, 10)], blocked: [box(5, 15, 0, 5)] });
    addSlab(world, [5, 15, 0, 5], { enterCost });
    expect(findPath(world, [0, 1], [20, 1], { algorithm }).cost).toBeCloseTo(cost, 3);
  });

  test('keeps off regions on other layers', () => {
    const world = small();
    addRegion(world, { walkable: [box(0, 20, 0, 10)], blocked: [box(5, 15, 0, 5)] });
    addSlab(world, [5, 15, 0, 5], { navigationLayers: 2 });
    expect(findPath(world, [0, 1], [20, 1], { algorithm }).points).toHaveLength(4);
    expect(findPath(world, [0, 1], [20, 1], { algorithm, layers: 3 }).points).toHaveLength(2);
  });

  test('takes a link, only in its direction and on its layers, and names the owners', () => {
    const { world, west, east, link } = linkedIslands();
    updateLink(world, link, { bidirectional: false, enterCost: 3, travelCost: 2 });
    const path = findPath(world, [1, 2], [12, 2], { algorithm, metadata: true });
    expect(path).toMatchObject({
      status: 'complete',
      length: 11,
      cost: 19,
      types: ['region', 'link', 'link', 'region'],
      owners: [west, link, link, east],
    });
    expect(findPath(world, [12, 2], [1, 2], { algorithm }).status).toBe('partial');
    updateLink(world, link, { navigationLayers: 2 });
    expect(findPath(world, [1, 2], [12, 2], { algorithm }).status).toBe('partial');
  });

  test('goes backwards to a link that is a shortcut', () => {
    const world = small();
    addSlab(world, [0, 100, 0, 5]);
    addLink(world, { startPosition: [1, 1], endPosition: [99, 1], travelCost: 0.01 });
    expect(findPath(world, [10, 1], [90, 1], { algorithm }).cost).toBeCloseTo(18.98);
  });

  test('has no limit on length', () => {
    const world = small();
    addRegion(world, { mesh: tileMesh(81, 1, (x, y) => y % 2 === 0 || x === (y % 4 === 1 ? 80 : 0)) });
    const path = findPath(world, [0.5, 0.5], [80.5, 80.5], { algorithm });
    expect([path.status, path.points.length]).toEqual(['complete', 82]);
  });
});

test('links that come and go leave the same paths as a fresh map', () => {
  const { world } = linkedIslands();
  const fresh = findPath(world, [1, 2], [12, 2]);
  for (let round = 0; round < 100; round++) {
    const link = addLink(world, { startPosition: [1, 2], endPosition: [12, 2], bidirectional: round % 2 === 0, travelCost: 0.5 });
    expect(findPath(world, [1, 2], [12, 2]).cost).toBe(5.5);
    free(world, link);
  }
  expect(findPath(world, [1, 2], [12, 2])).toEqual(fresh);
});

describe('points', () => {
  test('can be the middles of the edges, or the crossings of the string, and can be simplified', () => {
    const world = small();
    addRegion(world, { mesh: tileMesh(3, 2, (_, y) => y === 0) });
    const pointsBy = (options: object) => pairsOf(findPath(world, [1, 0], [5, 2], options).points);
    expect(pointsBy({ postprocessing: 'edgeCentered' })).toEqual([
      [1, 0],
      [2, 1],
      [4, 1],
      [5, 2],
    ]);
    expect(pointsBy({ postprocessing: 'edgeCrossings' })).toEqual([
      [1, 0],
      [2, 0.5],
      [4, 1.5],
      [5, 2],
    ]);
    expect(pointsBy({ postprocessing: 'edgeCentered', simplifyEpsilon: 0.5 })).toEqual([
      [1, 0],
      [5, 2],
    ]);
    expect(
      pairsOf(
        simplifyPath(
          world,
          [
            [0, 0],
            [1, 0.1],
            [2, 0],
            [2, 2],
          ],
          0.2,
        ),
      ),
    ).toEqual([
      [0, 0],
      [2, 0],
      [2, 2],
    ]);
  });

  test('follow a ramp to the floor above, which a height chooses', () => {
    const world = small({ up: 'y' });
    const rail = [
      [0, 0],
      [10, 0],
      [14, 3],
    ].flatMap(([x, y]) => [
      [x, y, 0],
      [x, y, 2],
    ]);
    const vertices = [...rail, [16, 3, 0], [16, 3, 2], [16, 3, 4], [14, 3, 4], [0, 3, 4], [0, 3, 2], [0, 0, 4], [10, 0, 4]];
    const polygons = [
      [0, 2, 3, 1],
      [2, 4, 5, 3],
      [4, 6, 7, 5],
      [5, 7, 8, 9],
      [11, 5, 9, 10],
      [1, 3, 13, 12],
    ];
    addRegion(world, { mesh: createNavMesh({ vertices, polygons }) });
    const path = findPath(world, [1, 0, 2], [1, 3, 3]);
    expect(path.points.map(({ x, y }) => [x, y])).toEqual([
      [1, 0],
      [10, 0],
      [14, 3],
      [1, 3],
    ]);
    expect(findPath(world, [1, 0, 1], [1, 3]).length).toBe(2);
  });
});
