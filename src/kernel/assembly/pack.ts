// Copies between columns and slots. These phases go through entities in order, so that each column is read as a stream and only
// the one record of each body is out of order.
import { greater, isEntering, isOnMesh, isResting, isStill, isWalking, lesser, tamed, topSpeed, wallReach } from './agent.ts';
import { expectedReach, isAgentBody } from './census.ts';
import { NavAgent, Obstacle, Position, Velocity, Wanted } from './columns.ts';
import { frame, NONE } from './frame.ts';
import { MAX_NEIGHBORS, MODEL_PEDESTRIAN, STATUS_MANUAL } from './protocol.ts';
import {
  KIND_AWAKE,
  KIND_FLYING,
  KIND_NEAR_WALL,
  KIND_PEDESTRIAN,
  KIND_PLAIN,
  Motion,
  motionAt,
  outcomeAt,
  Place,
  placeAt,
  Traits,
  traitsAt,
  UNYIELDING,
} from './records.ts';
import { impatienceOf, rankOf } from './right-of-way.ts';

/** A disc has precedence over every agent. */
const DISC_PRIORITY: f32 = 2;

/** @inline */
function isAsleep(agent: i32): bool {
  return NavAgent.calm[agent] !== 0 && !frame().isRestless;
}

/** @inline */
function packPosition(entity: i32, place: Place): void {
  const x = Position.x[entity];
  const y = Position.y[entity];
  const rows = y * frame().rowsPerUnit;
  place.x = f32(x);
  place.y = f32(y);
  place.xLow = f32(x - f32(x));
  place.yLow = f32(y - f32(y));
  place.rise = f32((rows - floor(rows)) * frame().rowHeight);
}

function packAgentTraits(agent: i32, traits: Traits): void {
  const isFlying = NavAgent.use3DAvoidance[agent] !== 0;
  const bottom = f32(Position.height[agent] - NavAgent.pathHeightOffset[agent]);
  traits.layers = NavAgent.avoidanceLayers[agent];
  traits.mask = NavAgent.maxNeighbors[agent] === 0 ? 0 : NavAgent.avoidanceMask[agent];
  traits.priority = NavAgent.avoidancePriority[agent];
  traits.space = isFlying ? -NavAgent.map[agent] : NavAgent.map[agent];
  traits.bottom = isFlying ? -Infinity : bottom;
  traits.top = isFlying ? Infinity : bottom + NavAgent.height[agent];
  traits.altitude = isFlying ? f32(Position.height[agent]) : 0;
  traits.climb = isFlying ? Velocity.height[agent] : 0;
}

function packDiscTraits(disc: i32, traits: Traits): void {
  const isSphere = Obstacle.use3DAvoidance[disc] !== 0;
  const isBoundless = isSphere || Obstacle.height[disc] === 0;
  traits.layers = Obstacle.avoidanceLayers[disc];
  traits.mask = 0;
  traits.priority = DISC_PRIORITY;
  traits.space = isSphere ? -Obstacle.map[disc] : Obstacle.map[disc];
  traits.bottom = isBoundless ? -Infinity : f32(Position.height[disc]);
  traits.top = isBoundless ? Infinity : f32(Position.height[disc]) + Obstacle.height[disc];
  traits.altitude = isSphere ? f32(Position.height[disc]) : 0;
  traits.climb = isSphere ? Obstacle.seenUp[disc] : 0;
}

/** Packs what the search for neighbours needs. */
export function packBodies(start: i32, end: i32, _scratch: usize): void {
  const step = frame();
  for (let entity = start; entity < end; entity++) {
    const slot = step.slotOf[entity];
    if (slot === NONE) continue;
    const place = placeAt(slot);
    packPosition(entity, place);
    if (isAgentBody(entity)) {
      const wants = lesser<i32>(NavAgent.maxNeighbors[entity], MAX_NEIGHBORS);
      place.range = tamed(NavAgent.neighborDistance[entity]);
      place.reach = expectedReach(entity);
      place.wants = isAsleep(entity) ? -wants : wants;
      if (step.variety) packAgentTraits(entity, traitsAt(slot));
    } else {
      place.wants = 0;
      packDiscTraits(entity, traitsAt(slot));
    }
  }
}

/** @inline */
function kindOf(agent: i32): i32 {
  if (isEntering(agent) || isAsleep(agent)) return 0;
  const plain = NavAgent.status[agent] === STATUS_MANUAL ? KIND_PLAIN : 0;
  if (NavAgent.use3DAvoidance[agent]) return KIND_AWAKE | KIND_FLYING | plain;
  const nearWall = i32(isOnMesh(agent)) & i32(NavAgent.wallRoom[agent] < wallReach(agent));
  return KIND_AWAKE | (NavAgent.model[agent] === MODEL_PEDESTRIAN ? KIND_PEDESTRIAN : plain) | (nearWall * KIND_NEAR_WALL);
}

/** @inline */
function packAgentMotion(agent: i32, motion: Motion): void {
  motion.velocityX = tamed(Velocity.x[agent]);
  motion.velocityY = tamed(Velocity.y[agent]);
  motion.radius = abs(tamed(NavAgent.radius[agent]));
  motion.obstruction = NavAgent.obstruction[agent];
  motion.intentX = NavAgent.intentX[agent];
  motion.intentY = NavAgent.intentY[agent];
  motion.urgency = isEntering(agent) ? UNYIELDING : NavAgent.urgency[agent];
  motion.insistence = NavAgent.insistence[agent];
  motion.wantedX = tamed(Wanted.x[agent]);
  motion.wantedY = tamed(Wanted.y[agent]);
  motion.maxSpeed = topSpeed(agent);
  motion.horizon = greater(NavAgent.timeHorizonAgents[agent], frame().dt);
  motion.rank = rankOf(agent);
  motion.impatience = impatienceOf(agent);
  motion.side = NavAgent.sidePreference[agent];
  motion.maxChange = NavAgent.maxAcceleration[agent] * frame().dt;
}

function packDiscMotion(disc: i32, motion: Motion): void {
  motion.velocityX = Obstacle.seenX[disc];
  motion.velocityY = Obstacle.seenY[disc];
  motion.radius = Obstacle.seenRadius[disc];
  motion.obstruction = 0;
  motion.intentX = motion.velocityX;
  motion.intentY = motion.velocityY;
  motion.urgency = UNYIELDING;
  motion.insistence = 0;
}

/** Packs what avoidance needs. It comes after the search, so that a system between the two can change what agents want. */
export function packMotions(start: i32, end: i32, _scratch: usize): void {
  for (let entity = start; entity < end; entity++) {
    const slot = frame().slotOf[entity];
    if (slot === NONE) continue;
    const isAgent = isAgentBody(entity);
    frame().kinds[slot] = u8(isAgent ? kindOf(entity) : 0);
    if (isAgent) packAgentMotion(entity, motionAt(slot));
    else packDiscMotion(entity, motionAt(slot));
  }
}

/** For an agent that avoids nobody: the wanted velocity, as far as its speed and acceleration allow. */
function takeWantedVelocity(agent: i32): void {
  const x = tamed(Wanted.x[agent]);
  const y = tamed(Wanted.y[agent]);
  const height = tamed(Wanted.height[agent]);
  const pace = lesser<f32>(1, topSpeed(agent) / sqrt(x * x + y * y + height * height));
  const changeX = pace * x - Velocity.x[agent];
  const changeY = pace * y - Velocity.y[agent];
  const changeUp = pace * height - Velocity.height[agent];
  const change = sqrt(changeX * changeX + changeY * changeY + changeUp * changeUp);
  const shortfall: f32 = 1 - lesser<f32>(1, (NavAgent.maxAcceleration[agent] * frame().dt) / change);
  Velocity.x[agent] = pace * x - shortfall * changeX;
  Velocity.y[agent] = pace * y - shortfall * changeY;
  Velocity.height[agent] = pace * height - shortfall * changeUp;
  NavAgent.intentX[agent] = 0;
  NavAgent.intentY[agent] = 0;
  NavAgent.insistence[agent] = 0;
}

/** @inline */
function takeOutcome(agent: i32, slot: i32): void {
  const outcome = outcomeAt(slot);
  Velocity.x[agent] = outcome.velocityX;
  Velocity.y[agent] = outcome.velocityY;
  Velocity.height[agent] = NavAgent.use3DAvoidance[agent] ? frame().climbs[slot] : 0;
  NavAgent.obstruction[agent] = outcome.obstruction;
  NavAgent.searchReach[agent] = outcome.reach;
  NavAgent.intentX[agent] = outcome.intentX;
  NavAgent.intentY[agent] = outcome.intentY;
  NavAgent.urgency[agent] = outcome.urgency;
  NavAgent.insistence[agent] = outcome.insistence;
}

function wantsNothing(agent: i32): bool {
  const isContent = Wanted.x[agent] === 0 && Wanted.y[agent] === 0 && Wanted.height[agent] === 0;
  return isContent && NavAgent.intentX[agent] === 0 && NavAgent.intentY[agent] === 0;
}

/** Writes the safe velocities, and decides who may sleep through the next step. */
export function unpackOutcomes(start: i32, end: i32, _scratch: usize): void {
  const step = frame();
  for (let agent = start; agent < end; agent++) {
    if (!isWalking(agent)) continue;
    const slot = step.slotCount > 0 ? step.slotOf[agent] : NONE;
    if (slot === NONE ? !NavAgent.calm[agent] : isEntering(agent)) takeWantedVelocity(agent);
    else if (slot !== NONE && !isAsleep(agent)) takeOutcome(agent, slot);
    const isQuiet = isResting(agent) && isStill(agent) && wantsNothing(agent);
    NavAgent.calm[agent] = u8(isQuiet && (slot === NONE || step.disturbed[slot] === 0));
  }
}
