// Nested dissection (George 1973): cuts a graph in two across as little as possible, and each half again.
//
// Each cut is found by inertial flow (Schild and Sommer 2015). The nodes are put in order along their longest extent, and a
// maximum flow from the first third to the last is stopped by the narrowest places between.
import type { GroundPoint } from '../../math/point.ts';

/** Nodes are numbered from 0. The arcs that leave a node run from its `firstArc` up to the next node's. */
export interface Graph {
  readonly places: readonly GroundPoint[];
  readonly firstArc: Int32Array;
  /** For each arc: the node that it leads to, and the arc that leads back. Cutting any arc costs the same. */
  readonly target: Int32Array;
  readonly twin: Int32Array;
}

/** The nodes from `start` up to `end` in the dissection's order. */
export interface Part {
  readonly parent: Part | undefined;
  readonly start: number;
  readonly end: number;
  /** The arcs from its first half to its second. A leaf has none. */
  readonly cut: number[];
}

/** The share of a part's nodes at each end that must be parted. */
const END_SHARE = 0.36;
/** Storeys lie close together but are far to walk, so heights count this much more. */
const HEIGHT_WEIGHT = 16;
const [OUTSIDE, BETWEEN, SOURCE, SINK] = [0, 1, 2, 3];

/** The axis along which some places lie farthest apart. */
export function longestAxis(places: readonly GroundPoint[]): keyof GroundPoint {
  let [minX, minY, bottom, maxX, maxY, top] = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  for (const { x, y, height } of places) {
    minX = Math.min(minX, x);
    minY = Math.min(minY, y);
    bottom = Math.min(bottom, height);
    maxX = Math.max(maxX, x);
    maxY = Math.max(maxY, y);
    top = Math.max(top, height);
  }
  const [x, y, height] = [maxX - minX, maxY - minY, HEIGHT_WEIGHT * (top - bottom)];
  return height > Math.max(x, y) ? 'height' : y > x ? 'y' : 'x';
}

class Cutter {
  private readonly graph: Graph;
  private readonly roles: Uint8Array;
  private readonly flows: Int8Array;
  /** The number of the last search that reached each node. */
  private readonly seen: Int32Array;
  private search = 0;
  private readonly coordinates: Record<keyof GroundPoint, Float64Array>;

  constructor(graph: Graph) {
    this.graph = graph;
    this.roles = new Uint8Array(graph.places.length);
    this.flows = new Int8Array(graph.target.length);
    this.seen = new Int32Array(graph.places.length);
    const along = (axis: keyof GroundPoint): Float64Array => new Float64Array(graph.places.map((place) => place[axis]));
    this.coordinates = { x: along('x'), y: along('y'), height: along('height') };
  }

  /** Puts the nodes on one side of their narrowest cut first, and gives how many they are and the arcs of the cut. */
  halve(nodes: Int32Array): { count: number; cut: number[] } {
    const { places, firstArc, target } = this.graph;
    const { roles, flows, seen } = this;
    const ordered = [...nodes];
    const coordinates = this.coordinates[longestAxis(ordered.map((node) => places[node]))];
    ordered.sort((a, b) => coordinates[a] - coordinates[b]);
    const ends = Math.ceil(END_SHARE * nodes.length);
    ordered.forEach((node, index) => {
      roles[node] = index < ends ? SOURCE : index < nodes.length - ends ? BETWEEN : SINK;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) flows[arc] = 0;
    });
    this.saturate(ordered.slice(0, ends));
    const isFirst = (node: number): boolean => roles[node] === SOURCE || seen[node] === this.search;
    const first = ordered.filter(isFirst);
    const cut: number[] = [];
    for (const node of first) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++)
        if (roles[target[arc]] !== OUTSIDE && !isFirst(target[arc])) cut.push(arc);
    }
    nodes.set(first);
    nodes.set(
      ordered.filter((node) => !isFirst(node)),
      first.length,
    );
    for (const node of ordered) roles[node] = OUTSIDE;
    return { count: first.length, cut };
  }

  /**
   * Adds flow until a search from all the sources finds no way to a sink. What that search has reached is one side of the cut.
   */
  private saturate(sources: readonly number[]): void {
    for (let hasGrown = true; hasGrown; ) {
      hasGrown = false;
      this.search++;
      for (const source of sources) while (this.augment(source)) hasGrown = true;
    }
  }

  /**
   * Sends one more unit from a source to a sink, depth first through nodes that this search has not seen. Says whether it could.
   */
  private augment(source: number): boolean {
    const { firstArc, target, twin } = this.graph;
    const { roles, flows, seen, search } = this;
    const path: number[] = [];
    for (let node = source, arc = firstArc[node]; roles[node] !== SINK; ) {
      if (arc === firstArc[node + 1]) {
        if (path.length === 0) return false;
        arc = path.pop() as number;
        node = target[twin[arc++]];
      } else if (
        flows[arc] === 1 ||
        !(roles[target[arc]] === SINK || (roles[target[arc]] === BETWEEN && seen[target[arc]] !== search))
      )
        arc++;
      else {
        path.push(arc);
        node = target[arc];
        if (roles[node] === BETWEEN) seen[node] = search;
        arc = firstArc[node];
      }
    }
    for (const arc of path) flows[twin[arc]] = -++flows[arc];
    return true;
  }
}

/** A dissection that is made a cut at a time. */
export class Dissection {
  readonly order: Int32Array;
  /** Each comes after its parent. */
  readonly parts: Part[];
  /** How many of the parts have been cut, or found to be leaves. */
  done = 0;
  private readonly cutter: Cutter;

  constructor(graph: Graph) {
    this.order = Int32Array.from(graph.places.keys());
    this.parts = [{ parent: undefined, start: 0, end: this.order.length, cut: [] }];
    this.cutter = new Cutter(graph);
  }

  /** Cuts the next part, unless it has no more than `leafSize` nodes. Gives how many it has. */
  cutNext(leafSize: number): number {
    const parent = this.parts[this.done++];
    const { start, end } = parent;
    if (end - start > leafSize) {
      const { count, cut } = this.cutter.halve(this.order.subarray(start, end));
      parent.cut.push(...cut);
      this.parts.push({ parent, start, end: start + count, cut: [] }, { parent, start: start + count, end, cut: [] });
    }
    return end - start;
  }
}
