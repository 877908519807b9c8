// Turns the blocks of a tile map into the pieces of a region: one for each floor of each block of each layer, cut by the walls
// of every block that reaches it.
import { WayfolkError } from '../../errors.ts';
import { MAX_COORDINATE } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex } from '../../navigation/mesh/boxes.ts';
import { blockKeys } from '../../tiles/cell-store.ts';
import { geometryOf, type TileFloor, type TileGeometry } from '../../tiles/tile-floor.ts';
import type { TileLayer, TileMap } from '../../tiles/tile-map.ts';
import type { PieceOptions } from '../maps/regions.ts';
import { isSameData } from '../runtime/snapshot/plain-data.ts';

interface Block extends TileGeometry {
  /** Round its floors, and round what blocks. Either is missing if the block has none. */
  readonly floorBox?: Bounds;
  readonly obstacleBox?: Bounds;
}

/** The geometry of a tile map's blocks, by layer and place. */
export type Blocks = ReadonlyMap<string, Block>;

/** Pieces are laid in the order of their keys, so a layer's number is padded: an upper layer's floor then wins. */
const LAYER_DIGITS = 6;
const GEOMETRIC_SETTINGS = ['tileSet', 'grid', 'transform', 'enabled', 'navigation', 'collision'] as const;

/** The blocks of a tile map. Those that an earlier state of it had, with the same cells and settings, are taken over. */
export function readBlocks(tileMap: TileMap, earlier?: { tileMap: TileMap; blocks: Blocks }): Blocks {
  const blocks = new Map<string, Block>();
  for (const [index, layer] of tileMap.layers.entries()) {
    const before = earlier?.tileMap.layers[index];
    const isAlike = before !== undefined && GEOMETRIC_SETTINGS.every((setting) => isSameData(layer[setting], before[setting]));
    const prefix = String(index).padStart(LAYER_DIGITS, '0');
    for (const key of blockKeys(layer.cells)) {
      const name = `${prefix}/${key}`;
      const known = earlier?.blocks.get(name);
      const block = known && isAlike && layer.cells.get(key) === before.cells.get(key) ? known : readBlock(layer, key);
      blocks.set(name, known && isSameData(block, known) ? known : block);
    }
  }
  return blocks;
}

function readBlock(layer: TileLayer, key: number): Block {
  const geometry = geometryOf(layer, key);
  return {
    ...geometry,
    floorBox: boxOf(geometry.floors.flatMap(({ rings }) => rings)),
    obstacleBox: boxOf([...geometry.blocked, ...geometry.walls]),
  };
}

function boxOf(rings: readonly Vector2[][]): Bounds | undefined {
  if (rings.length === 0) return undefined;
  const box = boundsOf(rings.flat());
  if (Object.values(box).every((side) => Math.abs(side) <= MAX_COORDINATE)) return box;
  throw new WayfolkError('invalid-geometry', 'the tile map has cells that lie more than 1e12 from its origin');
}

/** The pieces that differ between two states of the blocks, with `undefined` for those that have gone. */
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
      if (!isSameData(was[at], now[at])) pieces.set(`${name}/${at}`, now[at]);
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
