// Writes the safe velocities back into the columns.

import { lesser, tamed, topSpeed } from '../data/agent.ts';
import { areEntering, areResting, areWalking } from '../data/agents.ts';
import { NavAgent, Velocity, Wanted } from '../data/columns.ts';
import { frame, NONE } from '../data/frame.ts';
import { PREFETCH_STRETCH, prefetchOutcomes } from '../data/prefetch.ts';
import { Outcome, outcomesAt } from '../data/records.ts';
import { and, andNot, anyLane, choose, LANES, laneBits, length, or, Quartet, readLane, splat } from '../data/simd.ts';
import { drive } from '../movement/drive.ts';
import { areAsleep, fallAsleep } from '../neighbors/sleep.ts';

/** The `Outcome` of four slots, a lane each. @unmanaged */
class Outcomes {
  velocityX: v128;
  velocityY: v128;
  reach: v128;
  insistence: v128;
  intentX: v128;
  intentY: v128;
  priority: v128;
  obstruction: v128;
}

/** For an agent that avoids nobody: the wanted velocity, as far as its speed and acceleration allow. */
function takeWantedVelocity(agent: i32): void {
  const x = tamed(Wanted.x[agent]);
  const y = tamed(Wanted.y[agent]);
  const height = tamed(Wanted.height[agent]);
  const pace = lesser<f32>(1, topSpeed(agent) / sqrt(x * x + y * y + height * height));
  const changeX = pace * x - Velocity.x[agent];
  const changeY = pace * y - Velocity.y[agent];
  const changeUp = pace * height - Velocity.height[agent];
  const change = sqrt(changeX * changeX + changeY * changeY + changeUp * changeUp);
  const shortfall: f32 = NavAgent.canStrafe[agent]
    ? 1 - lesser<f32>(1, (NavAgent.maxAcceleration[agent] * frame().dt) / change)
    : 0;
  Velocity.x[agent] = pace * x - shortfall * changeX;
  Velocity.y[agent] = pace * y - shortfall * changeY;
  Velocity.height[agent] = pace * height - shortfall * changeUp;
  NavAgent.intentX[agent] = Velocity.x[agent];
  NavAgent.intentY[agent] = Velocity.y[agent];
  NavAgent.insistence[agent] = 0;
}

/** @inline */
function takeOutcomes(first: i32, slots: v128, lanes: v128, scratch: usize): void {
  const chosen = changetype<Outcomes>(scratch);
  const records = changetype<Quartet>(scratch + offsetof<Outcomes>());
  records.set(outcomesAt(slots));
  records.gather(offsetof<Outcome>('velocityX'), scratch);
  records.gather(offsetof<Outcome>('intentX'), scratch + offsetof<Outcomes>('intentX'));
  Velocity.x.update(first, lanes, chosen.velocityX);
  Velocity.y.update(first, lanes, chosen.velocityY);
  Velocity.height.update(first, lanes, splat(0));
  NavAgent.searchReach.update(first, lanes, chosen.reach);
  NavAgent.insistence.update(first, lanes, chosen.insistence);
  NavAgent.intentX.update(first, lanes, chosen.intentX);
  NavAgent.intentY.update(first, lanes, chosen.intentY);
  NavAgent.priority.update(first, lanes, chosen.priority);
  NavAgent.obstruction.update(first, lanes, chosen.obstruction);
  for (let flying = laneBits(and(lanes, NavAgent.use3DAvoidance.flags(first))); flying !== 0; flying &= flying - 1) {
    Velocity.height[first + ctz(flying)] = frame().climbs[frame().slotOf[first + ctz(flying)]];
  }
}

export function unpackOutcomes(start: i32, end: i32, scratch: usize): void {
  for (let first = start; first < end; first += LANES) {
    if (first % PREFETCH_STRETCH === 0) prefetchOutcomes(first, end, scratch);
    const walking = areWalking(first);
    if (!anyLane(walking)) continue;
    const slots = frame().slotCount > 0 ? frame().slotOf.vector(first) : i32x4.splat(NONE);
    const bodies = and(walking, i32x4.gt_s(slots, i32x4.splat(NONE)));
    const entering = areEntering(first);
    const haveChosen = andNot(bodies, or(entering, areAsleep(first)));
    const vehicles = andNot(walking, or(entering, NavAgent.canStrafe.flags(first)));
    const oldSpeeds = anyLane(vehicles) ? length(Velocity.x.vector(first), Velocity.y.vector(first)) : splat(0);
    if (anyLane(haveChosen)) takeOutcomes(first, slots, haveChosen, scratch);
    const avoidNobody = choose(bodies, entering, andNot(walking, NavAgent.isAsleep.flags(first)));
    for (let lanes = laneBits(avoidNobody); lanes !== 0; lanes &= lanes - 1) takeWantedVelocity(first + ctz(lanes));
    for (let lanes = laneBits(vehicles); lanes !== 0; lanes &= lanes - 1) {
      const agent = first + ctz(lanes);
      v128.store(scratch, oldSpeeds);
      drive(
        agent,
        laneBits(haveChosen) & lanes & -lanes ? frame().slotOf[agent] : NONE,
        readLane<f32>(scratch, ctz(lanes)),
        scratch,
      );
    }
    const resting = and(walking, areResting(first));
    if (anyLane(resting)) fallAsleep(first, resting, bodies);
  }
}
