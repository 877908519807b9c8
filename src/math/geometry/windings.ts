import { type Node, type Segment, sideOf, type Winding } from './noding.ts';

/** One direction of a segment. */
export class HalfEdge {
  readonly from: Node;
  readonly to: Node;
  /** How much higher the windings are on its left than on its right. */
  readonly gain: Winding;
  twin: HalfEdge = this;
  /** The next one anticlockwise round `from`. */
  turn: HalfEdge = this;
  /** The windings on its right. */
  right?: Winding;

  constructor(from: Node, to: Node, gain: Winding) {
    this.from = from;
    this.to = to;
    this.gain = gain;
  }
}

const byPlace = (a: Node, b: Node): number => a.x - b.x || a.y - b.y;

/** Anticlockwise, starting just after straight down. */
function byDirection(a: HalfEdge, b: HalfEdge): number {
  return Number(byPlace(a.to, a.from) < 0) - Number(byPlace(b.to, b.from) < 0) || sideOf(a.from, b.to, a.to);
}

/** For each node that is in use, the half-edges that leave it, linked and in order. */
function linkHalfEdges(nodes: readonly Node[], segments: readonly Segment[]): HalfEdge[][] {
  const fans = nodes.map((): HalfEdge[] => []);
  for (const { from, to, kept, cut } of segments) {
    const forth = new HalfEdge(from, to, { kept, cut });
    const back = new HalfEdge(to, from, { kept: 0 - kept, cut: 0 - cut });
    forth.twin = back;
    back.twin = forth;
    fans[from.id].push(forth);
    fans[to.id].push(back);
  }
  for (const fan of fans) {
    // Nearly all have two, and calling `sort` costs more than that.
    if (fan.length > 2) fan.sort(byDirection);
    else if (fan.length === 2 && byDirection(fan[1], fan[0]) < 0) fan.reverse();
    for (let index = 0; index < fan.length; index++) fan[index].turn = fan[(index + 1) % fan.length];
  }
  return fans.filter((fan) => fan.length > 0);
}

/** Gives windings to all the half-edges that are connected with one. */
function spread(first: HalfEdge, right: Winding): void {
  first.right = right;
  for (const open = [first]; open.length > 0; ) {
    const edge = open.pop() as HalfEdge;
    const { kept, cut } = edge.right as Winding;
    const left = { kept: kept + edge.gain.kept, cut: cut + edge.gain.cut };
    for (const beside of [edge.turn, edge.twin]) {
      if (beside.right) continue;
      beside.right = left;
      open.push(beside);
    }
  }
}

/** The windings just to the left of a node, summed over the rightward half-edges that pass below it. */
function windingBeside(node: Node, rightward: readonly HalfEdge[]): Winding {
  const winding = { kept: 0, cut: 0 };
  for (const { from, to, gain } of rightward) {
    if (from.x === node.x || sideOf(from, to, node) <= 0) continue;
    winding.kept += gain.kept;
    winding.cut += gain.cut;
  }
  return winding;
}

/** Both directions of all the segments, which must meet at their ends only, each with the windings on its right. */
export function windHalfEdges(nodes: readonly Node[], segments: readonly Segment[]): HalfEdge[] {
  const fans = linkHalfEdges(nodes, segments).sort((a, b) => byPlace(a[0].from, b[0].from));
  const all: HalfEdge[] = [];
  let passing: HalfEdge[] = [];
  for (const fan of fans) {
    const first = fan[0];
    // The sweep meets each connected set of outlines at its leftmost node, where the outside is to the right of the first
    // half-edge.
    if (!first.right) {
      passing = passing.filter(({ to }) => to.x >= first.from.x);
      spread(first, windingBeside(first.from, passing));
    }
    for (const edge of fan) {
      all.push(edge);
      if (edge.to.x > edge.from.x) passing.push(edge);
    }
  }
  return all;
}
