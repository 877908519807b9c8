// Copies columns into slots. These phases go through entities in order, so that each column is read as a stream and only the one
// record of each body is out of order.

import { basePrioritiesOf, impatienceOf } from '../avoidance/right-of-way.ts';
import { WALL_BRAKING } from '../data/agent.ts';
import { areAgentBodies, areEntering, areResting, areStandingGround, tamedValues, topSpeeds } from '../data/agents.ts';
import { NavAgent, Obstacle, Position, Velocity, Wanted } from '../data/columns.ts';
import { frame, NONE } from '../data/frame.ts';
import {
  Course,
  courseAt,
  KIND_AWAKE,
  KIND_ENTERING,
  KIND_FLYING,
  KIND_MANUAL,
  KIND_NEAR_WALL,
  KIND_ON_ROUTE,
  KIND_PEDESTRIAN,
  Motion,
  motionAt,
  Place,
  recordsAt,
  Traits,
} from '../data/records.ts';
import {
  and,
  andNot,
  anyLane,
  choose,
  equals,
  LANES,
  laneBits,
  less,
  magnitude,
  max4,
  or,
  Quartet,
  scale,
  splat,
  sub,
  where,
} from '../data/simd.ts';
import { areAsleep } from '../neighbors/sleep.ts';
import { LEG_NONE, MAX_NEIGHBORS, MODEL_PEDESTRIAN, STATUS_MANUAL, TURN_NONE } from '../protocol.ts';
import { expectedReaches } from './census.ts';
import { risesOf } from './rows.ts';
import { packTraits } from './traits.ts';

/** @inline */
function packPositions(first: i32, places: Quartet): void {
  const frontX = Position.x.vector(first);
  const frontY = Position.y.vector(first);
  const backX = Position.x.vector(first + 2);
  const backY = Position.y.vector(first + 2);
  v128.store(places.a, v128.shuffle<f64>(frontX, frontY, 0, 2));
  v128.store(places.b, v128.shuffle<f64>(frontX, frontY, 1, 3));
  v128.store(places.c, v128.shuffle<f64>(backX, backY, 0, 2));
  v128.store(places.d, v128.shuffle<f64>(backX, backY, 1, 3));
}

/** Packs what the search for neighbours needs. */
export function packBodies(start: i32, end: i32, scratch: usize): void {
  const step = frame();
  const places = changetype<Quartet>(scratch);
  for (let first = start; first < end; first += LANES) {
    const slots = step.slotOf.vector(first);
    const bodies = i32x4.gt_s(slots, i32x4.splat(NONE));
    if (!anyLane(bodies)) continue;
    places.set(recordsAt<Place>(step.places, slots));
    packPositions(first, places);
    const agents = areAgentBodies(first);
    const wants = i32x4.min_s(NavAgent.maxNeighbors.bytes(first), i32x4.splat(MAX_NEIGHBORS));
    places.scatter(
      offsetof<Place>('range'),
      tamedValues(NavAgent.neighborDistance, first),
      expectedReaches(first),
      where(andNot(agents, areAsleep(first)), wants),
      risesOf(first),
    );
    if (step.variety) packTraits(first, agents, places.set(recordsAt<Traits>(step.traits, slots)));
  }
}

/** @inline */
function bitWhere(mask: v128, bit: i32): v128 {
  return where(mask, i32x4.splat(bit));
}

/** @inline */
function kindsOf(first: i32, choosing: v128): v128 {
  const areFlying = NavAgent.use3DAvoidance.flags(first);
  const arePedestrians = andNot(equals(NavAgent.model.bytes(first), MODEL_PEDESTRIAN), areFlying);
  const areManual = andNot(equals(NavAgent.status.bytes(first), STATUS_MANUAL), arePedestrians);
  const wallReach = max4(scale(NavAgent.radius.vector(first), WALL_BRAKING), scale(topSpeeds(first), frame().dt));
  const areFree = or(areFlying, equals(NavAgent.polygon.vector(first), 0));
  const areNearWall = andNot(less(NavAgent.wallRoom.vector(first), wallReach), areFree);
  const model = or(
    or(bitWhere(areFlying, KIND_FLYING), bitWhere(arePedestrians, KIND_PEDESTRIAN)),
    bitWhere(areManual, KIND_MANUAL),
  );
  const areOnRoute = andNot(
    equals(NavAgent.turn.bytes(first), TURN_NONE),
    or(areResting(first), equals(NavAgent.legKind.bytes(first), LEG_NONE)),
  );
  const state = or(bitWhere(areNearWall, KIND_NEAR_WALL), bitWhere(areOnRoute, KIND_ON_ROUTE));
  return where(choosing, or(or(model, state), i32x4.splat(KIND_AWAKE)));
}

/** @inline */
function packKinds(slots: v128, kinds: v128): void {
  const column = frame().kinds;
  column[i32x4.extract_lane(slots, 0)] = u8(i32x4.extract_lane(kinds, 0));
  column[i32x4.extract_lane(slots, 1)] = u8(i32x4.extract_lane(kinds, 1));
  column[i32x4.extract_lane(slots, 2)] = u8(i32x4.extract_lane(kinds, 2));
  column[i32x4.extract_lane(slots, 3)] = u8(i32x4.extract_lane(kinds, 3));
}

/** @inline */
function packAgentMotions(first: i32, entering: v128, motions: Quartet): void {
  const dt = frame().dt;
  const radius = magnitude(tamedValues(NavAgent.radius, first));
  const insistence = choose(entering, splat(1), NavAgent.insistence.vector(first));
  motions.scatter(
    offsetof<Motion>('velocityX'),
    tamedValues(Velocity.x, first),
    tamedValues(Velocity.y, first),
    radius,
    insistence,
  );
  const priority = andNot(NavAgent.priority.vector(first), entering);
  motions.scatter(
    offsetof<Motion>('intentX'),
    NavAgent.intentX.vector(first),
    NavAgent.intentY.vector(first),
    priority,
    NavAgent.remaining.vector(first),
  );
  const horizon = max4(splat(dt), NavAgent.timeHorizonAgents.vector(first));
  motions.scatter(
    offsetof<Motion>('wantedX'),
    tamedValues(Wanted.x, first),
    tamedValues(Wanted.y, first),
    andNot(topSpeeds(first), areStandingGround(first)),
    horizon,
  );
  // A vehicle's limit is on its speed alone, and drive.ts sees to that.
  const maxChange = choose(NavAgent.canStrafe.flags(first), scale(NavAgent.maxAcceleration.vector(first), dt), splat(Infinity));
  motions.scatter(
    offsetof<Motion>('basePriority'),
    basePrioritiesOf(first),
    impatienceOf(first),
    NavAgent.sidePreference.vector(first),
    maxChange,
  );
}

/** @inline */
function packCourses(first: i32, courses: Quartet): void {
  const beyondAim = NavAgent.beyondAim.vector(first);
  const straight = choose(less(splat(0), beyondAim), sub(NavAgent.remaining.vector(first), beyondAim), splat(Infinity));
  courses.scatter(0, tamedValues(Wanted.x, first), tamedValues(Wanted.y, first), straight, NavAgent.obstruction.vector(first));
}

function packDisc(disc: i32, motion: Motion, course: Course): void {
  motion.velocityX = Obstacle.seenX[disc];
  motion.velocityY = Obstacle.seenY[disc];
  motion.radius = Obstacle.seenRadius[disc];
  motion.insistence = 1;
  motion.intentX = motion.velocityX;
  motion.intentY = motion.velocityY;
  motion.priority = 0;
  course.wantedX = motion.velocityX;
  course.wantedY = motion.velocityY;
  course.straight = Infinity;
  course.obstruction = 0;
}

/** Packs what avoidance needs. It comes after the search, so that a system between the two can change what agents want. */
export function packMotions(start: i32, end: i32, scratch: usize): void {
  const step = frame();
  const records = changetype<Quartet>(scratch);
  for (let first = start; first < end; first += LANES) {
    const slots = step.slotOf.vector(first);
    const bodies = i32x4.gt_s(slots, i32x4.splat(NONE));
    if (!anyLane(bodies)) continue;
    const agents = and(bodies, areAgentBodies(first));
    const entering = and(agents, areEntering(first));
    packAgentMotions(first, entering, records.set(recordsAt<Motion>(step.motions, slots)));
    packCourses(first, records.set(recordsAt<Course>(step.courses, slots)));
    packKinds(slots, or(kindsOf(first, andNot(agents, or(entering, areAsleep(first)))), bitWhere(entering, KIND_ENTERING)));
    // Threads all write the same value.
    if (anyLane(entering)) step.hasEntering = true;
    for (let discs = laneBits(andNot(bodies, agents)); discs !== 0; discs &= discs - 1) {
      const slot = step.slotOf[first + ctz(discs)];
      packDisc(first + ctz(discs), motionAt(slot), courseAt(slot));
    }
  }
}
