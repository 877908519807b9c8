// The collision-free speed model of pedestrians (Tordeux, Chraibi and Seyfried 2016). Neighbours and walls bend a person's
// direction, and the gap to whoever is in front sets the speed.
import { greater, lesser, norm, wallReach } from './agent.ts';
import { Batch } from './batch.ts';
import { NavAgent } from './columns.ts';
import { frame } from './frame.ts';
import { LANES, writeLane } from './lanes.ts';
import { Solution } from './linear-program.ts';
import { motionAt, neighborsOf, offsetX, offsetY, placeAt } from './records.ts';

/** The strength of the repulsion between two people who touch, and its range in radii. */
const REPULSION: f32 = 8;
const REPULSION_RANGE: f32 = 0.5;
/** The same for walls. */
const WALL_REPULSION: f32 = 5;
const WALL_RANGE: f32 = 0.1;

/** e to the power of -x, as (1 + x/64 + (x/64)²/2)⁻⁶⁴. It is within 1 % up to x = 6, and the same in every engine. */
function decay(x: f32): f32 {
  const small = greater<f32>(x, -4) / 64;
  let power: f32 = 1 / (1 + small + 0.5 * small * small);
  for (let squarings = 0; squarings < 6; squarings++) power *= power;
  return power;
}

/** @unmanaged */
class Direction {
  x: f32;
  y: f32;
}

function repelFromPeople(slot: i32, direction: Direction): void {
  const radius = motionAt(slot).radius;
  const list = neighborsOf(slot);
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = list[place * LANES];
    const x = offsetX(placeAt(slot), placeAt(other));
    const y = offsetY(placeAt(slot), placeAt(other));
    const distance = norm(x, y);
    if (distance === 0) continue;
    const strength = (REPULSION * decay((distance - radius - motionAt(other).radius) / (REPULSION_RANGE * radius))) / distance;
    direction.x -= strength * x;
    direction.y -= strength * y;
  }
}

/** A wall's half-plane allows a speed toward it in proportion to the gap, so the gap can be read back from it. */
function repelFromWalls(batch: Batch, lane: i32, barrierCount: i32, direction: Direction): void {
  const motion = motionAt(batch.firstSlot + lane);
  const gapPerSpeed = wallReach(batch.agentIn(lane)) / motion.maxSpeed;
  for (let index = 0; index < barrierCount; index++) {
    const wall = batch.contacts.at(index);
    const strength = WALL_REPULSION * decay((-wall.offsetOf(lane) * gapPerSpeed) / (WALL_RANGE * motion.radius));
    direction.x += strength * wall.normalXOf(lane);
    direction.y += strength * wall.normalYOf(lane);
  }
}

/** The least gap to anyone in the strip that a body sweeps along a unit vector. */
function gapInFront(slot: i32, forwardX: f32, forwardY: f32): f32 {
  const list = neighborsOf(slot);
  let gap: f32 = Infinity;
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = list[place * LANES];
    const x = offsetX(placeAt(slot), placeAt(other));
    const y = offsetY(placeAt(slot), placeAt(other));
    const reach = motionAt(slot).radius + motionAt(other).radius;
    if (forwardX * x + forwardY * y > 0 && abs(forwardX * y - forwardY * x) <= reach) gap = lesser(gap, norm(x, y) - reach);
  }
  return greater<f32>(0, gap);
}

/** Replaces one lane of the batch's solution. */
export function walkAsPedestrian(batch: Batch, lane: i32, barrierCount: i32): void {
  const slot = batch.firstSlot + lane;
  const direction = changetype<Direction>(batch.spare);
  const freeSpeed = norm(batch.goalXOf(lane), batch.goalYOf(lane));
  let factor: f32 = 0;
  direction.x = 0;
  direction.y = 0;
  if (freeSpeed > 0) {
    direction.x = batch.goalXOf(lane) / freeSpeed;
    direction.y = batch.goalYOf(lane) / freeSpeed;
    repelFromPeople(slot, direction);
    repelFromWalls(batch, lane, barrierCount, direction);
    const size = norm(direction.x, direction.y);
    const gap = gapInFront(slot, direction.x / size, direction.y / size);
    if (size > 0) factor = lesser(freeSpeed, gap / NavAgent.timeGap[batch.agentIn(lane)]) / size;
  }
  const solution = changetype<usize>(batch.solution);
  writeLane<f32>(solution + offsetof<Solution>('x'), lane, factor * direction.x);
  writeLane<f32>(solution + offsetof<Solution>('y'), lane, factor * direction.y);
}
