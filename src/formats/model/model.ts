import earcut from 'earcut';
import { MAX_COORDINATE, type UpAxis } from '../../math/point.ts';
import type { Vector3 } from '../../math/types.ts';
import * as vec3 from '../../math/vec3.ts';
import { leastCellSize } from '../../navigation/bake3d/options.ts';
import type { ReadContext } from '../input/context.ts';
import { baseName } from '../input/paths.ts';
import { fileError, type SourceFile } from '../input/source.ts';
import type { LevelContent, LevelMesh, LevelTriangles } from '../level.ts';
import { floorOfMesh, weldPolygons } from '../reading.ts';

function vertexAt(positions: readonly number[], index: number): Vector3 {
  return { x: positions[3 * index], y: positions[3 * index + 1], z: positions[3 * index + 2] };
}

/** The face's normal, as long as its area. Measured from its first corner, so that far-off coordinates keep their precision. */
export function areaVector(positions: readonly number[], face: readonly number[]): Vector3 {
  const sum = { x: 0, y: 0, z: 0 };
  const origin = vertexAt(positions, face[0]);
  const spoke = (corner: number): Vector3 => {
    const { x, y, z } = vertexAt(positions, face[corner]);
    return { x: x - origin.x, y: y - origin.y, z: z - origin.z };
  };
  for (let corner = 2; corner < face.length; corner++) {
    const [a, b] = [spoke(corner - 1), spoke(corner)];
    sum.x += (a.y * b.z - a.z * b.y) / 2;
    sum.y += (a.z * b.x - a.x * b.z) / 2;
    sum.z += (a.x * b.y - a.y * b.x) / 2;
  }
  return sum;
}

/** Triangles that cover the face, which may be concave, wound as it is: three vertices each. */
function triangulateFace(positions: readonly number[], face: readonly number[]): readonly number[] {
  if (face.length === 3) return face;
  const normal = areaVector(positions, face);
  const facing = (['x', 'y', 'z'] as const).reduce((best, axis) =>
    Math.abs(normal[axis]) > Math.abs(normal[best]) ? axis : best,
  );
  const across = { x: [1, 2], y: [2, 0], z: [0, 1] }[facing];
  const flat = face.flatMap((vertex) => across.map((axis) => positions[3 * vertex + axis] - positions[3 * face[0] + axis]));
  const corners = earcut(flat).map((corner) => face[corner]);
  const isTurned = corners.length > 0 && areaVector(positions, corners.slice(0, 3))[facing] * normal[facing] < 0;
  return isTurned ? corners.reverse() : corners;
}

/** An object, group or node of a model. Each face lists its vertices. */
export interface ModelPart {
  /** Its own name, and that of its object or its mesh. */
  names: string[];
  faces: number[][];
  /** Those of the faces that are seen from behind as well. */
  doubleSided?: number[][];
}

/** The surfaces of a 3D file. `positions` holds x, y and z of each vertex. */
export interface Model {
  positions: number[];
  parts: ModelPart[];
}

/** `NavMesh`, `navigation_mesh.001` or `level.nav.glb`, but not `nave` or `nav_test`. */
const NAV_MESH_NAME = /nav(?:igation)?[ _-]?mesh|(?:^|[ ._-])nav(?:\.\w+)?$/i;
/** A face whose normal rises by less than this sine is a wall (about 85° of slope). */
const WALL_SINE = 0.09;
/** A navigation mesh has hardly any walls: at most this share of its area. */
const WALL_SHARE = 0.1;
/** A quarter turn in single precision lifts a point by this share of its distance. The cap keeps heights on far-off maps. */
const ROUNDING = 1e-6;
const LARGEST_ROUNDING = 1e-3;
/** Voxels wider than a person, in metres, close doors and swallow rooms. */
const COARSE_VOXEL = 0.5;

function measureFace(positions: readonly number[], face: readonly number[], up: UpAxis): { area: number; rise: number } {
  const normal = areaVector(positions, face);
  return { area: Math.sqrt(normal.x * normal.x + normal.y * normal.y + normal.z * normal.z), rise: normal[up] };
}

function hasWalls(positions: readonly number[], faces: readonly number[][], up: UpAxis): boolean {
  let excess = 0;
  for (const face of faces) {
    const { area, rise } = measureFace(positions, face, up);
    excess += (Math.abs(rise) < WALL_SINE * area ? area : 0) - WALL_SHARE * area;
  }
  return excess > 0;
}

/** Exporters repeat a vertex for each normal that it has, so equal points are merged. */
function toMesh(positions: readonly number[], faces: readonly number[][]): LevelMesh {
  return weldPolygons(faces.map((face) => face.map((index) => vertexAt(positions, index))));
}

/** Whether the faces close round a volume, and face out of it. Then each edge is run along as often one way as the other. */
function isSolid(positions: readonly number[], faces: readonly number[][]): boolean {
  const { vertices, polygons } = toMesh(positions, faces);
  const balances = new Map<number, number>();
  for (const polygon of polygons) {
    for (const [corner, from] of polygon.entries()) {
      const to = polygon[(corner + 1) % polygon.length];
      const edge = Math.min(from, to) * vertices.length + Math.max(from, to);
      balances.set(edge, (balances.get(edge) ?? 0) + Math.sign(to - from));
    }
  }
  const coneOf = (face: readonly number[]): number =>
    vec3.dot(areaVector(positions, face), vec3.subtract(vertexAt(positions, face[0]), vertices[0]));
  return [...balances.values()].every((balance) => balance === 0) && faces.reduce((sum, face) => sum + coneOf(face), 0) > 0;
}

/** A double-sided face is floor however it is wound, unless it is the underside of a solid: Blender marks those too. */
function turnFacesUp(positions: readonly number[], { faces, doubleSided = [] }: ModelPart, up: UpAxis): void {
  const downward = doubleSided.filter((face) => measureFace(positions, face, up).rise < 0);
  if (downward.length > 0 && !isSolid(positions, faces)) for (const face of downward) face.reverse();
}

function toTriangles(positions: readonly number[], faces: readonly number[][]): LevelTriangles {
  return {
    positions: Float64Array.from(positions),
    indices: Uint32Array.from(faces.flatMap((face) => triangulateFace(positions, face))),
  };
}

/** Whether every corner of every face lies in the plane through the origin that is square to the axis. */
function isFlat(positions: readonly number[], faces: readonly number[][], up: UpAxis): boolean {
  const liesInPlane = (index: number): boolean => {
    const vertex = vertexAt(positions, index);
    return Math.abs(vertex[up]) <= Math.min(ROUNDING * vec3.length(vertex), LARGEST_ROUNDING);
  };
  return faces.every((face) => face.every(liesInPlane));
}

function chooseUp(file: SourceFile, context: ReadContext, positions: readonly number[], faces: readonly number[][]): UpAxis {
  if (context.options.up) return context.options.up;
  if (!isFlat(positions, faces, 'z')) return 'y';
  context.warn(file.name, undefined, 'read with z up, because every z is 0');
  return 'z';
}

function warnIfVast(positions: readonly number[], faces: readonly number[][], up: UpAxis, warn: (cause: string) => void): void {
  const corners = faces.flat();
  const [width, depth] = [0, up === 'z' ? 1 : 2].map((axis) => {
    const values = corners.map((index) => positions[3 * index + axis]);
    return values.reduce((a, b) => Math.max(a, b)) - values.reduce((a, b) => Math.min(a, b));
  });
  const voxel = leastCellSize(width, depth);
  if (voxel <= COARSE_VOXEL) return;
  const size = `${Math.round(width)} by ${Math.round(depth)}`;
  const cause = `the model is ${size}, so by default its voxels are ${+voxel.toPrecision(2)} wide`;
  warn(`${cause} and narrower ways are lost: set "scale" if it is not in metres, or leave out the distant ground`);
}

function scaledPositions(file: SourceFile, { options }: ReadContext, model: Model): number[] {
  const positions = model.positions.map((value) => value * (options.scale ?? 1));
  const stray = positions.findIndex((value) => !(Math.abs(value) <= MAX_COORDINATE));
  if (stray < 0) return positions;
  throw fileError(file.name, `vertex ${Math.floor(stray / 3) + 1}`, `${positions[stray]} is not a coordinate within ±1e12`);
}

/** A model as triangles to bake or, if the user says so or its name does, as a ready mesh. A flat one is an exact floor. */
export function modelToLevel(file: SourceFile, context: ReadContext, model: Model): LevelContent {
  const warn = (cause: string): void => context.warn(file.name, undefined, cause);
  const positions = scaledPositions(file, context, model);
  const faces = model.parts.flatMap((part) => part.faces);
  if (faces.length === 0) throw fileError(file.name, undefined, 'the model has no faces');
  const up = chooseUp(file, context, positions, faces);
  const meshOf = (chosen: readonly number[][]): LevelMesh => {
    const standable = chosen.filter((face) => measureFace(positions, face, up).rise !== 0);
    if (standable.length === 0) throw fileError(file.name, undefined, `no face has an area when seen from above, with ${up} up`);
    if (standable.length < chosen.length)
      warn(`skipped ${chosen.length - standable.length} faces that are upright or have no area`);
    return toMesh(positions, standable);
  };

  const { as } = context.options;
  const named = model.parts.filter(({ names }) => names.some((name) => NAV_MESH_NAME.test(name))).flatMap((part) => part.faces);
  const ready = named.length > 0 ? named : faces;
  const isNamed = named.length > 0 || NAV_MESH_NAME.test(baseName(file.name));
  if (as === 'floor' || (!as && (!isNamed || hasWalls(positions, ready, up)))) {
    if (isFlat(positions, faces, up)) return { up, floor: floorOfMesh(meshOf(faces), up) };
    warnIfVast(positions, faces, up, warn);
    for (const part of model.parts) turnFacesUp(positions, part, up);
    return { up, triangles: toTriangles(positions, faces) };
  }

  if (!as) warn('read as a ready mesh because of its name; to bake it instead, set "as" to "floor"');
  if (ready.length < faces.length)
    warn(`skipped ${faces.length - ready.length} faces outside the parts named as a navigation mesh`);
  return { up, mesh: meshOf(ready) };
}
