import * as transform2d from '../../math/transform2d.ts';
import type { Vector2 } from '../../math/types.ts';
import { type Cell, MAX_CELL, storeCell } from '../../tiles/cell-store.ts';
import type { TileDataOptions, TileShapeOptions } from '../../tiles/tile-data.ts';
import { addTileLayer, createTileMap, type TileLayer, type TileMap } from '../../tiles/tile-map.ts';
import { createTileSet, setTile, type Tile, type TileOptions, type TileSet } from '../../tiles/tile-set.ts';
import { limitError } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { turnBy } from '../plan/curves.ts';
import { checkCellCount, decodeCells, type Patch, patchesOf } from './cell-data.ts';
import { findTile, type TileRef } from './files.ts';
import { FLIP_DIAGONAL, FLIP_H, FLIP_V, ID_MASK, TURN_120 } from './gid.ts';
import type { FlatLayer } from './layers.ts';
import type { OpenMap } from './open-map.ts';
import { classOf, collisionOf, propertiesOf, regionOf, stretchOf, textureOf } from './tile-art.ts';

/** The turns that a hexagonal cell can have. Each is the `alternative` of a subtile, in steps of 60°. */
const HEX_TURNS = [0, 1, 2, 3, 4, 5];

function customDataOf(ref: TileRef): TileDataOptions['customData'] {
  const entries = Object.entries({ ...ref.tileset.properties, ...ref.tile?.properties });
  const plain = (value: unknown): string | number | boolean =>
    typeof value === 'number' || typeof value === 'boolean' || typeof value === 'string' ? value : JSON.stringify(value ?? null);
  return Object.fromEntries(entries.map(([name, value]) => [name, plain(value)]));
}

/** A tile of Tiled as one of ours. One that `blocks` and has no collision shapes blocks its whole cell. */
function toTileOptions({ map, layout }: OpenMap, ref: TileRef, blocks: boolean): TileOptions {
  const region = regionOf(ref);
  const fitsCell = ref.tileset.tilerendersize === 'grid';
  const size = fitsCell ? { x: map.tilewidth, y: map.tileheight } : { x: region.width, y: region.height };
  const stretch = stretchOf(ref, size);
  // A picture stands on the bottom left corner of its cell's box, also when it lies on its side.
  const { tileoffset } = ref.tileset;
  const { cellSize } = layout.grid;
  const centerOf = (width: number, height: number): Vector2 => ({
    x: (width - cellSize.x) / 2 + tileoffset.x * stretch.x,
    y: (cellSize.y - height) / 2 + tileoffset.y * stretch.y,
  });
  const pivot = centerOf(size.x, size.y);
  const shapes = collisionOf(ref);
  const collisionAt = (degrees: number): TileShapeOptions[] =>
    shapes.map(({ shape, points }) => ({
      closed: shape === 'polygon',
      points: points
        .map(({ x, y }) => turnBy(degrees, { x: x * stretch.x, y: y * stretch.y }))
        .map(({ x, y }) => ({ x: pivot.x + x, y: pivot.y + y })),
    }));
  const tile: TileOptions = {
    name: classOf(ref.tile),
    navigation: 'cell',
    collision: blocks && shapes.length === 0 ? 'cell' : collisionAt(0),
    pivot,
    transposedPivot: centerOf(size.y, size.x),
    texture: textureOf(ref),
    region,
    textureOffset: pivot,
    customData: customDataOf(ref),
  };
  if (map.orientation !== 'hexagonal' || shapes.length === 0) return tile;
  const subtiles = HEX_TURNS.map((turn) => ({ coords: [0, 0], alternative: turn, region, collision: collisionAt(60 * turn) }));
  return { ...tile, mode: 'atlas', subtiles };
}

const FIRST_SUBTILE = { x: 0, y: 0 };
/** The id of the tile that floors a map which draws no ground. No tile of Tiled has it. */
const GROUND_TILE = 0;

function toCell(gid: number, isHexagonal: boolean): Cell {
  const [flipH, flipV, diagonal] = [FLIP_H, FLIP_V, FLIP_DIAGONAL].map((bit) => (gid & bit) !== 0);
  const turn = isHexagonal ? (diagonal ? 1 : 0) + (gid & TURN_120 ? 2 : 0) : 0;
  // Tiled flips and then turns, and we flip last. Seen in a mirror, a turn goes the other way.
  const alternative = flipH === flipV ? turn : (6 - turn) % 6;
  return { tile: gid & ID_MASK, subtile: FIRST_SUBTILE, alternative, flipH, flipV, transpose: diagonal && !isHexagonal };
}

function isListed({ tileset, id, tile }: TileRef): boolean {
  return tile !== undefined || id < (tileset.tilecount ?? Infinity);
}

/**
 * Builds a tile map whose tile ids are Tiled's global ids. Layers that block share a second tile set, in which every tile blocks.
 */
export class TileMapBuilder {
  readonly tileMap: TileMap;
  readonly counts = { tileLayers: 0, chunks: 0, cells: 0, flippedCells: 0 };
  /** The filled cells of each tile layer. */
  readonly cellCounts = new Map<FlatLayer, number>();
  readonly #source: OpenMap;
  readonly #blockingTiles = createTileSet();
  #hasGround = false;
  #corners = 0;

  constructor(source: OpenMap) {
    this.#source = source;
    this.tileMap = createTileMap({ tileSet: createTileSet(), grid: source.layout.grid, layers: [] });
  }

  build(): void {
    const { file, context, map, layers } = this.#source;
    const tileLayers = layers.filter(({ layer }) => layer.type === 'tilelayer');
    const patches = tileLayers.map((flat) => patchesOf(file, map, flat));
    checkCellCount(file, patches.flat());
    for (const [index, flat] of tileLayers.entries()) {
      const layer = this.#addLayer(flat);
      const before = this.counts.cells;
      for (const patch of patches[index]) this.#fill(layer, flat, patch);
      this.cellCounts.set(flat, this.counts.cells - before);
      this.counts.tileLayers++;
      this.counts.chunks += flat.layer.chunks?.length ?? 0;
    }
    if (!this.#hasGround || context.options.as === 'obstacles') this.#layGround(patches.flat());
  }

  #addLayer({ fullName, offset, visible, modulate, blocks }: FlatLayer): TileLayer {
    const transform = transform2d.translated(this.#source.layout.shear, offset);
    const tileSet = blocks ? this.#blockingTiles : this.tileMap.tileSet;
    return this.tileMap.layers[addTileLayer(this.tileMap, { name: fullName, transform, visible, modulate, tileSet })];
  }

  #fill(layer: TileLayer, flat: FlatLayer, patch: Patch): void {
    const { file, context, map } = this.#source;
    if (Math.max(patch.width, patch.height) > MAX_CELL)
      throw limitError(file.name, `layer "${flat.fullName}"`, 'cells in a row', MAX_CELL);
    const gids = decodeCells(file, context, flat, patch);
    const cells = new Map<number, Cell>();
    for (const [index, gid] of gids.entries()) {
      if ((gid & ID_MASK) === 0) continue;
      const cell = cells.get(gid) ?? toCell(gid, map.orientation === 'hexagonal');
      cells.set(gid, cell);
      if (!layer.tileSet.tiles.has(cell.tile)) this.#defineTile(layer.tileSet, cell.tile, flat);
      storeCell(layer.cells, patch.x + (index % patch.width), patch.y + Math.floor(index / patch.width), cell);
      this.#countCorners(layer.tileSet.tiles.get(cell.tile), flat);
      this.counts.cells++;
      if (gid > ID_MASK) this.counts.flippedCells++;
    }
  }

  #countCorners(tile: Tile | undefined, flat: FlatLayer): void {
    if (tile && tile.collision !== 'cell') for (const { points } of tile.collision) this.#corners += points.length;
    if (this.#corners > FILE_LIMITS.corners)
      throw limitError(this.#source.file.name, `layer "${flat.fullName}"`, 'corners of shapes', FILE_LIMITS.corners);
  }

  #defineTile(tileSet: TileSet, id: number, flat: FlatLayer): void {
    const { file, context, tilesets, property } = this.#source;
    const ref = findTile(tilesets, id);
    const blocks = (ref && property?.matches(propertiesOf(ref))) || flat.blocks;
    if (!ref || !isListed(ref))
      context.warn(file.name, `layer "${flat.fullName}"`, `no tile set has the tile ${id}, so it is a plain cell`);
    setTile(
      tileSet,
      id,
      ref ? toTileOptions(this.#source, ref, blocks) : { navigation: 'cell', collision: blocks ? 'cell' : [] },
    );
    this.#hasGround ||= !blocks;
  }

  /** Where the ground is not drawn in tiles, the floor is the whole map, or every chunk of an infinite one. */
  #layGround(patches: readonly Patch[]): void {
    const { file, map, layout } = this.#source;
    const areas = map.infinite && patches.length > 0 ? patches : [{ x: 0, y: 0, width: map.width, height: map.height }];
    checkCellCount(file, areas);
    setTile(this.tileMap.tileSet, GROUND_TILE, { navigation: 'cell' });
    const { cells } =
      this.tileMap.layers[addTileLayer(this.tileMap, { name: '(ground)', transform: layout.shear, visible: false })];
    const cell = toCell(GROUND_TILE, false);
    for (const { x, y, width, height } of areas) {
      for (let index = 0; index < width * height; index++)
        storeCell(cells, x + (index % width), y + Math.floor(index / width), cell);
    }
  }
}
