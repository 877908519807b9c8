import { NONE, type Surface } from '../surface.ts';
import type { Edges } from './edge-layout.ts';

type WeldedEdges = Edges & Pick<Surface, 'edgeStartsAtWall'>;

/** Gives the corners that are joined round one point exactly the same place, and tells for each edge whether it starts at a wall. */
function weldCorners({ edgeX, edgeY, edgeNext, edgeTwin }: Edges): Uint8Array {
  const startsAtWall = new Uint8Array(edgeTwin.length);
  const isDone = new Uint8Array(edgeTwin.length);
  const weldFan = (first: number, atWall: number): void => {
    for (let edge = first; !isDone[edge]; edge = edgeNext[edgeTwin[edge]]) {
      isDone[edge] = 1;
      startsAtWall[edge] = atWall;
      edgeX[edge] = edgeX[first];
      edgeY[edge] = edgeY[first];
      if (edgeTwin[edge] === NONE) break;
    }
  };
  for (let edge = 0; edge < edgeTwin.length; edge++) if (edgeTwin[edge] === NONE) weldFan(edgeNext[edge], 1);
  for (let edge = 0; edge < edgeTwin.length; edge++) if (!isDone[edge]) weldFan(edge, 0);
  return startsAtWall;
}

function isWithin({ edgeX, edgeY }: Edges, a: number, b: number, reach: number): boolean {
  return Math.abs(edgeX[a] - edgeX[b]) <= reach && Math.abs(edgeY[a] - edgeY[b]) <= reach;
}

function join({ edgeTwin }: Edges, a: number, b: number): void {
  if (a !== NONE) edgeTwin[a] = b;
  if (b !== NONE) edgeTwin[b] = a;
}

/**
 * Finds what welding has ruined: edges too short to have a direction, and sharp tips that have closed up. The polygons on the two
 * sides of a tip are joined to each other. No polygon is left with fewer than three edges.
 */
function findRuins(edges: Edges, reaches: Float64Array): Set<number> {
  const { firstEdge, edgeNext, edgeTwin, edgePolygon } = edges;
  const ruins = new Set<number>();
  const changed = new Set<number>();
  const canSpare = (edge: number, count: number): boolean =>
    edge === NONE ||
    (!changed.has(edgePolygon[edge]) && firstEdge[edgePolygon[edge] + 1] - firstEdge[edgePolygon[edge]] >= 3 + count);
  for (let edge = 0; edge < edgeTwin.length; edge++) {
    const next = edgeNext[edge];
    const twin = edgeTwin[edge];
    const reach = reaches[edgePolygon[edge]];
    const isShort = isWithin(edges, edge, next, reach) && canSpare(edge, 1) && canSpare(twin, 1);
    if (!isShort && !(isWithin(edges, edge, edgeNext[next], reach) && canSpare(edge, 2))) continue;
    if (!isShort) join(edges, twin, edgeTwin[next]);
    for (const ruin of [edge, isShort ? twin : next]) {
      if (ruin === NONE) continue;
      ruins.add(ruin);
      changed.add(edgePolygon[ruin]);
    }
  }
  return ruins;
}

function without(edges: Edges, ruins: ReadonlySet<number>): Edges {
  const isKept = (_: number, edge: number): boolean => !ruins.has(edge);
  const numbers = new Int32Array(edges.edgeTwin.length + 1);
  for (let edge = 0; edge < edges.edgeTwin.length; edge++) numbers[edge + 1] = numbers[edge] + Number(!ruins.has(edge));
  const firstEdge = edges.firstEdge.map((edge) => numbers[edge]);
  const edgePolygon = edges.edgePolygon.filter(isKept);
  return {
    firstEdge,
    edgePolygon,
    edgeX: edges.edgeX.filter(isKept),
    edgeY: edges.edgeY.filter(isKept),
    edgeHeight: edges.edgeHeight.filter(isKept),
    edgeNext: edgePolygon.map((polygon, edge) => (edge + 1 < firstEdge[polygon + 1] ? edge + 1 : firstEdge[polygon])),
    edgeTwin: edges.edgeTwin.filter(isKept).map((twin) => (twin === NONE || ruins.has(twin) ? NONE : numbers[twin])),
  };
}

/** Makes twins coincide exactly. `reaches` holds, for each polygon, the distance within which two of its corners are one. */
export function weld(edges: Edges, reaches: Float64Array): WeldedEdges {
  const edgeStartsAtWall = weldCorners(edges);
  const ruins = findRuins(edges, reaches);
  return ruins.size > 0 ? weld(without(edges, ruins), reaches) : { ...edges, edgeStartsAtWall };
}
