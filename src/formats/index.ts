/**
 * Readers and writers for the maps, meshes, scenes and floor plans that other tools save. They work in Node and in the browser.
 * @module wayfolk/formats
 */

export { type AddedLevel, type AddLevelOptions, addLevel } from './add-level.ts';
export { toDegrees, toMeters } from './geographic.ts';
export type { FileData, FileResolver } from './input/context.ts';
export type {
  GeoPoint,
  Level,
  LevelFloor,
  LevelGrid,
  LevelLayer,
  LevelMesh,
  LevelObject,
  LevelPart,
  LevelTriangles,
} from './level.ts';
export type { LevelFollower, LevelLink, LevelNode, LevelRegion } from './level-node.ts';
export { FILE_LIMITS } from './limits.ts';
export type { FormatOptions, LevelFormat } from './options.ts';
export { type ReadLevelOptions, readLevel } from './read.ts';
export { type MeshFormat, type WriteMeshOptions, writeMesh } from './write-mesh.ts';
