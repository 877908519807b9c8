import { norm } from '../query/polygon.ts';
import { NONE, type Surface } from '../surface.ts';
import { doubled } from './heap.ts';

// A label's numbers: the last point at which its way bends, the cost up to there, and the two corners, relative to that point,
// between which the way goes on straight. A corner of (0, 0) bounds nothing.
const X = 0;
const Y = 1;
const COST = 2;
const RIGHT_X = 3;
const RIGHT_Y = 4;
const LEFT_X = 5;
const LEFT_Y = 6;
const NUMBERS = 7;

const FIRST_CAPACITY = 256;

/**
 * The ways into polygons that a corridor search has found. Each carries the mouth of its own funnel, so that its cost is close to
 * that of the taut string, where the usual line through the middles of the edges is often a fifth too long.
 */
export class Labels {
  count = 0;
  /** The polygon that each leads into, and the label that it came from. */
  polygon = new Int32Array(FIRST_CAPACITY);
  parent = new Int32Array(FIRST_CAPACITY);
  /** The edge that it crossed, as the polygon being left has it, or NONE. */
  portal = new Int32Array(FIRST_CAPACITY);
  /** The place that it competes for with other labels. */
  slot = new Int32Array(FIRST_CAPACITY);
  /** The next settled label of the same polygon. */
  sibling = new Int32Array(FIRST_CAPACITY);
  private numbers = new Float64Array(FIRST_CAPACITY * NUMBERS);
  private readonly surface: Surface;

  constructor(surface: Surface) {
    this.surface = surface;
  }

  x(label: number): number {
    return this.numbers[label * NUMBERS + X];
  }

  y(label: number): number {
    return this.numbers[label * NUMBERS + Y];
  }

  /** The cost of reaching a point of the label's polygon, at `rate` a unit. */
  costTo(label: number, x: number, y: number, rate: number): number {
    const { numbers } = this;
    const at = label * NUMBERS;
    const dx = x - numbers[at + X];
    const dy = y - numbers[at + Y];
    let side = at + RIGHT_X;
    if (numbers[side] * dy >= numbers[side + 1] * dx) {
      side = at + LEFT_X;
      if (numbers[side] * dy <= numbers[side + 1] * dx) return numbers[at + COST] + rate * norm(dx, dy);
    }
    return (
      numbers[at + COST] + rate * (norm(numbers[side], numbers[side + 1]) + norm(dx - numbers[side], dy - numbers[side + 1]))
    );
  }

  /** Drafts a label that starts afresh from a point. A draft is overwritten by the next unless it is kept. */
  draftAt(x: number, y: number, cost: number): number {
    const at = this.count * NUMBERS;
    this.numbers.fill(0, at, at + NUMBERS);
    this.numbers[at + X] = x;
    this.numbers[at + Y] = y;
    this.numbers[at + COST] = cost;
    return this.count;
  }

  /** Drafts the label that carries another's funnel on through an edge of its polygon. */
  draftThrough(label: number, edge: number, rate: number): number {
    const { numbers } = this;
    const at = this.count * NUMBERS;
    for (let i = 0; i < NUMBERS; i++) numbers[at + i] = numbers[label * NUMBERS + i];
    // The funnel may be caught on the corner that bounded it, and then again on an end of the edge that it came in by.
    for (let turns = 0; turns < 2; turns++) {
      const side = this.sideMissed(at, edge);
      if (side === NONE) break;
      numbers[at + X] += numbers[side];
      numbers[at + Y] += numbers[side + 1];
      numbers[at + COST] += rate * norm(numbers[side], numbers[side + 1]);
      numbers[at + RIGHT_X] = numbers[at + RIGHT_Y] = numbers[at + LEFT_X] = numbers[at + LEFT_Y] = 0;
      this.narrow(at, this.portal[label]);
    }
    this.narrow(at, edge);
    return this.count;
  }

  addToDraft(cost: number): void {
    this.numbers[this.count * NUMBERS + COST] += cost;
  }

  /** Keeps the draft. */
  keep(parent: number, portal: number, polygon: number, slot: number): number {
    const label = this.count++;
    this.parent[label] = parent;
    this.portal[label] = portal;
    this.polygon[label] = polygon;
    this.slot[label] = slot;
    if (this.count === this.parent.length) this.grow();
    return label;
  }

  /** Where the corner is kept behind which the whole of an edge lies, or NONE if the funnel sees some of it. */
  private sideMissed(at: number, edge: number): number {
    const { edgeNext, edgeX, edgeY } = this.surface;
    const { numbers } = this;
    const rightX = edgeX[edge] - numbers[at + X];
    const rightY = edgeY[edge] - numbers[at + Y];
    const leftX = edgeX[edgeNext[edge]] - numbers[at + X];
    const leftY = edgeY[edgeNext[edge]] - numbers[at + Y];
    const pastLeft = numbers[at + LEFT_X] * rightY - numbers[at + LEFT_Y] * rightX;
    if (pastLeft > 0 || (pastLeft === 0 && numbers[at + LEFT_X] * leftY > numbers[at + LEFT_Y] * leftX)) return at + LEFT_X;
    const pastRight = numbers[at + RIGHT_Y] * leftX - numbers[at + RIGHT_X] * leftY;
    if (pastRight > 0 || (pastRight === 0 && numbers[at + RIGHT_X] * rightY < numbers[at + RIGHT_Y] * rightX))
      return at + RIGHT_X;
    return NONE;
  }

  private narrow(at: number, edge: number): void {
    const { edgeNext, edgeX, edgeY } = this.surface;
    const { numbers } = this;
    const rightX = edgeX[edge] - numbers[at + X];
    const rightY = edgeY[edge] - numbers[at + Y];
    const leftX = edgeX[edgeNext[edge]] - numbers[at + X];
    const leftY = edgeY[edgeNext[edge]] - numbers[at + Y];
    if (numbers[at + RIGHT_X] * rightY >= numbers[at + RIGHT_Y] * rightX) {
      numbers[at + RIGHT_X] = rightX;
      numbers[at + RIGHT_Y] = rightY;
    }
    if (numbers[at + LEFT_X] * leftY <= numbers[at + LEFT_Y] * leftX) {
      numbers[at + LEFT_X] = leftX;
      numbers[at + LEFT_Y] = leftY;
    }
  }

  private grow(): void {
    this.numbers = doubled(this.numbers);
    this.polygon = doubled(this.polygon);
    this.parent = doubled(this.parent);
    this.portal = doubled(this.portal);
    this.slot = doubled(this.slot);
    this.sibling = doubled(this.sibling);
  }
}
