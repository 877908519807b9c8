import { type GroundPoint, readGroundPoint, type UpAxis } from '../../math/point.ts';
import { boundsOf, orientation } from '../../math/ring.ts';
import { splitConcave } from '../bake/cut-face.ts';
import { bakeFloor, type Floor, layFloors } from '../bake/floor.ts';
import type { GroundOutlines } from '../bake/outlines.ts';
import { extentOf } from '../mesh/boxes.ts';
import { type Face, isLevel, withoutNoise } from '../mesh/face.ts';
import type { MeshVertex, NavMesh } from '../mesh/nav-mesh.ts';
import { isConvex, woundLeft } from '../mesh/ring.ts';
import { intoPatches, type Patch } from './patch.ts';
import { intoSheets } from './sheets.ts';

/** A sheet of a mesh, or a stretch of drawn floor, in global coordinates and before any body's size is allowed for. */
export interface Part {
  readonly patches: readonly Patch[];
  /** What the patches were baked from, unless they are a ready mesh. */
  readonly floor?: Floor;
}

/** Takes a point from a region's own coordinates to global ones. */
export type Placement = (point: GroundPoint) => GroundPoint;

/** A dent or an edge of less than this share of a polygon's size is rounding, not shape. */
const SHAPE_NOISE = 1e-9;

function placeVertices(vertices: readonly MeshVertex[], up: UpAxis, place: Placement): GroundPoint[] {
  return vertices.map((vertex) => place(readGroundPoint('a vertex', vertex, up)));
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

export function partsOfMesh(mesh: NavMesh, up: UpAxis, place: Placement): Part[] {
  const vertices = placeVertices(mesh.vertices, up, place);
  const detailVertices = placeVertices(mesh.detail?.vertices ?? [], up, place);
  const seen = new Set<string>();
  const faces = mesh.polygons.flatMap((polygon, index) => {
    // A two-sided export lists each polygon twice.
    const key = polygon.toSorted((a, b) => a - b).join();
    if (seen.has(key)) return [];
    seen.add(key);
    const ring = polygon.map((vertex) => vertices[vertex]);
    return facesOfPolygon(ring, mesh.detail?.triangles[index].map((vertex) => detailVertices[vertex]) ?? []);
  });
  return intoSheets(faces).map((patches) => ({ patches }));
}

export function partsOfOutlines({ walkable, blocked, walls }: GroundOutlines, place: Placement): Part[] {
  const placed = (lines: GroundOutlines['walls']): GroundPoint[][] => lines.map((line) => line.map((point) => place(point)));
  const floors = layFloors({ walkable: placed(walkable), blocked: placed(blocked), walls: placed(walls) });
  return floors.map((floor) => ({ floor, patches: intoPatches(bakeFloor(floor, [], 0), floor.grid.tolerance) }));
}
