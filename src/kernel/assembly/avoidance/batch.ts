// A batch is four neighbouring slots while they choose velocities. A thread's scratch memory holds a group of them, and then
// spare room.

import { frame } from '../data/frame.ts';
import { Course, KIND_PEDESTRIAN, LARGE_ROWS, Motion, recordsAt, Traits } from '../data/records.ts';
import { andNot, anyLane, GROUP_SIZE, hasBit, less, Quartet, readLane, splat } from '../data/simd.ts';
import { MAX_NEIGHBORS } from '../protocol.ts';
import { HALF_PLANES_BYTES, HalfPlanes } from './half-planes.ts';
import { Program } from './linear-program.ts';

/** The `Motion` of four bodies, a lane each, the start of their `Traits`, and their `Course`. @unmanaged */
export class Bodies {
  velocityX: v128;
  velocityY: v128;
  radius: v128;
  insistence: v128;
  intentX: v128;
  intentY: v128;
  priority: v128;
  remaining: v128;
  wantedX: v128;
  wantedY: v128;
  maxSpeed: v128;
  horizon: v128;
  basePriority: v128;
  impatience: v128;
  side: v128;
  maxChange: v128;
  layers: v128;
  mask: v128;
  avoidancePriority: v128;
  space: v128;
  courseX: v128;
  courseY: v128;
  straight: v128;
  obstruction: v128;
  /** Room for the addresses of their records. */
  addresses: v128;

  /** @inline */
  get records(): Quartet {
    return changetype<Quartet>(changetype<usize>(this) + offsetof<Bodies>('addresses'));
  }

  /** Chooses the slots that `loadMotions` reads. @inline */
  select(slots: v128): void {
    this.addresses = recordsAt<Motion>(frame().motions, slots);
  }

  /** Loads the four fields of `Motion` that start at `offset`. @inline */
  loadMotions(offset: usize): void {
    this.records.gather(offset, changetype<usize>(this) + 4 * offset);
  }

  /** @inline */
  loadCourses(slots: v128): void {
    this.addresses = recordsAt<Course>(frame().courses, slots);
    this.records.gather(0, changetype<usize>(this) + offsetof<Bodies>('courseX'));
  }

  /** @inline */
  loadRules(slots: v128): void {
    this.addresses = recordsAt<Traits>(frame().traits, slots);
    this.records.gather(0, changetype<usize>(this) + offsetof<Bodies>('layers'));
  }
}

/** One neighbour of each lane. A lane whose list has ended meets itself. @unmanaged */
export class Encounter {
  slots: v128;
  /** Where the neighbour is, from the agent. */
  x: v128;
  y: v128;
  velocityX: v128;
  velocityY: v128;
  /** The distance at which the two touch. */
  combinedRadius: v128;
  insistence: v128;
  /** The share of the effort that falls to the agent: half, or all of it against a neighbour that does not yield. */
  share: v128;

  /** @inline */
  get isUnyielding(): v128 {
    return less(splat(0.5), this.share);
  }
}

/** Rounded up to whole vectors. */
const PROGRAM_BYTES: usize = (offsetof<Program>() + 15) & ~15;
const OWN: usize = 512;
const OTHERS: usize = OWN + offsetof<Bodies>();
const PROGRAMS: usize = OTHERS + offsetof<Bodies>();
const ENCOUNTERS: usize = PROGRAMS + 2 * PROGRAM_BYTES;
const LISTS: usize = ENCOUNTERS + (MAX_NEIGHBORS + LARGE_ROWS) * offsetof<Encounter>();
const BATCH_BYTES: usize = LISTS + 2 * HALF_PLANES_BYTES;

/** @unmanaged */
export class Batch {
  slots: v128;
  kinds: v128;
  /** The lanes that choose a velocity on the ground; those of them that are steered by hand, with ORCA alone; and the others. */
  isSolved: v128;
  isManual: v128;
  canYield: v128;
  inverseHorizon: v128;
  /** How many times the touching distance ORCA is to keep. */
  margin: v128;
  /** The gap that two bodies can close in one step. */
  stride: v128;
  /** The distance beyond which no neighbour that does not yield could touch the agent in this step. */
  unyieldingRange: v128;

  // What yielding gathers from the neighbours.
  /** The direction of the wanted velocity, or zero. */
  forwardX: v128;
  forwardY: v128;
  /** From 0 to 1: how squarely someone is in the way. */
  obstruction: v128;
  /** The velocity that making room for others adds. */
  shoveX: v128;
  shoveY: v128;
  /** From 0 to 1: how much of what it wants it gives up for that. */
  deference: v128;
  /** The lanes that have someone close by. */
  isCrowded: v128;
  priority: v128;
  insistence: v128;
  /** The velocity that it would take if avoidance allowed. */
  intentX: v128;
  intentY: v128;

  /** A bit for each encounter in which a neighbour that does not yield is in some lane's way. */
  blockers: u64;
  /** How many of the half-planes, which come first, are of walls and obstacles. */
  barrierCount: i32;
  encounterCount: i32;
  /** How many of the encounters, which come first, are with large bodies. */
  largeCount: i32;
  firstSlot: i32;
  /** Working memory for whichever part is running. All batches of a group share it. */
  spare: usize;

  /** @inline */
  get own(): Bodies {
    return changetype<Bodies>(changetype<usize>(this) + OWN);
  }

  /** One neighbour of each lane. @inline */
  get others(): Bodies {
    return changetype<Bodies>(changetype<usize>(this) + OTHERS);
  }

  /** Its `x` and `y` end up as the chosen velocities. @inline */
  get solution(): Program {
    return changetype<Program>(changetype<usize>(this) + PROGRAMS);
  }

  /** A second program, for what may correct the solution. @inline */
  get trial(): Program {
    return changetype<Program>(changetype<usize>(this) + PROGRAMS + PROGRAM_BYTES);
  }

  /** @inline */
  encounter(index: i32): Encounter {
    return changetype<Encounter>(changetype<usize>(this) + ENCOUNTERS + usize(index) * offsetof<Encounter>());
  }

  /** The barriers, and then what keeps each agent clear of its neighbours for its time horizon. @inline */
  get constraints(): HalfPlanes {
    return changetype<HalfPlanes>(changetype<usize>(this) + LISTS);
  }

  /** The barriers, and then what keeps each agent from touching its neighbours in this step. @inline */
  get contacts(): HalfPlanes {
    return changetype<HalfPlanes>(changetype<usize>(this) + LISTS + HALF_PLANES_BYTES);
  }

  /** The batch that lies after this one in the scratch memory. @inline */
  get next(): Batch {
    return changetype<Batch>(changetype<usize>(this) + BATCH_BYTES);
  }

  /** @inline */
  are(kind: i32): v128 {
    return hasBit(this.kinds, kind);
  }

  /** @inline */
  needsOrca(): bool {
    return this.encounterCount > 0 && anyLane(andNot(this.isSolved, this.are(KIND_PEDESTRIAN)));
  }

  /** @inline */
  needsYielding(): bool {
    return this.encounterCount > 0 && anyLane(this.canYield);
  }

  /** @inline */
  agentIn(lane: i32): i32 {
    return frame().entityOf[this.firstSlot + lane];
  }

  /** @inline */
  intentXOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<Batch>('intentX'), lane);
  }

  /** @inline */
  intentYOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<Batch>('intentY'), lane);
  }
}

/** @inline */
export function spareIn(scratch: usize): usize {
  return scratch + usize(GROUP_SIZE) * BATCH_BYTES;
}
