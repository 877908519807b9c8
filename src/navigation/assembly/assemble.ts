import { BoxIndex, boxAround, grown } from '../mesh/boxes.ts';
import { TRIANGLE_STRIDE } from '../query/height.ts';
import { NONE, type PolygonIndex, type Surface, type SurfaceLink } from '../surface.ts';
import type { Seam } from './contacts.ts';
import { type Edges, layOutEdges } from './edge-layout.ts';
import { type Patch, perFace } from './patch.ts';
import { weld } from './weld.ts';

/** The polygons of a surface and how they join: all of it that does not depend on regions' tolls or on links. */
export interface Ground extends Omit<Surface, 'regions' | 'links' | 'polygonRegion'> {
  /** The place of the patch that each polygon came from. */
  readonly polygonPatch: Int32Array;
}

/** The polygon that each face became, counting faces through all the patches; NONE for one that welding closed up. */
function numberFaces({ firstEdge }: Edges): Int32Array {
  let count = 0;
  return firstEdge.subarray(1).map((end, face) => (end > firstEdge[face] ? count++ : NONE));
}

/** Each patch keeps an index of its own faces, so a change builds only a small index of patches. */
function indexPolygons(patches: readonly Patch[], numbers: Int32Array): PolygonIndex {
  const index = new BoxIndex(patches, (patch) => grown(patch.box, patch.reach));
  const firstFace = [0];
  for (const { faces } of patches) firstFace.push(firstFace[firstFace.length - 1] + faces.length);
  return {
    bounds: boxAround(patches.map(({ box }) => box)),
    search(minX, minY, maxX, maxY) {
      const box = { minX, minY, maxX, maxY };
      const polygons: number[] = [];
      for (const place of index.placesIn(box)) {
        // Welding may have moved a corner just out of its face's box.
        const { faceIndex, reach } = patches[place];
        for (const face of faceIndex.placesIn(grown(box, reach))) {
          const polygon = numbers[firstFace[place] + face];
          if (polygon !== NONE) polygons.push(polygon);
        }
      }
      return polygons;
    },
  };
}

function packTriangles(
  patches: readonly Patch[],
  numbers: Int32Array,
  polygonCount: number,
): Pick<Surface, 'firstTriangle' | 'triangles'> {
  const firstTriangle = new Int32Array(polygonCount + 1);
  const triangles = new Float64Array(patches.reduce((sum, patch) => sum + patch.triangles.length, 0));
  let face = 0;
  for (const patch of patches) {
    let first = 0;
    for (const count of patch.triangleCounts) {
      const polygon = numbers[face++];
      const end = first + TRIANGLE_STRIDE * count;
      if (polygon !== NONE) firstTriangle[polygon + 1] = firstTriangle[polygon] + count;
      if (polygon !== NONE && count > 0)
        triangles.set(patch.triangles.subarray(first, end), TRIANGLE_STRIDE * firstTriangle[polygon]);
      first = end;
    }
  }
  return { firstTriangle, triangles: triangles.subarray(0, TRIANGLE_STRIDE * firstTriangle[polygonCount]) };
}

/** Labels each polygon with the lowest polygon that can be walked to from it. */
function labelIslands({ firstEdge, edgeTwin, edgePolygon }: Edges): Int32Array {
  const labels = new Int32Array(firstEdge.length - 1).fill(NONE);
  const open: number[] = [];
  for (let first = 0; first < labels.length; first++) {
    if (labels[first] !== NONE) continue;
    labels[first] = first;
    for (let polygon: number | undefined = first; polygon !== undefined; polygon = open.pop()) {
      for (let edge = firstEdge[polygon]; edge < firstEdge[polygon + 1]; edge++) {
        if (edgeTwin[edge] === NONE || labels[edgePolygon[edgeTwin[edge]]] !== NONE) continue;
        labels[edgePolygon[edgeTwin[edge]]] = first;
        open.push(edgePolygon[edgeTwin[edge]]);
      }
    }
  }
  return labels;
}

/** Island labels with those islands made one that links join. */
export function joinIslands(labels: Int32Array, links: readonly SurfaceLink[]): Int32Array {
  if (links.length === 0) return labels;
  const parents = labels.slice();
  const rootOf = (polygon: number): number => {
    let root = polygon;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  };
  for (const { start, end } of links) {
    const roots = [rootOf(start.polygon), rootOf(end.polygon)];
    parents[Math.max(...roots)] = Math.min(...roots);
  }
  return labels.map(rootOf);
}

/** Joins patches along their seams. Polygons are numbered in the order of the patches and their faces. */
export function assembleGround(patches: readonly Patch[], seams: readonly Seam[]): Ground {
  const reaches = perFace(Float64Array, patches, (place) => 2 * patches[place].tolerance);
  const edges = weld(layOutEdges(patches, seams), reaches);
  const numbers = numberFaces(edges);
  let polygonPatch = perFace(Int32Array, patches, (place) => place);
  if (numbers.includes(NONE)) {
    const isKept = (_: number, face: number): boolean => numbers[face] !== NONE;
    Object.assign(edges, {
      firstEdge: edges.firstEdge.filter(isKept),
      edgePolygon: edges.edgePolygon.map((face) => numbers[face]),
    });
    polygonPatch = polygonPatch.filter(isKept);
  }
  const polygonCount = polygonPatch.length;
  return {
    polygonCount,
    polygonPatch,
    ...edges,
    ...packTriangles(patches, numbers, polygonCount),
    polygonIsland: labelIslands(edges),
    index: indexPolygons(patches, numbers),
  };
}
