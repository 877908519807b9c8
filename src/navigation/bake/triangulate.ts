import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { type Node, nodeOutlines, type Shape } from '../../math/geometry/noding.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { extentOf, grown } from '../mesh/boxes.ts';

/** Triangles as Delaunator has them: half-edge `e` belongs to triangle `⌊e / 3⌋`, which lies to its right. */
export interface Triangulation {
  readonly points: readonly Vector2[];
  /** The point at which each half-edge starts. */
  readonly starts: Uint32Array;
  readonly twins: Int32Array;
  /** Whether each triangle belongs to the shape. */
  readonly inside: readonly boolean[];
}

/** A segment of the outline: the point that it leads to, and how much higher the winding is on its left than on its right. */
interface Border {
  readonly to: number;
  readonly gain: number;
}

/** Below any winding number or point number. */
const UNKNOWN = -(2 ** 30);

export function nextHalfEdge(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** Four points well outside, which keep the border off the hull, where collinear points make flat triangles. */
function frameAround(points: readonly Vector2[]): Vector2[] {
  const box = boundsOf(points);
  const { minX, minY, maxX, maxY } = grown(box, extentOf(box));
  return [
    { x: minX, y: minY },
    { x: minX, y: maxY },
    { x: maxX, y: minY },
    { x: maxX, y: maxY },
  ];
}

function coordinatesOf(points: readonly Vector2[]): Float64Array {
  const coordinates = new Float64Array(2 * points.length);
  points.forEach(({ x, y }, id) => {
    coordinates[2 * id] = x;
    coordinates[2 * id + 1] = y;
  });
  return coordinates;
}

/**
 * Spreads winding numbers inward from the hull, where they are 0. `borders` lists the segments at the point that each is from.
 */
function findInside(starts: Uint32Array, twins: Int32Array, borders: readonly Border[][]): boolean[] {
  const gainAlong = (from: number, to: number): number => {
    for (const border of borders[from]) if (border.to === to) return border.gain;
    return 0;
  };
  const windings: number[] = Array(starts.length / 3).fill(UNKNOWN);
  const open = [Math.floor(twins.indexOf(-1) / 3)];
  windings[open[0]] = 0;
  for (const triangle of open) {
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const beyond = Math.floor(twins[edge] / 3);
      if (twins[edge] < 0 || windings[beyond] !== UNKNOWN) continue;
      const [from, to] = [starts[edge], starts[twins[edge]]];
      windings[beyond] = windings[triangle] + gainAlong(from, to) - gainAlong(to, from);
      open.push(beyond);
    }
  }
  return windings.map((winding) => winding > 0);
}

/** The constrained Delaunay triangulation of a shape; undefined if it is empty. */
export function triangulate(shape: Shape): Triangulation | undefined {
  const { nodes, segments } = nodeOutlines(shape);
  if (segments.length === 0) return undefined;
  const ids = nodes.map(() => UNKNOWN);
  const points: Vector2[] = [];
  const idOf = (node: Node): number => {
    if (ids[node.id] === UNKNOWN) ids[node.id] = points.push(node) - 1;
    return ids[node.id];
  };
  const constraints = segments.map(({ from, to }): [number, number] => [idOf(from), idOf(to)]);
  points.push(...frameAround(points));
  const borders = points.map((): Border[] => []);
  for (const { from, to, kept } of segments) borders[ids[from.id]].push({ to: ids[to.id], gain: kept });

  const delaunay = new Delaunator(coordinatesOf(points));
  new Constrainautor(delaunay).constrainAll(constraints);
  const { triangles: starts, halfedges: twins } = delaunay;
  return { points, starts, twins, inside: findInside(starts, twins, borders) };
}
