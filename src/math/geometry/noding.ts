import { orient2d } from 'robust-predicates';
import { WayfolkError } from '../../errors.ts';
import { fractionAlong } from '../ring.ts';
import type { Vector2 } from '../types.ts';
import { distanceTo } from '../vec2.ts';
import { forEachTouchingPair } from './box-pairs.ts';

/** An area on a grid: the points round which its rings, taken together, wind. */
export type Shape = Vector2[][];

/** A grid point. There is one object for each place. */
export interface Node extends Vector2 {
  readonly id: number;
}

/** How often the rings of a shape, and those of the cuts from it, wind round a point. */
export interface Winding {
  kept: number;
  cut: number;
}

/** A stretch of outline, from the node with the lower id, and how much higher the windings are on its left than on its right. */
export interface Segment extends Winding {
  readonly from: Node;
  readonly to: Node;
}

/** Rounding a crossing can make another, but seldom twice running. */
const MAX_ROUNDS = 64;
/** A segment is bent through a node that is nearer than this many grid steps, as in snap rounding (Hobby 1999). */
const SNAP_REACH = 0.71;
/** Bending towards near nodes could go round in circles, so after this many rounds only exact touches count. */
const SNAPPING_ROUNDS = 8;
/** More nodes than any shape has, for making one number of two ids. */
const ID_RANGE = 2 ** 26;

export function pairKey(first: number, second: number): number {
  return first * ID_RANGE + second;
}

/** Exact in its sign: positive if `c` lies to the left of the line from `a` to `b`. */
export function sideOf(a: Vector2, b: Vector2, c: Vector2): number {
  return -orient2d(a.x, a.y, b.x, b.y, c.x, c.y);
}

class Nodes {
  readonly all: Node[] = [];
  private readonly columns = new Map<number, Map<number, Node>>();

  at(x: number, y: number): Node {
    let column = this.columns.get(x);
    if (!column) {
      column = new Map();
      this.columns.set(x, column);
    }
    let node = column.get(y);
    if (!node) {
      node = { x, y, id: this.all.length };
      this.all.push(node);
      column.set(y, node);
    }
    return node;
  }
}

function segmentOf(from: Node, to: Node, kept: number, cut: number): Segment {
  return from.id < to.id ? { from, to, kept, cut } : { from: to, to: from, kept: 0 - kept, cut: 0 - cut };
}

/** Adds up the segments that have the same ends, and drops those that cancel. */
function combine(segments: Segment[]): Segment[] {
  const combined: Segment[] = [];
  for (const segment of segments.sort((a, b) => a.from.id - b.from.id || a.to.id - b.to.id)) {
    const last = combined.at(-1);
    if (last?.from === segment.from && last.to === segment.to) {
      last.kept += segment.kept;
      last.cut += segment.cut;
    } else combined.push(segment);
  }
  return combined.filter(({ from, to, kept, cut }) => from !== to && (kept !== 0 || cut !== 0));
}

function passesThrough({ from, to }: Segment, node: Node, reach: number): boolean {
  if (node === from || node === to) return false;
  const fraction = fractionAlong(from, to, node);
  return fraction > 0 && fraction < 1 && Math.abs(sideOf(from, to, node)) <= reach * distanceTo(from, to);
}

function crossing({ from, to }: Segment, other: Segment, nodes: Nodes): Node | undefined {
  if (from === other.from || from === other.to || to === other.from || to === other.to) return undefined;
  const start = sideOf(other.from, other.to, from);
  const end = sideOf(other.from, other.to, to);
  if (start * end >= 0 || sideOf(from, to, other.from) * sideOf(from, to, other.to) >= 0) return undefined;
  const fraction = start / (start - end);
  return nodes.at(Math.round(from.x + (to.x - from.x) * fraction), Math.round(from.y + (to.y - from.y) * fraction));
}

/** The nodes at which segments must be split, because others touch or cross them there. */
function findStops(segments: readonly Segment[], nodes: Nodes, reach: number): Map<Segment, Node[]> {
  const stops = new Map<Segment, Node[]>();
  const stop = (segment: Segment, node: Node): boolean => {
    if (node !== segment.from && node !== segment.to && !stops.get(segment)?.push(node)) stops.set(segment, [node]);
    return true;
  };
  const touch = (segment: Segment, node: Node): number => Number(passesThrough(segment, node, reach) && stop(segment, node));
  const boxes = segments.map(({ from, to }) => ({
    minX: Math.min(from.x, to.x),
    minY: Math.min(from.y, to.y),
    maxX: Math.max(from.x, to.x),
    maxY: Math.max(from.y, to.y),
  }));
  forEachTouchingPair(boxes, (first, second) => {
    const a = segments[first];
    const b = segments[second];
    // Bending one through an end of the other settles a crossing there too.
    if (touch(a, b.from) + touch(a, b.to) + touch(b, a.from) + touch(b, a.to) > 0) return;
    const node = crossing(a, b, nodes);
    if (node) for (const crossed of [a, b]) stop(crossed, node);
  });
  return stops;
}

function split(segment: Segment, stops: Node[] | undefined, into: Segment[]): void {
  if (!stops) {
    into.push(segment);
    return;
  }
  const { from, to, kept, cut } = segment;
  const chain = [from, ...stops.sort((a, b) => fractionAlong(from, to, a) - fractionAlong(from, to, b) || a.id - b.id), to];
  for (let index = 1; index < chain.length; index++) into.push(segmentOf(chain[index - 1], chain[index], kept, cut));
}

/** The outlines of a shape and of cuts from it, as segments that meet at their ends only. Some nodes may be left unused. */
export function nodeOutlines(shape: Shape, cuts: Shape = []): { nodes: Node[]; segments: Segment[] } {
  const nodes = new Nodes();
  let segments: Segment[] = [];
  const addRing = (points: readonly Vector2[], kept: number, cut: number): void => {
    const ring = points.map(({ x, y }) => nodes.at(x, y));
    for (let index = 0; index < ring.length; index++)
      segments.push(segmentOf(ring[index], ring[(index + 1) % ring.length], kept, cut));
  };
  for (const ring of shape) addRing(ring, 1, 0);
  for (const ring of cuts) addRing(ring, 0, 1);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    segments = combine(segments);
    const stops = findStops(segments, nodes, round < SNAPPING_ROUNDS ? SNAP_REACH : 0);
    if (stops.size === 0) return { nodes: nodes.all, segments };
    const whole = segments;
    segments = [];
    for (const segment of whole) split(segment, stops.get(segment), segments);
  }
  throw new WayfolkError('invalid-geometry', `the crossings of some outlines did not settle in ${MAX_ROUNDS} rounds`);
}
