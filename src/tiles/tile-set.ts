import { checkChoice, checkInteger, checkNonNegative, checkOptions, invalidArgument, WayfolkError } from '../errors.ts';
import type { Point } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { readVector2 } from './plane.ts';
import {
  checkText,
  emptyTileData,
  readList,
  readTileData,
  type TextureRegion,
  type TileData,
  type TileDataOptions,
  tileDataKeys,
} from './tile-data.ts';

/** The tile id of an empty cell. */
export const INVALID_CELL = -1;
const MAX_TILE_ID = 2 ** 31 - 1;
const MAX_SUBTILE = 0xffff;
export const MAX_ALTERNATIVE = 0xfff;
const FULL_BITMASK = 511;

/** One picture; a sheet of subtiles chosen to suit the neighbours; or a sheet of subtiles chosen by hand. */
export type TileMode = 'single' | 'auto' | 'atlas';

/** Which neighbours an autotile's bitmask looks at. */
export type BitmaskMode = '2x2' | '3x3Minimal' | '3x3';

/** One picture of an atlas or autotile. */
export interface Subtile extends TileData {
  /** Its column and row in the sheet. */
  readonly coords: Vector2;
  /** Tells apart subtiles that share a picture. Default 0. */
  readonly alternative: number;
  /** The sum of the {@link AutotileBit} values that it suits, or null (the default) if autotiling never picks it. */
  readonly bitmask: number | null;
  /** The bits that may be either way. */
  readonly ignoredBits: number;
  /** How often it is picked, relative to others that suit the same cell. Default 1. */
  readonly priority: number;
}

/** A {@link Subtile} as it is passed in. What it leaves out of {@link TileData} it takes from its tile. */
export interface SubtileOptions
  extends TileDataOptions,
    Partial<Pick<Subtile, 'alternative' | 'bitmask' | 'ignoredBits' | 'priority'>> {
  coords: Point;
}

/** An entry of a tile set. */
export interface Tile extends TileData {
  readonly name: string;
  /** Default `'single'`. */
  readonly mode: TileMode;
  /** Default `'3x3Minimal'`. */
  readonly bitmaskMode: BitmaskMode;
  /** The subtile used when no other suits. */
  readonly iconCoords: Vector2;
  /** The size of each subtile and the gap between them, in pixels of the texture. */
  readonly subtileSize: Vector2;
  readonly spacing: Vector2;
  /** Subtiles that are not listed have the tile's own data. */
  readonly subtiles: ReadonlyMap<number, Subtile>;
}

/** A {@link Tile} as it is passed in. */
export interface TileOptions extends TileDataOptions, Partial<Pick<Tile, 'name' | 'mode' | 'bitmaskMode'>> {
  iconCoords?: Point;
  subtileSize?: Point;
  spacing?: Point;
  subtiles?: readonly SubtileOptions[];
}

/** Tiles by id. It is plain data: read it freely, and change it through {@link setTile} and {@link removeTile}. */
export interface TileSet {
  readonly tiles: Map<number, Tile>;
}

const TILE_KEYS = ['name', 'mode', 'bitmaskMode', 'iconCoords', 'subtileSize', 'spacing', 'subtiles'];
const SUBTILE_KEYS = ['coords', 'alternative', 'bitmask', 'ignoredBits', 'priority'];

/** A tile set whose tiles get the ids 0, 1, 2 and so on. */
export function createTileSet(tiles: readonly TileOptions[] = []): TileSet {
  const checked = readList('tiles', tiles, (name, tile) => readTile(name, tile, emptyTile()));
  return { tiles: new Map(checked.entries()) };
}

/** Creates a tile, or changes the given fields of the one that has this id. `subtiles` replaces the whole list. */
export function setTile(tileSet: TileSet, id: number, options: TileOptions): void {
  checkTileSet('tileSet', tileSet);
  checkInteger('id', id, 0, MAX_TILE_ID);
  tileSet.tiles.set(id, readTile('tile', options, tileSet.tiles.get(id) ?? emptyTile()));
}

/** Removes a tile. Cells that still name it count as empty until a tile has that id again. */
export function removeTile(tileSet: TileSet, id: number): void {
  requireTile(tileSet, id);
  tileSet.tiles.delete(id);
}

/** The lowest id of a tile with this name, or {@link INVALID_CELL}. */
export function findTileByName(tileSet: TileSet, name: string): number {
  return getTileIds(tileSet).find((id) => tileSet.tiles.get(id)?.name === name) ?? INVALID_CELL;
}

/** The ids in use, in ascending order. */
export function getTileIds(tileSet: TileSet): number[] {
  return [...checkTileSet('tileSet', tileSet).tiles.keys()].sort((a, b) => a - b);
}

/** The id after the highest in use. */
export function getLastUnusedTileId(tileSet: TileSet): number {
  return (getTileIds(tileSet).at(-1) ?? INVALID_CELL) + 1;
}

export function checkTileSet(name: string, tileSet: TileSet): TileSet {
  if (tileSet?.tiles instanceof Map) return tileSet;
  throw invalidArgument(name, 'a tile set from createTileSet', tileSet);
}

export function requireTile(tileSet: TileSet, id: number): Tile {
  const tile = checkTileSet('tileSet', tileSet).tiles.get(checkInteger('tile', id, 0, MAX_TILE_ID));
  if (tile) return tile;
  throw new WayfolkError('not-found', `the tile set has no tile with id ${id}`);
}

export function subtileKey(coords: Vector2, alternative: number): number {
  return (alternative * (MAX_SUBTILE + 1) + coords.y) * (MAX_SUBTILE + 1) + coords.x;
}

/** What a tile puts in a cell that shows the given subtile. */
export function resolveTileData(tile: Tile, coords: Vector2, alternative: number): TileData {
  if (tile.mode === 'single') return tile;
  return tile.subtiles.get(subtileKey(coords, alternative)) ?? { ...tile, region: subtileRegion(tile, coords) };
}

/** Checks the column and row of a subtile. */
export function readSubtileCoords(name: string, point: Point): Vector2 {
  const { x, y } = readVector2(name, point);
  return { x: checkInteger(`${name}.x`, x, 0, MAX_SUBTILE), y: checkInteger(`${name}.y`, y, 0, MAX_SUBTILE) };
}

function subtileRegion({ region, subtileSize, spacing }: Tile, coords: Vector2): TextureRegion {
  return {
    x: region.x + coords.x * (subtileSize.x + spacing.x),
    y: region.y + coords.y * (subtileSize.y + spacing.y),
    width: subtileSize.x,
    height: subtileSize.y,
  };
}

function emptyTile(): Tile {
  const zero = { x: 0, y: 0 };
  const sheet = { iconCoords: zero, subtileSize: zero, spacing: zero, subtiles: new Map() };
  return { ...emptyTileData(), name: '', mode: 'single', bitmaskMode: '3x3Minimal', ...sheet };
}

function readTile(name: string, options: TileOptions, base: Tile): Tile {
  checkOptions(name, options, [...TILE_KEYS, ...tileDataKeys()]);
  const tile: Tile = {
    ...readTileData(options, base),
    name: checkText('name', options.name ?? base.name),
    mode: checkChoice('mode', options.mode ?? base.mode, ['single', 'auto', 'atlas']),
    bitmaskMode: checkChoice('bitmaskMode', options.bitmaskMode ?? base.bitmaskMode, ['2x2', '3x3Minimal', '3x3']),
    iconCoords: readSubtileCoords('iconCoords', options.iconCoords ?? base.iconCoords),
    subtileSize: readVector2('subtileSize', options.subtileSize ?? base.subtileSize),
    spacing: readVector2('spacing', options.spacing ?? base.spacing),
    subtiles: base.subtiles,
  };
  const subtiles = options.subtiles
    ? readList('subtiles', options.subtiles, (subtileName, subtile) => readSubtile(subtileName, subtile, tile))
    : Array.from(base.subtiles.values(), (subtile) => inheritChanges(subtile, base, tile));
  if (tile.mode === 'single' && subtiles.length > 0)
    throw invalidArgument('mode', '"auto" or "atlas" for a tile with subtiles', tile.mode);
  return { ...tile, subtiles: new Map(subtiles.map((subtile) => [subtileKey(subtile.coords, subtile.alternative), subtile])) };
}

function readSubtile(name: string, options: SubtileOptions, tile: Tile): Subtile {
  checkOptions(name, options, [...SUBTILE_KEYS, ...tileDataKeys()]);
  const coords = readSubtileCoords(`${name}.coords`, options.coords);
  const { bitmask = null } = options;
  return {
    ...readTileData(options, { ...tile, region: subtileRegion(tile, coords) }),
    coords,
    alternative: checkInteger(`${name}.alternative`, options.alternative ?? 0, 0, MAX_ALTERNATIVE),
    bitmask: bitmask === null ? null : checkInteger(`${name}.bitmask`, bitmask, 0, FULL_BITMASK),
    ignoredBits: checkInteger(`${name}.ignoredBits`, options.ignoredBits ?? 0, 0, FULL_BITMASK),
    priority: checkNonNegative(`${name}.priority`, options.priority ?? 1),
  };
}

/** A subtile follows a change to its tile in the fields where the two agreed. */
function inheritChanges(subtile: Subtile, before: Tile, after: Tile): Subtile {
  const [was, now] = [before, after].map((tile): TileData => ({ ...tile, region: subtileRegion(tile, subtile.coords) }));
  const shared = tileDataKeys().filter((key) => JSON.stringify(subtile[key]) === JSON.stringify(was[key]));
  return { ...subtile, ...Object.fromEntries(shared.map((key) => [key, now[key]])) };
}
