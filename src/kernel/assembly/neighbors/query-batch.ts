// Four neighbouring slots while they search for neighbours, laid out in a thread's scratch memory with others of their group.

import { and, choose, largestLane, Quartet, splat } from '../data/simd.ts';
import { CANDIDATES_BYTES, Candidates, NUMBER_BITS } from './candidates.ts';

const RECORDS: usize = 352;
const CANDIDATES: usize = 384;

/** @unmanaged */
export class QueryBatch {
  // From `Place`.
  range: v128;
  reach: v128;
  wants: v128;
  rise: v128;
  // From `Traits`.
  layers: v128;
  mask: v128;
  avoidancePriority: v128;
  space: v128;
  bottom: v128;
  top: v128;
  altitude: v128;
  climb: v128;

  /** The position of the first lane that is searching, as two doubles, and where each lane is from there. */
  origin: v128;
  x: v128;
  y: v128;
  slots: v128;
  /** Each lane's own number among the candidates, once it is listed. */
  ownNumbers: v128;
  isSearching: v128;
  /** The key of the last neighbour that each lane wants. */
  lastKey: v128;
  /** The stretch of x within reach. */
  left: f64;
  right: f64;
  firstSlot: i32;
  rowIndex: i32;
  /** Whether every lane has found all that it wants at its own very spot. */
  isUnbeatable: bool;

  /** @inline */
  get records(): Quartet {
    return changetype<Quartet>(this.field(RECORDS));
  }

  /** @inline */
  get candidates(): Candidates {
    return changetype<Candidates>(this.field(CANDIDATES));
  }

  /** The batch that lie after these in the scratch memory. @inline */
  get next(): QueryBatch {
    return changetype<QueryBatch>(this.field(CANDIDATES + CANDIDATES_BYTES));
  }

  /** @inline */
  field(offset: usize): usize {
    return changetype<usize>(this) + offset;
  }

  /** @inline */
  areAwake(): v128 {
    return i32x4.gt_s(this.wants, i32x4.splat(0));
  }

  /** How far the last neighbour that each lane wants is; NaN where there are too few. @inline */
  lastDistance(): v128 {
    return f32x4.sqrt(and(this.lastKey, i32x4.splat(~NUMBER_BITS)));
  }

  /** The largest of the searching lanes' values. @inline */
  largest(values: v128): f32 {
    return largestLane(choose(this.isSearching, values, splat(-Infinity)));
  }
}
