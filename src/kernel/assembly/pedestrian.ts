// The collision-free speed model of pedestrians (Tordeux, Chraibi and Seyfried 2016). Neighbours and walls bend a person's
// direction, and the gap to whoever is in front sets the speed.
//
// Two things are added to the paper's model, which can freeze for good where two people reach a door abreast, and trembles at
// long time steps: whoever has the right of way presses on after a wait, and no step goes past the point where the drive is spent.
import { greater, lesser, norm, wallReach } from './agent.ts';
import { Batch } from './batch.ts';
import { NavAgent } from './columns.ts';
import { frame } from './frame.ts';
import { LANES } from './lanes.ts';
import { motionAt, neighborsOf, offsetX, offsetY, placeAt } from './records.ts';

/** The strength of the repulsion between two people who touch, and its range in radii. */
const REPULSION: f32 = 8;
const REPULSION_RANGE: f32 = 0.5;
/** The same for walls. */
const WALL_REPULSION: f32 = 5;
const WALL_RANGE: f32 = 0.1;
/** Seconds without headway before a person starts to lose their shyness, and until it is gone. */
const PATIENCE: f32 = 1;
const PATIENCE_RAMP: f32 = 0.5;
/** The share of the free speed at which one who has lost it slides past others, however small the gap. */
const CREEP: f32 = 0.2;

/** e to the power of -x, as (1 + x/64 + (x/64)²/2)⁻⁶⁴. It is within 1 % up to x = 6, and the same in every engine. */
function decay(x: f32): f32 {
  const small = greater<f32>(x, -4) / 64;
  let power: f32 = 1 / (1 + small + 0.5 * small * small);
  for (let squarings = 0; squarings < 6; squarings++) power *= power;
  return power;
}

/** The sum of all that bends a person's way, and how fast the repulsions in it grow with a move (a symmetric matrix). @unmanaged */
class Drive {
  x: f32;
  y: f32;
  stiffXX: f32;
  stiffXY: f32;
  stiffYY: f32;

  start(x: f32, y: f32): void {
    this.x = x;
    this.y = y;
    this.stiffXX = 0;
    this.stiffXY = 0;
    this.stiffYY = 0;
  }

  /** Adds a repulsion along a unit vector, which falls off exponentially over `range`. @inline */
  repel(x: f32, y: f32, strength: f32, range: f32): void {
    const stiffness = strength / range;
    this.x += strength * x;
    this.y += strength * y;
    this.stiffXX += stiffness * x * x;
    this.stiffXY += stiffness * x * y;
    this.stiffYY += stiffness * y * y;
  }

  /** How much of the drive along a unit vector is lost per unit moved that way. */
  stiffnessAlong(x: f32, y: f32): f32 {
    return this.stiffXX * x * x + 2 * this.stiffXY * x * y + this.stiffYY * y * y;
  }
}

/** From 1 down to 0: how much a person still shies from walls, and from those who must give way. */
function shynessOf(agent: i32): f32 {
  return greater<f32>(0, lesser<f32>(1, 1 - (NavAgent.stallTime[agent] - PATIENCE) / PATIENCE_RAMP));
}

function repelFromPeople(slot: i32, shyness: f32, drive: Drive): void {
  const own = motionAt(slot);
  const range = REPULSION_RANGE * own.radius;
  const list = neighborsOf(slot);
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = list[place * LANES];
    const x = offsetX(placeAt(slot), placeAt(other));
    const y = offsetY(placeAt(slot), placeAt(other));
    const distance = norm(x, y);
    if (distance === 0) continue;
    const strength = REPULSION * decay((distance - own.radius - motionAt(other).radius) / range);
    const lead = own.urgency - motionAt(other).urgency;
    const goesFirst = lead > 0 || (lead === 0 && slot < other);
    drive.repel(-x / distance, -y / distance, goesFirst ? shyness * strength : strength, range);
  }
}

/** A wall's half-plane allows a speed toward it in proportion to the gap, so the gap can be read back from it. */
function repelFromWalls(batch: Batch, lane: i32, barrierCount: i32, shyness: f32, drive: Drive): void {
  const motion = motionAt(batch.firstSlot + lane);
  const range = WALL_RANGE * motion.radius;
  const gapPerSpeed = wallReach(batch.agentIn(lane)) / motion.maxSpeed;
  for (let index = 0; index < barrierCount; index++) {
    const wall = batch.contacts.at(index);
    if (!wall.appliesTo(lane)) break;
    const strength = WALL_REPULSION * decay((-wall.offsetOf(lane) * gapPerSpeed) / range);
    drive.repel(wall.normalXOf(lane), wall.normalYOf(lane), shyness * strength, range);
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

/** The speed along the drive, whose length is `size`. */
function speedAlong(drive: Drive, size: f32, slot: i32, timeGap: f32, freeSpeed: f32, shyness: f32): f32 {
  const x = drive.x / size;
  const y = drive.y / size;
  const speed = lesser(freeSpeed, greater(gapInFront(slot, x, y) / timeGap, (1 - shyness) * CREEP * freeSpeed));
  const overshoot = (speed * frame().dt * drive.stiffnessAlong(x, y)) / size;
  return speed / greater<f32>(1, overshoot);
}

/** Replaces one lane of the batch's solution. */
export function walkAsPedestrian(batch: Batch, lane: i32, barrierCount: i32): void {
  const slot = batch.firstSlot + lane;
  const agent = batch.agentIn(lane);
  const drive = changetype<Drive>(batch.spare);
  const freeSpeed = norm(batch.goalXOf(lane), batch.goalYOf(lane));
  let factor: f32 = 0;
  drive.start(0, 0);
  if (freeSpeed > 0) {
    const shyness = shynessOf(agent);
    drive.start(batch.goalXOf(lane) / freeSpeed, batch.goalYOf(lane) / freeSpeed);
    repelFromPeople(slot, shyness, drive);
    repelFromWalls(batch, lane, barrierCount, shyness, drive);
    const size = norm(drive.x, drive.y);
    if (size > 0) factor = speedAlong(drive, size, slot, NavAgent.timeGap[agent], freeSpeed, shyness) / size;
  }
  batch.solution.setLane(lane, factor * drive.x, factor * drive.y);
}
