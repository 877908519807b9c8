// Neighbours are the nearest by their centres, so an agent can touch a giant or a wide disc without having it among them.
// Each large body therefore announces itself to the agents round its outline.
import { greater, isAgentBody, lesser, norm } from '../data/agent.ts';
import { Column, NavAgent, Obstacle } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { LARGE_ROWS, neighborsOf, offsetX, offsetY, placeAt, traitsAt } from '../data/records.ts';
import { countFrom, LANES } from '../data/simd.ts';
import { STATUS_MANUAL } from '../protocol.ts';
import { bandsToSearch, lastRowToSearch, rowAfter, rowAt, wholePart } from '../spatial-index/rows.ts';

/** How far from its outline a body announces itself, in units of the radius above which bodies are large. */
const NOTICE: f32 = 6;

function radiusAt(slot: i32): f32 {
  const entity = frame().entityOf[slot];
  return isAgentBody(entity) ? NavAgent.radius[entity] : Obstacle.seenRadius[entity];
}

function distanceToOutline(slot: i32, large: i32): f32 {
  const flat = norm(offsetX(placeAt(slot), placeAt(large)), offsetY(placeAt(slot), placeAt(large)));
  return (frame().variety ? norm(flat, traitsAt(large).altitude - traitsAt(slot).altitude) : flat) - radiusAt(large);
}

function heeds(slot: i32, large: i32): bool {
  const agent = frame().entityOf[slot];
  if (!isAgentBody(agent) || NavAgent.radius[agent] > radiusAt(large) / 2) return false;
  // Plain ORCA knows only the nearest agents.
  if (NavAgent.status[agent] === STATUS_MANUAL && isAgentBody(frame().entityOf[large])) return false;
  if (!frame().variety) return true;
  const own = traitsAt(slot);
  const other = traitsAt(large);
  const canMeet = own.space === other.space && own.bottom <= other.top && other.bottom <= own.top;
  return canMeet && (own.mask & other.layers) !== 0 && own.avoidancePriority <= other.avoidancePriority;
}

/** Puts the body into the slot's large rows, which are kept nearest first. */
function insert(slot: i32, large: i32, distance: f32): void {
  const list = changetype<Column<i32>>(neighborsOf(slot).at(frame().listLength * LANES));
  for (let row = LARGE_ROWS - 1; row >= 0; row--) {
    const other = list[row * LANES];
    if (other !== slot && distanceToOutline(slot, other) <= distance) return;
    if (row < LARGE_ROWS - 1) list[(row + 1) * LANES] = other;
    list[row * LANES] = large;
  }
}

function announce(large: i32): void {
  const step = frame();
  const notice = NOTICE * step.largeRadius;
  const reach = f64(radiusAt(large) + notice);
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
        const distance = distanceToOutline(slot, large);
        if (distance < notice && heeds(slot, large)) insert(slot, large, distance);
      }
    }
  }
}

export function announceLargeBodies(): void {
  const step = frame();
  if (!step.hasLargeBodies) return;
  for (let first = 0; first < step.slotCount; first += LANES) {
    for (let row = 0; row < LARGE_ROWS; row++) neighborsOf(first).setVector((step.listLength + row) * LANES, countFrom(first));
  }
  for (let slot = 0; slot < step.slotCount; slot++) if (radiusAt(slot) > step.largeRadius) announce(slot);
}
