import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { bakeNavMesh3D } from '../../src/bake3d.ts';
import { readLevel } from '../../src/formats/index.ts';
import type { LevelTriangles } from '../../src/formats/level.ts';
import {
  addAgents,
  addRegion,
  createWorld,
  getClosestPoint,
  getRandomPoint,
  isTargetReached,
  type Vector3,
} from '../../src/index.ts';
import { positionOf, record, run } from '../support/navigation.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const COUNT = 200;
const STOREY = 2;

describeShared('agents walk between floors without leaving the surface', () => {
  test.each(['nav_test.obj', 'dungeon.obj'])('of %s', async (name) => {
    const level = await readLevel(readFileSync(sharedPath('data/obj', name)), name);
    const world = createWorld({ capacity: COUNT + 1, up: 'y' });
    addRegion(world, { mesh: bakeNavMesh3D(level.triangles as LevelTriangles) });
    const [positions, targets]: Vector3[][] = [[], []];
    while (positions.length < COUNT) {
      const from = getRandomPoint(world) as Vector3;
      const to = getRandomPoint(world, { reachableFrom: from }) as Vector3;
      if (Math.abs(to.y - from.y) < STOREY) continue;
      positions.push(from);
      targets.push(to);
    }
    const agents = addAgents(world, { positions, targets });
    const finished = record(world, 'navigationFinished');
    let farthest = 0;
    const isOver = () => {
      for (const agent of agents.filter((_, index) => (index + world.stepCount) % 20 === 0)) {
        farthest = Math.max(farthest, getClosestPoint(world, positionOf(world, agent))?.distance ?? Infinity);
      }
      return finished.length === COUNT;
    };
    run(world, 400, isOver, 0.1);
    expect(farthest).toBeLessThan(1e-3);
    expect(finished).toHaveLength(COUNT);
    expect(agents.filter((agent) => isTargetReached(world, agent)).length).toBeGreaterThan(0.95 * COUNT);
    for (const [index, agent] of agents.entries())
      expect(Math.abs(positionOf(world, agent).y - targets[index].y)).toBeLessThan(1);
  });
});
