// Taking turns where two cannot pass each other.
//
// An agent that is held up in or before a narrow stretch, with someone there who is not going its way, draws a ticket: the time.
// It then claims its way through the stretch and out of the far mouth. Whoever is on that way with a later ticket backs off along
// it to the first place where there is room beside it, and waits there. Whoever goes the same way shares the ticket, so a whole
// file passes at once. The oldest ticket always wins, which is fair and never flips. A claim that gets nowhere, as at the end of
// a dead end, goes to the back of the queue. These are the ageing priorities and the backtracking of Okumura, Machida, Défago and
// Tamura (2022).
//
// It runs on one thread, a few times a second, and only for agents that are held up or hold a ticket.

import { sharesGoal } from '../arrival/group-arrival.ts';
import { greater, isAgentBody, isOnMesh, isUnderWay, lesser, norm, topSpeed } from '../data/agent.ts';
import { NavAgent, Position } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { neighborsOf } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { castRay } from '../mesh/walk.ts';
import { LEG_NONE, STATUS_MANUAL, TURN_GOES, TURN_NONE, TURN_WAITS, TURN_YIELDS } from '../protocol.ts';
import { bandsToSearch, lastRowToSearch, rowAfter, rowAt, wholePart } from '../spatial-index/rows.ts';
import {
  CLAIM_PATIENCE,
  CLEAR,
  FACING,
  FOLLOWING_ROOM,
  GLANCE,
  LONGEST_CLAIM,
  LONGEST_TURN,
  MOUTH,
  NARROW,
  NOTICE,
  OPPOSED,
  OPPOSED_PATIENCE,
  QUEUE_PATIENCE,
  REFUGE_RANGE,
  ROLE_LIFE,
  TICKET_LIFE,
  WAITING_ROOM,
} from './tuning.ts';
import { Way } from './way.ts';

const COSINE_30: f64 = 0.8660254037844386;

/** @inline */
function isGivingWay(agent: i32): bool {
  return i32(NavAgent.turn[agent]) > TURN_GOES;
}

/** Whether somebody waits at a point already, other than the agent. */
function isTaken(agent: i32, x: f64, y: f64): bool {
  const slot = frame().slotOf[agent];
  const list = neighborsOf(slot);
  for (let place = 0; place < frame().listLength && list[place * LANES] !== slot; place++) {
    const other = frame().entityOf[list[place * LANES]];
    if (!NavAgent.present[other]) continue;
    const reach = 0.8 * f64(NavAgent.radius[agent] + NavAgent.radius[other]);
    if (NavAgent.turn[other] === TURN_WAITS && norm(Position.x[other] - x, Position.y[other] - y) < reach) return true;
  }
  return false;
}

/** Sends an agent to the nearest free place in sight that is clear of a way, or else on along it. */
function seekRefuge(agent: i32, way: Way, end: f64, clearance: f64): void {
  const x = NavAgent.footX[agent];
  const y = NavAgent.footY[agent];
  const range = REFUGE_RANGE * NavAgent.radius[agent];
  way.project(x, y, end);
  let rayX = way.directionX;
  let rayY = way.directionY;
  let best: f64 = -Infinity;
  for (let turns = 0; turns < 12; turns++) {
    const ray = castRay(
      NavAgent.polygon[agent],
      x,
      y,
      x + range * rayX,
      y + range * rayY,
      NavAgent.navigationLayers[agent],
      way.rays,
    );
    const free = norm(ray.x - x, ray.y - y);
    for (let distance = free; distance > 0.3 * free && free > 0.02 * range; distance -= free / 3) {
      const toX = x + distance * rayX;
      const toY = y + distance * rayY;
      way.project(toX, toY, end);
      const isRefuge = way.aside >= 1.05 * clearance && !isTaken(agent, toX, toY);
      const worth = isRefuge ? 2 * (end + range) - distance + 0.5 * way.along : way.along + lesser(way.aside, 2 * clearance);
      if (worth <= best) continue;
      best = worth;
      const speed = lesser(f64(topSpeed(agent)), 5 * distance);
      NavAgent.yieldX[agent] = f32(speed * rayX);
      NavAgent.yieldY[agent] = f32(speed * rayY);
    }
    const turnedX = COSINE_30 * rayX - 0.5 * rayY;
    rayY = 0.5 * rayX + COSINE_30 * rayY;
    rayX = turnedX;
  }
}

/** Compares two tickets, either of which may be 0 for none. @inline */
function isEarlier(ticket: f64, other: f64): bool {
  return ticket !== 0 && (other === 0 || ticket < other);
}

/** Every ticket differs, but for those that are shared. */
function drawTicket(agent: i32, time: f64): f64 {
  return time + (frame().preciseDt * f64(agent)) / f64(frame().entityEnd);
}

function takePart(agent: i32, turn: i32, ticket: f64, depth: f64): void {
  NavAgent.turn[agent] = u8(turn);
  NavAgent.turnTicket[agent] = ticket;
  NavAgent.turnDepth[agent] = f32(depth);
  NavAgent.turnLife[agent] = TICKET_LIFE;
  NavAgent.yieldX[agent] = 0;
  NavAgent.yieldY[agent] = 0;
  NavAgent.isAsleep[agent] = 0;
}

/** Whether two agents avoid each other as equals, on one floor, and the second can be asked to move. */
function canAsk(agent: i32, other: i32): bool {
  if (other === agent || !isAgentBody(other) || !isOnMesh(other) || NavAgent.status[other] === STATUS_MANUAL) return false;
  const isNear =
    NavAgent.map[agent] === NavAgent.map[other] && abs(Position.height[agent] - Position.height[other]) <= NavAgent.height[agent];
  const isHeeded = (NavAgent.avoidanceMask[other] & NavAgent.avoidanceLayers[agent]) !== 0;
  return isNear && isHeeded && NavAgent.avoidancePriority[other] <= NavAgent.avoidancePriority[agent] && topSpeed(other) > 0;
}

/** Whether an agent's ticket is getting it somewhere, and is not so old that others have waited long enough. */
function canShare(agent: i32, time: f64): bool {
  return NavAgent.turn[agent] === TURN_GOES && time - NavAgent.ownTicket[agent] < LONGEST_TURN;
}

/** Has one who goes the same way share a ticket, if that is earlier than its own. */
function share(ticket: f64, other: i32): void {
  if ((isGivingWay(other) && NavAgent.turnTicket[other] <= ticket) || isEarlier(NavAgent.ownTicket[other], ticket)) return;
  NavAgent.ownTicket[other] = ticket;
  takePart(other, TURN_GOES, ticket, 0);
}

/**
 * Whether another agent, which is beside the place so far along a way, goes through that way's narrow stretch: 1 in the same
 * direction, -1 in the other, and 0 not at all. Its aim does not tell, as it may be making for the mouth from the side.
 */
function courseOf(other: i32, way: Way, along: f64, radius: f64): i32 {
  if (!isUnderWay(other) || NavAgent.legKind[other] === LEG_NONE) return 0;
  const inset = lesser(2 * radius, (way.narrowEnd - way.narrowStart) / 2);
  const gate = greater(radius, greater(way.narrowStart + inset, lesser(way.narrowEnd - inset, along)));
  way.seek(gate);
  const its = way.second;
  const length = 1.5 * norm(way.x - NavAgent.footX[other], way.y - NavAgent.footY[other]) + 2 * GLANCE * radius;
  its.trace(other, length);
  if (its.count < 2) return 0;
  its.project(way.x, way.y, length);
  if (its.aside > (NARROW + 1) * radius) return 0;
  its.seek(lesser(its.length, its.along + GLANCE * radius));
  way.project(its.x, its.y, gate + 2 * GLANCE * radius);
  return way.along >= lesser(gate, way.length) ? 1 : -1;
}

/** Tells another agent of a claim on a way, which ends `end` along it. Gives how far along it stands if the two are opposed. */
function notify(agent: i32, other: i32, way: Way, end: f64, time: f64): f64 {
  const radius = f64(NavAgent.radius[agent]);
  const x = NavAgent.footX[other];
  const y = NavAgent.footY[other];
  way.project(x, y, end);
  const along = way.along;
  const clearance = CLEAR * (radius + NavAgent.radius[other]);
  const isInTheWay = way.aside < clearance;
  if (way.aside > (along === 0 ? FOLLOWING_ROOM * radius : clearance + WAITING_ROOM * radius)) return Infinity;
  // Those on this side of the stretch queue for it too, or have come out of it.
  const isOnThisSide = along === 0 || along < way.narrowStart;
  const isFollowing = NavAgent.ownTicket[other] === NavAgent.ownTicket[agent] && NavAgent.turnLife[other] === TICKET_LIFE;
  if (isOnThisSide && (isFollowing || !canShare(agent, time))) return Infinity;
  const course = courseOf(other, way, along, radius);
  if (course > 0 && along <= way.narrowEnd && canShare(agent, time)) share(NavAgent.ownTicket[agent], other);
  if (course > 0 || isOnThisSide) return Infinity;
  const isResting = !isUnderWay(other);
  if (course === 0) {
    // Past the mouth there is room to get by. Within the stretch, whoever has stepped aside stays there.
    const isAside = !isInTheWay && !(isResting && isGivingWay(other));
    if (isAside || (isResting ? sharesGoal(agent, other) : along > way.narrowEnd)) return Infinity;
  }
  if (NavAgent.ownTicket[agent] === 0) NavAgent.ownTicket[agent] = drawTicket(agent, time);
  const ticket = NavAgent.ownTicket[agent];
  // A ticket that was shared at one place can bring its holders face to face at another.
  if (NavAgent.ownTicket[other] === ticket) NavAgent.ownTicket[other] = 0;
  if (!isEarlier(ticket, NavAgent.ownTicket[other])) return along;
  if (NavAgent.ownTicket[other] === 0 && !isResting) NavAgent.ownTicket[other] = drawTicket(other, time + frame().preciseDt);
  // Of the claims that it hears of in one round, it heeds the first in whose way it is.
  const isFresh = NavAgent.turnLife[other] === TICKET_LIFE;
  const turn = isInTheWay ? TURN_YIELDS : TURN_WAITS;
  const old = i32(NavAgent.turn[other]);
  const isOutdone =
    old === turn
      ? ticket > NavAgent.turnTicket[other] || (ticket === NavAgent.turnTicket[other] && along > NavAgent.turnDepth[other])
      : old > turn;
  if (isFresh && isOutdone) return along;
  takePart(other, turn, ticket, along);
  if (isInTheWay) seekRefuge(other, way, end, clearance);
  return along;
}

/** Tells all round a way of an agent's claim on it, and gives the distance to the nearest who is opposed, or infinity. */
function announce(agent: i32, way: Way, time: f64): f64 {
  const step = frame();
  const radius = f64(NavAgent.radius[agent]);
  const end = lesser(way.length, way.narrowEnd + MOUTH * radius);
  way.seek(end);
  let minX = way.x;
  let minY = way.y;
  let maxX = minX;
  let maxY = minY;
  for (let index = 0; index < way.count && way.at(index).along < end; index++) {
    minX = lesser(minX, way.at(index).x);
    minY = lesser(minY, way.at(index).y);
    maxX = greater(maxX, way.at(index).x);
    maxY = greater(maxY, way.at(index).y);
  }
  const margin = FOLLOWING_ROOM * radius;
  // Rows are counted from the agent's own, which lies in the band of its height.
  const ownRow = rowAfter(step.slotOf[agent]) - 1;
  const lowest = wholePart((minY - margin) * step.rowsPerUnit) - wholePart(Position.y[agent] * step.rowsPerUnit);
  const highest = lowest + i32(lesser(f64(step.rowCount), (maxY - minY + 2 * margin) * step.rowsPerUnit + 1));
  let nearest: f64 = Infinity;
  for (let bands = bandsToSearch(lowest, highest), band = -bands; band <= bands; band++) {
    for (let offset = lowest, lastOffset = lastRowToSearch(lowest, highest); offset <= lastOffset; offset++) {
      const row = rowAt(ownRow + band * step.bandStride + offset);
      if (row.count === 0) continue;
      for (let slot = row.firstFrom(minX - margin), last = row.endAt(maxX + margin); slot < last; slot++) {
        const other = step.entityOf[slot];
        const y = Position.y[other];
        if (y >= minY - margin && y <= maxY + margin && canAsk(agent, other))
          nearest = lesser(nearest, notify(agent, other, way, end, time));
      }
    }
  }
  return nearest;
}

function claimWay(agent: i32, way: Way, time: f64, interval: f32): void {
  const radius = f64(NavAgent.radius[agent]);
  const held: f32 = NavAgent.turn[agent] === TURN_GOES ? NavAgent.claimTime[agent] : 0;
  NavAgent.claimTime[agent] = 0;
  way.trace(agent, LONGEST_CLAIM * radius);
  if (way.count < 2 || !way.findNarrows(agent, NARROW * radius, NOTICE * radius, LONGEST_CLAIM * radius)) return;
  const opponent = announce(agent, way, time);
  if (opponent === Infinity || isGivingWay(agent)) return;
  const isHeld = held > 0 && NavAgent.stallTime[agent] > OPPOSED_PATIENCE;
  // One in the middle of a file faces nobody, but its old ticket must not bind the others for ever.
  const isStale = lesser(f64(NavAgent.stallTime[agent]), time - NavAgent.ownTicket[agent]) > LONGEST_TURN;
  if (isHeld || isStale || opponent < FACING * radius) NavAgent.claimTime[agent] = isHeld ? held + interval : interval;
  takePart(agent, TURN_GOES, NavAgent.ownTicket[agent], 0);
  if (NavAgent.claimTime[agent] > CLAIM_PATIENCE) requeue(NavAgent.ownTicket[agent], drawTicket(agent, time + frame().preciseDt));
}

/** Sends all who hold a ticket to the back of the queue. */
function requeue(ticket: f64, later: f64): void {
  for (let agent = 1; agent < frame().entityEnd; agent++) {
    if (NavAgent.ownTicket[agent] !== ticket) continue;
    NavAgent.ownTicket[agent] = later;
    NavAgent.claimTime[agent] = 0;
  }
}

function age(agent: i32, interval: f32): void {
  const life = greater<f32>(0, NavAgent.turnLife[agent] - interval);
  NavAgent.turnLife[agent] = life;
  if (life === 0) NavAgent.ownTicket[agent] = 0;
  const roleLife = NavAgent.turn[agent] === TURN_GOES ? TICKET_LIFE : greater<f32>(ROLE_LIFE, 1.5 * interval);
  if (life <= TICKET_LIFE - roleLife) NavAgent.turn[agent] = u8(TURN_NONE);
}

/** Whether an agent is to look at its way in this round. Those who are only in a queue look at every few. */
function wantsTurn(agent: i32, round: i32): bool {
  if (isGivingWay(agent)) return false;
  if (NavAgent.ownTicket[agent] !== 0) return true;
  const stallTime = NavAgent.stallTime[agent];
  if (stallTime > OPPOSED_PATIENCE && NavAgent.obstruction[agent] > OPPOSED) return ((agent + round) & 1) === 0;
  return stallTime > QUEUE_PATIENCE && ((agent + round) & 7) === 0;
}

/** Holds a round, at `time`, `interval` seconds after the last. */
export function takeTurns(round: i32, time: f64, interval: f32, scratch: usize): void {
  const end = frame().entityEnd;
  for (let agent = 1; agent < end; agent++) if (NavAgent.turnLife[agent] > 0) age(agent, interval);
  for (let agent = 1; agent < end; agent++) {
    if (
      wantsTurn(agent, round) &&
      isUnderWay(agent) &&
      isAgentBody(agent) &&
      isOnMesh(agent) &&
      NavAgent.legKind[agent] !== LEG_NONE
    )
      claimWay(agent, changetype<Way>(scratch), time, interval);
  }
}
