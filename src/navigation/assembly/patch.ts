import { pairKey } from '../../math/geometry/noding.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { BoxIndex, extentOf, magnitudeOf } from '../mesh/boxes.ts';
import { type Face, RELATIVE_TOLERANCE, trianglesOf } from '../mesh/face.ts';
import { after } from '../mesh/ring.ts';
import { NONE } from '../surface.ts';

/** An edge that has no twin within its patch. */
export interface BorderEdge {
  readonly edge: number;
  readonly face: Face;
  readonly from: GroundPoint;
  readonly to: GroundPoint;
}

/** A change rebuilds the patches that it touches, and every patch costs a little at each change. */
const MAX_FACES = 512;
/** The spacing of doubles, as a share of their size, with room for a few roundings. */
const DOUBLE_NOISE = 1e-15;

/** Some faces near each other, joined among themselves: the unit in which a map is rebuilt. It never changes. */
export class Patch {
  readonly faces: readonly Face[];
  readonly box: Bounds;
  /** How far its corners may have been moved by rounding. */
  readonly tolerance: number;
  /** Edges are numbered face by face. Each has the number of its twin here, or NONE. */
  readonly twins: Int32Array;
  /** x, y and height of the corner at which each edge starts. Every change to a map reads all of these, so they are packed. */
  readonly starts: Float64Array;
  /** How many edges each face has. */
  readonly edgeCounts: Int32Array;
  /** The triangles that give the faces their heights, packed in the same way, and how many each face has. */
  readonly triangles: Float64Array;
  readonly triangleCounts: Int32Array;
  readonly border: readonly BorderEdge[];
  private index?: BoxIndex<Face>;

  constructor(faces: readonly Face[], tolerance: number) {
    this.faces = faces;
    const starts = faces.flatMap((face) => face.corners);
    this.starts = packPoints(starts);
    this.edgeCounts = Int32Array.from(faces, ({ corners }) => corners.length);
    this.box = boundsOf(starts);
    this.tolerance = Math.max(tolerance, DOUBLE_NOISE * magnitudeOf(this.box));
    const triangles = faces.map(trianglesOf);
    this.triangles = packPoints(triangles.flat());
    this.triangleCounts = Int32Array.from(triangles, ({ length }) => length / 3);
    const ends = faces.flatMap(({ corners }) => corners.map((_, index) => after(corners, index)));
    this.twins = pairEdges(starts, ends);
    const border: BorderEdge[] = [];
    let edge = 0;
    for (const face of faces) {
      for (const from of face.corners) {
        if (this.twins[edge] === NONE) border.push({ edge, face, from, to: ends[edge] });
        edge++;
      }
    }
    this.border = border;
  }

  get faceIndex(): BoxIndex<Face> {
    this.index ??= new BoxIndex(this.faces, (face) => boundsOf(face.corners));
    return this.index;
  }

  /** The farthest from its box that an edge can be and still run together with one of its own. */
  get reach(): number {
    return Math.max(this.tolerance, 2 * RELATIVE_TOLERANCE * extentOf(this.box));
  }
}

function packPoints(points: readonly GroundPoint[]): Float64Array {
  const packed = new Float64Array(3 * points.length);
  points.forEach(({ x, y, height }, place) => {
    packed[3 * place] = x;
    packed[3 * place + 1] = y;
    packed[3 * place + 2] = height;
  });
  return packed;
}

/** Pairs the edges that run between the same two corner objects in opposite directions. */
export function pairEdges(starts: readonly GroundPoint[], ends: readonly GroundPoint[]): Int32Array {
  const ids = new Map(starts.map((corner, id) => [corner, id]));
  const twins = new Int32Array(starts.length).fill(NONE);
  const waiting = new Map<number, number>();
  starts.forEach((start, edge) => {
    const [from, to] = [ids.get(start) as number, ids.get(ends[edge]) as number];
    const twin = waiting.get(pairKey(to, from));
    if (twin === undefined) {
      waiting.set(pairKey(from, to), edge);
      return;
    }
    waiting.delete(pairKey(to, from));
    twins[edge] = twin;
    twins[twin] = edge;
  });
  return twins;
}

/** Faces as patches: halved across their longer side until each is small enough. */
export function intoPatches(faces: readonly Face[], tolerance: number): Patch[] {
  if (faces.length <= MAX_FACES) return faces.length > 0 ? [new Patch(faces, tolerance)] : [];
  const { minX, minY, maxX, maxY } = boundsOf(faces.map(({ corners }) => corners[0]));
  const axis = maxX - minX >= maxY - minY ? 'x' : 'y';
  const sorted = faces.toSorted((a, b) => a.corners[0][axis] - b.corners[0][axis]);
  const half = sorted.length >> 1;
  return [...intoPatches(sorted.slice(0, half), tolerance), ...intoPatches(sorted.slice(half), tolerance)];
}

/** A column with one entry for each face of the patches, which is the same throughout a patch. */
export function perFace<Column extends Int32Array | Float64Array>(
  type: new (length: number) => Column,
  patches: readonly Patch[],
  valueAt: (place: number) => number,
): Column {
  const column = new type(patches.reduce((sum, { faces }) => sum + faces.length, 0));
  let first = 0;
  for (const [place, { faces }] of patches.entries()) {
    column.fill(valueAt(place), first, first + faces.length);
    first += faces.length;
  }
  return column;
}
