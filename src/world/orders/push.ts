import { readGround } from '../../components/ground.ts';
import type { World } from '../../components/world.ts';
import { MAX_MAGNITUDE } from '../../ecs/field.ts';
import { use } from '../../ecs/resource.ts';
import { invalidArgument } from '../../errors.ts';
import { LONGEST_PUSH, STATUS_INVALID, STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import { MAX_COORDINATE, type Point, readGroundPoint } from '../../math/point.ts';
import { norm } from '../../navigation/mesh/ring.ts';
import { displace } from '../../systems/navigation/agent-state.ts';
import { followMaps } from '../../systems/navigation/map-changes.ts';
import { placeAgents } from '../../systems/navigation/plan-routes.ts';
import { Planning } from '../../systems/navigation/planner.ts';
import { checkAgent } from '../navigation/targets.ts';
import { keepGlobalPose, placeDescendants } from '../tree/placement.ts';

/**
 * Moves an agent at once over the surface, sliding along walls, as for a knockback. It keeps its goal; one without a goal stays
 * where it was pushed. The offset's height counts only in free space. An agent on a link is not moved.
 */
export function pushAgent(world: World, agent: number, offset: Point): void {
  checkAgent(world, agent);
  const { x, y, height } = readGroundPoint('offset', offset, world.up);
  if (Math.max(Math.abs(x), Math.abs(y), Math.abs(height)) > MAX_MAGNITUDE) {
    throw invalidArgument('offset', `at most ${MAX_MAGNITUDE} along each axis`, offset);
  }
  const { columns, hidden } = world.stores.NavAgent;
  const start = readGround(world.ground.position, agent);
  if (columns.status[agent] === STATUS_ON_LINK || columns.status[agent] === STATUS_INVALID) return;
  if (!(Math.abs(start.x) + Math.abs(start.y) + Math.abs(start.height) <= 3 * MAX_COORDINATE)) return;

  // The map may have been edited, and the agent added or written to, since the last step.
  followMaps(world);
  const written = norm(start.x - hidden.footX[agent], start.y - hidden.footY[agent]);
  if (hidden.mesh[agent] !== 0 && written > hidden.footGap[agent] + LONGEST_PUSH * columns.radius[agent]) displace(world, agent);
  if (hidden.mesh[agent] === 0) placeAgents(world, use(world, Planning));
  const { exports, scratch } = world.kernel;
  const [lagX, lagY] = [start.x - hidden.footX[agent], start.y - hidden.footY[agent]];
  if (lagX !== 0 || lagY !== 0) exports.pushAgent(agent, lagX, lagY, 0, scratch);
  exports.pushAgent(agent, x, y, height, scratch);
  keepGlobalPose(world, agent);
  placeDescendants(world, agent);
}
