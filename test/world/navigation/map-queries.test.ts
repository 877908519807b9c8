import { expect, test } from 'vitest';
import {
  addMap,
  addRegion,
  createNavMesh,
  createWorld,
  getClosestPoint,
  getClosestPointToSegment,
  getRandomPoint,
  hashWorld,
  on,
  raycast,
  step,
} from '../../../src/index.ts';
import { createRandom } from '../../../src/math/random.ts';
import { addSlab, islands, pairsOf, tileMesh } from '../../support/navigation.ts';
import { expectSurvivesSnapshot } from '../../support/snapshot.ts';
import { box } from '../../support/surfaces.ts';

const near = (x: number, y: number, z: number) => ({ x: expect.closeTo(x, 9), y: expect.closeTo(y, 9), z: expect.closeTo(z, 9) });

/** A slope of 45° that rises along x, and a floor above it. */
function slopeUnderFloor() {
  const world = createWorld({ capacity: 8, up: 'y' });
  const quad = (...vertices: number[][]) => addRegion(world, { mesh: createNavMesh({ vertices, polygons: [[0, 1, 2, 3]] }) });
  return {
    world,
    slope: quad([0, 0, 0], [4, 4, 0], [4, 4, 4], [0, 0, 4]),
    floor: quad([0, 10, 0], [4, 10, 0], [4, 10, 4], [0, 10, 4]),
  };
}

test('a new region answers at once, and in the first change handler', () => {
  const world = createWorld({ capacity: 8 });
  addSlab(world, [10, 20, 10, 20]);
  const answers = [getClosestPoint(world, [15, 15])?.point];
  on(world, 'mapChanged', () => void answers.push(getClosestPoint(world, [15, 15])?.point));
  step(world, 0.1);
  expect(answers).toEqual([near(15, 15, 0), near(15, 15, 0)]);
});

test('the closest point is the foot of the perpendicular, with its normal and owner', () => {
  const { world, slope, floor } = slopeUnderFloor();
  const half = Math.SQRT1_2;
  expect(getClosestPoint(world, [1, 3, 2])).toEqual({
    point: near(2, 2, 2),
    normal: near(-half, half, 0),
    owner: slope,
    distance: expect.closeTo(Math.SQRT2),
  });
  expect(getClosestPoint(world, [-1, 9, 2])).toMatchObject({ point: near(0, 10, 2), normal: near(0, 1, 0), owner: floor });
  expect(getClosestPoint(world, [3, 2])?.point).toEqual(near(3, 3, 2));
  expect(getClosestPoint(world, [0, 0], { map: addMap(world) })).toBeUndefined();
});

test('the closest point leaves room for a body', () => {
  const world = createWorld({ capacity: 8 });
  addRegion(world, { walkable: [box(0, 10, 0, 10)] });
  expect(getClosestPoint(world, [-5, 5], { radius: 1 })?.point.x).toBeCloseTo(1, 3);
});

test('a segment gives its first hit, or else the nearest point unless only hits count', () => {
  const { world } = slopeUnderFloor();
  expect(getClosestPointToSegment(world, [1, 20, 1], [1, -20, 1])?.point).toEqual(near(1, 10, 1));
  expect(getClosestPointToSegment(world, [1, -20, 1], [1, 20, 1], { useCollision: true })?.point).toEqual(near(1, 1, 1));
  expect(getClosestPointToSegment(world, [7, 10, 0], [3, 10, 8])).toMatchObject({
    point: near(4, 10, 4),
    distance: expect.closeTo(2 / Math.sqrt(5)),
  });
  expect(getClosestPointToSegment(world, [6, 20, 1], [6, -20, 1], { useCollision: true })).toBeUndefined();
});

test('a ray passes through corners and along walls, and stops at a wall with its normal', () => {
  const world = createWorld({ capacity: 8 });
  addRegion(world, { mesh: tileMesh(6, 1, (x, y) => x !== 4 || y !== 1) });
  expect(raycast(world, [0, 0], [6, 6])).toEqual({ hit: false, point: near(6, 6, 0), fraction: 1, normal: near(0, 0, 0) });
  expect(raycast(world, [0, 1], [6, 1])?.hit).toBe(false);
  expect(raycast(world, [1, 1.5], [7, 1.5])).toEqual({
    hit: true,
    point: near(4, 1.5, 0),
    fraction: 0.5,
    normal: near(-1, 0, 0),
  });
  expect(raycast(world, [1, 1], [2, 2], { layers: 2 })).toBeUndefined();
});

test('random points are spread by area, and can keep to a region or to what can be reached', () => {
  const { world, east } = islands();
  addSlab(world, [20, 30, 0, 5]);
  const draw = (options = {}) => pairsOf(Array.from({ length: 2000 }, () => getRandomPoint(world, options) ?? { x: -1, y: -1 }));
  const points = draw();
  expect(points.filter(([x]) => x >= 20).length / 2000).toBeCloseTo(0.5, 1);
  expect(points.filter(([, y]) => y < 1).length / 2000).toBeCloseTo(0.2, 1);
  expect(draw({ region: east }).every(([x]) => x >= 10 && x <= 15)).toBe(true);
  expect(draw({ reachableFrom: [1, 1] }).every(([x]) => x >= 0 && x <= 5)).toBe(true);
  expect(getRandomPoint(world, { layers: 2 })).toBeUndefined();
});

test("the world's generator goes through a snapshot, and one's own leaves the world alone", () => {
  const { world } = islands();
  const before = hashWorld(world);
  expect(getRandomPoint(world, { random: createRandom(5) })).toEqual(getRandomPoint(world, { random: createRandom(5) }));
  expect(hashWorld(world)).toBe(before);
  getRandomPoint(world);
  expect(getRandomPoint(expectSurvivesSnapshot(world, { steps: 1 }))).toEqual(getRandomPoint(world));
});
