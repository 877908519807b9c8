// Works out the velocity that each agent would take if it were alone.
import { greater, isEntering, isResting, isStill, isWalking, lesser, norm, topSpeed } from './agent.ts';
import { chooseAim } from './aim.ts';
import { isAtRest, RETURN_PATIENCE, trackHeadway } from './arrival.ts';
import { NavAgent, Position, Wanted } from './columns.ts';
import { frame } from './frame.ts';
import { LEG_LAST, LEG_NONE, STATUS_MANUAL } from './protocol.ts';

/** `aimRoom` of an agent with no leg whose aim holds the place where it was left standing. */
const AT_POST: f32 = -Infinity;
/** An agent that has stepped aside by less than this many radii stays there. */
const POST_TOLERANCE: f32 = 0.25;
/** Seconds over which an agent closes the last of the way back to where it stood. */
const RETURN_TIME: f32 = 0.3;

/** @inline */
function want(agent: i32, x: f32, y: f32, height: f32): void {
  Wanted.x[agent] = x;
  Wanted.y[agent] = y;
  Wanted.height[agent] = height;
}

/** The fastest that an agent can go and still stop within a distance, in whole steps. @inline */
function stoppingSpeed(agent: i32, distance: f32): f32 {
  const dt = frame().dt;
  const braking = NavAgent.maxAcceleration[agent];
  if (braking === Infinity) return distance / dt;
  const halfStep: f32 = 0.5 * braking * dt;
  return lesser(distance / dt, (2 * braking * distance) / (sqrt<f32>(halfStep * halfStep + 2 * braking * distance) + halfStep));
}

/** @inline */
function speedToward(agent: i32, distance: f32, remaining: f32): f32 {
  const dt = frame().dt;
  // A corner may be overshot by a radius: stopping at each vertex of a rounded one would waste time.
  const speed = lesser(topSpeed(agent), greater(distance, lesser(remaining, NavAgent.radius[agent])) / dt);
  if (NavAgent.legKind[agent] !== LEG_LAST) return speed;
  return lesser(speed, isResting(agent) ? remaining / greater(dt, RETURN_TIME) : stoppingSpeed(agent, remaining));
}

/** @inline */
function followLeg(agent: i32, scratch: usize): void {
  if (NavAgent.aimRoom[agent] <= 0) chooseAim(agent, scratch);
  const x = f32(NavAgent.aimX[agent] - NavAgent.footX[agent]);
  const y = f32(NavAgent.aimY[agent] - NavAgent.footY[agent]);
  const height = NavAgent.use3DAvoidance[agent] ? f32(NavAgent.legHeight[agent] - Position.height[agent]) : 0;
  const distance = sqrt(x * x + y * y + height * height);
  const remaining = distance + NavAgent.beyondAim[agent];
  NavAgent.remaining[agent] = remaining;
  NavAgent.aimRoom[agent] -= topSpeed(agent) * frame().dt;
  if (distance === 0 || (isResting(agent) && isAtRest(agent, remaining))) {
    want(agent, 0, 0, 0);
    return;
  }
  const inverse: f32 = 1 / distance;
  trackHeadway(agent, x * inverse, y * inverse, height * inverse);
  const factor = speedToward(agent, distance, remaining) * inverse;
  want(agent, x * factor, y * factor, height * factor);
}

function walkOntoMesh(agent: i32): void {
  const x = f32(NavAgent.footX[agent] - Position.x[agent]);
  const y = f32(NavAgent.footY[agent] - Position.y[agent]);
  const factor = lesser(topSpeed(agent) / NavAgent.footGap[agent], 1 / frame().dt);
  want(agent, x * factor, y * factor, 0);
}

/** Has an agent with no leg go back to where it stood before it stepped aside, unless that takes too long. */
function keepPost(agent: i32): void {
  const isPostTaken = NavAgent.stallTime[agent] > RETURN_PATIENCE;
  if (NavAgent.aimRoom[agent] !== AT_POST || isPostTaken) {
    // A place only becomes a post once the agent stands there, so that one that was braking or knocked away does not turn back.
    NavAgent.aimRoom[agent] = isStill(agent) ? AT_POST : 0;
    NavAgent.aimX[agent] = NavAgent.footX[agent];
    NavAgent.aimY[agent] = NavAgent.footY[agent];
    NavAgent.stallTime[agent] = 0;
  }
  const x = f32(NavAgent.aimX[agent] - NavAgent.footX[agent]);
  const y = f32(NavAgent.aimY[agent] - NavAgent.footY[agent]);
  const distance = norm(x, y);
  NavAgent.remaining[agent] = distance;
  if (distance <= POST_TOLERANCE * NavAgent.radius[agent]) {
    want(agent, 0, 0, 0);
    return;
  }
  trackHeadway(agent, x / distance, y / distance, 0);
  const factor = lesser(topSpeed(agent) / distance, 1 / greater(frame().dt, RETURN_TIME));
  want(agent, x * factor, y * factor, 0);
}

export function steer(start: i32, end: i32, scratch: usize): void {
  for (let agent = start; agent < end; agent++) {
    if (!isWalking(agent) || NavAgent.calm[agent] || NavAgent.status[agent] === STATUS_MANUAL) continue;
    if (isEntering(agent)) walkOntoMesh(agent);
    else if (NavAgent.legKind[agent] === LEG_NONE) keepPost(agent);
    else followLeg(agent, scratch);
  }
}
