// WebAssembly has no instruction to prefetch. A loop that does nothing but read comes close: the processor then waits for dozens
// of cache lines at once, where the long loop of a phase has only a few under way. What is read is stored, or it would be
// optimised away.
import { CORRIDOR_HEADER_WORDS } from '../protocol.ts';
import { Column, NavAgent } from './columns.ts';
import { frame } from './frame.ts';
import { Motion } from './records.ts';
import { and, anyLane, atMost, GROUP_SIZE, LANES, splat, where } from './simd.ts';

/** The records of up to this many slots stay in the caches anyway. */
const MAX_CACHED_SLOTS = 4096;
const CACHE_LINE: usize = 64;
/** How many slots ahead records are fetched: beyond the next rows, where the neighbours are. */
const LEAD = 1024;
/** A phase that goes through entities fetches for so many at a time. */
export const PREFETCH_STRETCH = 256;

/** For a phase that goes through slots: fetches the records of a group that lies well ahead of this slot. */
export function prefetchAhead<Record>(array: usize, slot: i32, scratch: usize): void {
  if (frame().slotCount <= MAX_CACHED_SLOTS) return;
  const first = array + usize(min(slot + LEAD, frame().slotCount - GROUP_SIZE * LANES)) * offsetof<Record>();
  let bits = 0;
  for (let at: usize = 0; at < usize(GROUP_SIZE * LANES) * offsetof<Record>(); at += CACHE_LINE) bits |= load<i32>(first + at);
  store<i32>(scratch, bits);
}

/** For unpacking: fetches the outcomes of a stretch of entities, which lie all over. */
export function prefetchOutcomes(first: i32, end: i32, scratch: usize): void {
  if (frame().slotCount <= MAX_CACHED_SLOTS) return;
  const slotOf = frame().slotOf;
  const motions = frame().motions;
  let bits = 0;
  for (let entity = first, stop = min(end, first + PREFETCH_STRETCH); entity < stop; entity++) {
    bits |= load<i32>(motions + usize(slotOf[entity]) * offsetof<Motion>());
  }
  store<i32>(scratch, bits);
}

/** For steering: fetches the next portal of each agent in a stretch that is about to choose a new aim. */
export function prefetchPortals(first: i32, end: i32, scratch: usize): void {
  const tops = changetype<Column<usize>>(scratch);
  let count = 0;
  for (let agent = first, stop = min(end, first + PREFETCH_STRETCH); agent < stop; agent += LANES) {
    const lengths = NavAgent.corridorLength.vector(agent);
    if (!v128.any_true(lengths)) continue;
    const areDue = and(atMost(NavAgent.aimRoom.vector(agent), splat(0)), i32x4.gt_s(lengths, i32x4.splat(0)));
    const offsets = i32x4.shl(i32x4.add(lengths, i32x4.splat(CORRIDOR_HEADER_WORDS - 1)), alignof<i32>());
    // The other lanes read address 0.
    tops.setVector(count, where(areDue, i32x4.add(NavAgent.corridor.vector(agent), offsets)));
    count += LANES * i32(anyLane(areDue));
  }
  let bits = 0;
  for (let place = 0; place < count; place++) tops[place] = load<usize>(tops[place]);
  // The block of an agent that is gone may hold anything.
  const highest = (usize(memory.size()) << 16) - sizeof<i32>();
  for (let place = 0; place < count; place++) bits |= load<i32>(min(tops[place], highest));
  store<i32>(scratch, bits);
}
