// An agent that is at rest, and that nobody who moves has for a neighbour, is asleep. It neither searches nor avoids in the next
// step.

import { Batch, Encounter } from '../avoidance/batch.ts';
import { areStill, areZero } from '../data/agents.ts';
import { NavAgent, Wanted } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { KIND_AWAKE } from '../data/records.ts';
import { add, and, dot, laneBits, less, or, readLane, splat } from '../data/simd.ts';

/** @inline */
export function areAsleep(first: i32): v128 {
  return frame().isRestless ? splat(0) : NavAgent.isAsleep.flags(first);
}

export function clearDisturbances(): void {
  memory.fill(frame().disturbed.at(0), 0, usize(frame().slotCount));
}

/** Marks the still neighbours of everyone who moves or means to. Threads may mark the same one, but all write the same value. */
export function disturbNeighbors(batch: Batch, areFlying: v128): void {
  const solution = batch.solution;
  const stir = add(
    dot(batch.intentX, batch.intentY, batch.intentX, batch.intentY),
    dot(solution.x, solution.y, solution.x, solution.y),
  );
  const isClimbing = and(areFlying, f32x4.ne(frame().climbs.vector(batch.firstSlot), splat(0)));
  const isStirring = and(batch.are(KIND_AWAKE), or(less(splat(0), stir), isClimbing));
  const disturbed = frame().disturbed;
  for (
    let at = changetype<usize>(batch.encounter(0)), end = changetype<usize>(batch.encounter(batch.encounterCount));
    at < end;
    at += offsetof<Encounter>()
  ) {
    const other = changetype<Encounter>(at);
    const isStill = f32x4.eq(or(other.velocityX, other.velocityY), splat(0));
    for (let lanes = laneBits(and(isStirring, isStill)); lanes !== 0; lanes &= lanes - 1)
      disturbed[readLane<i32>(at, ctz(lanes))] = 1;
  }
}

/** Decides which of some resting lanes may sleep through the next step. */
export function fallAsleep(first: i32, resting: v128, bodies: v128): void {
  const wantNothing = and(
    areZero(Wanted.x, Wanted.y, Wanted.height, first),
    areZero(NavAgent.intentX, NavAgent.intentY, Wanted.x, first),
  );
  const areQuiet = and(resting, and(areStill(first), wantNothing));
  NavAgent.isAsleep.setFlags(first, areQuiet);
  for (let lanes = laneBits(and(areQuiet, bodies)); lanes !== 0; lanes &= lanes - 1) {
    NavAgent.isAsleep[first + ctz(lanes)] = 1 - frame().disturbed[frame().slotOf[first + ctz(lanes)]];
  }
}
