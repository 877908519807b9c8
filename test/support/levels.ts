import { expect } from 'vitest';
import { WayfolkError } from '../../src/errors.ts';
import { type FileData, type Level, type ReadLevelOptions, readLevel } from '../../src/formats/index.ts';
import { readGroundPoint } from '../../src/math/point.ts';
import { boundsOf, isPointInRing, signedArea } from '../../src/math/ring.ts';
import { bakeNavMesh } from '../../src/navigation/bake/bake-nav-mesh.ts';

export type Files = Record<string, FileData>;

/** Reads the first of some files, which may refer to the others. */
export function readFiles(files: Files, options: ReadLevelOptions = {}) {
  const [name] = Object.keys(files);
  return readLevel(files[name], name, { ...options, resolve: (path) => files[path] });
}

/** The error with which the first of some files is refused. */
export async function refusalOf(files: Files, options: ReadLevelOptions = {}): Promise<WayfolkError> {
  const outcome = await readFiles(files, options).catch((error) => error);
  expect(outcome).toBeInstanceOf(WayfolkError);
  return outcome;
}

/** The convex polygons of a level's mesh, or of its floor once baked, on the ground axes. */
export function polygonsOf({ mesh, floor, up }: Level, agentRadius = 0) {
  const { vertices, polygons } = mesh ?? bakeNavMesh({ ...floor, walkable: floor?.walkable ?? [], agentRadius });
  return polygons.map((polygon) => polygon.map((index) => readGroundPoint('a vertex', vertices[index], up)));
}

export function areaOf(level: Level, agentRadius = 0) {
  return polygonsOf(level, agentRadius).reduce((sum, ring) => sum + Math.abs(signedArea(ring)), 0);
}

export function canStandAt(level: Level, x: number, y: number) {
  return polygonsOf(level).some((ring) => isPointInRing({ x, y }, ring));
}

/** `[minX, minY, maxX, maxY]`, without rounding noise. */
export function boxOf(points: { x: number; y: number }[] = []) {
  return Object.values(boundsOf(points)).map((value) => Math.round(value * 1e6) / 1e6 + 0);
}
