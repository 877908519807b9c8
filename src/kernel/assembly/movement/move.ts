// Moves agents by their velocities, keeping them on the navmesh.
//
// Each agent keeps a lower bound on the distance to its polygon's edges, `edgeRoom`. While its moves add up to less, they are
// plain additions, for four agents at once. Only then is the move walked from polygon to polygon, sliding along walls
// (../mesh/walk.ts). Headings follow the velocity (heading.ts), except those of vehicles, which limit it (drive.ts). At the start
// of the next step, inspect.ts catches up with positions that users have written meanwhile.

import { checkProgress } from '../arrival/arrival.ts';
import { HUGE, isOnMesh, lesser, norm, topSpeed } from '../data/agent.ts';
import { areEntering, areStill, areWalking } from '../data/agents.ts';
import { Column, NavAgent, Position, Velocity } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  atMost,
  equals,
  LANES,
  laneBits,
  length,
  magnitude,
  or,
  scale,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { walkToward } from '../mesh/walk.ts';
import { turnHeadings } from './heading.ts';

function standOnMesh(agent: i32): void {
  const polygon = NavAgent.polygon[agent];
  const ground = polygon.isLevel() ? polygon.height : polygon.heightAt(NavAgent.footX[agent], NavAgent.footY[agent]);
  Position.height[agent] = ground + NavAgent.pathHeightOffset[agent];
  // The height of a sloping polygon is looked up at every step.
  if (!polygon.isLevel()) NavAgent.edgeRoom[agent] = 0;
}

/** A push is taken a radius at a time, so that it slides round a bend as a walk would, but in no more pieces than this. */
const MAX_PIECES: f64 = 256;

/** Moves an agent from its nearest point by an offset, sliding along walls. In free space the offset's height counts too. */
export function pushAgent(agent: i32, x: f64, y: f64, up: f64, scratch: usize): void {
  NavAgent.isAsleep[agent] = 0;
  NavAgent.aimRoom[agent] = 0;
  NavAgent.wallRoom[agent] = 0;
  NavAgent.footGap[agent] = 0;
  const toX = NavAgent.footX[agent] + x;
  const toY = NavAgent.footY[agent] + y;
  if (isOnMesh(agent)) {
    const pieces = lesser(MAX_PIECES, ceil(norm(x, y) / NavAgent.radius[agent]));
    let isStraight = true;
    for (let left = pieces - 1; left >= 0; left--) {
      // Until a wall is met, pieces are measured back from the end, so that a free push ends exactly there.
      const nextX = isStraight ? toX - (left * x) / pieces : NavAgent.footX[agent] + x / pieces;
      const nextY = isStraight ? toY - (left * y) / pieces : NavAgent.footY[agent] + y / pieces;
      walkToward(agent, nextX, nextY, scratch);
      isStraight = isStraight && NavAgent.footX[agent] === nextX && NavAgent.footY[agent] === nextY;
    }
    standOnMesh(agent);
  } else {
    NavAgent.footX[agent] = toX;
    NavAgent.footY[agent] = toY;
    Position.height[agent] += up;
  }
  Position.x[agent] = NavAgent.footX[agent];
  Position.y[agent] = NavAgent.footY[agent];
}

/** Goes straight for the nearest point, whatever the velocity. */
function stepOntoMesh(agent: i32): void {
  const gap = f64(NavAgent.footGap[agent]);
  const left = max(0, 1 - (frame().preciseDt * topSpeed(agent)) / gap);
  Position.x[agent] = NavAgent.footX[agent] + left * (Position.x[agent] - NavAgent.footX[agent]);
  Position.y[agent] = NavAgent.footY[agent] + left * (Position.y[agent] - NavAgent.footY[agent]);
  NavAgent.footGap[agent] = f32(left * gap);
  standOnMesh(agent);
}

/** A move that may leave the agent's polygon. If a wall cuts it short, the velocity says so. */
function moveAcrossEdges(agent: i32, scratch: usize): void {
  const dt = frame().preciseDt;
  const startX = NavAgent.footX[agent];
  const startY = NavAgent.footY[agent];
  const x = startX + dt * Velocity.x[agent];
  const y = startY + dt * Velocity.y[agent];
  walkToward(agent, x, y, scratch);
  const endX = NavAgent.footX[agent];
  const endY = NavAgent.footY[agent];
  if (endX !== x || endY !== y) {
    Velocity.x[agent] = f32((endX - startX) / dt);
    Velocity.y[agent] = f32((endY - startY) / dt);
  }
  // These are the same point, unless a system has moved the agent since the inspection.
  Position.x[agent] = Position.x[agent] - startX + endX;
  Position.y[agent] = Position.y[agent] - startY + endY;
  standOnMesh(agent);
}

/** Adds a step at these speeds to four rows of a column. @inline */
function advance(column: Column<f64>, first: i32, speeds: v128): void {
  const dt = f64x2.splat(frame().preciseDt);
  const front = f64x2.mul(f64x2.promote_low_f32x4(speeds), dt);
  const back = f64x2.mul(f64x2.promote_low_f32x4(v128.shuffle<f64>(speeds, speeds, 1, 1)), dt);
  column.setVector(first, f64x2.add(column.vector(first), front));
  column.setVector(first + 2, f64x2.add(column.vector(first + 2), back));
}

/** @inline */
function moveBy(first: i32, lanes: v128, distance: v128, scratch: usize): void {
  const areFree = equals(NavAgent.polygon.vector(first), 0);
  const moved = andNot(where(lanes, distance), areFree);
  const room = sub(NavAgent.edgeRoom.vector(first), moved);
  NavAgent.edgeRoom.setVector(first, room);
  NavAgent.wallRoom.setVector(first, sub(NavAgent.wallRoom.vector(first), moved));
  const nearEdge = andNot(and(lanes, atMost(room, splat(0))), areFree);
  const x = where(andNot(lanes, nearEdge), Velocity.x.vector(first));
  const y = where(andNot(lanes, nearEdge), Velocity.y.vector(first));
  const up = where(and(areFree, lanes), Velocity.height.vector(first));
  advance(Position.x, first, x);
  advance(Position.y, first, y);
  advance(NavAgent.footX, first, x);
  advance(NavAgent.footY, first, y);
  if (v128.any_true(up)) advance(Position.height, first, up);
  for (let bits = laneBits(nearEdge); bits !== 0; bits &= bits - 1) moveAcrossEdges(first + ctz(bits), scratch);
}

export function move(start: i32, end: i32, scratch: usize): void {
  for (let first = start; first < end; first += LANES) {
    const areAwake = andNot(areWalking(first), and(NavAgent.isAsleep.flags(first), areStill(first)));
    if (!anyLane(areAwake)) continue;
    const speed = length(Velocity.x.vector(first), Velocity.y.vector(first));
    const distance = scale(add(speed, magnitude(Velocity.height.vector(first))), frame().dt);
    const areMoved = and(and(areAwake, NavAgent.autoMove.flags(first)), atMost(distance, splat(HUGE)));
    const entering = and(areAwake, areEntering(first));
    turnHeadings(first, and(areMoved, or(entering, NavAgent.canStrafe.flags(first))), speed);
    moveBy(first, andNot(areMoved, entering), distance, scratch);
    for (let lanes = laneBits(entering); lanes !== 0; lanes &= lanes - 1) stepOntoMesh(first + ctz(lanes));
    checkProgress(first, areAwake, distance);
  }
}
