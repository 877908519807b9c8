import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { invalidArgument } from '../../errors.ts';
import { ALL_LAYERS } from '../../kernel/navmesh/records.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import type { Outlines } from '../../navigation/bake/outlines.ts';
import { BoxIndex } from '../../navigation/mesh/boxes.ts';
import type { CellStore } from '../../tiles/cell-store.ts';
import type { TileFloor } from '../../tiles/tile-floor.ts';
import { checkTileMap, type TileMap } from '../../tiles/tile-map.ts';
import type { TileSet } from '../../tiles/tile-set.ts';
import { addPiecedRegion, type PieceOptions, type RegionOptions, setRegionPieces } from '../maps/regions.ts';
import { isSameData } from '../runtime/snapshot/plain-data.ts';
import { readTreeOptions } from '../tree/nodes.ts';
import { type Block, type Blocks, readBlocks, sortable } from './tile-blocks.ts';

/**
 * A copy that later edits of the original cannot reach. Tiles and grids are never changed in place, so they are shared. So are
 * the blocks of cells that equal those of an earlier copy, which makes it plain afterwards which blocks have changed.
 */
function copyTileMap(tileMap: TileMap, earlier?: TileMap): TileMap {
  const tileSets = new Map<TileSet, TileSet>();
  const copyTileSet = (original: TileSet): TileSet => {
    const copy = tileSets.get(original) ?? { tiles: new Map(original.tiles) };
    tileSets.set(original, copy);
    return copy;
  };
  const layers = tileMap.layers.map((layer, index) => ({
    ...layer,
    tileSet: copyTileSet(layer.tileSet),
    cells: copyCells(layer.cells, earlier?.layers[index]?.cells),
  }));
  return { ...tileMap, tileSet: copyTileSet(tileMap.tileSet), layers };
}

function copyCells(cells: CellStore, earlier: CellStore | undefined): CellStore {
  const copy: CellStore = new Map();
  for (const [key, block] of cells) {
    const known = earlier?.get(key);
    copy.set(key, known && isSameBlock(block, known) ? known : block.slice());
  }
  return copy;
}

function isSameBlock(a: Int32Array, b: Int32Array): boolean {
  for (let word = 0; word < a.length; word++) if (a[word] !== b[word]) return false;
  return true;
}

// Turns the blocks of a tile map into the pieces of a region: one for each floor of each block, cut by the walls of every block
// that reaches it.

/**
 * The pieces that differ between two states of the blocks, with `undefined` for those that have gone. A later key lies on top.
 */
function changedPieces(before: Blocks, after: Blocks): Map<string, PieceOptions | undefined> {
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

/** What {@link addTileMap} takes: the tile map, and a region's settings. */
export interface AddTileMapOptions extends Omit<RegionOptions, 'mesh' | keyof Outlines> {
  tileMap: TileMap;
  /** Narrows the layers that each tile gives. All 32 by default. */
  navigationLayers?: number;
}

export const TileMaps: Records<TileMap> = { name: 'tileMaps', role: 'state' };
const TileBlocks: Records<Blocks> = { name: 'tileBlocks', role: 'cache' };

/**
 * Adds the floor of all a tile map's layers as one region, less the walls of all of them, and gives its entity. The world takes
 * a copy: after editing the tile map, call {@link updateTileMap}.
 */
export function addTileMap(world: World, options: AddTileMapOptions): number {
  const { tileMap, navigationLayers = ALL_LAYERS, ...settings } = options ?? {};
  const copy = copyTileMap(checkTileMap(tileMap));
  const blocks = readBlocks(copy);
  const joinTree = readTreeOptions(world, settings);
  const region = addPiecedRegion(world, { ...settings, navigationLayers });
  adopt(world, region, copy, new Map(), blocks);
  return joinTree(region);
}

/** Brings a region from {@link addTileMap} in line with a tile map. Only the neighbourhood of what differs is baked again. */
export function updateTileMap(world: World, region: number, tileMap: TileMap): void {
  const earlier = heldTileMap(world, region);
  const copy = copyTileMap(checkTileMap(tileMap), earlier);
  const blocks = recordsOf(world, TileBlocks).get(region) ?? readBlocks(earlier);
  adopt(world, region, copy, blocks, readBlocks(copy, { tileMap: earlier, blocks }));
}

/** A copy of a region's tile map, to draw, or to edit and hand to {@link updateTileMap}. */
export function getTileMap(world: World, region: number): TileMap {
  return copyTileMap(heldTileMap(world, region));
}

function heldTileMap(world: World, region: number): TileMap {
  checkEntity(world, 'region', region, world.stores.NavRegion);
  const tileMap = recordsOf(world, TileMaps).get(region);
  if (tileMap) return tileMap;
  throw invalidArgument('region', 'a region from addTileMap', region);
}

function adopt(world: World, region: number, tileMap: TileMap, before: Blocks, after: Blocks): void {
  const pieces = changedPieces(before, after);
  if (pieces.size > 0) setRegionPieces(world, region, pieces);
  recordsOf(world, TileMaps).set(region, tileMap);
  recordsOf(world, TileBlocks).set(region, after);
}
