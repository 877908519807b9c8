// Lets a crowd that comes from one side fill all the room round its goal. Pushing alone does not: it dies out within a few
// metres.
//
// While someone is held up outside a group, its members work out how far they are from those outside, from neighbour to
// neighbour. Each then walks on, away from them, for as long as the one behind it is close and it stays within the group's reach.
// So the group flows through its goal and into every street beyond.

import { greater, isAgentBody, isUnderWay, lesser, norm, topSpeed } from '../data/agent.ts';
import { NavAgent } from '../data/columns.ts';
import { frame } from '../data/frame.ts';
import { neighborsOf, offsetX, offsetY, placeAt } from '../data/records.ts';
import { LANES } from '../data/simd.ts';
import { PEDESTRIAN_SPACING } from '../pedestrian/tuning.ts';
import { MODEL_PEDESTRIAN, STATUS_FINISHED, TURN_NONE } from '../protocol.ts';
import { EASED, PRESSED } from './tuning.ts';

/** How far a neighbour is from those who wait outside the group, or infinity if it knows of none. */
function depthOf(other: i32): f32 {
  if (isUnderWay(other)) return NavAgent.groupReach[other] > 0 ? 0 : Infinity;
  return NavAgent.present[other] && NavAgent.groupDepth[other] > 0 ? NavAgent.groupDepth[other] : Infinity;
}

function spread(agent: i32, slot: i32): void {
  const list = neighborsOf(slot);
  let count = 0;
  let depth: f32 = Infinity;
  for (; count < frame().listLength && list[count * LANES] !== slot; count++) {
    const other = list[count * LANES];
    const distance = norm(offsetX(placeAt(slot), placeAt(other)), offsetY(placeAt(slot), placeAt(other)));
    depth = lesser(depth, depthOf(frame().entityOf[other]) + distance);
  }
  const stretch: f32 = NavAgent.model[agent] === MODEL_PEDESTRIAN ? PEDESTRIAN_SPACING : 1;
  let awayX: f32 = 0;
  let awayY: f32 = 0;
  let pressure: f32 = 0;
  for (let place = 0; place < count && depth < Infinity; place++) {
    const other = frame().entityOf[list[place * LANES]];
    const x = offsetX(placeAt(slot), placeAt(list[place * LANES]));
    const y = offsetY(placeAt(slot), placeAt(list[place * LANES]));
    const distance = norm(x, y);
    const slope = (depth - depthOf(other)) / distance;
    if (!(slope > 0 && distance > 0)) continue;
    awayX -= (slope * x) / distance;
    awayY -= (slope * y) / distance;
    const spacing = distance / (stretch * (NavAgent.radius[agent] + NavAgent.radius[other]));
    pressure = greater(pressure, lesser<f32>(1, (EASED - spacing) / (EASED - PRESSED)));
  }
  const toGoalX = f32(NavAgent.aimX[agent] - NavAgent.footX[agent]);
  const toGoalY = f32(NavAgent.aimY[agent] - NavAgent.footY[agent]);
  const isAtRim =
    NavAgent.remaining[agent] > NavAgent.groupReach[agent] - NavAgent.radius[agent] && awayX * toGoalX + awayY * toGoalY < 0;
  const away = norm(awayX, awayY);
  const factor: f32 = isAtRim || away === 0 ? 0 : (pressure * topSpeed(agent)) / away;
  NavAgent.groupDepth[agent] = depth < Infinity ? depth : 0;
  NavAgent.yieldX[agent] = factor * awayX;
  NavAgent.yieldY[agent] = factor * awayY;
}

/** Moves the members of groups that someone waits outside of. It runs on one thread, as each reads what others write. */
export function spreadGroups(): void {
  for (let agent = 1; agent < frame().entityEnd; agent++) {
    const isPressed = NavAgent.groupRim[agent] > 0 && NavAgent.status[agent] === STATUS_FINISHED;
    if (isPressed && isAgentBody(agent) && NavAgent.turn[agent] === TURN_NONE) spread(agent, frame().slotOf[agent]);
    else NavAgent.groupDepth[agent] = 0;
  }
}
