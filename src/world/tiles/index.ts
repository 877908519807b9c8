export * from '../../tiles/index.ts';
export { type AddTileMapOptions, addTileMap, getTileMap, updateTileMap } from './tile-maps.ts';
