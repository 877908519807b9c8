// Neighbours are the nearest by their centres, so an agent can touch a giant or a wide disc without having it among them.
// Each bulky body therefore announces itself to the agents round its outline.
import { greater, isAgentBody, lesser, norm } from '../data/agent.ts';
import { Column, NavAgent, Obstacle } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { BULKY_ROWS, neighborsOf, offsetX, offsetY, placeAt, traitsAt } from '../data/records.ts';
import { countFrom, LANES } from '../data/simd.ts';
import { STATUS_MANUAL } from '../protocol.ts';
import { bandsToSearch, lastRowToSearch, rowAfter, rowAt, wholePart } from '../spatial-index/rows.ts';

/** How far from its outline a body announces itself, in units of the radius above which bodies are bulky. */
const NOTICE: f32 = 6;

function radiusAt(slot: i32): f32 {
  const entity = frame().entityOf[slot];
  return isAgentBody(entity) ? NavAgent.radius[entity] : Obstacle.seenRadius[entity];
}

function distanceToOutline(slot: i32, bulky: i32): f32 {
  const flat = norm(offsetX(placeAt(slot), placeAt(bulky)), offsetY(placeAt(slot), placeAt(bulky)));
  return (frame().variety ? norm(flat, traitsAt(bulky).altitude - traitsAt(slot).altitude) : flat) - radiusAt(bulky);
}

function heeds(slot: i32, bulky: i32): bool {
  const agent = frame().entityOf[slot];
  if (!isAgentBody(agent) || NavAgent.radius[agent] > radiusAt(bulky) / 2) return false;
  // Plain ORCA knows only the nearest agents.
  if (NavAgent.status[agent] === STATUS_MANUAL && isAgentBody(frame().entityOf[bulky])) return false;
  if (!frame().variety) return true;
  const own = traitsAt(slot);
  const other = traitsAt(bulky);
  const canMeet = own.space === other.space && own.bottom <= other.top && other.bottom <= own.top;
  return canMeet && (own.mask & other.layers) !== 0 && own.priority <= other.priority;
}

/** Puts the body into the slot's bulky rows, which are kept nearest first. */
function insert(slot: i32, bulky: i32, distance: f32): void {
  const list = changetype<Column<i32>>(neighborsOf(slot).at(frame().listLength * LANES));
  for (let row = BULKY_ROWS - 1; row >= 0; row--) {
    const other = list[row * LANES];
    if (other !== slot && distanceToOutline(slot, other) <= distance) return;
    if (row < BULKY_ROWS - 1) list[(row + 1) * LANES] = other;
    list[row * LANES] = bulky;
  }
}

function announce(bulky: i32): void {
  const step = frame();
  const notice = NOTICE * step.bulkyRadius;
  const reach = f64(radiusAt(bulky) + notice);
  const widest = f64(step.rowCount >> 1);
  const rise = placeAt(bulky).rise;
  const lowest = wholePart(greater(-widest, (rise - reach) * step.rowsPerUnit));
  const highest = wholePart(lesser(widest, (rise + reach) * step.rowsPerUnit));
  const ownRow = rowAfter(bulky) - 1;
  for (let bands = bandsToSearch(lowest, highest), band = -bands; band <= bands; band++) {
    for (let offset = lowest, last = lastRowToSearch(lowest, highest); offset <= last; offset++) {
      const row = rowAt(ownRow + band * step.bandStride + offset);
      if (row.count === 0) continue;
      const end = row.endAt(step.sortedX[bulky] + reach);
      for (let slot = row.firstFrom(step.sortedX[bulky] - reach); slot < end; slot++) {
        const distance = distanceToOutline(slot, bulky);
        if (distance < notice && heeds(slot, bulky)) insert(slot, bulky, distance);
      }
    }
  }
}

export function announceBulkyBodies(): void {
  const step = frame();
  if (!step.hasBulky) return;
  for (let first = 0; first < step.slotCount; first += LANES) {
    for (let row = 0; row < BULKY_ROWS; row++) neighborsOf(first).setVector((step.listLength + row) * LANES, countFrom(first));
  }
  for (let slot = 0; slot < step.slotCount; slot++) if (radiusAt(slot) > step.bulkyRadius) announce(slot);
}
