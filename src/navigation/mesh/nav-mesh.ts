import { checkOptions, describeValue, invalidArgument, WayfolkError } from '../../errors.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint, toWorldPoint, type UpAxis } from '../../math/point.ts';
import { signedArea } from '../../math/ring.ts';
import { type Face, trianglesOf } from './face.ts';
import { crossesItself, isConvex } from './ring.ts';

/** Two numbers are the ground axes, whichever axis is up; three are x, y and z of the world. */
export type MeshVertex = readonly [number, number] | readonly [number, number, number];

/** Heights finer than a mesh's polygons, for uneven ground. */
export interface MeshDetail<Vertex = MeshVertex> {
  readonly vertices: readonly Vertex[];
  /** For each polygon of the mesh, the triangles that cover it: three indices into `vertices` each. */
  readonly triangles: readonly (readonly number[])[];
}

/**
 * Where the centres of agents may stand. It is plain data, fit for JSON and `postMessage`, and must not be changed once made.
 * Make one with {@link createNavMesh} or by baking.
 */
export interface NavMesh {
  readonly vertices: readonly MeshVertex[];
  /** Indices into `vertices`, in order round each polygon, either way. */
  readonly polygons: readonly (readonly number[])[];
  readonly detail?: MeshDetail;
}

/** What {@link createNavMesh} takes. */
export interface NavMeshOptions {
  readonly vertices: readonly Point[];
  /** Indices into `vertices`, in order round each polygon, either way, with or without a closing index. */
  readonly polygons: readonly ArrayLike<number>[];
  readonly detail?: MeshDetail<Point>;
}

/**
 * A mesh from points and index lists, checked and copied.
 *
 * Polygons are joined wherever their edges run together, also where one long edge meets several short ones; parts that touch
 * at a point only are not. A concave polygon is split into convex ones when the mesh joins a map. One that crosses itself is
 * refused.
 */
export function createNavMesh(options: NavMeshOptions): NavMesh {
  checkOptions('a navigation mesh', options, ['vertices', 'polygons', 'detail']);
  const vertices = readVertices('vertices', options.vertices);
  if (!Array.isArray(options.polygons)) throw invalidArgument('polygons', 'a list of index lists', options.polygons);
  if (options.polygons.length === 0) throw new WayfolkError('invalid-geometry', 'polygons is empty: a mesh needs at least one');
  const polygons = Array.from(options.polygons, (polygon, index) => readPolygon(`polygons[${index}]`, polygon, vertices));
  if (options.detail === undefined) return { vertices, polygons };
  return { vertices, polygons, detail: readDetail(options.detail, polygons.length) };
}

function readVertices(name: string, points: readonly Point[]): MeshVertex[] {
  if (!Array.isArray(points)) throw invalidArgument(name, 'a list of points', points);
  return Array.from(points, (point, index) => {
    const { x, y, height } = readGroundPoint(`${name}[${index}]`, point, 'z');
    return hasHeight(point) ? [x, y, height] : [x, y];
  });
}

function readIndices(name: string, list: ArrayLike<number>, vertexCount: number): number[] {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) throw invalidArgument(name, 'a list of vertex indices', list);
  return Array.from(list as ArrayLike<number>, (index, place) => {
    if (Number.isInteger(index) && index >= 0 && index < vertexCount) return index;
    throw invalidArgument(`${name}[${place}]`, `the index of one of the ${vertexCount} vertices`, index);
  });
}

function readPolygon(name: string, list: ArrayLike<number>, vertices: readonly MeshVertex[]): number[] {
  const indices = readIndices(name, list, vertices.length);
  if (indices.length < 3) throw invalidArgument(name, 'a list of at least 3 vertex indices', list);
  const polygon = indices.filter((index, place) => index !== indices[place + 1]);
  if (polygon.length > 1 && polygon[0] === polygon.at(-1)) polygon.pop();
  const corners = polygon.map((index) => vertices[index]);
  if (corners.length > 3 && isTangled(corners))
    throw new WayfolkError('invalid-geometry', `${name} crosses itself: its corners are ${describeValue(corners)}`);
  return polygon.length < 3 ? indices : polygon;
}

/** Which axis is up is not known yet, so a polygon passes if it is sound seen along either. */
function isTangled(corners: readonly MeshVertex[]): boolean {
  let tangled = false;
  for (const up of ['z', 'y'] as const) {
    const ring = corners.map((corner) => readGroundPoint('a vertex', corner, up));
    if (!isConvex(ring) && crossesItself(ring)) tangled = true;
    else if (signedArea(ring) !== 0) return false;
  }
  return tangled;
}

function readDetail(detail: MeshDetail<Point>, polygonCount: number): MeshDetail {
  checkOptions('detail', detail, ['vertices', 'triangles']);
  const vertices = readVertices('detail.vertices', detail.vertices);
  if (!Array.isArray(detail.triangles) || detail.triangles.length !== polygonCount)
    throw invalidArgument('detail.triangles', `one index list for each of the ${polygonCount} polygons`, detail.triangles);
  const triangles = Array.from(detail.triangles, (list, polygon) => {
    const indices = readIndices(`detail.triangles[${polygon}]`, list, vertices.length);
    if (indices.length % 3 !== 0) throw invalidArgument(`detail.triangles[${polygon}]`, 'three indices a triangle', list);
    return indices;
  });
  return { vertices, triangles };
}

/** Lists of points as lists of indices into their distinct points. Without an up axis, heights are left out. */
function indexPoints(
  lists: readonly (readonly GroundPoint[])[],
  up: UpAxis | undefined,
): { vertices: MeshVertex[]; indices: number[][] } {
  const vertices: MeshVertex[] = [];
  const known = new Map<string, number>();
  const indexOf = (point: GroundPoint): number => {
    const { x, y, z } = toWorldPoint(point, up ?? 'z');
    const key = `${x} ${y} ${z}`;
    const index = known.get(key) ?? vertices.push(up ? [x, y, z] : [x, y]) - 1;
    known.set(key, index);
    return index;
  };
  return { indices: lists.map((list) => list.map(indexOf)), vertices };
}

/** Faces as plain data. If all lie at height 0, the vertices have two numbers and fit a world with either axis up. */
export function meshOfFaces(faces: readonly Face[], up: UpAxis): NavMesh {
  const [rings, triangles] = [faces.map(({ corners }) => corners), faces.map(trianglesOf)];
  const hasDetail = triangles.some(({ length }) => length > 0);
  const hasHeights = hasDetail || rings.some((ring) => ring[0].height !== 0);
  const { vertices, indices: polygons } = indexPoints(rings, hasHeights ? up : undefined);
  if (!hasDetail) return { vertices, polygons };
  const detail = indexPoints(triangles, up);
  return { vertices, polygons, detail: { vertices: detail.vertices, triangles: detail.indices } };
}
