// The first phase: finds out who takes part in this step, and catches up with what users have written into the columns.
import { HUGE, isOnMesh, lesser, norm, signal } from '../data/agent.ts';
import { areResting, areStill, areWalking } from '../data/agents.ts';
import { Column, NavAgent, Position, Process, Rotation, Velocity, Wanted } from '../data/columns.ts';
import { frame, NONE } from '../data/frame.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  equals,
  hasBit,
  LANES,
  laneBits,
  less,
  min4,
  mul,
  narrowMasks,
  or,
  splat,
} from '../data/simd.ts';
import { toleranceAt } from '../mesh/records.ts';
import { walkToward } from '../mesh/walk.ts';
import { LONGEST_PUSH, SIGNAL_DISPLACED, SIGNAL_INVALID, SIGNAL_MENDED, STATUS_INVALID } from '../protocol.ts';
import { Areas } from './areas.ts';

const LARGEST_COORDINATE: f64 = 2e12;
/** An agent that is put this many radii farther from its nearest point may be nearer to another part of the navmesh. */
const DISPLACEMENT: f32 = 0.5;
/** Anything steeper is the riser of a step in a detailed mesh, and slows nobody further. */
const STEEPEST: f64 = 2;

/** @inline */
function squares(column: Column<f32>, first: i32): v128 {
  const values = column.vector(first);
  return mul(values, values);
}

/** @inline */
function sumOfSquares(a: Column<f32>, b: Column<f32>, c: Column<f32>, first: i32): v128 {
  return add(add(squares(a, first), squares(b, first)), squares(c, first));
}

/** A mask for two entities. @inline */
function haveSoundPositions(first: i32): v128 {
  const x = Position.x.vector(first);
  const y = Position.y.vector(first);
  const height = Position.height.vector(first);
  const squared = f64x2.add(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)), f64x2.mul(height, height));
  return f64x2.le(squared, f64x2.splat(LARGEST_COORDINATE * LARGEST_COORDINATE));
}

/** The entities whose columns hold nothing huge, nothing out of range, and no NaN, which any sum keeps. @inline */
function areSound(first: i32): v128 {
  let sum = sumOfSquares(Velocity.x, Velocity.y, Velocity.height, first);
  sum = add(sum, sumOfSquares(Wanted.x, Wanted.y, Wanted.height, first));
  sum = add(sum, sumOfSquares(NavAgent.radius, NavAgent.maxSpeed, NavAgent.neighborDistance, first));
  sum = add(sum, sumOfSquares(NavAgent.height, NavAgent.pathHeightOffset, NavAgent.turnSpeed, first));
  sum = add(sum, sumOfSquares(NavAgent.timeHorizonAgents, NavAgent.timeHorizonObstacles, NavAgent.timeGap, first));
  sum = add(sum, sumOfSquares(NavAgent.pathDesiredDistance, NavAgent.targetDesiredDistance, NavAgent.pathMaxDistance, first));
  sum = add(sum, sumOfSquares(NavAgent.stuckTime, NavAgent.avoidancePriority, NavAgent.sidePreference, first));
  sum = add(sum, add(squares(Rotation.aboutUp, first), squares(Rotation.real, first)));
  const arePositive = less(splat(0), min4(NavAgent.maxAcceleration.vector(first), NavAgent.radius.vector(first)));
  const areNotNegative = atMost(splat(0), min4(NavAgent.maxSpeed.vector(first), NavAgent.neighborDistance.vector(first)));
  const arePlaced = narrowMasks(haveSoundPositions(first), haveSoundPositions(first + 2));
  return and(and(atMost(sum, splat(HUGE * HUGE)), arePlaced), and(arePositive, areNotNegative));
}

function reportSoundness(agent: i32): void {
  const isMended = NavAgent.status[agent] === STATUS_INVALID;
  NavAgent.aimRoom[agent] = 0;
  signal(agent, isMended ? SIGNAL_MENDED : SIGNAL_INVALID);
}

/** A mask for two entities. @inline */
function areOffNearestPoint(first: i32): v128 {
  const x = f64x2.ne(Position.x.vector(first), NavAgent.footX.vector(first));
  return or(x, f64x2.ne(Position.y.vector(first), NavAgent.footY.vector(first)));
}

/** Brings the nearest point to where the agent has been put, or as near as the navmesh allows. */
function catchUp(agent: i32, scratch: usize): void {
  const x = Position.x[agent];
  const y = Position.y[agent];
  NavAgent.isAsleep[agent] = 0;
  NavAgent.aimRoom[agent] = 0;
  NavAgent.wallRoom[agent] = 0;
  if (!isOnMesh(agent)) {
    NavAgent.footX[agent] = x;
    NavAgent.footY[agent] = y;
    return;
  }
  const isPush = norm(x - NavAgent.footX[agent], y - NavAgent.footY[agent]) <= f32(LONGEST_PUSH) * NavAgent.radius[agent];
  const wasOnMesh = NavAgent.footGap[agent] === 0;
  walkToward(agent, x, y, scratch);
  // Whoever moves an agent that is not moved for them, such as a physics engine, has the last word on where it is.
  if (isPush && wasOnMesh && NavAgent.autoMove[agent]) {
    Position.x[agent] = NavAgent.footX[agent];
    Position.y[agent] = NavAgent.footY[agent];
    return;
  }
  const gap = norm(NavAgent.footX[agent] - x, NavAgent.footY[agent] - y);
  if (gap > NavAgent.footGap[agent] + DISPLACEMENT * NavAgent.radius[agent]) {
    signal(agent, SIGNAL_DISPLACED);
    // It sits this step out, or it would walk back toward the nearest point that it has jumped from.
    if (wasOnMesh && NavAgent.autoMove[agent]) NavAgent.active[agent] = 0;
  }
  NavAgent.footGap[agent] = gap > toleranceAt(x, y) ? f32(gap) : 0;
}

/** Speeds count along the slope, so on one an agent covers less ground. It is taken to go on as it went, or else to its aim. */
function applySlope(agent: i32): void {
  const polygon = NavAgent.polygon[agent];
  if (polygon.isLevel()) return;
  const isResting = Velocity.x[agent] === 0 && Velocity.y[agent] === 0;
  const x = isResting ? NavAgent.aimX[agent] - NavAgent.footX[agent] : f64(Velocity.x[agent]);
  const y = isResting ? NavAgent.aimY[agent] - NavAgent.footY[agent] : f64(Velocity.y[agent]);
  const slope = abs(polygon.triangleAt(NavAgent.footX[agent], NavAgent.footY[agent]).riseAlong(x, y)) / norm(x, y);
  if (slope > 0) NavAgent.speedScale[agent] = f32(1 / norm<f64>(1, lesser(slope, STEEPEST)));
}

function applySpeedAreas(agent: i32, areas: Areas): void {
  const index = areas.find(Position.x[agent], Position.y[agent], Position.height[agent] - NavAgent.pathHeightOffset[agent]);
  if (index !== NONE) NavAgent.speedScale[agent] *= areas.at(index).factor;
}

export function inspect(start: i32, end: i32, scratch: usize): void {
  const speedAreas = frame().speedAreas;
  for (let first = start; first < end; first += LANES) {
    const arePresent = NavAgent.present.flags(first);
    if (!anyLane(arePresent)) continue;
    const sound = areSound(first);
    const haveChanged = and(arePresent, i32x4.eq(sound, equals(NavAgent.status.bytes(first), STATUS_INVALID)));
    for (let lanes = laneBits(haveChanged); lanes !== 0; lanes &= lanes - 1) reportSoundness(first + ctz(lanes));
    const areHeld = or(NavAgent.paused.flags(first), hasBit(Process.stops.bytes(first), frame().stopBit));
    NavAgent.active.setFlags(first, andNot(and(arePresent, sound), or(areHeld, haveChanged)));

    const walking = areWalking(first);
    const areMoved = and(walking, narrowMasks(areOffNearestPoint(first), areOffNearestPoint(first + 2)));
    for (let lanes = laneBits(areMoved); lanes !== 0; lanes &= lanes - 1) catchUp(first + ctz(lanes), scratch);
    const areAsleep = NavAgent.isAsleep.flags(first);
    if (anyLane(areAsleep)) NavAgent.isAsleep.setFlags(first, and(areAsleep, and(areResting(first), areStill(first))));
    NavAgent.speedScale.setVector(first, splat(1));
    // On a slope an agent has no room to the edges: see `standOnMesh`.
    const maySlope = andNot(
      and(walking, atMost(NavAgent.edgeRoom.vector(first), splat(0))),
      equals(NavAgent.polygon.vector(first), 0),
    );
    for (let lanes = laneBits(maySlope); lanes !== 0; lanes &= lanes - 1) applySlope(first + ctz(lanes));
    for (let lanes = speedAreas ? laneBits(walking) : 0; lanes !== 0; lanes &= lanes - 1) {
      applySpeedAreas(first + ctz(lanes), changetype<Areas>(speedAreas));
    }
  }
}
