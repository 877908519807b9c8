// Group arrival. Those who have finished at one point fill a disc round it, and whoever else is bound there finishes at its edge.
// The disc grows only with those who are in it, so a crowd that comes from one side still packs round the point.
import { greater } from './agent.ts';
import { NavAgent } from './columns.ts';
import { frame } from './frame.ts';
import { LEG_LAST, STATUS_FINISHED } from './protocol.ts';

/** A huddle's radius over that of a disc with its members' area: they cover three fifths of it. */
const LOOSENESS: f32 = 1.28;
/** Radii added for the newcomer itself. */
const NEWCOMER: f32 = 1.2;
/** Odd, and with no pattern in its bits. */
const HASH_MULTIPLIER: u64 = 0x15f4914f6cdd1d;
const ROOMY_TABLE = 8192;

/** An entry of a hash table by the end of the leg. @unmanaged */
class Huddle {
  /** Its first member, or 0 for a free entry. */
  founder: i32;
  squaredRadii: f32;
  /** How far out its farthest member has settled, which is beyond the disc where walls leave no room. */
  rim: f32;
}

function sharesGoal(a: i32, b: i32): bool {
  const isSamePoint = NavAgent.legX[a] === NavAgent.legX[b] && NavAgent.legY[a] === NavAgent.legY[b];
  const isSameFloor = abs(NavAgent.legHeight[a] - NavAgent.legHeight[b]) <= NavAgent.height[a];
  const canMeet = NavAgent.map[a] === NavAgent.map[b] && (NavAgent.avoidanceMask[a] & NavAgent.avoidanceLayers[b]) !== 0;
  return isSamePoint && isSameFloor && canMeet;
}

/** The entry for an agent's goal, or the free one where it belongs. */
function lookUp(table: usize, size: i32, agent: i32): Huddle {
  const bits = reinterpret<u64>(NavAgent.legX[agent]) ^ rotl<u64>(reinterpret<u64>(NavAgent.legY[agent]), 29);
  let index = i32((u64(u32(bits) ^ u32(bits >> 32)) * HASH_MULTIPLIER) >> 32);
  while (true) {
    const huddle = changetype<Huddle>(table + usize(index++ & (size - 1)) * offsetof<Huddle>());
    if (huddle.founder === 0 || sharesGoal(agent, huddle.founder)) return huddle;
  }
}

/** @inline */
function canHuddle(agent: i32): bool {
  return NavAgent.active[agent] !== 0 && NavAgent.legKind[agent] === LEG_LAST && NavAgent.avoidanceEnabled[agent] !== 0;
}

/** @inline */
function hasJoined(agent: i32): bool {
  return NavAgent.status[agent] === STATUS_FINISHED && canHuddle(agent);
}

/** While few have finished, nearly every look-up misses, and a roomy table lets it end at the first entry. */
function tableSize(memberCount: i32): i32 {
  const least = 4 << (31 - clz(memberCount));
  return least < ROOMY_TABLE ? min(ROOMY_TABLE, 16 * least) : least;
}

/** The bytes that `measureHuddles` needs. It is 0 while nobody has finished. */
export function huddleTableBytes(): usize {
  let memberCount = 0;
  for (let agent = 0; agent < frame().entityEnd; agent++) memberCount += i32(hasJoined(agent));
  return memberCount === 0 ? 0 : usize(tableSize(memberCount)) * offsetof<Huddle>();
}

export function measureHuddles(table: usize, bytes: usize): void {
  const size = i32(bytes / offsetof<Huddle>());
  const end = frame().entityEnd;
  memory.fill(table, 0, bytes);
  for (let agent = 0; agent < end && size > 0; agent++) {
    if (!hasJoined(agent)) continue;
    const huddle = lookUp(table, size, agent);
    if (huddle.founder === 0) huddle.founder = agent;
    huddle.squaredRadii += NavAgent.radius[agent] * NavAgent.radius[agent];
    huddle.rim = greater(huddle.rim, NavAgent.restRange[agent]);
  }
  for (let agent = 0; agent < end; agent++) {
    if (!canHuddle(agent)) continue;
    let disc: f32 = 0;
    let rim: f32 = 0;
    if (size > 0) {
      const huddle = lookUp(table, size, agent);
      const radius = NavAgent.radius[agent];
      const others = huddle.squaredRadii - (hasJoined(agent) ? radius * radius : 0);
      if (others > 0) disc = LOOSENESS * sqrt(others) + NEWCOMER * radius;
      if (others > 0) rim = greater(disc, huddle.rim);
    }
    NavAgent.huddle[agent] = disc;
    NavAgent.huddleRim[agent] = rim;
  }
}
