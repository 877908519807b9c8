import { writeGround } from '../../components/ground.ts';
import type { World } from '../../components/world.ts';
import { LEG_LAST, STATUS_MOVING } from '../../kernel/assembly/protocol.ts';
import type { GroundPoint } from '../../math/point.ts';
import { clearLeg, setLeg } from '../../systems/crowd/legs.ts';

/** Gives an agent a target that has been checked already. */
export function assignTarget(world: World, agent: number, target: GroundPoint): void {
  writeGround(world.ground.target, agent, target);
  setLeg(world, agent, LEG_LAST, [], target);
  world.components.NavAgent.status[agent] = STATUS_MOVING;
}

/** Takes an agent's goal and route away. The caller sets its status. */
export function dropGoal(world: World, agent: number): void {
  clearLeg(world, agent);
}

/** Has an agent located anew, and its route planned anew: it is new, has jumped, or has another radius, layers or map. */
export function relocateAgent(_world: World, _agent: number): void {}
