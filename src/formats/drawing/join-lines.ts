// Joins loose lines into outlines. Ends that nearly meet become one node of a plane graph, whose faces are then traced. The outer
// face of each connected part is an outline. A line that dangles, bridges two loops or runs through the inside stays a line.
// Nothing depends on the order or the direction in which the lines were drawn.
import { atan2 } from '../../math/portable.ts';
import { signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceTo } from '../../math/vec2.ts';

/** An outline, and the indices of the lines that it took up. */
export interface Loop {
  ring: Vector2[];
  lines: number[];
}

/** What {@link joinLines} gives. */
export interface JoinedLines {
  loops: Loop[];
  /** The lines that are left, by index, with their ends moved onto those that they nearly met. */
  rest: Map<number, Vector2[]>;
}

interface Node extends Vector2 {
  /** How many lines end exactly here. */
  ends: number;
  /** The node that this one was merged into. */
  merged?: Node;
  leaving: HalfEdge[];
}

interface HalfEdge {
  from: Node;
  to: Node;
  points: Vector2[];
  angle: number;
  /** The line, and any that were drawn over it. Both halves share the list. */
  lines: number[];
  twin: HalfEdge;
  next: HalfEdge;
  face?: HalfEdge[];
}

/** No more nodes than this in a cell of the grid attract loose ends, so that a dense tangle costs no more than a sparse one. */
const MOST_IN_CELL = 8;

const compare = (a: Vector2, b: Vector2): number => a.x - b.x || a.y - b.y;

/**
 * Merges each loose end into the nearest node within reach. Where lines meet exactly they stay, so fine curves keep their shape.
 */
function mergeLooseEnds(nodes: Node[], reach: number): void {
  const grid = new Map<string, Node[]>();
  const cellOf = ({ x, y }: Vector2, dx = 0, dy = 0): string => `${Math.floor(x / reach) + dx} ${Math.floor(y / reach) + dy}`;
  const nearestTo = (node: Node): Node | undefined => {
    let nearest: Node | undefined;
    for (let cell = 0; cell < 9; cell++) {
      for (const other of grid.get(cellOf(node, (cell % 3) - 1, Math.floor(cell / 3) - 1)) ?? [])
        if (distanceTo(node, other) <= (nearest ? distanceTo(node, nearest) : reach)) nearest = other;
    }
    return nearest;
  };
  for (const node of nodes.sort((a, b) => Math.min(b.ends, 2) - Math.min(a.ends, 2) || compare(a, b))) {
    node.merged = node.ends === 1 ? nearestTo(node) : undefined;
    if (node.merged) continue;
    const key = cellOf(node);
    const cell = grid.get(key) ?? [];
    if (cell.length < MOST_IN_CELL) grid.set(key, [...cell, node]);
  }
}

/** The indices of the lines, with those that repeat one another in one list. */
function groupRepeats(lines: readonly Vector2[][]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [index, line] of lines.entries()) {
    const isForward = (compare(line[0], line[line.length - 1]) || compare(line[1], line[line.length - 2])) <= 0;
    const key = (isForward ? line : line.toReversed()).map(({ x, y }) => `${x} ${y}`).join();
    const group = groups.get(key);
    if (group) group.push(index);
    else groups.set(key, [index]);
  }
  return [...groups.values()];
}

function addEdge(from: Node, to: Node, points: Vector2[], lines: number[]): HalfEdge[] {
  const half = (start: Node, end: Node, path: Vector2[]): HalfEdge => {
    const angle = atan2(path[1].y - start.y, path[1].x - start.x);
    const edge = { from: start, to: end, points: path, angle, lines } as HalfEdge;
    start.leaving.push(edge);
    return edge;
  };
  const [forward, back] = [half(from, to, points), half(to, from, points.toReversed())];
  [forward.twin, back.twin] = [back, forward];
  return [forward, back];
}

/** The faces that these half-edges bound, each with its inside to the left. */
function traceFaces(nodes: readonly Node[], edges: ReadonlySet<HalfEdge>): HalfEdge[][] {
  for (const node of nodes) {
    node.leaving = node.leaving.filter((edge) => edges.has(edge)).sort((a, b) => a.angle - b.angle || compare(a.to, b.to));
    for (const [index, edge] of node.leaving.entries()) {
      edge.twin.next = node.leaving[(index || node.leaving.length) - 1];
      edge.face = undefined;
    }
  }
  const faces: HalfEdge[][] = [];
  for (const first of edges) {
    const face: HalfEdge[] = [];
    for (let edge = first; !edge.face; edge = edge.next) {
      edge.face = face;
      face.push(edge);
    }
    if (face.length > 0) faces.push(face);
  }
  return faces;
}

const ringOf = (face: readonly HalfEdge[]): Vector2[] => face.flatMap(({ points }) => points.slice(1));

/** Parts a face wherever it comes back to a node, as where two rooms touch at a corner. */
function splitAtTouches(face: readonly HalfEdge[]): HalfEdge[][] {
  const loops: HalfEdge[][] = [];
  const open: HalfEdge[] = [];
  const starts = new Map<Node, number>();
  for (const edge of face) {
    starts.set(edge.from, open.push(edge) - 1);
    const start = starts.get(edge.to);
    if (start !== undefined && open[start]?.from === edge.to) loops.push(open.splice(start));
  }
  return loops;
}

/** Joins lines of two or more points, at ends that are no farther apart than `reach`. */
export function joinLines(lines: readonly Vector2[][], reach: number): JoinedLines {
  const places = new Map<string, Node>();
  const nodeAt = ({ x, y }: Vector2): Node => {
    const node = places.get(`${x} ${y}`) ?? { x, y, ends: 0, leaving: [] };
    places.set(`${x} ${y}`, node);
    return node;
  };
  const ends = lines.map((line) => [nodeAt(line[0]), nodeAt(line[line.length - 1])]);
  for (const [index] of groupRepeats(lines)) for (const node of ends[index]) node.ends++;
  const nodes = [...places.values()];
  if (reach > 0) mergeLooseEnds(nodes, reach);

  const joined = ends.map((pair) => pair.map((node) => node.merged ?? node));
  const moved = joined.map(([from, to], index) => [from, ...lines[index].slice(1, -1), to].map(({ x, y }) => ({ x, y })));
  const rest = new Map(moved.entries());
  const edges = new Set<HalfEdge>();
  for (const group of groupRepeats(moved)) {
    const [[from, to], points] = [joined[group[0]], moved[group[0]]];
    if (from !== to || points.length > 3) for (const edge of addEdge(from, to, points, group)) edges.add(edge);
    // A line shorter than the reach has shrunk to the corner that it was part of.
    else if (points.length === 2) for (const index of group) rest.delete(index);
  }

  // An edge with one face on both sides dangles or is a bridge.
  traceFaces(nodes, edges);
  for (const edge of edges) if (edge.face === edge.twin.face) edges.delete(edge);
  const outer = traceFaces(nodes, edges).filter((face) => signedArea(ringOf(face)) < 0);
  const loops = outer.flatMap(splitAtTouches).map((loop) => ({ ring: ringOf(loop), lines: loop.flatMap((edge) => edge.lines) }));
  for (const loop of loops) for (const index of loop.lines) rest.delete(index);
  return { loops, rest };
}
