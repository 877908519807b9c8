// Writes and reads the navmesh's records in the kernel's memory. ../assembly/mesh/records.ts says what each field means.
import type { GroundPoint } from '../../math/point.ts';
import { type Face, trianglesOf } from '../../navigation/mesh/face.ts';
import { after, middleOf, norm } from '../../navigation/mesh/ring.ts';
import type { Arena } from '../arena.ts';
import { EDGE_AT_BORDER, EDGE_AT_CORNER, EDGE_AT_WALL, EDGE_IS_BORDER, RECORD_BYTES } from '../assembly/protocol.ts';
import type { KernelExports } from '../instance.ts';
import type { Kernel } from '../kernel.ts';

/** Stands for "no polygon" and "no edge". */
export const NONE = 0;
/** The mask that lets a query use every region. */
export const ALL_LAYERS = 0xffff_ffff;

/** A point and the polygon that it lies on. */
export interface Location extends GroundPoint {
  polygon: number;
}

/** What a route pays to use some ground or a link, and who may. */
export interface Costs {
  /** The entity of the region or link. */
  readonly owner: number;
  readonly layers: number;
  /** Paid once on coming in from another owner. */
  readonly enterCost: number;
  /** Paid per unit of distance. */
  readonly travelCost: number;
}

export function isSameCosts(a: Costs, b: Costs): boolean {
  return a.owner === b.owner && a.layers === b.layers && a.enterCost === b.enterCost && a.travelCost === b.travelCost;
}

export const AREA_BYTES = 32;
// The places of fields, in words.
const POLYGON = { endEdge: 1, endTriangle: 2, area: 3, middle: 8, firstLink: 10, isRetired: 12, index: 13 } as const;
const EDGE = { twin: 1, neighbor: 2, next: 3, flags: 15 } as const;
const RAY = { count: 10, portals: 16, mostListed: 256 } as const;
const AREA = { layers: 4, owner: 5, isExcluded: 6, isRepriced: 7 } as const;

export function polygonBytes(face: Face): number {
  return RECORD_BYTES * (1 + face.corners.length) + 8 * face.corners.length + 24 * trianglesOf(face).length;
}

/** The region of a polygon, or 0 if it is retired. */
export function ownerOf({ int32 }: Arena, polygon: number): number {
  return int32[(polygon >> 2) + POLYGON.isRetired] ? 0 : int32[(int32[(polygon >> 2) + POLYGON.area] >> 2) + AREA.owner];
}

/** The records of all of a world's meshes. References are addresses. */
export class MeshRecords {
  readonly kernel: Kernel;
  protected readonly arena: Arena;
  protected readonly exports: KernelExports;

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    this.arena = kernel.arena;
    this.exports = kernel.exports;
  }

  /** The polygon that an edge belongs to; for a polygon, itself. */
  polygonOf(record: number): number {
    return this.arena.int32[record >> 2];
  }

  indexOf(polygon: number): number {
    return this.arena.int32[(polygon >> 2) + POLYGON.index];
  }

  keyOf(polygon: number): number {
    return this.arena.float64[(polygon >> 3) + 2];
  }

  isRetired(polygon: number): boolean {
    return this.arena.int32[(polygon >> 2) + POLYGON.isRetired] !== 0;
  }

  /** The address after a polygon's last edge. Its first lies one record after itself. */
  endEdgeOf(polygon: number): number {
    return this.arena.int32[(polygon >> 2) + POLYGON.endEdge];
  }

  edgesOf(polygon: number): number[] {
    const edges: number[] = [];
    for (let edge = polygon + RECORD_BYTES; edge < this.endEdgeOf(polygon); edge += RECORD_BYTES) edges.push(edge);
    return edges;
  }

  twinOf(edge: number): number {
    return this.arena.int32[(edge >> 2) + EDGE.twin];
  }

  neighborOf(edge: number): number {
    return this.arena.int32[(edge >> 2) + EDGE.neighbor];
  }

  nextOf(edge: number): number {
    return this.arena.int32[(edge >> 2) + EDGE.next];
  }

  /** The corner at which an edge starts. */
  startOf(edge: number): GroundPoint {
    const { float64 } = this.arena;
    const polygon = this.polygonOf(edge);
    const height = float64[(this.endEdgeOf(polygon) >> 3) + (edge - polygon) / RECORD_BYTES - 1];
    return { x: float64[(edge >> 3) + 2], y: float64[(edge >> 3) + 3], height };
  }

  endOf(edge: number): GroundPoint {
    return this.startOf(this.nextOf(edge));
  }

  lengthOf(edge: number): number {
    return this.arena.float64[(edge >> 3) + 6];
  }

  /** Whether another area lies beyond an edge. */
  isBorder(edge: number): boolean {
    return this.hasFlag(edge, EDGE_IS_BORDER);
  }

  /** Whether an edge starts on a wall that runs straight on there, as where tiles cut it. */
  startsOnStraightWall(edge: number): boolean {
    return this.hasFlag(edge, EDGE_AT_WALL) && !this.hasFlag(edge, EDGE_AT_CORNER | EDGE_AT_BORDER);
  }

  /** Whether an edge reaches from wall to wall, and so is as wide as the way. */
  spansPassage(edge: number): boolean {
    return this.hasFlag(edge, EDGE_AT_WALL) && this.hasFlag(this.nextOf(edge), EDGE_AT_WALL);
  }

  /** The detailed height of a polygon at a point in it. */
  heightAt(polygon: number, x: number, y: number): number {
    return this.exports.heightAt(polygon, x, y);
  }

  /** The upward unit normal of a polygon at a point in it. */
  normalAt(polygon: number, x: number, y: number): GroundPoint {
    const [slopeX, slopeY] = [this.exports.riseAt(polygon, x, y, 1, 0), this.exports.riseAt(polygon, x, y, 0, 1)];
    const height = 1 / Math.sqrt(slopeX * slopeX + slopeY * slopeY + 1);
    return { x: 0 - slopeX * height, y: 0 - slopeY * height, height };
  }

  /** The point of a polygon that has the given ground coordinates. */
  locationIn(polygon: number, x: number, y: number): Location {
    return { x, y, height: this.heightAt(polygon, x, y), polygon };
  }

  /** The point a fraction of the way along an edge, in the polygon that owns the edge. */
  locationOnEdge(edge: number, fraction: number): Location {
    const [from, to] = [this.startOf(edge), this.endOf(edge)];
    return this.locationIn(
      this.polygonOf(edge),
      from.x * (1 - fraction) + to.x * fraction,
      from.y * (1 - fraction) + to.y * fraction,
    );
  }

  /** The point of the polygon that is nearest to (x, y), seen from above. */
  clamp(polygon: number, x: number, y: number): Location {
    this.exports.clampToPolygon(polygon, x, y, this.kernel.scratch);
    return this.readPlace();
  }

  /** Whether the point lies in the polygon or on its outline, seen from above. */
  contains(polygon: number, x: number, y: number): boolean {
    return this.exports.clampToPolygon(polygon, x, y, this.kernel.scratch) === 0;
  }

  /**
   * Walks in a straight line, as seen from above, until a wall or ground on other layers stops it. `wall` is NONE if nothing
   * does.
   */
  castRay(from: Location, x: number, y: number, layers: number): { end: Location; fraction: number; wall: number } {
    const { scratch } = this.kernel;
    this.exports.castRay(from.polygon, from.x, from.y, x, y, layers, scratch);
    const [end, wall] = [this.readPlace(), this.arena.int32[(scratch >> 2) + 7]];
    const fraction = wall === NONE ? 1 : Math.min(1, norm(end.x - from.x, end.y - from.y) / norm(x - from.x, y - from.y));
    return { end, fraction, wall };
  }

  /** The portals that the last `castRay` crossed, unless they were more than it can list. */
  portalsOfLastRay(): Int32Array | undefined {
    const word = this.kernel.scratch >> 2;
    const count = this.arena.int32[word + RAY.count];
    return count <= RAY.mostListed ? this.arena.int32.slice(word + RAY.portals, word + RAY.portals + count) : undefined;
  }

  /** The `Place` that the kernel has left in the scratch block. */
  readPlace(): Location {
    const { float64, int32 } = this.arena;
    const at = this.kernel.scratch >> 3;
    return { x: float64[at], y: float64[at + 1], height: float64[at + 2], polygon: int32[2 * at + 6] };
  }

  /** Writes a polygon with walls all round, into a block of `polygonBytes`. */
  protected writePolygon(polygon: number, face: Face, key: number, index: number, area: number): void {
    const { int32, float32, float64 } = this.arena;
    const { corners } = face;
    const endEdge = polygon + RECORD_BYTES * (1 + corners.length);
    const word = polygon >> 2;
    const middle = middleOf(corners.map(({ x, y }) => ({ x: x - corners[0].x, y: y - corners[0].y })));
    int32.fill(0, word, endEdge >> 2);
    int32[word] = polygon;
    int32[word + POLYGON.endEdge] = endEdge;
    int32[word + POLYGON.area] = area;
    int32[word + POLYGON.index] = index;
    float32[word + POLYGON.middle] = middle.x;
    float32[word + POLYGON.middle + 1] = middle.y;
    float64[(polygon >> 3) + 2] = key;
    float64[(polygon >> 3) + 3] = corners[0].height;
    let double = endEdge >> 3;
    corners.forEach(({ x, y, height }, place) => {
      const edge = polygon + RECORD_BYTES * (1 + place);
      const to = after(corners, place);
      const length = norm(to.x - x, to.y - y);
      int32[edge >> 2] = polygon;
      int32[(edge >> 2) + EDGE.next] = polygon + RECORD_BYTES * (1 + ((place + 1) % corners.length));
      float64[(edge >> 3) + 2] = x;
      float64[(edge >> 3) + 3] = y;
      float64[(edge >> 3) + 4] = (to.x - x) / length;
      float64[(edge >> 3) + 5] = (to.y - y) / length;
      float64[(edge >> 3) + 6] = length;
      float64[double++] = height;
    });
    for (const { x, y, height } of trianglesOf(face)) {
      float64[double++] = x;
      float64[double++] = y;
      float64[double++] = height;
    }
    int32[word + POLYGON.endTriangle] = double << 3;
  }

  protected markRetired(polygon: number): void {
    this.arena.int32[(polygon >> 2) + POLYGON.isRetired] = 1;
  }

  setFirstLink(polygon: number, end: number): void {
    this.arena.int32[(polygon >> 2) + POLYGON.firstLink] = end;
  }

  writeArea(area: number, { travelCost, enterCost, layers, owner }: Costs): void {
    this.arena.float64.set([travelCost, enterCost], area >> 3);
    this.arena.int32.set([layers, owner, 0, 0], (area >> 2) + AREA.layers);
  }

  protected setAreaFlag(area: number, flag: 'isExcluded' | 'isRepriced', isSet: boolean): void {
    this.arena.int32[(area >> 2) + AREA[flag]] = Number(isSet);
  }

  private hasFlag(edge: number, flag: number): boolean {
    return (this.arena.int32[(edge >> 2) + EDGE.flags] & flag) !== 0;
  }
}
