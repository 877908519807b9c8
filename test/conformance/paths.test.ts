import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readLevel } from '../../src/formats/index.ts';
import type { LevelGrid, LevelMesh } from '../../src/formats/level.ts';
import { addRegion, astar, astarGrid, createNavMesh, createWorld, findPath } from '../../src/index.ts';
import { describeShared, readSharedJson, sharedPath } from '../support/shared.ts';

const levelOf = (path: string) => readLevel(readFileSync(sharedPath(path)), path);

/** Start x and y, goal x and y, and length. */
function queriesOf(path: string) {
  const rows = readFileSync(sharedPath(path), 'utf8').trim().split('\n').slice(1);
  return rows.map((row) => row.trim().split(/\s+/).slice(4).map(Number));
}

describeShared('shortest paths have the published lengths', () => {
  const files = readdirSync(sharedPath('data/meshes'));
  const pairs = files
    .filter((file) => file.endsWith('.mesh'))
    .flatMap((mesh) => [`${mesh}.scen`, mesh.replace(/(-merged)?\.mesh$/, '.euclidean.scen')].map((queries) => [mesh, queries]))
    .filter(([, queries]) => files.includes(queries));

  test.each(pairs)('on %s', async (mesh, queries) => {
    const world = createWorld({ capacity: 4 });
    addRegion(world, { mesh: createNavMesh((await levelOf(`data/meshes/${mesh}`)).mesh as LevelMesh) });
    const wrong = queriesOf(`data/meshes/${queries}`).filter(([x, y, toX, toY, length]) => {
      const path = findPath(world, [x, y], [toX, toY]);
      return path.status !== 'complete' || !(Math.abs(path.length - length) <= 1e-4);
    });
    expect(wrong).toEqual([]);
  });
});

describeShared('grid paths have the Moving AI lengths', () => {
  test.each(readdirSync(sharedPath('data/movingai')).filter((file) => file.endsWith('.map')))('on %s', async (map) => {
    const cells = (await levelOf(`data/movingai/${map}`)).grid as LevelGrid;
    const grid = astarGrid.create({ ...cells, diagonalMode: 'onlyIfNoObstacles' });
    const wrong = queriesOf(`data/movingai/${map}.scen`).filter(([x, y, toX, toY, length]) => {
      // Some files give six significant digits.
      return !(Math.abs(astarGrid.findPath(grid, [x, y], [toX, toY]).cost - length) <= Math.max(1e-4, 5e-6 * length));
    });
    expect(wrong).toEqual([]);
  });
});

interface RecordedGraph {
  points: [number, number[], number][];
  connections: [number, number, boolean][];
  disabled: number[];
}

function graphOf({ points, connections, disabled }: RecordedGraph) {
  const graph = astar.create();
  for (const point of points) astar.addPoint(graph, ...point);
  for (const connection of connections) astar.connectPoints(graph, ...connection);
  for (const id of disabled) astar.updatePoint(graph, id, { disabled: true });
  return graph;
}

/** A recorded answer with its numbers made approximate. */
function roughly(value: unknown, tolerance: number): unknown {
  if (tolerance === 0) return value;
  if (typeof value === 'number') return expect.closeTo(value, -Math.log10(2 * tolerance * Math.max(1, Math.abs(value))));
  if (Array.isArray(value)) return value.map((item) => roughly(item, tolerance));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, roughly(item, tolerance)]));
}

describeShared('point graphs', () => {
  test("give Godot's answers", () => {
    for (const { fn, args, result, tolerance } of readSharedJson('reference/godot/astar.json')) {
      const [graph, first, second] = [graphOf(args[0]), args[1], args[2]];
      const list = (point?: { x: number; y: number; z: number }) =>
        point && [point.x, point.y, point.z].slice(0, fn.includes('2d') ? 2 : 3);
      const answers: Record<string, () => unknown> = {
        get_id_path() {
          const { ids, cost } = astar.findPath(graph, first, second);
          return { ids, cost: cost === Infinity ? null : cost };
        },
        get_point_path: () => astar.findPath(graph, first, second).points.map(list),
        get_closest_point: () => astar.getClosestPoint(graph, first, second),
        get_closest_position_in_segment: () => list(astar.getClosestPositionInSegment(graph, first)),
      };
      expect(answers[fn.split('.')[1]](), `${fn} ${JSON.stringify(args)}`).toEqual(roughly(result, tolerance));
    }
  });
});
