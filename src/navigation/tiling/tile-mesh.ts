import { pairKey } from '../../math/geometry/noding.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { BoxIndex, extentOf, magnitudeOf } from '../mesh/boxes.ts';
import { type Face, heightRangeOf, RELATIVE_TOLERANCE } from '../mesh/face.ts';
import { after } from '../mesh/ring.ts';

/** An edge that has no twin among the faces that it came with. */
export interface BorderEdge {
  readonly face: Face;
  readonly from: GroundPoint;
  readonly to: GroundPoint;
}

/** The spacing of doubles, as a share of their size, with room for a few roundings. */
const DOUBLE_NOISE = 1e-15;

/** The faces of one tile at some stage of its baking. It never changes. */
export class TileMesh {
  readonly faces: readonly Face[];
  readonly box: Bounds;
  readonly bottom: number;
  readonly top: number;
  /** How far its corners may have been moved by rounding. */
  readonly tolerance: number;
  /** How far apart two edges may be and still run together, by the size of the floor that the tile was cut from; else 0. */
  readonly slack: number;
  private index?: BoxIndex<Face>;
  private edges?: BorderEdge[];

  constructor(faces: readonly Face[], tolerance: number, slack = 0) {
    const corners: GroundPoint[] = [];
    for (const face of faces) for (const corner of face.corners) corners.push(corner);
    this.faces = faces;
    this.box = boundsOf(corners);
    [this.bottom, this.top] = heightRangeOf(corners);
    this.tolerance = Math.max(tolerance, DOUBLE_NOISE * magnitudeOf(this.box));
    this.slack = slack;
  }

  get faceIndex(): BoxIndex<Face> {
    this.index ??= new BoxIndex(this.faces, (face) => boundsOf(face.corners));
    return this.index;
  }

  get border(): readonly BorderEdge[] {
    this.edges ??= borderOf(this.faces);
    return this.edges;
  }

  /** The farthest from its box that an edge can be and still run together with one of its own. */
  get reach(): number {
    return Math.max(this.tolerance, this.slack, 2 * RELATIVE_TOLERANCE * extentOf(this.box));
  }
}

/** The edges that do not run between the same two corner objects as another, in the opposite direction. */
export function borderOf(faces: readonly Face[]): BorderEdge[] {
  const ids = new Map<GroundPoint, number>();
  const idOf = (corner: GroundPoint): number => ids.get(corner) ?? ids.set(corner, ids.size).size - 1;
  const waiting = new Map<number, BorderEdge>();
  const repeats: BorderEdge[] = [];
  for (const face of faces) {
    face.corners.forEach((from, index) => {
      const to = after(face.corners, index);
      const [start, end] = [idOf(from), idOf(to)];
      if (waiting.delete(pairKey(end, start))) return;
      if (waiting.has(pairKey(start, end))) repeats.push({ face, from, to });
      else waiting.set(pairKey(start, end), { face, from, to });
    });
  }
  return [...waiting.values(), ...repeats];
}
