// WebAssembly has no instruction to prefetch. A loop that does nothing but read comes close: the processor then waits for dozens of
// cache lines at once, where the long loop of a phase has only a few under way. What is read is stored, or it would be optimised away.
import { frame } from './frame.ts';
import { Motion } from './records.ts';
import { GROUP_SIZE, LANES } from './simd.ts';

/** The records of up to this many slots stay in the caches anyway. */
const MAX_CACHED_SLOTS = 16_384;
const CACHE_LINE: usize = 64;
/** How many slots ahead records are fetched: beyond the next rows, where the neighbours are. */
const LEAD = 2048;
/** How many entities' outcomes are fetched at a time. */
const STRETCH = 256;

/** For a phase that goes through slots: fetches the records of a group that lies well ahead of this slot. */
export function prefetchAhead<Record>(array: usize, slot: i32, scratch: usize): void {
  if (frame().slotCount <= MAX_CACHED_SLOTS) return;
  const first = array + usize(min(slot + LEAD, frame().slotCount - GROUP_SIZE * LANES)) * offsetof<Record>();
  let bits = 0;
  for (let at: usize = 0; at < usize(GROUP_SIZE * LANES) * offsetof<Record>(); at += CACHE_LINE) bits |= load<i32>(first + at);
  store<i32>(scratch, bits);
}

/** For a phase that goes through entities: at the start of each stretch, fetches their outcomes, which lie all over. */
export function prefetchOutcomes(first: i32, end: i32, scratch: usize): void {
  if (first % STRETCH !== 0 || frame().slotCount <= MAX_CACHED_SLOTS) return;
  const slotOf = frame().slotOf;
  const motions = frame().motions;
  let bits = 0;
  for (let entity = first, stop = min(end, first + STRETCH); entity < stop; entity++) {
    bits |= load<i32>(motions + usize(slotOf[entity]) * offsetof<Motion>());
  }
  store<i32>(scratch, bits);
}
