export { type BakeOptions, bakeNavMesh } from '../../navigation/bake/bake-nav-mesh.ts';
export type { Outlines } from '../../navigation/bake/outlines.ts';
export {
  createNavMesh,
  type MeshDetail,
  type MeshVertex,
  type NavMesh,
  type NavMeshOptions,
} from '../../navigation/mesh/nav-mesh.ts';
export { bakeNavMeshAsync } from './bake-async.ts';
export {
  getMapInfo,
  getMapMesh,
  getMaps,
  getRegionConnections,
  type MapChoice,
  type MapInfo,
  type RegionConnection,
  regionOwnsPoint,
} from './inspect.ts';
export { addLink, type LinkOptions, type LinkSettings, updateLink } from './links.ts';
export { addMap, type MapSettings, updateMap } from './maps.ts';
export { addRegion, type RegionOptions, type RegionSettings, updateRegion } from './regions.ts';
export {
  parseSourceGeometry,
  type SourceGeometry,
  type SourceGeometryOptions,
  type SourceParser,
  type SourceShapes,
} from './source-geometry.ts';
