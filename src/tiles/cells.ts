import { checkInteger } from '../errors.ts';
import type { Point } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { cellAt, cellCenter } from './cell-grid.ts';
import { type Cell, forEachCell, loadCell, MAX_CELL, storeCell } from './cell-store.ts';
import { readVector2, toLocal, toParent } from './plane.ts';
import { readFlips, type TileData, type TileFlips } from './tile-data.ts';
import { findLayer, type TileLayer, type TileLayerId, type TileMap } from './tile-map.ts';
import { INVALID_CELL, MAX_ALTERNATIVE, readSubtileCoords, requireTile, resolveTileData } from './tile-set.ts';

/** A {@link Cell} as it is passed in. */
export interface CellOptions extends Partial<Omit<Cell, 'tile' | 'subtile'>> {
  tile: number;
  /** Default: the tile's `iconCoords`. */
  subtile?: Point;
}

/** Puts a tile in a cell, exactly as given: no autotiling. {@link INVALID_CELL} empties the cell. */
export function setCell(tileMap: TileMap, layer: TileLayerId, coords: Point, cell: number | CellOptions): void {
  const found = findLayer(tileMap, layer);
  const { x, y } = readCellCoords('coords', coords);
  storeCell(found.cells, x, y, readCell(found, cell));
}

/** What a cell holds, or `undefined` if it is empty. */
export function getCell(tileMap: TileMap, layer: TileLayerId, coords: Point): Cell | undefined {
  const { x, y } = readCellCoords('coords', coords);
  return loadCell(findLayer(tileMap, layer).cells, x, y);
}

/** The floor, shapes, cost and picture of a cell's tile, before any flip; `undefined` if the cell is empty. */
export function getCellTileData(tileMap: TileMap, layer: TileLayerId, coords: Point): TileData | undefined {
  const cell = getCell(tileMap, layer, coords);
  return cell && dataOfCell(findLayer(tileMap, layer), cell);
}

/** The coordinates of a layer's filled cells, row by row. */
export function getUsedCells(tileMap: TileMap, layer: TileLayerId): Vector2[] {
  const used: Vector2[] = [];
  forEachCell(findLayer(tileMap, layer).cells, (x, y) => used.push({ x, y }));
  return used.sort((a, b) => a.y - b.y || a.x - b.x);
}

/** The centre of a cell, in the map's coordinates. */
export function mapToLocal(tileMap: TileMap, layer: TileLayerId, coords: Point): Vector2 {
  const { grid, transform } = findLayer(tileMap, layer);
  const { x, y } = readCellCoords('coords', coords);
  return toParent(transform, cellCenter(grid, x, y));
}

/** The cell that holds a point given in the map's coordinates. */
export function localToMap(tileMap: TileMap, layer: TileLayerId, point: Point): Vector2 {
  const { grid, transform } = findLayer(tileMap, layer);
  return cellAt(grid, toLocal(transform, readVector2('point', point)));
}

export function dataOfCell(layer: TileLayer, cell: Cell): TileData | undefined {
  const tile = layer.tileSet.tiles.get(cell.tile);
  return tile && resolveTileData(tile, cell.subtile, cell.alternative);
}

/** Where a point of a tile lands on the map, once the tile is flipped and put in a cell. */
export function placePoint(layer: TileLayer, coords: Vector2, cell: Cell, data: TileData, point: Vector2): Vector2 {
  const center = cellCenter(layer.grid, coords.x, coords.y);
  const { x, y } = orientPoint(point, cell, data);
  return toParent(layer.transform, { x: center.x + x, y: center.y + y });
}

/** Transposes and then flips a point about a pivot. */
export function orientPoint(
  point: Vector2,
  cell: TileFlips,
  { pivot, transposedPivot }: Pick<TileData, 'pivot' | 'transposedPivot'>,
): Vector2 {
  const dx = cell.transpose ? point.y - pivot.y : point.x - pivot.x;
  const dy = cell.transpose ? point.x - pivot.x : point.y - pivot.y;
  const { x, y } = cell.transpose ? transposedPivot : pivot;
  return { x: cell.flipH ? x - dx : x + dx, y: cell.flipV ? y - dy : y + dy };
}

export function readCellCoords(name: string, coords: Point): Vector2 {
  const { x, y } = readVector2(name, coords);
  return { x: checkInteger(name, x, -MAX_CELL, MAX_CELL), y: checkInteger(name, y, -MAX_CELL, MAX_CELL) };
}

export function readCell(layer: TileLayer, given: number | CellOptions): Cell | undefined {
  const cell = typeof given === 'number' ? { tile: given } : given;
  const flips = readFlips('cell', cell, ['tile', 'subtile', 'alternative']);
  if (cell.tile === INVALID_CELL) return undefined;
  const { iconCoords } = requireTile(layer.tileSet, cell.tile);
  return {
    tile: cell.tile,
    subtile: cell.subtile === undefined ? iconCoords : readSubtileCoords('subtile', cell.subtile),
    alternative: checkInteger('alternative', cell.alternative ?? 0, 0, MAX_ALTERNATIVE),
    ...flips,
  };
}
