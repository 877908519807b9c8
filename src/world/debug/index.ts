export { describeEntity } from './describe.ts';
export { type Floor, getFloors } from './floors.ts';
export { type DebugGeometry, type DebugGeometryOptions, type DebugVertices, getDebugGeometry } from './geometry.ts';
export { debugPalette } from './palette.ts';
export type { DebugSettings, HeightRange } from './settings.ts';
