// What the rest of the world's functions call when an agent's goal or place changes.
import { readGround, writeGround } from '../../components/ground.ts';
import { GOAL_GROUND_POINT, GOAL_NONE, GOAL_POINT, OUTCOME_REACHED, Passages } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import type { GroundPoint } from '../../math/point.ts';
import { distanceBetween } from '../../navigation/query/locate.ts';
import { setOut, switchGoal } from '../../systems/navigation/goals.ts';
import { leaveLink } from '../../systems/navigation/links.ts';
import { displace, hasLeftTarget, unplace } from '../../systems/navigation/placement.ts';

/** Gives an agent a target that has been checked already. Giving it the one that it has changes nothing. */
export function assignTarget(world: World, agent: number, target: GroundPoint, hasHeight: boolean): void {
  const { goal, outcome } = world.stores.NavAgent.hidden;
  const kind = hasHeight ? GOAL_POINT : GOAL_GROUND_POINT;
  const { x, y, height } = world.ground.target;
  const isSame =
    goal[agent] === kind && x[agent] === target.x && y[agent] === target.y && (!hasHeight || height[agent] === target.height);
  if (isSame && !(outcome[agent] === OUTCOME_REACHED && hasLeftTarget(world, agent))) return;
  switchGoal(world, agent, kind);
  writeGround(world.ground.target, agent, target);
  setOut(world, agent);
}

/** Takes an agent's goal and route away. The caller sets its status. */
export function dropGoal(world: World, agent: number): void {
  if (world.stores.NavAgent.hidden.goal[agent] !== GOAL_NONE) switchGoal(world, agent, GOAL_NONE);
  if (world.components.NavAgent.status[agent] === STATUS_ON_LINK) leaveLink(world, agent, false);
}

/** Has an agent located anew, and its route planned anew: it is new, has jumped, or has another radius, layers or map. */
export function relocateAgent(world: World, agent: number): void {
  const passage = recordsOf(world, Passages).get(agent);
  if (!passage) displace(world, agent);
  else if (hasJumpedOff(world, agent, passage.last)) leaveLink(world, agent, false);
  else unplace(world, agent);
}

/** While the user has an agent on a link, moving it is part of the crossing. */
function hasJumpedOff(world: World, agent: number, last: GroundPoint): boolean {
  const { autoCrossLinks, autoMove } = world.components.NavAgent;
  return (
    autoCrossLinks[agent] === 1 && autoMove[agent] === 1 && distanceBetween(readGround(world.ground.position, agent), last) > 0
  );
}
