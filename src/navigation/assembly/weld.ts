import { NONE, type Surface } from '../surface.ts';
import type { Edges } from './edge-layout.ts';

type WeldedEdges = Edges & Pick<Surface, 'edgeStartsAtWall'>;

/** At a sharp tip, welding can swing an edge of up to this many reaches over to the wrong side of its neighbour. */
const TWIST = 16;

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

/** Whether the outline turns the wrong way at an end of the edge. */
function isTwisted({ edgeX, edgeY, edgeNext }: Edges, edge: number): boolean {
  const turnsRight = (from: number): boolean => {
    const [at, to] = [edgeNext[from], edgeNext[edgeNext[from]]];
    return (edgeX[at] - edgeX[from]) * (edgeY[to] - edgeY[at]) < (edgeY[at] - edgeY[from]) * (edgeX[to] - edgeX[at]);
  };
  let previous = edge;
  while (edgeNext[previous] !== edge) previous = edgeNext[previous];
  return turnsRight(previous) || turnsRight(edge);
}

function join({ edgeTwin }: Edges, a: number, b: number): void {
  if (a !== NONE) edgeTwin[a] = b;
  if (b !== NONE) edgeTwin[b] = a;
}

/** The edges to remove if one is too short to have a direction, or is one side of a sharp tip that has closed up. */
function ruinsAt(edges: Edges, edge: number, reach: number, changed: ReadonlySet<number>): number[] | undefined {
  const { edgeNext, edgeTwin } = edges;
  const next = edgeNext[edge];
  const isShort = isWithin(edges, edge, next, reach) || (isWithin(edges, edge, next, TWIST * reach) && isTwisted(edges, edge));
  if (!isShort && !isWithin(edges, edge, edgeNext[next], reach)) return undefined;
  const { firstEdge, edgePolygon } = edges;
  const sidesAt = (side: number): number =>
    changed.has(edgePolygon[side]) ? 0 : firstEdge[edgePolygon[side] + 1] - firstEdge[edgePolygon[side]];
  const [sides, twin] = [sidesAt(edge), edgeTwin[edge]];
  if (isShort && sides > 3) return twin === NONE ? [edge] : sidesAt(twin) > 3 ? [edge, twin] : undefined;
  if (isShort || sides === 0) return undefined;
  // The polygons on the two sides of the tip are joined to each other. Fewer than three edges would be left of a triangle or a quad.
  const rest = [edgeNext[next], edgeNext[edgeNext[next]]];
  join(edges, twin, edgeTwin[next]);
  if (sides === 4) join(edges, edgeTwin[rest[0]], edgeTwin[rest[1]]);
  return [edge, next, ...(sides <= 4 ? rest.slice(0, sides - 2) : [])];
}

/** Finds what welding has ruined, in each polygon one place at a time. */
function findRuins(edges: Edges, reaches: Float64Array): Set<number> {
  const ruins = new Set<number>();
  const changed = new Set<number>();
  for (let edge = 0; edge < edges.edgeTwin.length; edge++) {
    const found = ruinsAt(edges, edge, reaches[edges.edgePolygon[edge]], changed);
    if (!found) continue;
    for (const ruin of found) {
      ruins.add(ruin);
      changed.add(edges.edgePolygon[ruin]);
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

/**
 * Makes twins coincide exactly. `reaches` holds, for each polygon, the distance within which two of its corners are one.
 * A sliver that closes up is left with no edges.
 */
export function weld(edges: Edges, reaches: Float64Array): WeldedEdges {
  const edgeStartsAtWall = weldCorners(edges);
  const ruins = findRuins(edges, reaches);
  return ruins.size > 0 ? weld(without(edges, ruins), reaches) : { ...edges, edgeStartsAtWall };
}
