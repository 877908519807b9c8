// Turns the blocks of a tile map into the pieces of a region: one for each floor of each block, cut by the walls of every block
// that reaches it.
import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex } from '../../navigation/mesh/boxes.ts';
import type { TileFloor } from '../../tiles/tile-floor.ts';
import type { PieceOptions } from '../maps/regions.ts';
import { isSameData } from '../runtime/snapshot/plain-data.ts';
import { type Block, type Blocks, sortable } from './tile-blocks.ts';

/** The pieces that differ between two states of the blocks, with `undefined` for those that have gone. A later key lies on top. */
export function changedPieces(before: Blocks, after: Blocks): Map<string, PieceOptions | undefined> {
  const changed = new Set([...before.keys(), ...after.keys()].filter((name) => before.get(name) !== after.get(name)));
  const pieces = new Map<string, PieceOptions | undefined>();
  if (changed.size === 0) return pieces;
  const movedWalls = indexObstacles([...changed].flatMap((name) => [before.get(name), after.get(name)]));
  for (const [name, { floorBox }] of after) if (floorBox && movedWalls.itemsIn(floorBox).length > 0) changed.add(name);

  const [wallsBefore, wallsAfter] = [before, after].map((blocks) => indexObstacles([...blocks.values()]));
  for (const name of changed) {
    const [was, now] = [piecesOf(before.get(name), wallsBefore), piecesOf(after.get(name), wallsAfter)];
    for (let at = 0; at < Math.max(was.length, now.length); at++)
      if (!isSameData(was[at], now[at])) pieces.set(`${name}/${sortable(at)}`, now[at]);
  }
  return pieces;
}

function indexObstacles(blocks: readonly (Block | undefined)[]): BoxIndex<{ box: Bounds; block: Block }> {
  const items = blocks.flatMap((block) => (block?.obstacleBox ? [{ box: block.obstacleBox, block }] : []));
  return new BoxIndex(items, ({ box }) => box);
}

function piecesOf(block: Block | undefined, obstacles: ReturnType<typeof indexObstacles>): PieceOptions[] {
  if (!block?.floorBox) return [];
  const near = obstacles.itemsIn(block.floorBox).map((item) => item.block);
  return block.floors.map((floor) => cutFloor(floor, near));
}

function cutFloor({ rings, travelCost, navigationLayers }: TileFloor, near: readonly Block[]): PieceOptions {
  const floor = boundsOf(rings.flat());
  const overlap = (ring: readonly Vector2[]): number => {
    const { minX, minY, maxX, maxY } = boundsOf(ring);
    return Math.min(maxX - floor.minX, floor.maxX - minX, maxY - floor.minY, floor.maxY - minY);
  };
  // A shape that only touches the floor takes nothing from it, but a line along its edge parts it from the next.
  const blocked = near.flatMap((block) => block.blocked.filter((ring) => overlap(ring) > 0));
  const walls = near.flatMap((block) => block.walls.filter((line) => overlap(line) >= 0));
  return { walkable: rings, blocked, walls, travelCost, navigationLayers };
}
