// Who gives way in a jam. Whoever has least far to go has the right of way, so someone is first, and stays first. An agent that
// makes room borrows the urgency of the one that it makes room for, so those behind it give way in turn. This is the priority
// inheritance of Okumura, Machida, Défago and Tamura (2022), in continuous space and passed on by one agent a step.
import { areAtEase } from '../data/agents.ts';
import { NavAgent } from '../data/columns.ts';
import { Motion } from '../data/records.ts';
import {
  add,
  and,
  andNot,
  anyLane,
  choose,
  countFrom,
  cross,
  div,
  dot,
  equals,
  length,
  less,
  magnitude,
  max4,
  min4,
  mul,
  negate,
  or,
  saturate,
  scale,
  splat,
  sub,
  timesSign,
  where,
} from '../data/simd.ts';
import { LEG_LAST, LEG_NONE, STATUS_MANUAL, STATUS_MOVING, TURN_GOES, TURN_NONE, TURN_WAITS, TURN_YIELDS } from '../protocol.ts';
import { Batch, Encounter } from './batch.ts';

/** The rank of an agent that is going nowhere, in radii still to go. */
const RESTING_RANK: f32 = -1e5;
/** Seconds without headway after which ranks are shuffled, and between two shuffles; and the share by which a rank may fall. */
const SHUFFLE_PATIENCE: f32 = 15;
const SHUFFLE_INTERVAL: f32 = 2;
const SHUFFLE_SPREAD: f32 = 0.8;
/** The golden ratio as a fraction of 2³², whose multiples spread evenly. */
const SHUFFLE_STEP = 0x9e3779b9;
/** What is left of the rank of one whose turn it is; that of one who waits, in radii; and what each unit farther off takes from it. */
const TURN_RANK: f32 = 1e-4;
const WAITING_RANK: f32 = 8;
const DEPTH_RANK: f32 = 0.1;
/** Seconds without headway before an agent starts to insist on its right of way, and from then until it insists fully. */
const PATIENCE: f32 = 0.5;
const PATIENCE_RAMP: f32 = 0.4;
/** Radii from its goal within which an agent insists at once. Those who are bound for one point would wait for each other round it. */
const LAST_STRETCH: f32 = 2;
/** Room is made for someone whose gap is less than this share of the distance at which the two touch. */
export const ELBOW_ROOM: f32 = 0.5;
/** The pressure on an agent is full from this share of the elbow room, and from this cosine of the other's heading toward it. */
const FULL_CLOSENESS: f32 = 2.0 / 3;
const FULL_SQUARENESS: f32 = 0.5;
/** The share of its top speed at which an agent backs off under full pressure, and the share of that which it adds sideways. */
const RETREAT: f32 = 0.8;
const SIDESTEP: f32 = 0.6;
/** An intent slower than this share of the top speed has no direction to speak of. */
export const FAINT: f32 = 0.02;
/** How much urgency is lost when it is borrowed, in units of the distance at which the two touch. */
const BORROWING_LOSS: f32 = 0.05;
/** How much insistence is lost with it, so that agents who pass it round in a ring soon stop. */
const INSISTENCE_LOSS: f32 = 0.03;

/** Draws lots among those who have long been stuck, anew every few seconds, as some arches hold against one order for good. @inline */
function shuffled(first: i32, rank: v128): v128 {
  const stallTime = NavAgent.stallTime.vector(first);
  const areStuck = less(splat(SHUFFLE_PATIENCE), stallTime);
  if (!anyLane(areStuck)) return rank;
  const draw = i32x4.add(countFrom(first), i32x4.shl(i32x4.trunc_sat_f32x4_s(scale(stallTime, 1 / SHUFFLE_INTERVAL)), 8));
  const bits = i32x4.mul(i32x4.mul(draw, i32x4.add(draw, i32x4.splat(SHUFFLE_STEP))), i32x4.splat(SHUFFLE_STEP));
  const factor = add(splat(1), scale(magnitude(f32x4.convert_i32x4_s(bits)), SHUFFLE_SPREAD / f32(i32.MAX_VALUE)));
  return choose(areStuck, mul(rank, factor), rank);
}

/** Puts those whose turn it is, if they face an opponent, before all others, and next those who make room for them, the nearest first. @inline */
function withTurns(first: i32, rank: v128): v128 {
  const turn = NavAgent.turn.bytes(first);
  if (!v128.any_true(turn)) return rank;
  const radius = NavAgent.radius.vector(first);
  const place = choose(equals(turn, TURN_WAITS), scale(radius, WAITING_RANK), radius);
  const makingRoom = negate(add(place, scale(NavAgent.turnDepth.vector(first), DEPTH_RANK)));
  const isFacing = less(splat(0), NavAgent.claimTime.vector(first));
  return choose(
    equals(turn, TURN_NONE),
    rank,
    choose(equals(turn, TURN_GOES), choose(isFacing, scale(rank, TURN_RANK), rank), makingRoom),
  );
}

/** Agents' own urgency, which is at most 0. @inline */
export function ranksOf(first: i32): v128 {
  const areAimless = or(
    areAtEase(first),
    andNot(equals(NavAgent.legKind.bytes(first), LEG_NONE), NavAgent.isFollowed.flags(first)),
  );
  const rank = sub(where(areAimless, scale(NavAgent.radius.vector(first), RESTING_RANK)), NavAgent.remaining.vector(first));
  return andNot(withTurns(first, shuffled(first, rank)), equals(NavAgent.status.bytes(first), STATUS_MANUAL));
}

/** From 0 to 1. An agent that is only going back to where it stood stays patient. @inline */
export function impatienceOf(first: i32): v128 {
  const turn = NavAgent.turn.bytes(first);
  const stalled = saturate(scale(sub(NavAgent.stallTime.vector(first), splat(PATIENCE)), 1 / PATIENCE_RAMP));
  const isNearGoal = less(NavAgent.remaining.vector(first), scale(NavAgent.radius.vector(first), LAST_STRETCH));
  const isArriving = and(
    and(isNearGoal, equals(NavAgent.legKind.bytes(first), LEG_LAST)),
    equals(NavAgent.status.bytes(first), STATUS_MOVING),
  );
  const own = choose(isArriving, splat(1), andNot(stalled, areAtEase(first)));
  return choose(equals(turn, TURN_YIELDS), splat(1), andNot(own, equals(turn, TURN_WAITS)));
}

/** Backs away from a neighbour in direction (x, y) that insists, if it has the right of way. */
export function makeRoom(batch: Batch, encounter: Encounter, isUrged: v128, x: v128, y: v128, gap: v128): void {
  const own = batch.own;
  const other = batch.others;
  const reach = encounter.reach;
  other.select(encounter.slots);
  other.loadMotions(offsetof<Motion>('intentX'));
  const isOutranked = and(isUrged, less(max4(own.urgency, own.rank), other.urgency));
  if (!anyLane(isOutranked)) return;
  const insistence = min4(splat(1), encounter.insistence);
  const intent = length(other.intentX, other.intentY);
  const squareness = saturate(div(dot(other.intentX, other.intentY, x, y), scale(intent, -FULL_SQUARENESS)));
  const closeness = saturate(scale(sub(splat(1), div(gap, scale(reach, ELBOW_ROOM))), 1 / FULL_CLOSENESS));
  const isPressed = and(isOutranked, less(scale(own.maxSpeed, FAINT), intent));
  const pressure = where(isPressed, mul(mul(squareness, closeness), insistence));
  const yields = less(splat(0), pressure);

  const speed = mul(pressure, scale(own.maxSpeed, RETREAT));
  const sideways = div(scale(timesSign(speed, cross(other.intentX, other.intentY, x, y)), SIDESTEP), intent);
  batch.shoveX = add(batch.shoveX, where(yields, sub(mul(sideways, other.intentY), mul(speed, x))));
  batch.shoveY = add(batch.shoveY, where(yields, negate(dot(sideways, speed, other.intentX, y))));
  const conflict = saturate(div(dot(batch.forwardX, batch.forwardY, x, y), splat(FULL_SQUARENESS)));
  batch.deference = max4(batch.deference, mul(pressure, conflict));

  const borrowed = sub(other.urgency, scale(reach, BORROWING_LOSS));
  batch.urgency = choose(yields, max4(batch.urgency, borrowed), batch.urgency);
  batch.insistence = max4(
    batch.insistence,
    where(yields, min4(sub(insistence, splat(INSISTENCE_LOSS)), add(pressure, pressure))),
  );
}
