import { expect, test } from 'vitest';
import { astar } from '../../../src/index.ts';

/** From 1 to 4 by way of 2, which is near, or 3. */
function diamond() {
  const graph = astar.create();
  for (const [id, x, y] of [
    [1, 0, 0],
    [2, 3, 4],
    [3, 3, -40],
    [4, 6, 0],
  ])
    astar.addPoint(graph, id, [x, y]);
  for (const [from, to] of [
    [1, 2],
    [2, 4],
    [1, 3],
    [3, 4],
  ])
    astar.connectPoints(graph, from, to);
  return graph;
}

test('finds the cheapest path, with weights below 1 too', () => {
  const graph = diamond();
  expect(astar.findPath(graph, 1, 4)).toMatchObject({ status: 'complete', ids: [1, 2, 4], cost: 10 });
  astar.updatePoint(graph, 3, { weightScale: 0.01 });
  astar.updatePoint(graph, 4, { weightScale: 0.01 });
  expect(astar.findPath(graph, 1, 4).ids).toEqual([1, 3, 4]);
});

test('takes costs from a function', () => {
  expect(astar.findPath(diamond(), 1, 4, { computeCost: (_, to) => (to === 2 ? 9 : 1) })).toMatchObject({
    ids: [1, 3, 4],
    cost: 2,
  });
  expect(() => astar.findPath(diamond(), 1, 4, { computeCost: () => -1 })).toThrow(/computeCost/);
});

test('gives no path, or a partial one, to a disabled point', () => {
  const graph = diamond();
  astar.updatePoint(graph, 4, { disabled: true, position: [6, 4] });
  expect(astar.findPath(graph, 1, 4)).toEqual({ status: 'none', ids: [], points: [], cost: Infinity });
  expect(astar.findPath(graph, 1, 4, { allowPartialPath: true })).toMatchObject({ status: 'partial', ids: [1, 2] });
  expect([astar.getClosestPoint(graph, [6, 4]), astar.getClosestPoint(graph, [6, 4], true)]).toEqual([2, 4]);
});

test('a connection can be one way, and goes with its point', () => {
  const graph = diamond();
  astar.disconnectPoints(graph, 1, 2, false);
  expect([astar.arePointsConnected(graph, 1, 2), astar.arePointsConnected(graph, 1, 2, false)]).toEqual([true, false]);
  expect([astar.findPath(graph, 1, 4).ids[1], astar.findPath(graph, 4, 1).ids[1]]).toEqual([3, 2]);
  astar.removePoint(graph, 1);
  expect([...(graph.points.get(2)?.connections ?? [])]).toEqual([4]);
  expect(graph.points.has(astar.getAvailablePointId(graph))).toBe(false);
  expect(() => astar.connectPoints(graph, 1, 2)).toThrow(/from must be the id of a point/);
});
