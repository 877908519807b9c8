// Turns agents to face where they are going: along +x when z is up, and along -z when y is, as in Godot.

import { NavAgent, Rotation, Velocity } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  choose,
  cross,
  div,
  dot,
  length,
  less,
  magnitude,
  min4,
  mul,
  negate,
  scale,
  splat,
  sub,
  timesSign,
} from '../data/simd.ts';

/** Seconds in which a small error in the heading shrinks to about a third. */
const EASING: f32 = 0.15;
/** Below this share of its top speed an agent turns ever more slowly, so that shuffling in a queue does not spin it. */
const FULL_TURN_SPEED: f32 = 0.5;

/** Half the angle to turn by, toward a direction that lies at an angle with this sine and cosine. @inline */
function halfTurnToward(first: i32, sine: v128, cosine: v128, speed: v128): v128 {
  const error = choose(less(cosine, splat(0)), splat(1), magnitude(sine));
  const rate = min4(mul(error, min4(splat(1 / EASING), splat(frame().inverseDt))), NavAgent.turnSpeed.vector(first));
  const pace = min4(splat(1), div(speed, scale(NavAgent.maxSpeed.vector(first), FULL_TURN_SPEED)));
  return timesSign(mul(scale(rate, 0.5 * frame().dt), mul(pace, pace)), sine);
}

/** @inline */
export function turnHeadings(first: i32, lanes: v128, speed: v128): void {
  const areTurning = and(lanes, less(splat(0), min4(speed, NavAgent.turnSpeed.vector(first))));
  if (!anyLane(areTurning)) return;
  const x = frame().isYUp ? negate(Velocity.y.vector(first)) : Velocity.x.vector(first);
  const y = frame().isYUp ? negate(Velocity.x.vector(first)) : Velocity.y.vector(first);

  // The quaternion holds the sine and cosine of half the heading.
  const sine = Rotation.aboutUp.vector(first);
  const cosine = Rotation.real.vector(first);
  const facingX = sub(mul(cosine, cosine), mul(sine, sine));
  const facingY = mul(add(sine, sine), cosine);
  const turn = halfTurnToward(first, div(cross(facingX, facingY, x, y), speed), dot(facingX, facingY, x, y), speed);
  const newSine = add(sine, mul(cosine, turn));
  const newCosine = sub(cosine, mul(sine, turn));
  const size = length(newSine, newCosine);
  const areTurned = and(areTurning, less(splat(0), size));
  Rotation.aboutUp.setVector(first, choose(areTurned, div(newSine, size), sine));
  Rotation.real.setVector(first, choose(areTurned, div(newCosine, size), cosine));
  Rotation.aboutX.setVector(first, andNot(Rotation.aboutX.vector(first), areTurned));
  Rotation.aboutY.setVector(first, andNot(Rotation.aboutY.vector(first), areTurned));
}
