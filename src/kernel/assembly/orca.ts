// The half-plane of Optimal Reciprocal Collision Avoidance (van den Berg, Guy, Lin and Manocha 2011) for four pairs of bodies.
import { Batch } from './batch.ts';
import { frame } from './frame.ts';
import {
  add,
  atMost,
  both,
  choose,
  cross,
  div,
  dot,
  either,
  less,
  mul,
  negate,
  splat,
  sub,
  timesSign,
  unless,
  where,
} from './lanes.ts';

/**
 * The relative velocities that collide within the horizon form a cone toward the other body, cut off by a disc. The half-plane
 * touches that shape at the point nearest to the present relative velocity, and the agent takes `share` of the way there.
 * The other body is at (x, y), and `reach` is the distance at which the two touch.
 * @inline
 */
export function addOrcaPlane(batch: Batch, applies: v128, x: v128, y: v128, reach: v128, share: v128): void {
  const own = batch.own;
  const relativeX = sub(own.velocityX, batch.others.velocityX);
  const relativeY = sub(own.velocityY, batch.others.velocityY);
  const squaredDistance = dot(x, y, x, y);
  const squaredReach = mul(reach, reach);
  // Bodies that overlap already are to be apart after one step.
  const overlaps = atMost(squaredDistance, squaredReach);
  const rate = choose(overlaps, splat(frame().inverseDt), batch.inverseHorizon);

  const fromCentreX = sub(relativeX, mul(x, rate));
  const fromCentreY = sub(relativeY, mul(y, rate));
  const squaredFromCentre = dot(fromCentreX, fromCentreY, fromCentreX, fromCentreY);
  const toward = dot(fromCentreX, fromCentreY, x, y);
  const isAtDisc = either(
    overlaps,
    both(less(toward, splat(0)), less(mul(squaredReach, squaredFromCentre), mul(toward, toward))),
  );

  const root = f32x4.sqrt(choose(isAtDisc, squaredFromCentre, sub(squaredDistance, squaredReach)));
  const inverse = div(splat(1), choose(isAtDisc, root, squaredDistance));
  // The length of the cone's nearer side, negative for the right one, which is taken in a tie.
  const side = timesSign(root, atMost(cross(x, y, fromCentreX, fromCentreY), splat(0)));
  const normalX = mul(inverse, choose(isAtDisc, fromCentreX, negate(dot(reach, side, x, y))));
  const normalY = mul(inverse, choose(isAtDisc, fromCentreY, cross(side, reach, y, x)));

  const border = where(isAtDisc, mul(rate, add(dot(x, y, normalX, normalY), reach)));
  const change = sub(border, dot(relativeX, relativeY, normalX, normalY));
  const offset = add(dot(own.velocityX, own.velocityY, normalX, normalY), mul(share, change));
  batch.foresight.add(unless(f32x4.ne(offset, offset), applies), normalX, normalY, offset);
}
