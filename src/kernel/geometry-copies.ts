// Writes surfaces and areas into the kernel's memory, in the layouts that assembly/surface.ts and assembly/areas.ts read.
import { boundsOf } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import { NONE, type Surface } from '../navigation/surface.ts';
import type { Arena } from './arena.ts';

/** A block in the arena. Whoever made it gives it back with `arena.release(address, bytes)`. */
export interface Copy {
  readonly address: number;
  readonly bytes: number;
}

const HEADER_BYTES = 16;
const EDGE_BYTES = 64;
const POLYGON_BYTES = 32;
const TRIANGLE_BYTES = 72;
const AREA_BYTES = 64;
const CORNER_BYTES = 16;

export function copySurface(arena: Arena, surface: Surface): Copy {
  const edgeBytes = surface.firstEdge[surface.polygonCount] * EDGE_BYTES;
  const polygonBytes = surface.polygonCount * POLYGON_BYTES;
  const bytes = EDGE_BYTES + edgeBytes + polygonBytes + surface.triangles.byteLength;
  const address = arena.allocate(bytes);
  const edges = address + EDGE_BYTES;
  const polygons = edges + edgeBytes;
  const triangles = polygons + polygonBytes;
  arena.int32[address / 4] = polygons;
  writeEdges(arena, surface, edges);
  writePolygons(arena, surface, polygons, triangles);
  arena.float64.set(surface.triangles, triangles / 8);
  return { address, bytes };
}

function writeEdges({ int32, float64 }: Arena, surface: Surface, address: number): void {
  const { edgeX, edgeY, edgeNext, edgeTwin, edgePolygon, edgeStartsAtWall, polygonRegion, regions } = surface;
  for (let edge = 0; edge < surface.firstEdge[surface.polygonCount]; edge++) {
    const [next, twin] = [edgeNext[edge], edgeTwin[edge]];
    const [dx, dy] = [edgeX[next] - edgeX[edge], edgeY[next] - edgeY[edge]];
    const length = Math.sqrt(dx * dx + dy * dy);
    const double = (address + edge * EDGE_BYTES) / 8;
    const word = 2 * double;
    float64[double] = edgeX[edge];
    float64[double + 1] = edgeY[edge];
    float64[double + 2] = length && dx / length;
    float64[double + 3] = length && dy / length;
    float64[double + 4] = length;
    int32[word + 10] = next;
    int32[word + 11] = twin;
    int32[word + 12] = twin === NONE ? NONE : edgePolygon[twin];
    int32[word + 13] = twin === NONE ? 0 : regions[polygonRegion[edgePolygon[twin]]].layers;
    int32[word + 14] = edgeStartsAtWall[edge];
    int32[(address + next * EDGE_BYTES) / 4 + 15] = edge;
  }
}

function writePolygons({ int32, float64 }: Arena, surface: Surface, address: number, triangles: number): void {
  const { firstEdge, firstTriangle, edgeHeight, polygonRegion, regions } = surface;
  for (let polygon = 0; polygon < surface.polygonCount; polygon++) {
    const word = (address + polygon * POLYGON_BYTES) / 4;
    float64[word / 2] = edgeHeight[firstEdge[polygon]];
    int32[word + 2] = firstEdge[polygon];
    int32[word + 3] = firstEdge[polygon + 1];
    int32[word + 4] = triangles + firstTriangle[polygon] * TRIANGLE_BYTES;
    int32[word + 5] = triangles + firstTriangle[polygon + 1] * TRIANGLE_BYTES;
    int32[word + 6] = polygonRegion[polygon];
    int32[word + 7] = regions[polygonRegion[polygon]].layers;
  }
}

/** A polygon on the ground that applies between two heights: an exit, or a stretch that changes agents' speed. */
export interface Area {
  readonly ring: readonly Vector2[];
  readonly bottom: number;
  readonly top: number;
  /** For speed areas, what speed is multiplied by. */
  readonly factor?: number;
}

export function copyAreas(arena: Arena, areas: readonly Area[]): Copy {
  const cornerCount = areas.reduce((sum, { ring }) => sum + ring.length, 0);
  const bytes = HEADER_BYTES + areas.length * AREA_BYTES + cornerCount * CORNER_BYTES;
  const address = arena.allocate(bytes);
  const { int32, float32, float64 } = arena;
  int32[address / 4] = areas.length;
  let corner = address + HEADER_BYTES + areas.length * AREA_BYTES;
  areas.forEach(({ ring, bottom, top, factor = 1 }, index) => {
    const double = (address + HEADER_BYTES + index * AREA_BYTES) / 8;
    const { minX, minY, maxX, maxY } = boundsOf(ring);
    int32[2 * double + 12] = corner;
    for (const { x, y } of ring) {
      float64.set([x, y], corner / 8);
      corner += CORNER_BYTES;
    }
    float64.set([minX, minY, maxX, maxY, bottom, top], double);
    int32[2 * double + 13] = corner;
    float32[2 * double + 14] = factor;
  });
  return { address, bytes };
}
