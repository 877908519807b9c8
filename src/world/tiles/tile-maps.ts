import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { invalidArgument } from '../../errors.ts';
import type { Outlines } from '../../navigation/bake/outlines.ts';
import { checkTileMap, type TileMap } from '../../tiles/tile-map.ts';
import { addPiecedRegion, type RegionOptions, setRegionPieces } from '../maps/regions.ts';
import { readTreeOptions } from '../tree/nodes.ts';
import { type Blocks, readBlocks } from './tile-blocks.ts';
import { copyTileMap } from './tile-copy.ts';
import { changedPieces } from './tile-pieces.ts';

/** What {@link addTileMap} takes: the tile map, and a region's settings. */
export interface AddTileMapOptions extends Omit<RegionOptions, 'mesh' | keyof Outlines> {
  tileMap: TileMap;
  /** Narrows the layers that each tile gives. All 32 by default. */
  navigationLayers?: number;
}

const ALL_LAYERS = 0xffff_ffff;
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
