/**
 * Readers and writers for the maps, meshes, scenes and floor plans that other tools save. They work in Node and in the browser.
 * @module wayfolk/formats
 */
export type { FileData, FileResolver } from './input/context.ts';
export type { GeoPoint, Level, LevelFloor, LevelGrid, LevelMesh, LevelObject, LevelTriangles } from './level.ts';
export { FILE_LIMITS } from './limits.ts';
export type { Format, FormatOptions } from './options.ts';
export { type ReadOptions, readLevel } from './read.ts';
