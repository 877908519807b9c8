import { type Shape, sideOf } from '../../math/geometry/noding.ts';
import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { type Face, withoutNoise } from '../mesh/face.ts';
import { distanceBetween } from '../mesh/ring.ts';
import { type Grid, NOISE_STEPS } from './grid.ts';
import { nextHalfEdge, type Triangulation, triangulate } from './triangulate.ts';

const REMOVED = -1;

/** The edges between two inside triangles, each once, longest first: removing those leaves the most compact polygons. */
function listDiagonals({ points, starts, twins, inside }: Triangulation): number[] {
  const diagonals: { edge: number; length: number }[] = [];
  for (let edge = 0; edge < twins.length; edge++) {
    const twin = twins[edge];
    if (twin < edge || !inside[Math.floor(edge / 3)] || !inside[Math.floor(twin / 3)]) continue;
    diagonals.push({ edge, length: distanceBetween(points[starts[edge]], points[starts[twin]]) });
  }
  return diagonals.sort((a, b) => b.length - a.length).map(({ edge }) => edge);
}

/** Removes each diagonal that no corner needs (Hertel and Mehlhorn 1983). Gives each remaining half-edge's predecessor. */
function removeDiagonals(triangulation: Triangulation): number[] {
  const { points, starts, twins } = triangulation;
  const next: number[] = [];
  for (let edge = 0; edge < starts.length; edge++) next.push(nextHalfEdge(edge));
  const previous = next.map(nextHalfEdge);
  const staysConvex = (edge: number): boolean =>
    sideOf(points[starts[previous[edge]]], points[starts[edge]], points[starts[next[next[twins[edge]]]]]) <= 0;
  const bypass = (edge: number): void => {
    next[previous[edge]] = next[twins[edge]];
    previous[next[twins[edge]]] = previous[edge];
  };
  for (const edge of listDiagonals(triangulation)) {
    if (!staysConvex(edge) || !staysConvex(twins[edge])) continue;
    bypass(edge);
    bypass(twins[edge]);
    previous[edge] = previous[twins[edge]] = REMOVED;
  }
  return previous;
}

/** Convex polygons as lists of point numbers, with the inside to the left. */
function mergeTriangles(triangulation: Triangulation): number[][] {
  const previous = removeDiagonals(triangulation);
  const polygons: number[][] = [];
  for (let first = 0; first < previous.length; first++) {
    if (!triangulation.inside[Math.floor(first / 3)] || previous[first] === REMOVED) continue;
    const polygon: number[] = [];
    for (let edge = first; previous[edge] !== REMOVED; ) {
      polygon.push(triangulation.starts[edge]);
      const following = previous[edge];
      previous[edge] = REMOVED;
      edge = following;
    }
    polygons.push(polygon);
  }
  return polygons;
}

/** A shape on a grid as convex faces, which share their corners. */
export function convexFaces(shape: Shape, grid: Grid, heightAt: (point: Vector2) => number): Face[] {
  const triangulation = triangulate(shape);
  if (!triangulation) return [];
  const { points } = triangulation;
  const corners = points.map((point): GroundPoint => {
    const place = grid.restore(point);
    return { x: place.x, y: place.y, height: heightAt(place) };
  });
  const numbered = points.map(({ x, y }, id) => ({ x, y, id }));
  const faces: Face[] = [];
  for (const polygon of mergeTriangles(triangulation)) {
    const ring = withoutNoise(
      polygon.map((id) => numbered[id]),
      NOISE_STEPS,
    );
    if (ring) faces.push({ corners: ring.map(({ id }) => corners[id]) });
  }
  return faces;
}
