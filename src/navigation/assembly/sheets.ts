// A mesh whose polygons overlap on one floor is dealt out into sheets, which then cover and join each other as regions do.
import { boundsOf, orientation } from '../../math/ring.ts';
import { BoxIndex, extentOf, grown } from '../mesh/boxes.ts';
import { commonPart, type Face, heightOnFace, RELATIVE_TOLERANCE, thicknessOf } from '../mesh/face.ts';
import { after } from '../mesh/ring.ts';
import { NONE } from '../surface.ts';
import { intoPatches, type Patch, pairEdges } from './patch.ts';

/** Whether the other face lies wholly beyond one of the face's edges, as most neighbours do. */
function shutsOut({ corners }: Face, other: Face): boolean {
  return corners.some((from, index) => other.corners.every((corner) => orientation(from, after(corners, index), corner) <= 0));
}

function overlaps(face: Face, other: Face, patch: Patch): boolean {
  if (face === other || shutsOut(face, other) || shutsOut(other, face)) return false;
  const common = commonPart(face.corners, other.corners);
  const isFlush = common.every((point) => Math.abs(heightOnFace(face, point) - heightOnFace(other, point)) <= patch.reach);
  return isFlush && thicknessOf(common) > patch.reach;
}

function findOverlapping(face: Face, index: BoxIndex<Patch>): Face[] {
  const whole = boundsOf(face.corners);
  const box = grown(whole, -RELATIVE_TOLERANCE * extentOf(whole));
  return index.itemsIn(box).flatMap((patch) => patch.faceIndex.itemsIn(box).filter((other) => overlaps(face, other, patch)));
}

/** The faces that have an edge which no other face shares. */
function outerFaces(patches: readonly Patch[]): Face[] {
  const edges = patches.flatMap(({ border }) => border);
  const [starts, ends] = [edges.map(({ from }) => from), edges.map(({ to }) => to)];
  const twins = pairEdges(starts, ends);
  return [...new Set(edges.filter((_, edge) => twins[edge] === NONE).map(({ face }) => face))];
}

/** Faces as lists of patches, within each of which no two overlap. A sound mesh gives one list. */
export function intoSheets(faces: readonly Face[]): Patch[][] {
  const patches = intoPatches(faces, 0);
  const index = new BoxIndex(patches, ({ box }) => box);
  // Ground that is covered twice ends at the mesh's border, so if the faces along that overlap nothing, none does.
  if (outerFaces(patches).every((face) => findOverlapping(face, index).length === 0)) return [patches];

  const sheets: Set<Face>[] = [];
  for (const face of faces) {
    const others = findOverlapping(face, index);
    const sheet = sheets.find((members) => !others.some((other) => members.has(other)));
    if (sheet) sheet.add(face);
    else sheets.push(new Set([face]));
  }
  return sheets.map((sheet) => intoPatches([...sheet], 0));
}
