import { BoxIndex, boxAround, grown } from '../mesh/boxes.ts';
import { TRIANGLE_STRIDE } from '../query/height.ts';
import { NONE, type PolygonIndex, type Surface, type SurfaceLink } from '../surface.ts';
import type { Seam } from './contacts.ts';
import { type Edges, layOutEdges } from './edge-layout.ts';
import { type Patch, perPolygon } from './patch.ts';
import { weld } from './weld.ts';

/** The polygons of a surface and how they join: all of it that does not depend on regions' tolls or on links. */
export type Ground = Omit<Surface, 'regions' | 'links' | 'polygonRegion'>;

/** Each patch keeps an index of its own faces, so a change builds only a small index of patches. */
function indexPolygons(patches: readonly Patch[]): PolygonIndex {
  const index = new BoxIndex(patches, (patch) => grown(patch.box, patch.reach));
  const firstPolygon = [0];
  for (const { faces } of patches) firstPolygon.push(firstPolygon[firstPolygon.length - 1] + faces.length);
  return {
    bounds: boxAround(patches.map(({ box }) => box)),
    search(minX, minY, maxX, maxY) {
      const box = { minX, minY, maxX, maxY };
      const polygons: number[] = [];
      for (const place of index.placesIn(box)) {
        // Welding may have moved a corner just out of its face's box.
        const { faceIndex, reach } = patches[place];
        for (const face of faceIndex.placesIn(grown(box, reach))) polygons.push(firstPolygon[place] + face);
      }
      return polygons;
    },
  };
}

function packTriangles(patches: readonly Patch[], polygonCount: number): Pick<Surface, 'firstTriangle' | 'triangles'> {
  const firstTriangle = new Int32Array(polygonCount + 1);
  const triangles = new Float64Array(patches.reduce((sum, patch) => sum + patch.triangles.length, 0));
  let polygon = 0;
  for (const patch of patches) {
    triangles.set(patch.triangles, TRIANGLE_STRIDE * firstTriangle[polygon]);
    for (const count of patch.triangleCounts) {
      firstTriangle[polygon + 1] = firstTriangle[polygon] + count;
      polygon++;
    }
  }
  return { firstTriangle, triangles };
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
  const edges = weld(
    layOutEdges(patches, seams),
    perPolygon(Float64Array, patches, (place) => 2 * patches[place].tolerance),
  );
  const polygonCount = edges.firstEdge.length - 1;
  return {
    polygonCount,
    ...edges,
    ...packTriangles(patches, polygonCount),
    polygonIsland: labelIslands(edges),
    index: indexPolygons(patches),
  };
}
