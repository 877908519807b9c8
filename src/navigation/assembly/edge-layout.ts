import type { GroundPoint } from '../../math/point.ts';
import { pointBetween } from '../mesh/face.ts';
import { distanceBetween } from '../mesh/ring.ts';
import { NONE, type Surface } from '../surface.ts';
import type { Seam, Stretch } from './contacts.ts';
import type { Patch } from './patch.ts';

export type Edges = Pick<Surface, 'firstEdge' | 'edgeX' | 'edgeY' | 'edgeHeight' | 'edgeNext' | 'edgePolygon' | 'edgeTwin'>;

/** One side of a contact, which becomes an edge of the surface. */
interface Portal {
  readonly stretch: Stretch;
  readonly from: GroundPoint;
  readonly to: GroundPoint;
  /** The contact's tolerance, as a fraction of the border edge. */
  readonly slack: number;
  edge: number;
}

/** A patch's portals by the number of the edge that they lie on. */
type Portals = Map<number, Portal[]>;

function portalOn(stretch: Stretch, from: GroundPoint, to: GroundPoint, tolerance: number): Portal {
  return { stretch, from, to, slack: tolerance / distanceBetween(stretch.border.from, stretch.border.to), edge: NONE };
}

function isVacant(portals: Portals, { stretch: { border, start, end } }: Portal): boolean {
  const overlaps = ({ stretch }: Portal): boolean =>
    Math.min(end, stretch.end) - Math.max(start, stretch.start) > Math.min(end - start, stretch.end - stretch.start) / 2;
  return !portals.get(border.edge)?.some(overlaps);
}

function occupy(portals: Portals, portal: Portal): void {
  const onEdge = portals.get(portal.stretch.border.edge);
  if (onEdge) onEdge.push(portal);
  else portals.set(portal.stretch.border.edge, [portal]);
}

/** Turns contacts into pairs of portals. Where three polygons meet along a line, the first two get it. */
function openPortals(patchCount: number, seams: readonly Seam[]): { byPatch: Portals[]; pairs: [Portal, Portal][] } {
  const byPatch = Array.from({ length: patchCount }, (): Portals => new Map());
  const pairs: [Portal, Portal][] = [];
  for (const seam of seams) {
    for (const { own, other, from, to, tolerance } of seam.contacts) {
      const [near, far] = [portalOn(own, from, to, tolerance), portalOn(other, to, from, tolerance)];
      if (!isVacant(byPatch[seam.own], near) || !isVacant(byPatch[seam.other], far)) continue;
      occupy(byPatch[seam.own], near);
      occupy(byPatch[seam.other], far);
      pairs.push([near, far]);
    }
  }
  return { byPatch, pairs };
}

class EdgeWriter {
  readonly edges: Edges;
  private edgeCount = 0;
  private polygonCount = 0;

  constructor(polygons: number, mostEdges: number) {
    this.edges = {
      firstEdge: new Int32Array(polygons + 1),
      edgeX: new Float64Array(mostEdges),
      edgeY: new Float64Array(mostEdges),
      edgeHeight: new Float64Array(mostEdges),
      edgeNext: new Int32Array(mostEdges),
      edgePolygon: new Int32Array(mostEdges),
      edgeTwin: new Int32Array(mostEdges).fill(NONE),
    };
  }

  addPatch({ edgeCounts, starts, twins }: Patch, portals: Portals): void {
    const { firstEdge, edgeNext, edgeTwin } = this.edges;
    const placed = new Int32Array(twins.length);
    for (const edge of portals.keys()) placed[edge] = NONE;
    let edge = 0;
    for (let face = 0; face < edgeCounts.length; face++) {
      for (const end = edge + edgeCounts[face]; edge < end; edge++) {
        if (placed[edge] === NONE) this.addSplitEdge(portals.get(edge) as Portal[]);
        else placed[edge] = this.addEdge(starts[3 * edge], starts[3 * edge + 1], starts[3 * edge + 2]);
      }
      edgeNext[this.edgeCount - 1] = firstEdge[this.polygonCount];
      firstEdge[++this.polygonCount] = this.edgeCount;
    }
    for (edge = 0; edge < twins.length; edge++) if (twins[edge] !== NONE) edgeTwin[placed[edge]] = placed[twins[edge]];
  }

  finish(): Edges {
    const { firstEdge, ...perEdge } = this.edges;
    const trimmed = Object.entries(perEdge).map(([name, column]) => [name, column.subarray(0, this.edgeCount)]);
    return { firstEdge, ...Object.fromEntries(trimmed) };
  }

  /** An edge for each portal, and a wall for each stretch between them. */
  private addSplitEdge(portals: Portal[]): void {
    const { from, to } = portals[0].stretch.border;
    let [reached, corner] = [0, from];
    let slack = 0;
    const addFromCorner = (): number => this.addEdge(corner.x, corner.y, pointBetween(from, to, reached).height);
    for (const portal of portals.sort((a, b) => a.stretch.start - b.stretch.start)) {
      if (portal.stretch.start - reached > Math.max(slack, portal.slack)) {
        addFromCorner();
        [reached, corner] = [portal.stretch.start, portal.from];
      }
      portal.edge = addFromCorner();
      [reached, corner, slack] = [portal.stretch.end, portal.to, portal.slack];
    }
    if (1 - reached > slack) addFromCorner();
  }

  private addEdge(x: number, y: number, height: number): number {
    const { edgeX, edgeY, edgeHeight, edgeNext, edgePolygon } = this.edges;
    const edge = this.edgeCount++;
    edgeX[edge] = x;
    edgeY[edge] = y;
    edgeHeight[edge] = height;
    edgeNext[edge] = edge + 1;
    edgePolygon[edge] = this.polygonCount;
    return edge;
  }
}

/** Numbers the patches' polygons and edges one after the other, splitting edges where contacts begin and end. */
export function layOutEdges(patches: readonly Patch[], seams: readonly Seam[]): Edges {
  const { byPatch, pairs } = openPortals(patches.length, seams);
  const polygons = patches.reduce((sum, { faces }) => sum + faces.length, 0);
  // Each of a pair's two portals adds at most two corners.
  const mostEdges = patches.reduce((sum, { twins }) => sum + twins.length, 4 * pairs.length);
  const writer = new EdgeWriter(polygons, mostEdges);
  for (const [place, patch] of patches.entries()) writer.addPatch(patch, byPatch[place]);
  const edges = writer.finish();
  for (const [near, far] of pairs) {
    edges.edgeTwin[near.edge] = far.edge;
    edges.edgeTwin[far.edge] = near.edge;
  }
  return edges;
}
