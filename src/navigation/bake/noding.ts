import { orient2d } from 'robust-predicates';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex, boxOfSegment, grown } from '../mesh/boxes.ts';
import { after, distanceBetween, fractionAlong } from '../mesh/ring.ts';
import type { Shape } from './clipping.ts';

/** A grid point. There is one object for each place. */
export interface Node extends Vector2 {
  readonly id: number;
}

/** A stretch of border, from the node with the lower id. The winding number is `weight` higher on its left than on its right. */
export interface Segment {
  readonly from: Node;
  readonly to: Node;
  weight: number;
}

/** Rounding a crossing can make another, but hardly ever twice running. */
const MAX_ROUNDS = 32;
/** A segment is bent through a node that is nearer than this many grid steps, as in snap rounding (Hobby 1999). */
const SNAP_REACH = 0.5;
/** More nodes than any shape has, for making one number of two ids. */
const ID_RANGE = 2 ** 26;

export function pairKey(first: number, second: number): number {
  return first * ID_RANGE + second;
}

/** Exact: positive if `c` lies to the left of the line from `a` to `b`. */
export function sideOf(a: Vector2, b: Vector2, c: Vector2): number {
  return -orient2d(a.x, a.y, b.x, b.y, c.x, c.y);
}

class Nodes {
  readonly all: Node[] = [];
  private readonly byPlace = new Map<string, Node>();

  at(x: number, y: number): Node {
    const key = `${x} ${y}`;
    let node = this.byPlace.get(key);
    if (!node) {
      node = { x, y, id: this.all.length };
      this.all.push(node);
      this.byPlace.set(key, node);
    }
    return node;
  }
}

/** Adds up the segments that have the same ends, and drops those that cancel. */
function combine(segments: readonly Segment[]): Segment[] {
  const byEnds = new Map<number, Segment>();
  for (const { from, to, weight } of segments) {
    if (from === to) continue;
    const segment = from.id < to.id ? { from, to, weight } : { from: to, to: from, weight: -weight };
    const key = pairKey(segment.from.id, segment.to.id);
    const same = byEnds.get(key);
    if (same) same.weight += segment.weight;
    else byEnds.set(key, segment);
  }
  return [...byEnds.values()].filter(({ weight }) => weight !== 0);
}

function passesThrough({ from, to }: Segment, node: Node, reach: number): boolean {
  if (node === from || node === to) return false;
  const fraction = fractionAlong(from, to, node);
  return fraction > 0 && fraction < 1 && Math.abs(sideOf(from, to, node)) <= reach * distanceBetween(from, to);
}

function crossing({ from, to }: Segment, other: Segment, nodes: Nodes): Node | undefined {
  const [start, end] = [sideOf(other.from, other.to, from), sideOf(other.from, other.to, to)];
  if (start * end >= 0 || sideOf(from, to, other.from) * sideOf(from, to, other.to) >= 0) return undefined;
  const fraction = start / (start - end);
  return nodes.at(Math.round(from.x + (to.x - from.x) * fraction), Math.round(from.y + (to.y - from.y) * fraction));
}

/** The nodes at which segments must be split, because others touch or cross them there. */
function findStops(segments: readonly Segment[], nodes: Nodes, reach: number): Map<Segment, Node[]> {
  const index = new BoxIndex(segments, ({ from, to }) => boxOfSegment(from, to));
  const stops = new Map<Segment, Node[]>();
  const stop = (segment: Segment, node: Node): void => {
    if (node !== segment.from && node !== segment.to) stops.set(segment, [...(stops.get(segment) ?? []), node]);
  };
  segments.forEach((segment, place) => {
    for (const otherPlace of index.placesIn(grown(boxOfSegment(segment.from, segment.to), reach))) {
      const other = segments[otherPlace];
      if (passesThrough(segment, other.from, reach)) stop(segment, other.from);
      if (passesThrough(segment, other.to, reach)) stop(segment, other.to);
      const node = otherPlace > place ? crossing(segment, other, nodes) : undefined;
      if (node) for (const crossed of [segment, other]) stop(crossed, node);
    }
  });
  return stops;
}

function split(segment: Segment, stops: Node[] | undefined): Segment[] {
  if (!stops) return [segment];
  const { from, to, weight } = segment;
  const chain = [from, ...stops.sort((a, b) => fractionAlong(from, to, a) - fractionAlong(from, to, b)), to];
  return chain.slice(1).map((node, index) => ({ from: chain[index], to: node, weight }));
}

/** A shape's border as segments that meet at their ends only. Clipper's rounding leaves some that touch or cross. */
export function nodeBorder(shape: Shape): { nodes: Node[]; segments: Segment[] } {
  const nodes = new Nodes();
  const rings = shape.map((ring) => ring.map(({ x, y }) => nodes.at(x, y)));
  let segments = combine(rings.flatMap((ring) => ring.map((from, index) => ({ from, to: after(ring, index), weight: 1 }))));
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // Bending towards near nodes can go round in circles, so it alternates with splitting at exact touches only.
    const stops = findStops(segments, nodes, round % 2 === 0 ? SNAP_REACH : 0);
    if (stops.size === 0) break;
    segments = combine(segments.flatMap((segment) => split(segment, stops.get(segment))));
  }
  return { nodes: nodes.all, segments };
}
