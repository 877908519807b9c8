import { edgeLength } from '../query/polygon.ts';
import { NONE } from '../surface.ts';
import type { Terrain } from './terrain.ts';

/** A seam is tried at this many points spread along it, and at its nearest points to the last bend and to the goal. */
export const SEAM_POINTS = 5;
/** A long portal gets a point for every so many lengths of the mean portal, up to a limit. */
const SPACING = 0.7;
const MOST_POINTS = 8;
/** A label displaces another only if it is better by more than rounding. */
const IMPROVEMENT = 1 - 1e-9;

/** The points of portals and the links for which labels compete: one way may be best at one end of a portal, and another at the other. */
export class Slots {
  /** An edge has the slots from `first[edge]` up to the next edge's. Those of the crossings follow. */
  readonly first: Int32Array;
  /** Where each slot of a portal lies, and each portal's length. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly lengths: Float64Array;
  private readonly holder: Int32Array;
  private readonly cost: Float64Array;
  private readonly taken: Int32Array;
  private takenCount = 0;

  constructor({ surface, across, isSeam, crossings }: Terrain) {
    const lengths = new Float64Array(across.length);
    let portalCount = 0;
    let total = 0;
    for (let edge = 0; edge < across.length; edge++) {
      if (across[edge] === NONE) continue;
      lengths[edge] = edgeLength(surface, edge);
      total += lengths[edge];
      portalCount++;
    }
    const spacing = (SPACING * total) / portalCount;
    this.first = new Int32Array(across.length + 1);
    for (let edge = 0; edge < across.length; edge++) {
      const points = isSeam[edge] ? SEAM_POINTS + 2 : Math.min(MOST_POINTS, Math.ceil(lengths[edge] / spacing) || 1);
      this.first[edge + 1] = this.first[edge] + (across[edge] === NONE ? 0 : points);
    }
    const count = this.first[across.length] + crossings.length;
    this.lengths = lengths;
    this.x = this.spread(surface.edgeX, surface.edgeNext);
    this.y = this.spread(surface.edgeY, surface.edgeNext);
    this.holder = new Int32Array(count);
    this.taken = new Int32Array(count);
    this.cost = new Float64Array(count).fill(Infinity);
  }

  /** One coordinate of each edge's points, which are the middles of equal stretches. */
  private spread(corners: Float64Array, edgeNext: Int32Array): Float64Array {
    const { first } = this;
    const points = new Float64Array(first[corners.length]);
    for (let edge = 0; edge < corners.length; edge++) {
      const stretch = (corners[edgeNext[edge]] - corners[edge]) / (first[edge + 1] - first[edge]);
      for (let slot = first[edge]; slot < first[edge + 1]; slot++)
        points[slot] = corners[edge] + (slot - first[edge] + 0.5) * stretch;
    }
    return points;
  }

  ofCrossing(id: number): number {
    return this.first[this.first.length - 1] + id;
  }

  clear(): void {
    while (this.takenCount > 0) this.cost[this.taken[--this.takenCount]] = Infinity;
  }

  /** Gives a slot to a label if it is the cheapest there so far, and says whether. `holds` counts each label's slots. */
  claim(slot: number, label: number, cost: number, holds: Int32Array): boolean {
    if (!(cost < this.cost[slot] * IMPROVEMENT)) return false;
    if (this.cost[slot] === Infinity) this.taken[this.takenCount++] = slot;
    else holds[this.holder[slot]]--;
    this.cost[slot] = cost;
    this.holder[slot] = label;
    return true;
  }

  /** Lets nobody else have a slot that has been claimed. */
  lock(slot: number): void {
    this.cost[slot] = 0;
  }
}
