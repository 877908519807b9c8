/**
 * Bakes a navigation mesh from the triangles of a 3D model, through navcat.
 * @module wayfolk/bake3d
 */

export { type Bake3DOptions, bakeNavMesh3D, type Obstruction } from './navigation/bake3d/index.ts';
export { bakeNavMesh3DAsync } from './world/maps/bake3d-async.ts';
