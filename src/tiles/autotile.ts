import { checkFunction, checkOptions } from '../errors.ts';
import type { Point } from '../math/point.ts';
import { createRandom, randf } from '../math/random.ts';
import type { Vector2 } from '../math/types.ts';
import { type Cell, loadCell, MAX_CELL, storeCell } from './cell-store.ts';
import { getUsedCells, readCell, readCellCoords } from './cells.ts';
import { readList } from './tile-data.ts';
import { findLayer, type TileLayer, type TileLayerId, type TileMap } from './tile-map.ts';
import { type BitmaskMode, INVALID_CELL, readSubtileCoords, type Subtile, type Tile } from './tile-set.ts';

/** The bits of an autotile's bitmask: one for the cell itself and one for each of its eight neighbours. */
export const AutotileBit = {
  topLeft: 1,
  top: 2,
  topRight: 4,
  left: 8,
  center: 16,
  right: 32,
  bottomLeft: 64,
  bottom: 128,
  bottomRight: 256,
} as const;

/** Changes to how autotiling decides. */
export interface AutotileRules {
  /** Whether a tile joins up with a neighbour of another id, which is {@link INVALID_CELL} for an empty cell. Default: never. */
  isTileBound?: (tile: number, neighbor: number) => boolean;
  /** Picks the subtile of an autotile or atlas cell. Return `undefined` to leave it to the usual choice. */
  selectSubtile?: (cell: { tile: number; coords: Vector2; bitmask: number }) => Point | undefined;
}

const CORNER_BITS = 0b101_000_101;

/** Fills cells with a tile, or empties them for {@link INVALID_CELL}, and fits their subtiles and those around them. */
export function paintCells(
  tileMap: TileMap,
  layer: TileLayerId,
  cells: readonly Point[],
  tile: number,
  rules: AutotileRules = {},
): void {
  const found = findLayer(tileMap, layer);
  const painted = readList('cells', cells, readCellCoords);
  const cell = readCell(found, { tile });
  checkRules(rules);
  const sheet = cell && found.tileSet.tiles.get(tile);
  for (const coords of painted) {
    const subtile = sheet?.mode === 'atlas' ? drawByPriority(tileMap, coords, [...sheet.subtiles.values()]) : undefined;
    storeCell(found.cells, coords.x, coords.y, cell && withSubtile(cell, subtile));
    if (cell && sheet?.mode === 'atlas') applyUserChoice(found, coords, rules);
  }
  for (const coords of withNeighbors(painted)) fitCell(tileMap, found, coords, rules);
}

/** Fits the subtile of every autotile cell of a layer to its neighbours. */
export function updateBitmasks(tileMap: TileMap, layer: TileLayerId, rules: AutotileRules = {}): void {
  const found = findLayer(tileMap, layer);
  checkRules(rules);
  for (const coords of getUsedCells(tileMap, layer)) fitCell(tileMap, found, coords, rules);
}

/** The sum of the {@link AutotileBit} values that a cell's neighbours call for, or `undefined` if the cell is empty. */
export function getCellBitmask(
  tileMap: TileMap,
  layer: TileLayerId,
  coords: Point,
  rules: AutotileRules = {},
): number | undefined {
  const found = findLayer(tileMap, layer);
  const at = readCellCoords('coords', coords);
  checkRules(rules);
  const id = tileAt(found, at.x, at.y);
  const tile = found.tileSet.tiles.get(id);
  return tile && bitmaskAt(found, at, tile.bitmaskMode, rules);
}

function checkRules(rules: AutotileRules): void {
  checkOptions('rules', rules, ['isTileBound', 'selectSubtile']);
  for (const [name, rule] of Object.entries(rules)) if (rule !== undefined) checkFunction(name, rule);
}

function tileAt(layer: TileLayer, x: number, y: number): number {
  return loadCell(layer.cells, x, y)?.tile ?? INVALID_CELL;
}

function withNeighbors(cells: readonly Vector2[]): Iterable<Vector2> {
  const all = new Map<string, Vector2>();
  for (const cell of cells)
    for (let y = cell.y - 1; y <= cell.y + 1; y++) for (let x = cell.x - 1; x <= cell.x + 1; x++) all.set(`${x},${y}`, { x, y });
  return all.values();
}

function bitmaskAt(layer: TileLayer, { x, y }: Vector2, mode: BitmaskMode, { isTileBound }: AutotileRules): number {
  const id = tileAt(layer, x, y);
  const joins = (dx: number, dy: number): boolean => {
    const neighbor = tileAt(layer, x + dx, y + dy);
    return neighbor === id || Boolean(isTileBound?.(id, neighbor));
  };
  let bitmask = 0;
  for (let dy = -1, bit = 1; dy <= 1; dy++) {
    for (let dx = -1; dx <= 1; dx++, bit <<= 1)
      if (joins(dx, dy) && (mode === '3x3' || (joins(dx, 0) && joins(0, dy)))) bitmask |= bit;
  }
  return mode === '2x2' ? bitmask & CORNER_BITS : bitmask;
}

function fitCell(tileMap: TileMap, layer: TileLayer, coords: Vector2, rules: AutotileRules): void {
  const cell = loadCell(layer.cells, coords.x, coords.y);
  const tile = cell && layer.tileSet.tiles.get(cell.tile);
  if (!cell || tile?.mode !== 'auto' || applyUserChoice(layer, coords, rules)) return;
  const bitmask = bitmaskAt(layer, coords, tile.bitmaskMode, rules);
  const suited = [...tile.subtiles.values()].filter((subtile) => suits(tile, subtile, bitmask));
  storeCell(
    layer.cells,
    coords.x,
    coords.y,
    withSubtile(cell, drawByPriority(tileMap, coords, suited) ?? { coords: tile.iconCoords }),
  );
}

/** Returns whether the user's rule picked a subtile. */
function applyUserChoice(layer: TileLayer, coords: Vector2, rules: AutotileRules): boolean {
  const cell = loadCell(layer.cells, coords.x, coords.y);
  const tile = cell && layer.tileSet.tiles.get(cell.tile);
  if (!cell || !tile || !rules.selectSubtile) return false;
  const choice = rules.selectSubtile({ tile: cell.tile, coords, bitmask: bitmaskAt(layer, coords, tile.bitmaskMode, rules) });
  if (choice === undefined) return false;
  storeCell(
    layer.cells,
    coords.x,
    coords.y,
    withSubtile(cell, { coords: readSubtileCoords('the result of selectSubtile', choice) }),
  );
  return true;
}

function withSubtile(cell: Cell, subtile?: { coords: Vector2; alternative?: number }): Cell {
  return subtile ? { ...cell, subtile: subtile.coords, alternative: subtile.alternative ?? 0 } : cell;
}

function suits(tile: Tile, { bitmask, ignoredBits }: Subtile, wanted: number): boolean {
  const compared = ~ignoredBits & (tile.bitmaskMode === '2x2' ? CORNER_BITS : ~0);
  return bitmask !== null && ((bitmask ^ wanted) & compared) === 0;
}

/** The draw depends on the seed and the cell alone, so a map looks the same in whatever order it was painted. */
function drawByPriority({ seed }: TileMap, { x, y }: Vector2, subtiles: readonly Subtile[]): Subtile | undefined {
  const random = createRandom(seed);
  const cellRandom = createRandom(Math.floor(randf(random) * 2 ** 52) + y * (2 * MAX_CELL + 1) + x);
  randf(cellRandom); // PCG's first numbers for seeds that are close together are alike.
  let left = randf(cellRandom) * subtiles.reduce((sum, { priority }) => sum + priority, 0);
  for (const subtile of subtiles) {
    left -= subtile.priority;
    if (left < 0) return subtile;
  }
  return undefined;
}
