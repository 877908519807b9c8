// Turns agents to face where they are going: along +x when z is up, and along -z when y is, as in Godot.
import { Column, NavAgent, Rotation, Velocity } from './columns.ts';
import { frame } from './frame.ts';
import {
  add,
  anyLane,
  both,
  choose,
  cross,
  div,
  dot,
  LANES,
  least,
  length,
  less,
  loadBytes,
  mul,
  negate,
  saturate,
  scale,
  splat,
  sub,
  timesSign,
  unless,
} from './lanes.ts';

/** Seconds in which a small error in the heading shrinks to about a third. */
const EASING: f32 = 0.15;
/** Below this share of its top speed an agent turns ever more slowly, so that shuffling in a queue does not spin it. */
const FULL_TURN_SPEED: f32 = 0.5;

/** @inline */
function areSet(flags: Column<u8>, first: i32): v128 {
  return i32x4.gt_s(loadBytes(flags.at(first)), i32x4.splat(0));
}

/** The angle to turn by, toward a direction that lies at an angle with this sine and cosine. @inline */
function turnToward(sine: v128, cosine: v128, pace: v128, turnSpeed: v128): v128 {
  const dt = frame().dt;
  const error = choose(less(cosine, splat(0)), splat(1), f32x4.abs(sine));
  const turn = least(scale(error, min<f32>(1, dt / EASING)), scale(turnSpeed, dt));
  return timesSign(mul(turn, mul(pace, pace)), sine);
}

export function turnHeadings(start: i32, end: i32): void {
  const isYUp = frame().isYUp;
  for (let first = start; first < end; first += LANES) {
    const x = isYUp ? negate(Velocity.y.vector(first)) : Velocity.x.vector(first);
    const y = isYUp ? negate(Velocity.x.vector(first)) : Velocity.y.vector(first);
    const speed = length(x, y);
    const turnSpeed = NavAgent.turnSpeed.vector(first);
    const isMoved = both(areSet(NavAgent.active, first), areSet(NavAgent.autoMove, first));
    const isTurning = both(isMoved, less(splat(0), mul(speed, turnSpeed)));
    if (!anyLane(isTurning)) continue;

    // The quaternion holds the sine and cosine of half the heading.
    const sine = Rotation.aboutUp.vector(first);
    const cosine = Rotation.real.vector(first);
    const facingX = sub(mul(cosine, cosine), mul(sine, sine));
    const facingY = scale(mul(sine, cosine), 2);
    const pace = saturate(div(speed, scale(NavAgent.maxSpeed.vector(first), FULL_TURN_SPEED)));
    const turn = turnToward(div(cross(facingX, facingY, x, y), speed), dot(facingX, facingY, x, y), pace, turnSpeed);
    const newSine = add(sine, mul(cosine, scale(turn, 0.5)));
    const newCosine = sub(cosine, mul(sine, scale(turn, 0.5)));
    const size = length(newSine, newCosine);
    const isUpdated = both(isTurning, less(splat(0), size));
    Rotation.aboutUp.setVector(first, choose(isUpdated, div(newSine, size), sine));
    Rotation.real.setVector(first, choose(isUpdated, div(newCosine, size), cosine));
    Rotation.aboutX.setVector(first, unless(isUpdated, Rotation.aboutX.vector(first)));
    Rotation.aboutY.setVector(first, unless(isUpdated, Rotation.aboutY.vector(first)));
  }
}
