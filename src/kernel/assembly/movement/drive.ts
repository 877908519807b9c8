// Agents that cannot strafe, such as tanks. Avoidance chooses a velocity as for anybody; the vehicle turns toward it, and drives
// along its heading as far as that serves. That part of a safe velocity need not be safe itself, so it is then cut short of
// bodies and walls.
import { greater, isOnMesh, lesser, norm, tamed, topSpeed } from '../data/agent.ts';
import { NavAgent, Obstacle, Position, Rotation, Velocity, Wanted } from '../data/columns.ts';
import { frame, NONE } from '../data/frame.ts';
import { neighborsOf } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { isNone } from '../mesh/records.ts';
import { castRay } from '../mesh/walk.ts';
import { LEG_NONE } from '../protocol.ts';

/** The cosine of the widest angle between heading and course at which it drives at all: 40°. */
const DRIVING_CONE: f32 = 0.766;
/** Below this share of the speed that it wants, what avoidance allows is too unsteady to steer by. */
const CREEP: f32 = 0.05;
/** The sine of the angle at which it may brush along a wall or a body. */
const GRAZE: f32 = 0.015;
/** The share of the gap to a neighbour that it may close in a step. The rest is the neighbour's. */
const OWN_GAP: f32 = 0.4;

/** The heading along the ground axes. The quaternion holds the sine and cosine of half its angle: see heading.ts. */
function headingX(agent: i32): f32 {
  const sine = Rotation.aboutUp[agent];
  const cosine = Rotation.real[agent];
  return frame().isYUp ? -2 * sine * cosine : cosine * cosine - sine * sine;
}

function headingY(agent: i32): f32 {
  const sine = Rotation.aboutUp[agent];
  const cosine = Rotation.real[agent];
  return frame().isYUp ? sine * sine - cosine * cosine : 2 * sine * cosine;
}

/** Turns an agent toward a direction, as far as one step allows, and says whether it faces that way now. */
export function turnToward(agent: i32, x: f32, y: f32): bool {
  const along = headingX(agent) * x + headingY(agent) * y;
  const across = (headingX(agent) * y - headingY(agent) * x) * (frame().isYUp ? f32(-1) : f32(1));
  // The tangents of half the angle to go and of half the angle allowed. The series errs on the slow side.
  const length = norm(along, across);
  const needed = along < 0 ? (length - along) / across : length > 0 ? across / (length + along) : f32(0);
  const half = lesser<f32>(1.5, 0.5 * frame().dt * greater<f32>(0, NavAgent.turnSpeed[agent]));
  const allowed = half + (half * half * half) / 3;
  const turn = lesser(allowed, greater(-allowed, needed));
  const sine = Rotation.aboutUp[agent] + Rotation.real[agent] * turn;
  const cosine = Rotation.real[agent] - Rotation.aboutUp[agent] * turn;
  const size = norm(sine, cosine);
  Rotation.aboutUp[agent] = size > 0 ? sine / size : 0;
  Rotation.real[agent] = size > 0 ? cosine / size : 1;
  Rotation.aboutX[agent] = 0;
  Rotation.aboutY[agent] = 0;
  return turn === needed;
}

/** The fastest that an agent can go along a unit vector without running into a neighbour in this step. */
function speedClearOfBodies(agent: i32, slot: i32, x: f32, y: f32): f32 {
  const neighbors = neighborsOf(slot);
  let speed: f32 = Infinity;
  for (let place = 0; place < frame().listLength && neighbors[LANES * place] !== slot; place++) {
    const other = frame().entityOf[neighbors[LANES * place]];
    const toX = f32(Position.x[other] - Position.x[agent]);
    const toY = f32(Position.y[other] - Position.y[agent]);
    const distance = norm(toX, toY);
    const approach = (toX * x + toY * y) / distance;
    const gap =
      distance - NavAgent.radius[agent] - (NavAgent.present[other] ? NavAgent.radius[other] : Obstacle.seenRadius[other]);
    if (approach > GRAZE) speed = lesser(speed, (OWN_GAP * greater<f32>(0, gap) * frame().inverseDt) / approach);
  }
  return speed;
}

/** A speed along a unit vector, cut so that no wall turns the move aside. */
function speedClearOfWalls(agent: i32, x: f32, y: f32, speed: f32, scratch: usize): f32 {
  const stride = f64(speed) * frame().preciseDt;
  if (!isOnMesh(agent) || stride < NavAgent.edgeRoom[agent]) return speed;
  const fromX = NavAgent.footX[agent];
  const fromY = NavAgent.footY[agent];
  const ray = castRay(
    NavAgent.polygon[agent],
    fromX,
    fromY,
    fromX + stride * x,
    fromY + stride * y,
    NavAgent.navigationLayers[agent],
    scratch,
  );
  if (isNone(ray.edge) || abs(ray.edge.directionX * y - ray.edge.directionY * x) <= GRAZE) return speed;
  return f32(norm(ray.x - fromX, ray.y - fromY)) * frame().inverseDt;
}

/** Replaces the velocity that avoidance chose by one along the heading. `slot` is NONE for an agent that has no neighbours. */
export function drive(agent: i32, slot: i32, oldSpeed: f32, scratch: usize): void {
  const wantedX = tamed(Wanted.x[agent]);
  const wantedY = tamed(Wanted.y[agent]);
  const safeX = Velocity.x[agent];
  const safeY = Velocity.y[agent];
  const safe = norm(safeX, safeY);
  const wanted = norm(wantedX, wantedY);
  if (safe + wanted + oldSpeed === 0) return;
  const isHeld = safe < CREEP * wanted;
  turnToward(agent, isHeld ? wantedX : safeX, isHeld ? wantedY : safeY);
  const x = headingX(agent);
  const y = headingY(agent);
  const along = safeX * x + safeY * y;
  let speed = greater<f32>(0, (along - DRIVING_CONE * safe) / (1 - DRIVING_CONE));
  // Turning on the spot toward its route is no sign of being stuck.
  if (speed === 0 && safeX * wantedX + safeY * wantedY > DRIVING_CONE * safe * wanted && !isHeld) {
    NavAgent.stallTime[agent] = greater<f32>(0, NavAgent.stallTime[agent] - (NavAgent.turnSpeed[agent] > 0 ? frame().dt : 0));
  }
  if (speed > 0 && NavAgent.legKind[agent] !== LEG_NONE) {
    // Its turning circle must fit between it and the end of its leg, or it would orbit that.
    const aside = abs(safeX * y - safeY * x) / safe;
    if (aside > GRAZE) speed = lesser(speed, (NavAgent.turnSpeed[agent] * NavAgent.remaining[agent]) / (2 * aside));
  }
  // As for a walker, avoiding a collision may brake harder than the limit.
  const change = NavAgent.maxAcceleration[agent] * frame().dt;
  speed = lesser(speed, oldSpeed + change);
  if (safe >= (1 - CREEP) * lesser(wanted, topSpeed(agent))) speed = greater(speed, oldSpeed - change);
  if (speed > 0 && slot !== NONE) speed = lesser(speed, speedClearOfBodies(agent, slot, x, y));
  if (speed > 0) speed = speedClearOfWalls(agent, x, y, speed, scratch);
  Velocity.x[agent] = speed * x;
  Velocity.y[agent] = speed * y;
}
