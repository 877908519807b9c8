// Neighbours are the nearest by their centres, so an agent can touch a giant or a wide disc without having it among them.
// Each large body therefore announces itself to the agents round its outline.

import { greater, isAgentBody, lesser, norm } from '../data/agent.ts';
import { areAgentBodies } from '../data/agents.ts';
import { Column, NavAgent, Obstacle } from '../data/columns.ts';
import { frame, NONE, VARIETY_FLIGHT, VARIETY_PLACES } from '../data/frame.ts';
import { LARGE_ROWS, neighborsOf, offsetX, offsetY, placeAt, traitsAt } from '../data/records.ts';
import { andNot, choose, countFrom, equals, LANES, laneBits, less, splat } from '../data/simd.ts';
import { STATUS_MANUAL } from '../protocol.ts';
import { bandsToSearch, lastRowToSearch, rowAfter, rowAt, wholePart } from '../spatial-index/rows.ts';

/** How far from its outline a body announces itself, in units of the radius above which bodies are large. */
const NOTICE: f32 = 6;

function radiusAt(slot: i32): f32 {
  const entity = frame().entityOf[slot];
  return isAgentBody(entity) ? NavAgent.radius[entity] : Obstacle.seenRadius[entity];
}

function distanceToCenter(slot: i32, large: i32): f32 {
  const flat = norm(offsetX(placeAt(slot), placeAt(large)), offsetY(placeAt(slot), placeAt(large)));
  return frame().variety & VARIETY_FLIGHT ? norm(flat, traitsAt(large).altitude - traitsAt(slot).altitude) : flat;
}

function heeds(slot: i32, large: i32): bool {
  const agent = frame().entityOf[slot];
  if (!isAgentBody(agent) || NavAgent.radius[agent] > radiusAt(large) / 2) return false;
  // Plain ORCA knows only the nearest agents.
  if (NavAgent.status[agent] === STATUS_MANUAL && isAgentBody(frame().entityOf[large])) return false;
  if (!frame().variety) return true;
  const own = traitsAt(slot);
  const other = traitsAt(large);
  if ((own.mask & other.layers) === 0 || own.avoidancePriority > other.avoidancePriority) return false;
  const canMeet = own.space === other.space && own.bottom <= other.top && other.bottom <= own.top;
  return canMeet || (frame().variety & VARIETY_PLACES) === 0;
}

/** Puts the body into the slot's large rows, which are kept nearest first. */
function insert(slot: i32, large: i32, distance: f32): void {
  const list = changetype<Column<i32>>(neighborsOf(slot).at(frame().listLength * LANES));
  for (let row = LARGE_ROWS - 1; row >= 0; row--) {
    const other = list[row * LANES];
    if (other !== slot && distanceToCenter(slot, other) - radiusAt(other) <= distance) return;
    if (row < LARGE_ROWS - 1) list[(row + 1) * LANES] = other;
    list[row * LANES] = large;
  }
}

function announce(large: i32): void {
  const step = frame();
  const notice = NOTICE * step.largeRadius;
  const radius = radiusAt(large);
  const reach = f64(radius + notice);
  const widest = f64(step.rowCount >> 1);
  const rise = placeAt(large).rise;
  const lowest = wholePart(greater(-widest, (rise - reach) * step.rowsPerUnit));
  const highest = wholePart(lesser(widest, (rise + reach) * step.rowsPerUnit));
  const ownRow = rowAfter(large) - 1;
  for (let bands = bandsToSearch(lowest, highest), band = -bands; band <= bands; band++) {
    for (let offset = lowest, last = lastRowToSearch(lowest, highest); offset <= last; offset++) {
      const row = rowAt(ownRow + band * step.bandStride + offset);
      if (row.count === 0) continue;
      const end = row.endAt(step.sortedX[large] + reach);
      for (let slot = row.firstFrom(step.sortedX[large] - reach); slot < end; slot++) {
        const distance = distanceToCenter(slot, large) - radius;
        if (distance < notice && heeds(slot, large)) insert(slot, large, distance);
      }
    }
  }
}

export function announceLargeBodies(): void {
  const step = frame();
  if (!step.hasLargeBodies) return;
  for (let first = 0; first < step.slotCount; first += LANES) {
    const rows = changetype<Column<v128>>(neighborsOf(first).at(step.listLength * LANES));
    for (let row = 0, slots = countFrom(first); row < LARGE_ROWS; row++) rows[row] = slots;
  }
  for (let first = 0; first < step.entityEnd; first += LANES) {
    const radii = choose(areAgentBodies(first), NavAgent.radius.vector(first), Obstacle.seenRadius.vector(first));
    const areLarge = andNot(less(splat(step.largeRadius), radii), equals(step.slotOf.vector(first), NONE));
    for (let lanes = laneBits(areLarge); lanes !== 0; lanes &= lanes - 1) announce(step.slotOf[first + ctz(lanes)]);
  }
}
