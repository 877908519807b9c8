export { AutotileBit, type AutotileRules, getCellBitmask, paintCells, updateBitmasks } from './autotile.ts';
export type { CellGrid, CellGridOptions, CellLayout, CellShape } from './cell-grid.ts';
export type { Cell } from './cell-store.ts';
export { type CellOptions, getCell, getCellTileData, getUsedCells, localToMap, mapToLocal, setCell } from './cells.ts';
export type { TextureRegion, TileData, TileDataOptions, TileFlips, TileShape, TileShapeOptions } from './tile-data.ts';
export { getTileMapOutlines } from './tile-floor.ts';
export {
  addTileLayer,
  createTileMap,
  removeTileLayer,
  type TileLayer,
  type TileLayerGeometry,
  type TileLayerId,
  type TileLayerOptions,
  type TileMap,
  type TileMapOptions,
  updateTileLayer,
} from './tile-map.ts';
export {
  type BitmaskMode,
  createTileSet,
  findTileByName,
  getLastUnusedTileId,
  getTileIds,
  INVALID_CELL,
  removeTile,
  type Subtile,
  type SubtileOptions,
  setTile,
  type Tile,
  type TileMode,
  type TileOptions,
  type TileSet,
} from './tile-set.ts';
export { getTileSprites, type TileSprite } from './tile-sprites.ts';
