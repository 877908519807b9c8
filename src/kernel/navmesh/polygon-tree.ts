// A bounding volume hierarchy over a mesh's polygons, in three dimensions, kept in the kernel's memory for
// assembly/mesh/locate.ts.
//
// A polygon goes under whichever child it enlarges less. A subtree that has doubled since it was built is built again, by halving
// its box, which keeps the tree shallow at a cost that is spread over the insertions. No answer depends on its shape.
import type { Bounds } from '../../math/ring.ts';
import type { Arena } from '../arena.ts';

/** A box with heights. */
export interface Volume extends Bounds {
  readonly bottom: number;
  readonly top: number;
}

const NODE_BYTES = 64;
// The places of a node's fields, in words. Before them lie six doubles: minX, minY, maxX, maxY, bottom and top.
const [LEFT, RIGHT, COUNT, BUILT] = [12, 13, 14, 15];
/** The doubles that hold the least and the greatest along each axis. */
const [LOWS, HIGHS] = [
  [0, 1, 4],
  [2, 3, 5],
];
/** Storeys lie much closer together than their polygons are wide, so heights count this much more when a box is halved. */
const HEIGHT_WEIGHT = 16;

export class PolygonTree {
  /** 0 while it is empty. */
  root = 0;
  private readonly arena: Arena;

  constructor(arena: Arena) {
    this.arena = arena;
  }

  /** Inverted and infinite while it is empty. */
  get bounds(): Bounds {
    if (!this.root) return { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
    const [minX, minY, maxX, maxY] = this.arena.float64.subarray(this.root >> 3, (this.root >> 3) + 4);
    return { minX, minY, maxX, maxY };
  }

  /** Whether all its polygons lie at one height. */
  get isFlat(): boolean {
    return this.arena.float64[(this.root >> 3) + 4] === this.arena.float64[(this.root >> 3) + 5];
  }

  /** Adds polygons, each under its own volume. */
  insert(items: readonly (Volume & { readonly address: number })[]): void {
    const leaves = items.map(({ minX, minY, maxX, maxY, bottom, top, address }) => {
      const leaf = this.arena.allocate(NODE_BYTES);
      this.arena.float64.set([minX, minY, maxX, maxY, bottom, top], leaf >> 3);
      this.arena.int32.set([0, address, 1, 1], (leaf >> 2) + LEFT);
      return leaf;
    });
    if (leaves.length === 0) return;
    if (!this.root || leaves.length > this.word(this.root, COUNT)) this.root = this.build(this.dismantle(this.root, leaves));
    else for (const leaf of leaves) this.root = this.insertUnder(this.root, leaf);
  }

  remove(item: Volume & { readonly address: number }): void {
    this.root = this.removeUnder(this.root, item);
  }

  clear(): void {
    for (const leaf of this.dismantle(this.root, [])) this.arena.release(leaf, NODE_BYTES);
    this.root = 0;
  }

  /** Visits the polygons whose volumes touch a box between two heights, in no order. */
  search(box: Bounds, bottom: number, top: number, visit: (polygon: number) => void, node = this.root): void {
    if (!node) return;
    const { float64 } = this.arena;
    const at = node >> 3;
    if (float64[at] > box.maxX || float64[at + 1] > box.maxY || float64[at + 2] < box.minX || float64[at + 3] < box.minY) return;
    if (float64[at + 4] > top || float64[at + 5] < bottom) return;
    const left = this.word(node, LEFT);
    if (left) {
      this.search(box, bottom, top, visit, left);
      this.search(box, bottom, top, visit, this.word(node, RIGHT));
    } else visit(this.word(node, RIGHT));
  }

  private word(node: number, field: number): number {
    return this.arena.int32[(node >> 2) + field];
  }

  /** Gives a node two children, and the box round them. */
  private link(node: number, left: number, right: number): number {
    const { int32, float64 } = this.arena;
    for (let axis = 0; axis < 3; axis++) {
      const [low, high] = [LOWS[axis], HIGHS[axis]];
      float64[(node >> 3) + low] = Math.min(float64[(left >> 3) + low], float64[(right >> 3) + low]);
      float64[(node >> 3) + high] = Math.max(float64[(left >> 3) + high], float64[(right >> 3) + high]);
    }
    int32[(node >> 2) + LEFT] = left;
    int32[(node >> 2) + RIGHT] = right;
    int32[(node >> 2) + COUNT] = this.word(left, COUNT) + this.word(right, COUNT);
    return node;
  }

  /** Frees the inner nodes of a subtree, and adds its leaves to a list. */
  private dismantle(node: number, leaves: number[]): number[] {
    if (!node) return leaves;
    if (!this.word(node, LEFT)) leaves.push(node);
    else {
      this.dismantle(this.word(node, LEFT), leaves);
      this.dismantle(this.word(node, RIGHT), leaves);
      this.arena.release(node, NODE_BYTES);
    }
    return leaves;
  }

  private build(leaves: number[], start = 0, end = leaves.length): number {
    if (end - start === 1) return leaves[start];
    const middle = this.partition(leaves, start, end);
    const [left, right] = [this.build(leaves, start, middle), this.build(leaves, middle, end)];
    const node = this.link(this.arena.allocate(NODE_BYTES), left, right);
    this.arena.int32[(node >> 2) + BUILT] = end - start;
    return node;
  }

  /** Sorts leaves to the two sides of the middle of their centres' longest extent, and gives where the second side starts. */
  private partition(leaves: number[], start: number, end: number): number {
    const { float64 } = this.arena;
    let [widest, low, high, cut] = [0, 0, 0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let min = Infinity;
      let max = -Infinity;
      for (let index = start; index < end; index++) {
        const centre = float64[(leaves[index] >> 3) + LOWS[axis]] + float64[(leaves[index] >> 3) + HIGHS[axis]];
        if (centre < min) min = centre;
        if (centre > max) max = centre;
      }
      const width = (max - min) * (axis === 2 ? HEIGHT_WEIGHT : 1);
      if (width > widest) [widest, low, high, cut] = [width, LOWS[axis], HIGHS[axis], (min + max) / 2];
    }
    let middle = start;
    for (let index = start; index < end && widest > 0; index++) {
      const leaf = leaves[index];
      if (float64[(leaf >> 3) + low] + float64[(leaf >> 3) + high] >= cut) continue;
      leaves[index] = leaves[middle];
      leaves[middle++] = leaf;
    }
    return middle > start && middle < end ? middle : (start + end) >> 1;
  }

  /** How much a node's sides would grow to hold a leaf. */
  private growth(node: number, leaf: number): number {
    const { float64 } = this.arena;
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const below = Math.max(0, float64[(node >> 3) + LOWS[axis]] - float64[(leaf >> 3) + LOWS[axis]]);
      const above = Math.max(0, float64[(leaf >> 3) + HIGHS[axis]] - float64[(node >> 3) + HIGHS[axis]]);
      sum += (below + above) * (axis === 2 ? HEIGHT_WEIGHT : 1);
    }
    return sum;
  }

  private insertUnder(node: number, leaf: number): number {
    const [left, right] = [this.word(node, LEFT), this.word(node, RIGHT)];
    if (!left || this.word(node, COUNT) >= 2 * this.word(node, BUILT)) return this.build(this.dismantle(node, [leaf]));
    if (this.growth(left, leaf) < this.growth(right, leaf)) return this.link(node, this.insertUnder(left, leaf), right);
    return this.link(node, left, this.insertUnder(right, leaf));
  }

  /** Gives what takes the node's place: itself if it did not hold the polygon, and 0 if it held nothing else. */
  private removeUnder(node: number, item: Volume & { readonly address: number }): number {
    const { float64 } = this.arena;
    const at = node >> 3;
    if (float64[at] > item.minX || float64[at + 1] > item.minY || float64[at + 2] < item.maxX || float64[at + 3] < item.maxY)
      return node;
    if (float64[at + 4] > item.bottom || float64[at + 5] < item.top) return node;
    const isLeaf = !this.word(node, LEFT);
    if (isLeaf && this.word(node, RIGHT) !== item.address) return node;
    const left = isLeaf ? 0 : this.removeUnder(this.word(node, LEFT), item);
    const right = isLeaf ? 0 : this.removeUnder(this.word(node, RIGHT), item);
    if (left && right) return this.link(node, left, right);
    this.arena.release(node, NODE_BYTES);
    return left || right;
  }
}
