// The first phase: finds out who takes part in this step, and catches up with what users have written into the columns.
import { HUGE, isOnMesh, isResting, isStill, isWalking, norm, signal } from './agent.ts';
import { Areas } from './areas.ts';
import { Column, NavAgent, Position, Process, Rotation, Velocity, Wanted } from './columns.ts';
import { frame, NONE } from './frame.ts';
import { add, atMost, both, LANES, splat } from './lanes.ts';
import { SIGNAL_DISPLACED, SIGNAL_INVALID, SIGNAL_MENDED, STATUS_IDLE, STATUS_INVALID } from './protocol.ts';
import { toleranceAt } from './surface.ts';
import { walkToward } from './walk.ts';

const LARGEST_COORDINATE: f64 = 1e12;
/** An agent that is put this many radii farther from its foothold may be nearer to another part of the surface. */
const DISPLACEMENT: f32 = 0.5;

/** @inline */
function sizeOf(column: Column<f32>, first: i32): v128 {
  return f32x4.abs(column.vector(first));
}

/** @inline */
function sizeOfThree(a: Column<f32>, b: Column<f32>, c: Column<f32>, first: i32): v128 {
  return add(add(sizeOf(a, first), sizeOf(b, first)), sizeOf(c, first));
}

/** A bit for each of two entities whose position is sound. @inline */
function soundPositions(first: i32): i32 {
  const limit = f64x2.splat(LARGEST_COORDINATE);
  const x = f64x2.le(f64x2.abs(Position.x.vector(first)), limit);
  const y = f64x2.le(f64x2.abs(Position.y.vector(first)), limit);
  return i64x2.bitmask(both(both(x, y), f64x2.le(f64x2.abs(Position.height.vector(first)), limit)));
}

/** A bit for each of four entities whose columns hold nothing huge, nothing out of range, and no NaN, which any sum keeps. */
function soundRows(first: i32): i32 {
  let sum = sizeOfThree(Velocity.x, Velocity.y, Velocity.height, first);
  sum = add(sum, sizeOfThree(Wanted.x, Wanted.y, Wanted.height, first));
  sum = add(sum, sizeOfThree(NavAgent.radius, NavAgent.maxSpeed, NavAgent.neighborDistance, first));
  sum = add(sum, sizeOfThree(NavAgent.height, NavAgent.pathHeightOffset, NavAgent.turnSpeed, first));
  sum = add(sum, sizeOfThree(NavAgent.timeHorizonAgents, NavAgent.timeHorizonObstacles, NavAgent.timeGap, first));
  sum = add(sum, sizeOfThree(NavAgent.pathDesiredDistance, NavAgent.targetDesiredDistance, NavAgent.pathMaxDistance, first));
  sum = add(sum, sizeOfThree(NavAgent.stuckTime, NavAgent.avoidancePriority, NavAgent.sidePreference, first));
  sum = add(sum, add(sizeOf(Rotation.aboutUp, first), sizeOf(Rotation.real, first)));
  const zero = splat(0);
  const hasBody = both(f32x4.gt(NavAgent.radius.vector(first), zero), f32x4.ge(NavAgent.neighborDistance.vector(first), zero));
  const canMove = both(f32x4.ge(NavAgent.maxSpeed.vector(first), zero), f32x4.gt(NavAgent.maxAcceleration.vector(first), zero));
  const areSound = both(atMost(sum, splat(HUGE)), both(hasBody, canMove));
  return i32x4.bitmask(areSound) & (soundPositions(first) | (soundPositions(first + 2) << 2));
}

function reportSoundness(agent: i32, isSound: bool): void {
  NavAgent.status[agent] = u8(isSound ? STATUS_IDLE : STATUS_INVALID);
  NavAgent.aimRoom[agent] = 0;
  signal(agent, isSound ? SIGNAL_MENDED : SIGNAL_INVALID);
}

/** Brings the foothold to where the agent has been put, or as near as the surface allows. */
function catchUp(agent: i32): void {
  const x = Position.x[agent];
  const y = Position.y[agent];
  NavAgent.calm[agent] = 0;
  NavAgent.aimRoom[agent] = 0;
  NavAgent.wallRoom[agent] = 0;
  if (!isOnMesh(agent)) {
    NavAgent.footX[agent] = x;
    NavAgent.footY[agent] = y;
    return;
  }
  walkToward(agent, x, y);
  const gap = norm(NavAgent.footX[agent] - x, NavAgent.footY[agent] - y);
  if (gap > NavAgent.footGap[agent] + DISPLACEMENT * NavAgent.radius[agent]) signal(agent, SIGNAL_DISPLACED);
  NavAgent.footGap[agent] = gap > toleranceAt(x, y) ? f32(gap) : 0;
}

function speedScaleAt(agent: i32, areas: Areas): f32 {
  const index = areas.find(Position.x[agent], Position.y[agent], Position.height[agent] - NavAgent.pathHeightOffset[agent]);
  return index === NONE ? 1 : areas.at(index).factor;
}

/** @inline */
function inspectAgent(agent: i32, isSound: bool): void {
  if (isSound === (NavAgent.status[agent] === STATUS_INVALID)) reportSoundness(agent, isSound);
  const isHeld = NavAgent.paused[agent] | (Process.stops[agent] & frame().stopBit);
  NavAgent.active[agent] = u8(isSound && isHeld === 0);
  if (!isWalking(agent)) return;
  if (Position.x[agent] !== NavAgent.footX[agent] || Position.y[agent] !== NavAgent.footY[agent]) catchUp(agent);
  if (NavAgent.calm[agent] && !(isResting(agent) && isStill(agent))) NavAgent.calm[agent] = 0;
  NavAgent.speedScale[agent] = frame().speedAreas ? speedScaleAt(agent, changetype<Areas>(frame().speedAreas)) : 1;
}

export function inspect(start: i32, end: i32, _scratch: usize): void {
  for (let first = start; first < end; first += LANES) {
    const sound = soundRows(first);
    for (let lane = 0; lane < LANES; lane++) {
      if (NavAgent.present[first + lane]) inspectAgent(first + lane, ((sound >> lane) & 1) !== 0);
    }
  }
}
