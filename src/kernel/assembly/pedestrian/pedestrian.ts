// The collision-free speed model of pedestrians (Tordeux, Chraibi and Seyfried 2016). Neighbours and walls bend a person's
// direction, and the gap to whoever is in front sets the speed.
//
// The repulsion is softer and reaches farther than is usual for that model, which is what lets a crowd drain through a door
// without arching. Walls do not repel: a person with room to walk turns from them, and any other slides along them.
//
// To the paper's model this adds: a sidestep for whoever is slower or comes the other way, judged by where they are about to be;
// standing, where the repulsions would drive a person backward; pressing on after a wait, for whoever has the right of way; and
// no step past the point where the drive is spent, which would tremble at long time steps. The constants are in tuning.ts.

import { Batch } from '../avoidance/batch.ts';
import { wallBias } from '../avoidance/walls.ts';
import { greater, lesser, norm } from '../data/agent.ts';
import { Column, NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { motionAt, neighborsOf, offsetX, offsetY, placeAt } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { Polygon } from '../mesh/records.ts';
import { TURN_YIELDS } from '../protocol.ts';
import {
  ANTICIPATION,
  CREEP,
  FULL_DRIVE,
  IN_LINE,
  INERTIA,
  PATIENCE,
  PATIENCE_RAMP,
  REPULSION,
  REPULSION_RANGE,
  SHOULDERS,
  SHY_DISTANCE,
  STANDING_HEED,
  SWERVE,
  SWERVE_RANGE,
  SWERVE_WIDTH,
  WALL_SHYNESS,
} from './tuning.ts';

/** e to the power of -x, as (1 + x/64 + (x/64)²/2)⁻⁶⁴. It is within 1 % up to x = 6, and the same in every engine. */
function decay(x: f32): f32 {
  const small = greater<f32>(x, -4) / 64;
  let power: f32 = 1 / (1 + small + 0.5 * small * small);
  for (let squarings = 0; squarings < 6; squarings++) power *= power;
  return power;
}

/**
 * The sum of all that bends a person's way, and how fast the repulsions in it grow with a move (a symmetric matrix). @unmanaged
 */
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

/** From 1 down to 0: how much a person still shies from those who must give way. */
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

/**
 * Takes from the drive what leads into a wall, the more the nearer that is. A wall's half-plane allows a speed in step with the
 * gap.
 */
function slideAlongWalls(batch: Batch, lane: i32, maxSpeed: f32, drive: Drive): void {
  for (let index = 0; index < batch.barrierCount && batch.contacts.at(index).appliesTo(lane); index++) {
    const wall = batch.contacts.at(index);
    const into = lesser<f32>(0, drive.x * wall.normalXOf(lane) + drive.y * wall.normalYOf(lane));
    const excess = into * greater<f32>(0, 1 + wall.offsetOf(lane) / maxSpeed);
    drive.x -= excess * wall.normalXOf(lane);
    drive.y -= excess * wall.normalYOf(lane);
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
export function walkAsPedestrian(batch: Batch, lane: i32): void {
  const slot = batch.firstSlot + lane;
  const agent = batch.agentIn(lane);
  const drive = changetype<Drive>(batch.spare);
  // The intent is smoothed, so it lingers for a few steps after a person's top speed has been set to 0.
  const freeSpeed: f32 = motionAt(slot).maxSpeed > 0 ? norm(batch.intentXOf(lane), batch.intentYOf(lane)) : 0;
  let factor: f32 = 0;
  drive.start(0, 0);
  if (freeSpeed > 0) {
    const shyness = shynessOf(agent);
    drive.start(batch.intentXOf(lane) / freeSpeed, batch.intentYOf(lane) / freeSpeed);
    const forwardX = drive.x;
    const forwardY = drive.y;
    const own = motionAt(slot);
    const pace = lesser<f32>(1, norm(own.velocityX, own.velocityY) / own.maxSpeed);
    const list = changetype<Column<Polygon>>(batch.spare + offsetof<Drive>());
    const bias = WALL_SHYNESS * pace * wallBias(agent, forwardX, forwardY, SHY_DISTANCE * own.radius, list);
    repelFromPeople(slot, shyness, pace, drive);
    const backward = lesser<f32>(0, drive.x * forwardX + drive.y * forwardY);
    drive.x -= backward * forwardX;
    drive.y -= backward * forwardY;
    drive.x -= bias * forwardY;
    drive.y += bias * forwardX;
    slideAlongWalls(batch, lane, own.maxSpeed, drive);
    const size = norm(drive.x, drive.y);
    if (size > 0) factor = speedAlong(drive, size, slot, NavAgent.timeGap[agent], freeSpeed, shyness) / size;
  }
  // Low-pass filter for those who are held back by others, whose drive is the small difference of large parts.
  const restraint: f32 = freeSpeed > 0 ? greater<f32>(0, 1 - (factor * norm(drive.x, drive.y)) / freeSpeed) : 0;
  // A step adds half its length to this lag and to that of the intent. Both come off, or long steps would slow a queue.
  const inertia = greater<f32>(0, INERTIA * lesser<f32>(1, 3 * restraint) - frame().dt);
  const lag = inertia / (inertia + frame().dt);
  const x = factor * drive.x;
  const y = factor * drive.y;
  batch.solution.setLane(lane, x + lag * (motionAt(slot).velocityX - x), y + lag * (motionAt(slot).velocityY - y));
}
