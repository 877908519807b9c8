// Groups the polygons of a ready mesh into tiles, as they are but for the level triangles of a large mesh, which are merged.
// A mesh whose polygons overlap on one floor is first dealt out into sheets, which then cover and join each other as
// regions do.
import { type GroundPoint, readGroundPoint, type UpAxis } from '../../math/point.ts';
import { boundsOf, orientation } from '../../math/ring.ts';
import { splitConcave } from '../bake/cut-face.ts';
import { hairlineOf } from '../bake/floor.ts';
import { BoxIndex, extentOf, grown, magnitudeOf } from '../mesh/boxes.ts';
import { commonPart, type Face, heightOnFace, isLevel, RELATIVE_TOLERANCE, thicknessOf, withoutNoise } from '../mesh/face.ts';
import { mergeTriangles } from '../mesh/merge-triangles.ts';
import type { MeshVertex, NavMesh } from '../mesh/nav-mesh.ts';
import { after, distanceBetween, isConvex, woundLeft } from '../mesh/ring.ts';
import { DEFAULT_RULES, type Placement, type SourceTile } from './content.ts';
import { Hash } from './hash.ts';
import { borderOf, TileMesh } from './tile-mesh.ts';
import { weldable, weldFace } from './weld.ts';

const MAX_FACES = 128;
/** One and a half steps of single precision, as a share of a coordinate. */
const SINGLE_STEP = 1.5 * 2 ** -23;
/** A crack wider than this share of a polygon's shortest edge is taken as meant, however coarse single precision is there. */
const WIDEST_CRACK = 2e-3;
/** A dent or an edge of less than this share of a polygon's size is rounding, not shape. */
const SHAPE_NOISE = 1e-9;

function readVertices(vertices: readonly MeshVertex[], up: UpAxis): GroundPoint[] {
  return vertices.map((vertex) => readGroundPoint('a vertex', vertex, up));
}

/** Detail triangles wound like faces, without upright ones; undefined if they add nothing to the corners. */
function readDetail(points: readonly GroundPoint[], corners: readonly GroundPoint[]): GroundPoint[] | undefined {
  const detail: GroundPoint[] = [];
  for (let first = 0; first < points.length; first += 3) {
    const triangle = points.slice(first, first + 3);
    if (orientation(triangle[0], triangle[1], triangle[2]) !== 0) detail.push(...woundLeft(triangle));
  }
  return detail.length === 0 || isLevel([...corners, ...detail]) ? undefined : detail;
}

/** No face for a polygon that is upright or flat, one for a convex polygon, and several for a concave one. */
function facesOfPolygon(ring: GroundPoint[], detailPoints: readonly GroundPoint[]): Face[] {
  const noise = SHAPE_NOISE * extentOf(boundsOf(ring));
  const corners = withoutNoise(woundLeft(ring), noise);
  if (!corners) return [];
  const face = { corners, detail: readDetail(detailPoints, corners) };
  return isConvex(corners, noise) ? [face] : splitConcave(face);
}

function facesOfMesh(mesh: NavMesh, up: UpAxis): Face[] {
  const vertices = readVertices(mesh.vertices, up);
  const detailVertices = readVertices(mesh.detail?.vertices ?? [], up);
  const seen = new Set<number>();
  const faces: Face[] = [];
  mesh.polygons.forEach((polygon, index) => {
    // A two-sided export lists each polygon twice.
    const hash = new Hash();
    for (const vertex of polygon.toSorted((a, b) => a - b)) hash.add(vertex);
    if (seen.has(hash.value)) return;
    seen.add(hash.value);
    const ring = polygon.map((vertex) => vertices[vertex]);
    faces.push(...facesOfPolygon(ring, mesh.detail?.triangles[index].map((vertex) => detailVertices[vertex]) ?? []));
  });
  return faces;
}

/** The faces that have an edge which no other face shares. */
function outerFaces(faces: readonly Face[]): Set<Face> {
  return new Set(borderOf(faces).map(({ face }) => face));
}

/** Far from its origin, a mesh that was stored in single precision has cracks wider than the usual tolerance. This welds them. */
function closeMeshCracks(faces: Face[]): Face[] {
  const widthAt = ({ corners }: Face): number => {
    const shortest = corners.reduce(
      (min, corner, index) => Math.min(min, distanceBetween(corner, after(corners, index))),
      Infinity,
    );
    return Math.min(SINGLE_STEP * magnitudeOf(boundsOf(corners)), WIDEST_CRACK * shortest);
  };
  const outer = [...outerFaces(faces)].map((face) => weldable(face, widthAt(face)));
  const wide = outer.filter(({ face, tolerance }) => tolerance > RELATIVE_TOLERANCE * extentOf(boundsOf(face.corners)));
  if (wide.length === 0) return faces;
  const index = new BoxIndex(outer, (item) => item);
  const moved = new Map<GroundPoint, GroundPoint>();
  const welded = new Map(outer.map((item) => [item.face, weldFace(item, index.itemsIn(item), DEFAULT_RULES.stepHeight, moved)]));
  if (outer.every(({ face }) => welded.get(face) === face)) return faces;
  // A face within the mesh follows the corners that it shares with those on its border.
  const follow = (face: Face): Face =>
    face.corners.some((corner) => moved.has(corner))
      ? { ...face, corners: face.corners.map((corner) => moved.get(corner) ?? corner) }
      : face;
  return faces.flatMap((face) => (welded.has(face) ? (welded.get(face) ?? []) : follow(face)));
}

/** Corners that faces share stay shared. A face that the pose stands upright is left out. */
function placeFaces(faces: readonly Face[], place: Placement): Face[] {
  const placed = new Map<GroundPoint, GroundPoint>();
  const placeOnce = (point: GroundPoint): GroundPoint =>
    placed.get(point) ?? (placed.set(point, place(point)).get(point) as GroundPoint);
  const result: Face[] = [];
  for (const { corners, detail = [] } of faces) result.push(...facesOfPolygon(corners.map(placeOnce), detail.map(placeOnce)));
  return result;
}

/** Halves faces across their longer side until each half is small enough. */
function group(faces: readonly Face[]): TileMesh[] {
  const halve = (items: { x: number; y: number; face: Face }[]): TileMesh[] => {
    if (items.length <= MAX_FACES)
      return items.length > 0
        ? [
            new TileMesh(
              items.map(({ face }) => face),
              0,
            ),
          ]
        : [];
    const { minX, minY, maxX, maxY } = boundsOf(items);
    items.sort(maxX - minX >= maxY - minY ? (a, b) => a.x - b.x : (a, b) => a.y - b.y);
    const half = items.length >> 1;
    return [...halve(items.slice(0, half)), ...halve(items.slice(half))];
  };
  return halve(faces.map((face) => ({ x: face.corners[0].x, y: face.corners[0].y, face })));
}

/** Whether the other face lies wholly beyond one of the face's edges, as most neighbours do. */
function shutsOut({ corners }: Face, other: Face): boolean {
  return corners.some((from, index) => other.corners.every((corner) => orientation(from, after(corners, index), corner) <= 0));
}

function overlaps(face: Face, other: Face, reach: number): boolean {
  if (face === other || shutsOut(face, other) || shutsOut(other, face)) return false;
  const common = commonPart(face.corners, other.corners);
  const isFlush = common.every((point) => Math.abs(heightOnFace(face, point) - heightOnFace(other, point)) <= reach);
  return isFlush && thicknessOf(common) > reach;
}

/** Faces as lists within each of which no two overlap. A sound mesh gives one list. */
function intoSheets(faces: readonly Face[], reach: number): (readonly Face[])[] {
  const index = new BoxIndex(faces, ({ corners }) => boundsOf(corners));
  const overlapping = (face: Face): Face[] => {
    const box = boundsOf(face.corners);
    return index.itemsIn(grown(box, -RELATIVE_TOLERANCE * extentOf(box))).filter((other) => overlaps(face, other, reach));
  };
  // Ground that is covered twice ends at the mesh's border, so if the faces along that overlap nothing, none does.
  if ([...outerFaces(faces)].every((face) => overlapping(face).length === 0)) return [faces];

  const sheets: Set<Face>[] = [];
  for (const face of faces) {
    const others = overlapping(face);
    const sheet = sheets.find((members) => !others.some((other) => members.has(other)));
    if (sheet) sheet.add(face);
    else sheets.push(new Set([face]));
  }
  return sheets.map((sheet) => [...sheet]);
}

export function tilesOfMesh(mesh: NavMesh, up: UpAxis, place: Placement): SourceTile[] {
  const faces = placeFaces(closeMeshCracks(facesOfMesh(mesh, up)), place);
  const whole = new TileMesh(faces, 0);
  const hairline = hairlineOf(whole.box, whole.tolerance);
  return intoSheets(faces, whole.reach).flatMap((members, sheet) =>
    group(members.length > MAX_FACES ? mergeTriangles(members) : members).map((drawn, rank) => ({
      shape: { drawn, hairline },
      sheet,
      rank,
    })),
  );
}
