// Reads and writes the neighbour lists that the kernel keeps by slot, in terms of entities.
import type { World } from '../../components/world.ts';
import { buildIndex } from './sort-bodies.ts';
import { workspaceOf } from './workspace.ts';

/** The lists of four slots are interleaved. */
const STRIDE = 4;
const WORD = 4;

/** Makes the lists empty if no system has filled them in this step. */
export function ensureNeighborLists(world: World): void {
  const workspace = workspaceOf(world);
  if (!workspace.hasNeighborLists) world.kernel.exports.clearNeighbors();
  workspace.hasNeighborLists = true;
}

/** An entity's slot, or -1 if it took no part in the last search. */
function slotOf(world: World, entity: number): number {
  const workspace = workspaceOf(world);
  const { NavAgent, Obstacle } = world.stores;
  const tookPart = NavAgent.hidden.active[entity] === 1 || Obstacle.hidden.seenRadius[entity] > 0;
  if (!tookPart || entity >= workspace.entityEnd || !workspace.hasCensus) return -1;
  if (workspace.slotCount === 0) buildIndex(world);
  ensureNeighborLists(world);
  return workspace.slotOf[entity];
}

export function readNeighbors(world: World, agent: number, out: number[]): number[] {
  const { exports, scratch, arena } = world.kernel;
  const slot = slotOf(world, agent);
  let count = 0;
  if (slot >= 0) {
    exports.findNeighborsOfSleeper(slot, scratch);
    const first = exports.neighborListAt(slot) / WORD;
    for (
      let at = first, end = first + STRIDE * exports.neighborListLength();
      at < end && arena.int32[at] !== slot;
      at += STRIDE
    ) {
      const other = exports.entityAt(arena.int32[at]);
      if (slotOf(world, other) >= 0) out[count++] = other;
    }
  }
  out.length = count;
  return out;
}

/** Entities that take no part in avoidance are left out, as are those past the longest list that any agent asks for. */
export function writeNeighbors(world: World, agent: number, neighbors: readonly number[]): void {
  const { exports, arena } = world.kernel;
  const slot = slotOf(world, agent);
  if (slot < 0) return;
  const slots = neighbors.map((other) => slotOf(world, other)).filter((other) => other >= 0 && other !== slot);
  const first = exports.neighborListAt(slot) / WORD;
  for (let place = 0; place < exports.neighborListLength(); place++) arena.int32[first + STRIDE * place] = slots[place] ?? slot;
}
