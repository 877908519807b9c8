// Keeps the kernel's trees of polygon obstacles' edges up to date. Obstacles that move have a tree of their own, so that one
// swinging gate does not have a whole town's walls indexed anew at every step.

import { toGlobalGround } from '../../components/ground.ts';
import { ObstacleOutlines } from '../../components/obstacle.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { GrowingBlock } from '../../kernel/arena.ts';
import { type Barrier, writeEdgeTree } from '../../kernel/edge-tree.ts';
import { signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { hooksOf } from '../hooks.ts';
import { type Inputs, inputsOf, matchesInputs } from './placed-outlines.ts';

/** Steps for which an obstacle that has come or changed stays among the moving ones. */
const SETTLING_STEPS = 120;

interface Entry {
  readonly barrier: Barrier;
  readonly inputs: Inputs;
  /** The step from which it counts as still. */
  readonly stillFrom: number;
}

/** A tree, and what it was built from. */
interface Tree {
  readonly block: GrowingBlock;
  barriers: readonly Barrier[];
  address: number;
}

const Barriers: Resource<{ entries: Map<number, Entry>; still: Tree; moving: Tree }> = {
  name: 'barriers',
  role: 'cache',
  create: ({ ecs: { arena } }) => ({
    entries: new Map(),
    still: { block: new GrowingBlock(arena), barriers: [], address: 0 },
    moving: { block: new GrowingBlock(arena), barriers: [], address: 0 },
  }),
  restored: ({ entries }) => entries.clear(),
};

function makeBarrier(world: World, obstacle: number, outline: readonly Vector2[]): Barrier {
  const { columns, hidden } = world.stores.Obstacle;
  const placed = outline.map(({ x, y }) => toGlobalGround(world, obstacle, { x, y, height: 0 }));
  const corners = placed.filter(({ x, y }, index) => {
    const next = placed[(index + 1) % placed.length];
    return Number.isFinite(x + y) && (x !== next.x || y !== next.y);
  });
  if (signedArea(corners) < 0 !== (columns.keepIn[obstacle] === 1)) corners.reverse();
  const floor = world.ground.position.height[obstacle];
  const height = columns.height[obstacle];
  return {
    obstacle,
    corners: corners.length < 2 ? [] : corners,
    velocity: { x: hidden.seenX[obstacle], y: hidden.seenY[obstacle] },
    bottom: height > 0 ? floor : -Infinity,
    top: height > 0 ? floor + height : Infinity,
    layers: columns.avoidanceLayers[obstacle],
    map: columns.map[obstacle],
  };
}

function refresh(world: World, tree: Tree, barriers: Barrier[]): number {
  if (barriers.length !== tree.barriers.length || barriers.some((barrier, index) => barrier !== tree.barriers[index])) {
    tree.address = writeEdgeTree(world.ecs.arena, tree.block, barriers);
    tree.barriers = barriers;
  }
  return tree.address;
}

function updateBarriers(world: World, obstacles: readonly number[]): void {
  const { entries, still, moving } = use(world, Barriers);
  const { columns, hidden } = world.stores.Obstacle;
  const settings = [columns.keepIn, columns.height, columns.avoidanceLayers, columns.map, hidden.seenX, hidden.seenY];
  const watched = [...Object.values(world.components.Transform), ...settings];
  const outlines = recordsOf(world, ObstacleOutlines);
  const sorted: [still: Barrier[], moving: Barrier[]] = [[], []];
  const isFirst = entries.size === 0;
  for (const obstacle of obstacles) {
    const outline = outlines.get(obstacle) ?? [];
    let entry = entries.get(obstacle);
    if (!entry || !matchesInputs(entry.inputs, watched, obstacle, outline)) {
      const stillFrom = entry || !isFirst ? world.stepCount + SETTLING_STEPS : 0;
      entry = { barrier: makeBarrier(world, obstacle, outline), inputs: inputsOf(watched, obstacle, outline), stillFrom };
      entries.set(obstacle, entry);
    }
    sorted[world.stepCount >= entry.stillFrom ? 0 : 1].push(entry.barrier);
  }
  world.kernel.exports.setObstacleEdges(refresh(world, still, sorted[0]), refresh(world, moving, sorted[1]));
}

export function enableBarriers(world: World): void {
  hooksOf(world).updateBarriers = updateBarriers;
}
