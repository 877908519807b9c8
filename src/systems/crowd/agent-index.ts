// Agents by position, for queries. The kernel packs a tree (assembly/spatial-index/point-tree.ts) when the first query of a step
// asks for it, so a world that never asks pays nothing. An agent that then comes, goes or jumps is struck out of the tree and put
// on a short list, which every query reads too. The tree is packed again once reading that list has cost as much as packing
// would.
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { GrowingBlock } from '../../kernel/arena.ts';
import { instantiatePointTree, type PointTreeExports } from '../../kernel/point-tree.ts';
import type { Bounds } from '../../math/ring.ts';

/** As in the kernel: the points of a leaf, the bytes of a point or a box, and the cells of its Hilbert curve. */
const LEAF = 8;
const RECORD = 32;
const CURVE_CELLS = 4096;
/** Packing costs as much for each agent as this many reads of the list. */
const READS_PER_PACKING = 6;

/** What has happened since the tree was packed. */
interface Changes {
  isStale: boolean;
  readonly moved: Set<number>;
  reads: number;
}

const IndexChanges: Resource<Changes> = {
  name: 'agentIndexChanges',
  role: 'cache',
  create: () => ({ isStale: true, moved: new Set(), reads: 0 }),
};

/** To be called when many agents have moved. */
export function forgetAgentIndex(world: World): void {
  use(world, IndexChanges).isStale = true;
}

/** To be called when one has come, gone or jumped. */
export function noteAgentMoved(world: World, agent: number): void {
  const changes = use(world, IndexChanges);
  if (!changes.isStale) changes.moved.add(agent);
}

interface Tree {
  readonly block: GrowingBlock;
  /** The addresses of its points and boxes, and of room for sorting. */
  points: number;
  boxes: number;
  spare: number;
  count: number;
  leaves: number;
}

/** `all` is the index; `batch` and `queries` serve one call of `findNearestOfEach`. */
const Trees: Resource<{ all: Tree; batch: Tree; queries: GrowingBlock; curve: number; exports: PointTreeExports }, World> = {
  name: 'agentTrees',
  role: 'cache',
  create({ ecs: { arena }, kernel }) {
    const tree = (): Tree => ({ block: new GrowingBlock(arena), points: 0, boxes: 0, spare: 0, count: 0, leaves: 1 });
    const curve = arena.allocate(2 * CURVE_CELLS);
    const exports = instantiatePointTree(kernel);
    exports.layOutCurve(curve);
    return { all: tree(), batch: tree(), queries: new GrowingBlock(arena), curve, exports };
  },
  restored() {},
};

const leavesFor = (count: number): number => 2 ** (32 - Math.clz32(Math.max(1, Math.ceil(count / LEAF)) - 1));

function pack(world: World, tree: Tree, layers: number | undefined, curve: number): void {
  const [{ exports }, { scratch }] = [use(world, Trees), world.kernel];
  const room = world.stores.NavAgent.count + 1;
  tree.points = tree.block.fit(RECORD * 2 * (room + leavesFor(room)));
  tree.spare = tree.points + RECORD * room;
  tree.boxes = tree.spare + RECORD * room;
  const end = Math.min(world.ecs.entityIndex.maxId + 1, world.ecs.idLimit);
  tree.count = exports.gatherAgents(tree.points, end, layers ?? 0, layers === undefined);
  tree.leaves = leavesFor(tree.count);
  exports.buildPointTree(tree.points, tree.count, tree.boxes, tree.leaves, tree.spare, curve, scratch);
}

/** Gets an agent and its squared distance on the ground, and gives the squared distance beyond which no more are wanted. */
export type Visitor = (agent: number, squared: number) => number;

/** Visits each agent within a squared distance of a box, the nearer ones mostly first. The visitor must not change the world. */
export function visitAgents(world: World, { minX, minY, maxX, maxY }: Bounds, squaredReach: number, visit: Visitor): void {
  const [changes, { all: tree, curve }] = [use(world, IndexChanges), use(world, Trees)];
  const { moved } = changes;
  changes.reads += moved.size;
  if (changes.isStale || changes.reads > READS_PER_PACKING * (tree.count + CURVE_CELLS / LEAF)) {
    pack(world, tree, undefined, curve);
    moved.clear();
    changes.isStale = false;
    changes.reads = 0;
  }
  const { float64, int32 } = world.ecs.arena;
  let reach = squaredReach;

  function gapTo(left: number, bottom: number, right: number, top: number): number {
    const x = Math.max(0, left - maxX, minX - right);
    const y = Math.max(0, bottom - maxY, minY - top);
    return x * x + y * y;
  }

  function gapToNode(node: number): number {
    const at = (tree.boxes + RECORD * node) >> 3;
    return gapTo(float64[at], float64[at + 1], float64[at + 2], float64[at + 3]);
  }

  function descend(node: number, gap: number): void {
    if (gap > reach) return;
    if (node < tree.leaves) {
      const left = gapToNode(2 * node);
      const right = gapToNode(2 * node + 1);
      descend(2 * node + Number(right < left), Math.min(left, right));
      descend(2 * node + Number(right >= left), Math.max(left, right));
      return;
    }
    const first = LEAF * (node - tree.leaves);
    for (let index = first; index < Math.min(first + LEAF, tree.count); index++) {
      const at = (tree.points + RECORD * index) >> 3;
      const squared = gapTo(float64[at], float64[at + 1], float64[at], float64[at + 1]);
      if (squared <= reach && !(moved.size > 0 && moved.has(int32[2 * at + 6]))) reach = visit(int32[2 * at + 6], squared);
    }
  }

  descend(1, gapToNode(1));
  const { x, y, height } = world.ground.position;
  const { present } = world.stores.NavAgent;
  for (const agent of moved) {
    const squared = present[agent] ? gapTo(x[agent], y[agent], x[agent], y[agent]) : Number.NaN;
    if (squared <= reach && Number.isFinite(squared + height[agent])) reach = visit(agent, squared);
  }
}

/**
 * For each of some agents, the nearest other within a squared distance, or -1. The answer is a view that the next call
 * overwrites.
 */
export function findNearestOfEach(
  world: World,
  agents: ArrayLike<number>,
  layers: number | undefined,
  squaredReach: number,
): Int32Array {
  const { batch, queries: block, curve, exports } = use(world, Trees);
  const { scratch, arena } = world.kernel;
  // For a few queries, a look at every agent is quicker than a sort.
  pack(world, batch, layers, agents.length > LEAF ? curve : 0);
  const bytes = RECORD * (agents.length + 1);
  const queries = block.fit(2 * bytes + 4 * agents.length);
  const list = arena.view(Int32Array, queries + 2 * bytes, agents.length);
  list.set(agents);
  const count = exports.gatherQueries(list.byteOffset, list.length, queries, queries + bytes, curve, scratch);
  exports.findNearest(
    list.byteOffset,
    queries,
    count,
    squaredReach,
    batch.points,
    batch.count,
    batch.boxes,
    batch.leaves,
    scratch,
  );
  return list;
}
