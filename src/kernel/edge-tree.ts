// Writes polygon obstacles' edges into the kernel's memory, as the tree that assembly/avoidance/obstacle-edges.ts searches.
import RBush from 'rbush';
import type { Bounds } from '../math/ring.ts';
import type { Vector2 } from '../math/types.ts';
import type { Arena, GrowingBlock } from './arena.ts';

/** A polygon obstacle as agents see it, in global ground coordinates. */
export interface Barrier {
  readonly obstacle: number;
  /** With the forbidden side on the left of each edge, and no corner repeated. */
  readonly corners: readonly Vector2[];
  readonly velocity: Vector2;
  readonly bottom: number;
  readonly top: number;
  readonly layers: number;
  readonly map: number;
}

interface EdgeItem extends Bounds {
  readonly barrier: Barrier;
  readonly corner: number;
}

/** What rbush's `toJSON` gives. */
interface Branch extends Bounds {
  readonly children: readonly (Branch | EdgeItem)[];
}

const NODE_BYTES = 40;
const EDGE_BYTES = 80;
const BRANCHING = 4;

function edgesOf(barrier: Barrier): EdgeItem[] {
  return barrier.corners.map((start, corner, corners) => {
    const end = corners[(corner + 1) % corners.length];
    const [minX, maxX] = start.x < end.x ? [start.x, end.x] : [end.x, start.x];
    const [minY, maxY] = start.y < end.y ? [start.y, end.y] : [end.y, start.y];
    return { minX, minY, maxX, maxY, barrier, corner };
  });
}

function bytesOf(node: Branch | EdgeItem): number {
  return NODE_BYTES + ('children' in node ? node.children.reduce((sum, child) => sum + bytesOf(child), 0) : EDGE_BYTES);
}

/** The direction and length of the edge that starts at a corner, counted round the outline. */
function measureEdge(corners: readonly Vector2[], corner: number): [x: number, y: number, length: number] {
  const start = corners[(corner + corners.length) % corners.length];
  const end = corners[(corner + 1) % corners.length];
  const [x, y] = [end.x - start.x, end.y - start.y];
  const length = Math.sqrt(x * x + y * y);
  return [x / length, y / length, length];
}

function writeEdge({ int32, float32, float64 }: Arena, { barrier, corner }: EdgeItem, address: number): void {
  const { corners, velocity, bottom, top, layers, map, obstacle } = barrier;
  const [beforeX, beforeY] = measureEdge(corners, corner - 1);
  const [afterX, afterY] = measureEdge(corners, corner + 1);
  float64.set([corners[corner].x, corners[corner].y], address / 8);
  float32.set(
    [...measureEdge(corners, corner), beforeX, beforeY, afterX, afterY, velocity.x, velocity.y, bottom, top],
    address / 4 + 4,
  );
  int32.set([layers, map, obstacle, corner], address / 4 + 15);
}

/** Writes a node and all that it holds, and gives the address after that. */
function writeNode(arena: Arena, node: Branch | EdgeItem, address: number): number {
  let after = address + NODE_BYTES;
  if ('children' in node) {
    for (const child of node.children) after = writeNode(arena, child, after);
  } else {
    writeEdge(arena, node, after);
    after += EDGE_BYTES;
  }
  arena.float64.set([node.minX, node.minY, node.maxX, node.maxY], address / 8);
  arena.int32.set([after, 'children' in node ? 0 : 1], address / 4 + 8);
  return after;
}

/** Gives the tree's address, which is 0 if there are no barriers. */
export function writeEdgeTree(arena: Arena, block: GrowingBlock, barriers: readonly Barrier[]): number {
  if (barriers.length === 0) return 0;
  const root: Branch = new RBush<EdgeItem>(BRANCHING).load(barriers.flatMap(edgesOf)).toJSON();
  const address = block.fit(bytesOf(root));
  writeNode(arena, root, address);
  return address;
}
