// Four neighbouring slots while they choose their velocities, laid out in a thread's scratch memory.
import { frame } from './frame.ts';
import { HALF_PLANES_BYTES, HalfPlanes } from './half-planes.ts';
import { both, either, gatherLanes, hasBit, less, readLane } from './lanes.ts';
import { Solution } from './linear-program.ts';
import { Motion, motionAt, placeAt, traitsAt } from './records.ts';

/** The position and `Motion` of four bodies, a lane each. @unmanaged */
export class Bodies {
  x: v128;
  y: v128;
  xLow: v128;
  yLow: v128;
  velocityX: v128;
  velocityY: v128;
  radius: v128;
  obstruction: v128;
  intentX: v128;
  intentY: v128;
  urgency: v128;
  insistence: v128;
  wantedX: v128;
  wantedY: v128;
  maxSpeed: v128;
  horizon: v128;
  rank: v128;
  impatience: v128;
  side: v128;
  maxChange: v128;
  // From `Traits`.
  layers: v128;
  mask: v128;
  priority: v128;
  space: v128;

  /** @inline */
  loadPositions(a: i32, b: i32, c: i32, d: i32): void {
    const into = changetype<usize>(this);
    gatherLanes(
      into,
      changetype<usize>(placeAt(a)),
      changetype<usize>(placeAt(b)),
      changetype<usize>(placeAt(c)),
      changetype<usize>(placeAt(d)),
    );
  }

  /** Loads the four fields of `Motion` that start at `offset`. @inline */
  loadMotions(offset: usize, a: i32, b: i32, c: i32, d: i32): void {
    const into = changetype<usize>(this) + offsetof<Bodies>('velocityX') + 4 * offset;
    gatherLanes(
      into,
      fieldOf(motionAt(a), offset),
      fieldOf(motionAt(b), offset),
      fieldOf(motionAt(c), offset),
      fieldOf(motionAt(d), offset),
    );
  }

  loadRules(a: i32, b: i32, c: i32, d: i32): void {
    const into = changetype<usize>(this) + offsetof<Bodies>('layers');
    gatherLanes(
      into,
      changetype<usize>(traitsAt(a)),
      changetype<usize>(traitsAt(b)),
      changetype<usize>(traitsAt(c)),
      changetype<usize>(traitsAt(d)),
    );
  }

  /** The lanes in which these pay no heed to the others. The rules of both must be loaded. @inline */
  ignore(others: Bodies): v128 {
    return either(i32x4.eq(both(this.mask, others.layers), i32x4.splat(0)), less(others.priority, this.priority));
  }
}

/** @inline */
function fieldOf(motion: Motion, offset: usize): usize {
  return changetype<usize>(motion) + offset;
}

const OWN: usize = 512;
const OTHERS: usize = OWN + offsetof<Bodies>();
const SOLUTIONS: usize = OTHERS + offsetof<Bodies>();
const LISTS: usize = 2048;

/** @unmanaged */
export class Batch {
  slots: v128;
  kinds: v128;
  /** The lanes that choose a velocity on the ground; those of them that use plain ORCA; and the others. */
  isSolved: v128;
  isPlain: v128;
  isCourteous: v128;
  inverseHorizon: v128;

  // What courtesy gathers from the neighbours.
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
  urgency: v128;
  insistence: v128;
  /** The velocity that it would take if avoidance allowed. */
  goalX: v128;
  goalY: v128;

  firstSlot: i32;

  /** @inline */
  get own(): Bodies {
    return changetype<Bodies>(changetype<usize>(this) + OWN);
  }

  /** One neighbour of each lane. @inline */
  get others(): Bodies {
    return changetype<Bodies>(changetype<usize>(this) + OTHERS);
  }

  /** @inline */
  get solution(): Solution {
    return changetype<Solution>(changetype<usize>(this) + SOLUTIONS);
  }

  /** @inline */
  get trial(): Solution {
    return changetype<Solution>(changetype<usize>(this) + SOLUTIONS + offsetof<Solution>());
  }

  /** The barriers, and then what keeps each agent clear of its neighbours for its time horizon. @inline */
  get foresight(): HalfPlanes {
    return changetype<HalfPlanes>(changetype<usize>(this) + LISTS);
  }

  /** The barriers, and then what keeps each agent from touching its neighbours in this step. @inline */
  get contacts(): HalfPlanes {
    return changetype<HalfPlanes>(changetype<usize>(this) + LISTS + HALF_PLANES_BYTES);
  }

  /** Working memory for whichever part is running. @inline */
  get spare(): usize {
    return changetype<usize>(this) + LISTS + 2 * HALF_PLANES_BYTES;
  }

  /** @inline */
  are(kind: i32): v128 {
    return hasBit(this.kinds, kind);
  }

  /** @inline */
  agentIn(lane: i32): i32 {
    return frame().entityOf[this.firstSlot + lane];
  }

  /** @inline */
  goalXOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<Batch>('goalX'), lane);
  }

  /** @inline */
  goalYOf(lane: i32): f32 {
    return readLane<f32>(changetype<usize>(this) + offsetof<Batch>('goalY'), lane);
  }
}
