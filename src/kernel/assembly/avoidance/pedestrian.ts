// The collision-free speed model of pedestrians (Tordeux, Chraibi and Seyfried 2016). Neighbours and walls bend a person's
// direction, and the gap to whoever is in front sets the speed.
//
// The repulsion is softer and reaches farther than is usual for that model, which is what lets a crowd drain through a door without
// arching. To the paper's model this adds: a sidestep for whoever is slower or comes the other way, judged by where they are about to
// be; a shy distance from walls, for those with room to walk; pressing on after a wait, for whoever has the right of way; and no step
// past the point where the drive is spent, which would tremble at long time steps.
import { greater, lesser, norm, wallReach } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { motionAt, neighborsOf, offsetX, offsetY, placeAt } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { Polygon } from '../mesh/records.ts';
import { TURN_YIELDS } from '../protocol.ts';
import { Batch } from './batch.ts';
import { wallBias } from './walls.ts';

/** The strength of the repulsion between two people who touch, and its range in radii. */
const REPULSION: f32 = 0.8;
const REPULSION_RANGE: f32 = 2.2;
/** The share of that strength which comes from someone who means to stand. Anyone would be kept well away by several of those. */
const STANDING_HEED: f32 = 0.2;
/** The strength and the range for walls that are touched. */
const WALL_REPULSION: f32 = 5;
const WALL_RANGE: f32 = 0.1;
/** The strength with which a person at full speed turns from a wall beside them, and the gap in radii from which they do. */
const WALL_SHYNESS: f32 = 1.6;
const SHY_DISTANCE: f32 = 2.5;
/** The strength of a sidestep, its range in radii, and the width of the strip in which it is taken, in touching distances. */
const SWERVE: f32 = 3;
const SWERVE_RANGE: f32 = 6;
const SWERVE_WIDTH: f32 = 1.5;
/** The sidestep fades within this share of the touching distance from dead ahead, where neither side is the better. */
const IN_LINE: f32 = 0.15;
/** A drive that is weaker than this, as where the repulsions cancel it, slows a person down. */
const FULL_DRIVE: f32 = 0.3;
/** Seconds ahead at which the other's place is judged. */
const ANTICIPATION: f32 = 0.5;
/** The share of the touching distance, sideways, within which someone is in front of one at full speed, who slips past the rest. */
const SHOULDERS: f32 = 0.65;
/** Seconds over which one who is held back changes velocity. */
const INERTIA: f32 = 0.1;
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
  if (NavAgent.turn[agent] === TURN_YIELDS) return 0;
  return greater<f32>(0, lesser<f32>(1, 1 - (NavAgent.stallTime[agent] - PATIENCE) / PATIENCE_RAMP));
}

/** Adds the repulsions and the sidestep to a drive that holds only the wanted direction. */
function repelFromPeople(slot: i32, shyness: f32, pace: f32, drive: Drive): void {
  const own = motionAt(slot);
  const forwardX = drive.x;
  const forwardY = drive.y;
  const range = REPULSION_RANGE * own.radius;
  const list = neighborsOf(slot);
  let swerve: f32 = 0;
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = motionAt(list[place * LANES]);
    const x = offsetX(placeAt(slot), placeAt(list[place * LANES]));
    const y = offsetY(placeAt(slot), placeAt(list[place * LANES]));
    const distance = norm(x, y);
    if (distance === 0) continue;
    const ahead = forwardX * x + forwardY * y;
    const reach = own.radius + other.radius;
    const heed: f32 = other.intentX === 0 && other.intentY === 0 ? STANDING_HEED : 1;
    const strength = heed * REPULSION * decay((distance - reach) / range);
    const lead = own.priority - other.priority;
    const goesFirst = lead > 0 || (lead === 0 && slot < list[place * LANES]);
    drive.repel(-x / distance, -y / distance, goesFirst ? shyness * strength : strength, range);
    if (ahead <= 0) continue;
    const closing: f32 = 1 - (forwardX * other.intentX + forwardY * other.intentY) / own.maxSpeed;
    const aside = (forwardX * (y + ANTICIPATION * other.velocityY) - forwardY * (x + ANTICIPATION * other.velocityX)) / reach;
    const squareness = greater<f32>(0, 1 - abs(aside) / SWERVE_WIDTH);
    const urge = greater<f32>(0, closing) * squareness * decay((distance - reach) / (SWERVE_RANGE * own.radius));
    swerve -= urge * greater<f32>(-1, lesser<f32>(1, aside / IN_LINE));
  }
  drive.x -= shyness * pace * SWERVE * swerve * forwardY;
  drive.y += shyness * pace * SWERVE * swerve * forwardX;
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
  const own = motionAt(slot);
  const pace = lesser<f32>(1, norm(own.velocityX, own.velocityY) / own.maxSpeed);
  const shoulders: f32 = 1 + pace * (SHOULDERS - 1);
  let gap: f32 = Infinity;
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = list[place * LANES];
    const x = offsetX(placeAt(slot), placeAt(other));
    const y = offsetY(placeAt(slot), placeAt(other));
    const reach = motionAt(slot).radius + motionAt(other).radius;
    if (forwardX * x + forwardY * y > 0 && abs(forwardX * y - forwardY * x) <= shoulders * reach)
      gap = lesser(gap, norm(x, y) - reach);
  }
  return greater<f32>(0, gap);
}

/** The speed along the drive, whose length is `size`. */
function speedAlong(drive: Drive, size: f32, slot: i32, timeGap: f32, freeSpeed: f32, shyness: f32): f32 {
  const x = drive.x / size;
  const y = drive.y / size;
  const speed = lesser(freeSpeed, greater(gapInFront(slot, x, y) / timeGap, (1 - shyness) * CREEP * freeSpeed));
  const overshoot = (speed * frame().dt * drive.stiffnessAlong(x, y)) / size;
  return (speed * lesser<f32>(1, size / FULL_DRIVE)) / greater<f32>(1, overshoot);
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
    const forwardX = drive.x;
    const forwardY = drive.y;
    const own = motionAt(slot);
    const pace = lesser<f32>(1, norm(own.velocityX, own.velocityY) / own.maxSpeed);
    const list = changetype<Column<Polygon>>(batch.spare + offsetof<Drive>());
    const bias = WALL_SHYNESS * pace * wallBias(agent, forwardX, forwardY, SHY_DISTANCE * own.radius, list);
    repelFromPeople(slot, shyness, pace, drive);
    drive.x -= bias * forwardY;
    drive.y += bias * forwardX;
    repelFromWalls(batch, lane, barrierCount, shyness, drive);
    const size = norm(drive.x, drive.y);
    if (size > 0) factor = speedAlong(drive, size, slot, NavAgent.timeGap[agent], freeSpeed, shyness) / size;
  }
  // Low-pass filter for those who are held back by others, whose drive is the small difference of large parts.
  const restraint: f32 = freeSpeed > 0 ? greater<f32>(0, 1 - (factor * norm(drive.x, drive.y)) / freeSpeed) : 0;
  const inertia = INERTIA * lesser<f32>(1, 3 * restraint);
  const lag = inertia / (inertia + frame().dt);
  const x = factor * drive.x;
  const y = factor * drive.y;
  batch.solution.setLane(lane, x + lag * (motionAt(slot).velocityX - x), y + lag * (motionAt(slot).velocityY - y));
}
