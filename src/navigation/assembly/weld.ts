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

function isEmpty({ edgeX, edgeY, edgeNext }: Edges, edge: number): boolean {
  return edgeX[edge] === edgeX[edgeNext[edge]] && edgeY[edge] === edgeY[edgeNext[edge]];
}

function withoutEmptyEdges(edges: Edges): Edges {
  const isKept = (_: number, edge: number): boolean => !isEmpty(edges, edge);
  // An empty edge gets the number of the next that is kept.
  const numbers = new Int32Array(edges.edgeTwin.length + 1);
  for (let edge = 0; edge < edges.edgeTwin.length; edge++) numbers[edge + 1] = numbers[edge] + Number(!isEmpty(edges, edge));
  const firstEdge = edges.firstEdge.map((edge) => numbers[edge]);
  const edgePolygon = edges.edgePolygon.filter(isKept);
  return {
    firstEdge,
    edgePolygon,
    edgeX: edges.edgeX.filter(isKept),
    edgeY: edges.edgeY.filter(isKept),
    edgeHeight: edges.edgeHeight.filter(isKept),
    edgeNext: edgePolygon.map((polygon, edge) => (edge + 1 < firstEdge[polygon + 1] ? edge + 1 : firstEdge[polygon])),
    edgeTwin: edges.edgeTwin.filter(isKept).map((twin) => (twin === NONE ? NONE : numbers[twin])),
  };
}

/** Makes twins coincide exactly. An edge that was shorter than the tolerance may be left with no length, and is then removed. */
export function weld(edges: Edges): WeldedEdges {
  const edgeStartsAtWall = weldCorners(edges);
  for (let edge = 0; edge < edges.edgeTwin.length; edge++) if (isEmpty(edges, edge)) return weld(withoutEmptyEdges(edges));
  return { ...edges, edgeStartsAtWall };
}
