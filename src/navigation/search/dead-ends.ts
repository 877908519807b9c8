import { NONE } from '../surface.ts';
import type { Terrain } from './terrain.ts';

/**
 * The branches of a mesh that have one way in and no other way out. A search enters only those that hold what it is looking
 * for, which on a triangulated map leaves out a large share of the polygons.
 */
export class DeadEnds {
  /** By edge: 1 if it leads into a dead end that is of no interest. */
  readonly isClosed: Uint8Array;
  /** By polygon in a dead end: the neighbour's edge that leads into it. */
  private readonly wayIn: Int32Array;
  private readonly terrain: Terrain;
  private opened = NONE;

  constructor(terrain: Terrain) {
    const { surface, across } = terrain;
    this.terrain = terrain;
    this.isClosed = new Uint8Array(across.length);
    this.wayIn = new Int32Array(surface.polygonCount).fill(NONE);
    const ways = countWays(terrain);
    for (let first = 0; first < surface.polygonCount; first++) {
      for (let leaf = first; ways[leaf] === 1; ) {
        let edge = surface.firstEdge[leaf];
        while (across[edge] === NONE || this.isClosed[edge]) edge++;
        this.isClosed[across[edge]] = 1;
        this.wayIn[leaf] = across[edge];
        ways[leaf] = 0;
        leaf = surface.edgePolygon[across[edge]];
        ways[leaf]--;
      }
    }
  }

  /** Opens the way to one polygon, and closes the way to the one before. */
  openOnly(polygon: number): void {
    this.mark(this.opened, 1);
    this.mark(polygon, 0);
    this.opened = polygon;
  }

  /** The one open edge of a polygon besides the one that it is entered by; NONE if it has none, or several. */
  onlyWayOn(entry: number): number {
    const { across, surface } = this.terrain;
    let way = NONE;
    for (let edge = surface.edgeNext[entry]; edge !== entry; edge = surface.edgeNext[edge]) {
      if (across[edge] === NONE || this.isClosed[edge]) continue;
      if (way !== NONE) return NONE;
      way = edge;
    }
    return way;
  }

  private mark(polygon: number, closed: 0 | 1): void {
    if (polygon === NONE) return;
    const { edgePolygon } = this.terrain.surface;
    for (let edge = this.wayIn[polygon]; edge !== NONE; edge = this.wayIn[edgePolygon[edge]]) this.isClosed[edge] = closed;
  }
}

/** How many ways lead out of each polygon. A link or cheap ground is worth a detour, so either counts as ways of its own. */
function countWays({ surface, across, isSeam, crossings }: Terrain): Int32Array {
  const ways = new Int32Array(surface.polygonCount);
  for (let edge = 0; edge < across.length; edge++)
    if (across[edge] !== NONE) ways[surface.edgePolygon[edge]] += 1 + 2 * isSeam[edge];
  for (const { entry, exit } of crossings) {
    ways[entry.polygon] += 2;
    ways[exit.polygon] += 2;
  }
  return ways;
}
