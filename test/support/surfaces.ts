import { expect } from 'vitest';
import type { NavMesh, World } from '../../src/index.ts';
import { isPointInRing, signedArea } from '../../src/math/ring.ts';
import { cornersOf } from '../../src/navigation/assembly/mesh-of-surface.ts';
import { isConvex } from '../../src/navigation/mesh/ring.ts';
import { NONE, type Surface } from '../../src/navigation/surface.ts';
import { surfaceOf } from '../../src/systems/maps/surfaces.ts';

export type Pair = [number, number];

/** The rectangle [x0, x1] × [y0, y1]. */
export const box = (x0: number, x1: number, y0: number, y1: number): Pair[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];

/** A mesh of one polygon. */
export const slab = (vertices: number[][]) => ({ vertices, polygons: [vertices.map((_, index) => index)] });

export const toPoints = (ring: readonly (readonly number[])[]) => ring.map(([x, y]) => ({ x, y }));

export const ringsOf = ({ vertices, polygons }: NavMesh) =>
  polygons.map((polygon) => toPoints(polygon.map((index) => vertices[index])));

export const areaOf = (mesh: NavMesh) => ringsOf(mesh).reduce((sum, ring) => sum + Math.abs(signedArea(ring)), 0);

export const currentSurface = (world: World, radius = 0, map = world.defaultMap) => surfaceOf(world, map, radius) as Surface;

/** The polygons over or under a point. */
export const polygonsAt = (surface: Surface, x: number, y: number) =>
  surface.index.search(x, y, x, y).filter((polygon) => isPointInRing({ x, y }, cornersOf(surface, polygon)));

/** Expects what the type `Surface` promises: convex polygons with an area, and twins with exactly the same ends. */
export function expectSound(surface: Surface) {
  const { edgeX, edgeY, edgeNext, edgeTwin } = surface;
  const faults: string[] = [];
  for (let polygon = 0; polygon < surface.polygonCount; polygon++) {
    const corners = cornersOf(surface, polygon);
    const size = Math.max(...corners.map(({ x, y }) => Math.hypot(x - corners[0].x, y - corners[0].y)));
    if (!(signedArea(corners) > 0 && isConvex(corners, 1e-5 * Math.max(1, size))))
      faults.push(`shape ${JSON.stringify(corners)}`);
  }
  edgeTwin.forEach((twin, edge) => {
    const next = edgeNext[edge];
    if (edgeX[edge] === edgeX[next] && edgeY[edge] === edgeY[next]) faults.push(`empty edge at ${edgeX[edge]}, ${edgeY[edge]}`);
    if (twin === NONE) return;
    if (edgeTwin[twin] !== edge || edgeX[twin] !== edgeX[next] || edgeY[twin] !== edgeY[next]) faults.push(`twin of ${edge}`);
  });
  expect(faults).toEqual([]);
}

/** All that a surface holds but its index, for comparing two. */
export const dataOf = ({ index: _, ...data }: Surface) => data;

/** Points from their coordinates in a row. */
export const ring = (...coordinates: number[]) =>
  Array.from({ length: coordinates.length / 2 }, (_, at): Pair => [coordinates[2 * at], coordinates[2 * at + 1]]);
