import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { nodeOutlines, pairKey, type Segment, type Shape } from '../../math/geometry/noding.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { extentOf, grown } from '../mesh/boxes.ts';

/** Triangles as Delaunator has them: half-edge `e` belongs to triangle `⌊e / 3⌋`, which lies to its right. */
export interface Triangulation {
  readonly points: readonly Vector2[];
  /** The point at which each half-edge starts. */
  readonly starts: Uint32Array;
  readonly twins: Int32Array;
  /** 1 for each triangle that belongs to the shape. */
  readonly inside: Uint8Array;
}

export function nextHalfEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** Four points well outside, which keep the border off the hull, where collinear points make flat triangles. */
function frameAround(points: readonly Vector2[]): Vector2[] {
  const box = boundsOf(points);
  const { minX, minY, maxX, maxY } = grown(box, extentOf(box));
  return [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y })));
}

function coordinatesOf(points: readonly Vector2[]): Float64Array {
  const coordinates = new Float64Array(2 * points.length);
  points.forEach(({ x, y }, id) => {
    coordinates[2 * id] = x;
    coordinates[2 * id + 1] = y;
  });
  return coordinates;
}

/** Spreads winding numbers inward from the hull, where they are 0. */
function findInside(starts: Uint32Array, twins: Int32Array, segments: readonly Segment[]): Uint8Array {
  const gains = new Map<number, number>();
  for (const { from, to, kept } of segments) gains.set(pairKey(from.id, to.id), kept).set(pairKey(to.id, from.id), -kept);
  const windings = new Float64Array(starts.length / 3).fill(Number.NaN);
  const open = [Math.floor(twins.indexOf(-1) / 3)];
  windings[open[0]] = 0;
  for (const triangle of open) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const beyond = Math.floor(twins[edge] / 3);
      if (beyond < 0 || !Number.isNaN(windings[beyond])) continue;
      windings[beyond] = windings[triangle] + (gains.get(pairKey(starts[edge], starts[nextHalfEdge(edge)])) ?? 0);
      open.push(beyond);
    }
  }
  return Uint8Array.from(windings, (winding) => Number(winding > 0));
}

/** The constrained Delaunay triangulation of a shape; undefined if it is empty. */
export function triangulate(shape: Shape): Triangulation | undefined {
  const { nodes, segments } = nodeOutlines(shape);
  if (segments.length === 0) return undefined;
  const used = [...new Set(segments.flatMap(({ from, to }) => [from, to]))];
  const ids = new Int32Array(nodes.length);
  for (const [id, node] of used.entries()) ids[node.id] = id;
  const renumbered = used.map(({ x, y }, id) => ({ x, y, id }));
  const border = segments.map(({ from, to, kept, cut }) => ({
    from: renumbered[ids[from.id]],
    to: renumbered[ids[to.id]],
    kept,
    cut,
  }));

  const points = [...renumbered, ...frameAround(used)];
  const delaunay = new Delaunator(coordinatesOf(points));
  new Constrainautor(delaunay).constrainAll(border.map(({ from, to }) => [from.id, to.id]));
  const { triangles: starts, halfedges: twins } = delaunay;
  return { points, starts, twins, inside: findInside(starts, twins, border) };
}
