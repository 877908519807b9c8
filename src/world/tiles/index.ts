export * from '../../tiles/index.ts';
export { addTileMap, getTileMap, type TileRegionOptions, updateTileMap } from './tile-maps.ts';
