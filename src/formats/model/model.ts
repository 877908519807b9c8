import type { UpAxis } from '../../math/point.ts';
import type { ReadContext } from '../input/context.ts';
import { baseName } from '../input/paths.ts';
import { fileError, type SourceFile } from '../input/source.ts';
import type { LevelContent, LevelMesh, LevelTriangles } from '../level.ts';
import { chosenReading } from '../reading.ts';
import { areaVector, triangulateFace, vertexAt } from './faces.ts';

/** An object, group or node of a model. Each face lists its vertices. */
export interface ModelPart {
  name: string;
  faces: number[][];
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
  const mesh: LevelMesh = { vertices: [], polygons: [] };
  const known = new Map<string, number>();
  const weld = (index: number): number => {
    const vertex = vertexAt(positions, index);
    const key = `${vertex.x} ${vertex.y} ${vertex.z}`;
    const welded = known.get(key) ?? mesh.vertices.push(vertex) - 1;
    known.set(key, welded);
    return welded;
  };
  mesh.polygons = faces.map((face) => face.map(weld));
  return mesh;
}

function toTriangles(positions: readonly number[], faces: readonly number[][]): LevelTriangles {
  return {
    positions: Float64Array.from(positions),
    indices: Uint32Array.from(faces.flatMap((face) => triangulateFace(positions, face))),
  };
}

/** A model as triangles to bake or, if the user says so or its name does, as a ready mesh. */
export function modelToLevel(file: SourceFile, context: ReadContext, model: Model): LevelContent {
  const { up = 'y', scale = 1 } = context.options;
  const warn = (cause: string): void => context.warn(file.name, undefined, cause);
  const positions = scale === 1 ? model.positions : model.positions.map((value) => value * scale);
  const faces = model.parts.flatMap((part) => part.faces);
  if (faces.length === 0) throw fileError(file.name, undefined, 'the model has no faces');

  const named = model.parts.filter((part) => NAV_MESH_NAME.test(part.name)).flatMap((part) => part.faces);
  const ready = named.length > 0 ? named : faces;
  const chosen = chosenReading(file, context);
  const isNamed = named.length > 0 || NAV_MESH_NAME.test(baseName(file.name));
  if (chosen === 'floor' || (!chosen && (!isNamed || hasWalls(positions, ready, up))))
    return { up, triangles: toTriangles(positions, faces) };

  if (!chosen) warn('read as a ready mesh because of its name; to bake it instead, set "as" to "floor"');
  if (ready.length < faces.length)
    warn(`skipped ${faces.length - ready.length} faces outside the parts named as a navigation mesh`);
  const flat = ready.filter((face) => measureFace(positions, face, up).rise !== 0);
  if (flat.length < ready.length) warn(`skipped ${ready.length - flat.length} faces that are upright or have no area`);
  return { up, mesh: toMesh(positions, flat) };
}
