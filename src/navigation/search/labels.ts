import { norm } from '../query/polygon.ts';
import { NONE, type Surface } from '../surface.ts';
import { doubled } from './heap.ts';

const FIRST_CAPACITY = 256;
/** Corners that one draft may add. */
const DRAFT_CORNERS = 2;

/**
 * The ways into polygons that a corridor search has found. Each label carries the funnel of its corridor, so its cost is that of the
 * taut string, where the usual line through the middles of the edges is often a fifth too long.
 *
 * Funnels share a tree of corners, each with the corner before it on the string. A label holds only the two at the ends of its
 * portal: the sides of its funnel are their ways up the tree, until they meet.
 */
export class Labels {
  count = 0;
  /** The polygon that each leads into, and the label that it came from. */
  polygon = new Int32Array(FIRST_CAPACITY);
  parent = new Int32Array(FIRST_CAPACITY);
  /** The edge that it crossed, as the polygon being left has it; or the crossing that it took, with its bits flipped. */
  via = new Int32Array(FIRST_CAPACITY);
  /** How many of the places that labels compete for it holds. One that holds none is of no more use. */
  holds = new Int32Array(FIRST_CAPACITY);
  /** The next settled label of the same polygon. */
  sibling = new Int32Array(FIRST_CAPACITY);
  /** What it has cost to wait on the way since the funnel's first corner. */
  delay = new Float64Array(FIRST_CAPACITY);
  private left = new Int32Array(FIRST_CAPACITY);
  private right = new Int32Array(FIRST_CAPACITY);

  cornerX = new Float64Array(FIRST_CAPACITY);
  cornerY = new Float64Array(FIRST_CAPACITY);
  cornerCost = new Float64Array(FIRST_CAPACITY);
  private before = new Int32Array(FIRST_CAPACITY);
  private cornerCount = 0;
  private draftEnd = 0;
  private readonly surface: Surface;

  constructor(surface: Surface) {
    this.surface = surface;
  }

  clear(): void {
    this.count = this.cornerCount = 0;
  }

  /** The corner at which a label that starts afresh does so. */
  originOf(label: number): number {
    return this.left[label];
  }

  /** The last corner of the string to a point beyond the label's portal. A corner's number is higher than those before it. */
  hinge(label: number, x: number, y: number): number {
    const { cornerX, cornerY, before } = this;
    let left = this.left[label];
    let right = this.right[label];
    while (left !== right) {
      const isLeft = left > right;
      const corner = isLeft ? left : right;
      const last = before[corner];
      const turn =
        (cornerX[corner] - cornerX[last]) * (y - cornerY[last]) - (cornerY[corner] - cornerY[last]) * (x - cornerX[last]);
      if (isLeft ? turn > 0 : turn < 0) return corner;
      if (isLeft) left = last;
      else right = last;
    }
    return left;
  }

  /** The cost of reaching a point of the label's polygon, at `rate` a unit. */
  costTo(label: number, x: number, y: number, rate: number): number {
    const hinge = this.hinge(label, x, y);
    return this.delay[label] + this.cornerCost[hinge] + rate * norm(x - this.cornerX[hinge], y - this.cornerY[hinge]);
  }

  /** Drafts a label that starts afresh from a point. A draft is overwritten by the next unless it is kept. */
  draftAt(x: number, y: number, cost: number): number {
    this.draftEnd = this.cornerCount;
    this.left[this.count] = this.right[this.count] = this.addCorner(x, y, cost, NONE);
    this.delay[this.count] = 0;
    return this.count;
  }

  /** Drafts the label that carries another's funnel on through an edge of its polygon, which it came into by `entry`. */
  draftThrough(label: number, entry: number, edge: number, rate: number): number {
    const { edgeNext } = this.surface;
    const isFunnel = this.left[label] !== this.right[label];
    this.draftEnd = this.cornerCount;
    this.right[this.count] = isFunnel && edgeNext[entry] === edge ? this.right[label] : this.stringTo(label, edge, rate);
    this.left[this.count] = isFunnel && edgeNext[edge] === entry ? this.left[label] : this.stringTo(label, edgeNext[edge], rate);
    this.delay[this.count] = this.delay[label];
    return this.count;
  }

  keepDraft(parent: number, via: number, polygon: number, holds: number): number {
    const label = this.count++;
    this.parent[label] = parent;
    this.via[label] = via;
    this.polygon[label] = polygon;
    this.holds[label] = holds;
    this.cornerCount = this.draftEnd;
    if (this.count === this.parent.length) this.growLabels();
    if (this.cornerCount + DRAFT_CORNERS > this.before.length) this.growCorners();
    return label;
  }

  /** Adds the corner at which an edge starts. */
  private stringTo(label: number, edge: number, rate: number): number {
    const x = this.surface.edgeX[edge];
    const y = this.surface.edgeY[edge];
    const hinge = this.hinge(label, x, y);
    return this.addCorner(x, y, this.cornerCost[hinge] + rate * norm(x - this.cornerX[hinge], y - this.cornerY[hinge]), hinge);
  }

  private addCorner(x: number, y: number, cost: number, before: number): number {
    const corner = this.draftEnd++;
    this.cornerX[corner] = x;
    this.cornerY[corner] = y;
    this.cornerCost[corner] = cost;
    this.before[corner] = before;
    return corner;
  }

  private growLabels(): void {
    this.polygon = doubled(this.polygon);
    this.parent = doubled(this.parent);
    this.via = doubled(this.via);
    this.holds = doubled(this.holds);
    this.sibling = doubled(this.sibling);
    this.delay = doubled(this.delay);
    this.left = doubled(this.left);
    this.right = doubled(this.right);
  }

  private growCorners(): void {
    this.cornerX = doubled(this.cornerX);
    this.cornerY = doubled(this.cornerY);
    this.cornerCost = doubled(this.cornerCost);
    this.before = doubled(this.before);
  }
}
