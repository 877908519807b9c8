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

function measurePortals({ surface, across }: Terrain): { lengths: Float64Array; mean: number } {
  const lengths = new Float64Array(across.length);
  let count = 0;
  let total = 0;
  for (let edge = 0; edge < across.length; edge++) {
    if (across[edge] === NONE) continue;
    lengths[edge] = edgeLength(surface, edge);
    total += lengths[edge];
    count++;
  }
  return { lengths, mean: total / count };
}

/**
 * 1 for each portal, seams apart, in a part where prices differ. It gets points on its ends as well: a way that only brushes a
 * corner of dear ground is the best at that corner and nowhere else, and may still save most of a route's cost.
 */
function portalsAmongPrices({ surface, across, isSeam, parts, polygonPart }: Terrain): Uint8Array {
  const marks = new Uint8Array(across.length);
  for (let edge = 0; edge < across.length; edge++) {
    if (across[edge] !== NONE && !isSeam[edge] && !parts[polygonPart[surface.edgePolygon[edge]]].isUniform) marks[edge] = 1;
  }
  return marks;
}

/** The points of portals and the links for which labels compete: one way may be best at one end of a portal, and another at the other. */
export class Slots {
  /** An edge has the slots from `first[edge]` up to the next edge's. Those of the crossings follow. */
  readonly first: Int32Array;
  /** Where each slot of a portal lies: in the middle of the equal stretch that it stands for. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** The length of each portal's stretches together. Those of points on its very ends reach beyond it. */
  readonly lengths: Float64Array;
  private readonly holder: Int32Array;
  private readonly cost: Float64Array;
  private readonly taken: Int32Array;
  private takenCount = 0;

  constructor(terrain: Terrain) {
    const { surface, across, isSeam, crossings } = terrain;
    const { lengths, mean } = measurePortals(terrain);
    const hasEnds = portalsAmongPrices(terrain);
    this.first = new Int32Array(across.length + 1);
    for (let edge = 0; edge < across.length; edge++) {
      const inner = Math.min(MOST_POINTS, Math.ceil(lengths[edge] / (SPACING * mean)) || 1);
      const points = isSeam[edge] ? SEAM_POINTS + 2 : inner + 2 * hasEnds[edge];
      this.first[edge + 1] = this.first[edge] + (across[edge] === NONE ? 0 : points);
      if (hasEnds[edge]) lengths[edge] *= points / (points - 1);
    }
    const count = this.first[across.length] + crossings.length;
    this.lengths = lengths;
    this.x = this.spread(surface.edgeX, surface.edgeNext, hasEnds);
    this.y = this.spread(surface.edgeY, surface.edgeNext, hasEnds);
    this.holder = new Int32Array(count);
    this.taken = new Int32Array(count);
    this.cost = new Float64Array(count).fill(Infinity);
  }

  /** One coordinate of each edge's points. */
  private spread(corners: Float64Array, edgeNext: Int32Array, hasEnds: Uint8Array): Float64Array {
    const { first } = this;
    const points = new Float64Array(first[corners.length]);
    for (let edge = 0; edge < corners.length; edge++) {
      const stretch = (corners[edgeNext[edge]] - corners[edge]) / (first[edge + 1] - first[edge] - hasEnds[edge]);
      const lead = hasEnds[edge] ? 0 : 0.5;
      for (let slot = first[edge]; slot < first[edge + 1]; slot++)
        points[slot] = corners[edge] + (slot - first[edge] + lead) * stretch;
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
