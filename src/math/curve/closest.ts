// The closest point of a baked curve, by a tree of boxes. Spans that follow each other lie near each other, so no sorting is
// needed.
import { closestWeight, coordinateAt, type Spans } from './spans.ts';

const SPANS_PER_LEAF = 8;
/** Three minima, then three maxima. */
const BOX_SIZE = 6;

/** A complete binary tree: node 1 is the root, and node n has the children 2n and 2n + 1. */
export interface SpanIndex {
  readonly spans: Spans;
  readonly firstLeaf: number;
  readonly boxes: Float64Array;
  /** The point of the latest search and its answer. They are kept here so that a search allocates nothing. */
  readonly query: Float64Array;
  span: number;
  weight: number;
  distanceSquared: number;
}

/** The span and the place in it that are closest to a point. Of equally close places, the first. */
export function findClosest(
  baked: Spans & { index: SpanIndex | undefined },
  x: number,
  y: number,
  z: number,
): Readonly<Pick<SpanIndex, 'span' | 'weight'>> {
  baked.index ??= buildIndex(baked);
  const { index } = baked;
  index.query[0] = x;
  index.query[1] = y;
  index.query[2] = z;
  index.span = 0;
  index.weight = 0;
  index.distanceSquared = Number.MAX_VALUE;
  searchNode(index, 1);
  return index;
}

function buildIndex(spans: Spans): SpanIndex {
  let firstLeaf = 1;
  while (firstLeaf * SPANS_PER_LEAF < spans.count) firstLeaf *= 2;
  const boxes = new Float64Array(2 * firstLeaf * BOX_SIZE).map((_, at) => (at % BOX_SIZE < 3 ? Infinity : -Infinity));
  const grow = (node: number, axis: number, low: number, high: number): void => {
    const at = node * BOX_SIZE + axis;
    boxes[at] = Math.min(boxes[at], low);
    boxes[at + 3] = Math.max(boxes[at + 3], high);
  };
  for (let axis = 0; axis < 3; axis++) {
    for (let span = 0; span < spans.count; span++) {
      const start = coordinateAt(spans, span, 0, false, axis);
      const end = coordinateAt(spans, span, 1, false, axis);
      grow(firstLeaf + Math.floor(span / SPANS_PER_LEAF), axis, Math.min(start, end), Math.max(start, end));
    }
    for (let node = 2 * firstLeaf - 1; node > 1; node--) {
      grow(node >> 1, axis, boxes[node * BOX_SIZE + axis], boxes[node * BOX_SIZE + axis + 3]);
    }
  }
  return { spans, firstLeaf, boxes, query: new Float64Array(3), span: 0, weight: 0, distanceSquared: Number.MAX_VALUE };
}

function searchNode(index: SpanIndex, node: number): void {
  if (node >= index.firstLeaf) {
    const first = (node - index.firstLeaf) * SPANS_PER_LEAF;
    for (let span = first; span < Math.min(first + SPANS_PER_LEAF, index.spans.count); span++) trySpan(index, span);
    return;
  }
  const toEarlier = boxDistanceSquared(index, 2 * node);
  const toLater = boxDistanceSquared(index, 2 * node + 1);
  const nearer = toEarlier <= toLater ? 2 * node : 2 * node + 1;
  if (Math.min(toEarlier, toLater) <= index.distanceSquared) searchNode(index, nearer);
  if (Math.max(toEarlier, toLater) <= index.distanceSquared) searchNode(index, nearer ^ 1);
}

function boxDistanceSquared({ boxes, query }: SpanIndex, node: number): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = Math.max(boxes[node * BOX_SIZE + axis] - query[axis], query[axis] - boxes[node * BOX_SIZE + axis + 3], 0);
    sum += gap * gap;
  }
  return sum;
}

function trySpan(index: SpanIndex, span: number): void {
  const { query, spans } = index;
  const weight = closestWeight(spans, span, query);
  let distanceSquared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = coordinateAt(spans, span, weight, false, axis) - query[axis];
    distanceSquared += gap * gap;
  }
  if (distanceSquared < index.distanceSquared || (distanceSquared === index.distanceSquared && span < index.span)) {
    index.span = span;
    index.weight = weight;
    index.distanceSquared = distanceSquared;
  }
}
