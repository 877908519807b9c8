// The half-planes of Optimal Reciprocal Collision Avoidance (van den Berg, Guy, Lin and Manocha 2011), for four agents at once.
import { Batch, Encounter } from './batch.ts';
import { frame } from './frame.ts';
import { HalfPlane } from './half-planes.ts';
import {
  add,
  anyLane,
  atMost,
  both,
  choose,
  cross,
  div,
  dot,
  either,
  less,
  magnitude,
  most,
  mul,
  scale,
  splat,
  sub,
  timesSign,
  unless,
} from './lanes.ts';

/** A courteous agent sees a neighbour that is too near as this much smaller than their distance. */
const JUST_CLEAR: f32 = 0.999;

/**
 * The relative velocities that collide within the horizon form a cone toward the other body, cut off by a disc. The half-plane
 * touches that shape at the point nearest to the present relative velocity, and the agent goes half the way there, or all of it.
 * A lane whose other body is itself comes out as NaN.
 * @inline
 */
function fitPlane(batch: Batch, other: Encounter, out: HalfPlane): void {
  const own = batch.own;
  const x = other.x;
  const y = other.y;
  const squaredDistance = dot(x, y, x, y);
  let reach = mul(other.reach, batch.berth);
  let rate = batch.inverseHorizon;
  let overlaps = atMost(squaredDistance, mul(reach, reach));
  if (anyLane(overlaps)) {
    // By plain ORCA, bodies that overlap already are to be apart after one step. Courtesy has its own, gentler way.
    reach = choose(unless(batch.isPlain, overlaps), scale(f32x4.sqrt(squaredDistance), JUST_CLEAR), reach);
    overlaps = both(overlaps, batch.isPlain);
    rate = choose(overlaps, splat(frame().inverseDt), rate);
  }
  const squaredReach = mul(reach, reach);

  // The relative velocity, from the centre of the disc.
  const fromX = sub(sub(own.velocityX, other.velocityX), mul(x, rate));
  const fromY = sub(sub(own.velocityY, other.velocityY), mul(y, rate));
  const squaredFrom = dot(fromX, fromY, fromX, fromY);
  const toward = dot(fromX, fromY, x, y);
  const atDisc = either(overlaps, less(mul(toward, magnitude(toward)), sub(splat(0), mul(squaredReach, squaredFrom))));

  const root = f32x4.sqrt(choose(atDisc, squaredFrom, sub(squaredDistance, squaredReach)));
  const inverse = div(splat(1), choose(atDisc, root, squaredDistance));
  // The length of the cone's nearer side, negative for the left one. A tie goes to the right.
  const side = timesSign(root, less(splat(0), cross(x, y, fromX, fromY)));
  const normalX = mul(inverse, choose(atDisc, fromX, cross(side, reach, x, y)));
  const normalY = mul(inverse, choose(atDisc, fromY, sub(splat(0), dot(side, reach, x, y))));
  const share = scale(most(splat(1), other.insistence), 0.5);
  const change = sub(mul(rate, reach), dot(fromX, fromY, normalX, normalY));
  out.set(normalX, normalY, add(dot(own.velocityX, own.velocityY, normalX, normalY), mul(share, change)));
}

/** Adds a half-plane for each of the batch's encounters, of which there must be one. */
export function addOrcaPlanes(batch: Batch): void {
  let plane = changetype<usize>(batch.foresight.at(batch.foresight.count));
  let at = changetype<usize>(batch.encounter(0));
  const end = changetype<usize>(batch.encounter(batch.encounterCount));
  batch.foresight.count += batch.encounterCount;
  do {
    fitPlane(batch, changetype<Encounter>(at), changetype<HalfPlane>(plane));
    plane += offsetof<HalfPlane>();
    at += offsetof<Encounter>();
  } while (at < end);
}
