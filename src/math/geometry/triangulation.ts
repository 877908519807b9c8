import Constrainautor from '@kninnug/constrainautor';
import Delaunator from 'delaunator';
import { orient2d } from 'robust-predicates';
import type { Point, Ring } from '../point.ts';
import type { Vector2 } from '../types.ts';
import { readList, readVector2 } from '../vector-input.ts';

type Edge = readonly [from: number, to: number];
type Triangulation = Delaunator<ArrayLike<number>>;

/** In Delaunator's `halfedges`: nothing lies across this edge. */
const ON_HULL = -1;

function delaunayOf(points: readonly Vector2[]): Triangulation {
  return new Delaunator(Float64Array.from(points.flatMap(({ x, y }) => [x, y])));
}

/** Delaunator winds its triangles to negative area. */
function cornersOf({ triangles }: Triangulation, triangle: number): number[] {
  return [triangles[3 * triangle], triangles[3 * triangle + 2], triangles[3 * triangle + 1]];
}

/**
 * The Delaunay triangulation of some points: three indices for each triangle, wound to positive area. Points in a line
 * give none.
 */
export function triangulateDelaunay(points: readonly Point[]): number[] {
  const vectors = readList('points', points, readVector2);
  if (vectors.length < 3) return [];
  const mesh = delaunayOf(vectors);
  return Array.from({ length: mesh.triangles.length / 3 }, (_, triangle) => cornersOf(mesh, triangle)).flat();
}

/**
 * Triangles that fill a polygon: three indices for each, wound to positive area, and as far from slivers as its corners allow.
 * The outline may touch itself, as along a cut to a hole. If two sides cross between their ends, or it has no area, there are
 * none.
 */
export function triangulatePolygon(polygon: Ring): number[] {
  const corners = readList('polygon', polygon, readVector2);
  const { firstUses, ring } = mergeRepeats(corners);
  if (firstUses.length < 3) return [];
  const points = firstUses.map((index) => corners[index]);
  const edges = ring.map((from, index): Edge => [from, ring[(index + 1) % ring.length]]).filter(([from, to]) => from !== to);
  // Looking for corners that lie on edges takes quadratic time, so it is left until the plain way has failed.
  const triangles = fill(points, edges) ?? fill(points, splitAtTouches(points, edges)) ?? [];
  return triangles.map((point) => firstUses[point]);
}

/** Numbers the distinct points. Gives the corner at which each first appears, and the polygon in those numbers. */
function mergeRepeats(corners: readonly Vector2[]): { firstUses: number[]; ring: number[] } {
  const numbers = new Map<string, number>();
  const firstUses: number[] = [];
  const ring = corners.map(({ x, y }, index) => {
    const number = numbers.get(`${x} ${y}`) ?? firstUses.push(index) - 1;
    numbers.set(`${x} ${y}`, number);
    return number;
  });
  return { firstUses, ring };
}

function splitAtTouches(points: readonly Vector2[], edges: readonly Edge[]): Edge[] {
  const byPosition = [...points.keys()].sort((a, b) => points[a].x - points[b].x || points[a].y - points[b].y);
  return edges.flatMap((edge) => {
    const [a, b] = edge.map((end) => points[end]);
    const [first, last] = edge.map((end) => byPosition.indexOf(end)).sort((i, j) => i - j);
    const between = byPosition.slice(first, last + 1);
    const stops = between.filter((point) => orient2d(a.x, a.y, b.x, b.y, points[point].x, points[point].y) === 0);
    return stops.slice(1).map((stop, index): Edge => [stops[index], stop]);
  });
}

/** The constrained Delaunay triangles inside some edges, or undefined if an edge runs into another or through a point. */
function fill(points: readonly Vector2[], edges: readonly Edge[]): number[] | undefined {
  const mesh = delaunayOf(points);
  if (mesh.triangles.length === 0) return [];
  try {
    const constrainer = new Constrainautor(mesh);
    for (const [from, to] of edges) constrainer.constrainOne(from, to);
  } catch {
    return undefined;
  }
  return insideTriangles(mesh, borderTest(mesh, edges, points.length)).flatMap((triangle) => cornersOf(mesh, triangle));
}

/**
 * Gives a test of whether a half-edge parts inside from outside, which it does if the outline runs along it an odd number
 * of times.
 */
function borderTest({ triangles }: Triangulation, edges: readonly Edge[], pointCount: number): (halfEdge: number) => boolean {
  const keyOf = (a: number, b: number): number => Math.min(a, b) * pointCount + Math.max(a, b);
  const borders = new Set<number>();
  for (const [from, to] of edges) {
    if (!borders.delete(keyOf(from, to))) borders.add(keyOf(from, to));
  }
  return (halfEdge) => borders.has(keyOf(triangles[halfEdge], triangles[halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1]));
}

/** Floods the triangulation from outside its hull, changing sides at each border. */
function insideTriangles({ halfedges }: Triangulation, isBorder: (halfEdge: number) => boolean): number[] {
  const entry = halfedges.indexOf(ON_HULL);
  const isInside = new Map([[Math.floor(entry / 3), isBorder(entry)]]);
  for (const [triangle, inside] of isInside) {
    for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
      const neighbor = Math.floor(halfedges[halfEdge] / 3);
      if (halfedges[halfEdge] !== ON_HULL && !isInside.has(neighbor)) isInside.set(neighbor, inside !== isBorder(halfEdge));
    }
  }
  return [...isInside.keys()].filter((triangle) => isInside.get(triangle));
}
