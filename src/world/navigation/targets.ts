import { writeGround } from '../../components/ground.ts';
import {
  GOAL_ENTITY,
  GOAL_EXITS,
  type LinkTraversal,
  LinkTraversals,
  TargetEntities,
} from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, getReference } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { invalidArgument, WayfolkError } from '../../errors.ts';
import type { Exit } from '../../kernel/navmesh/exit-goals.ts';
import { type GroundPoint, hasHeight, MAX_COORDINATE, type Point, type Ring, readGroundPoint } from '../../math/point.ts';
import { signedArea } from '../../math/ring.ts';
import { distanceInSpace } from '../../navigation/mesh/face.ts';
import { forgetAgentIndex } from '../../systems/crowd/agent-index.ts';
import { meshOf } from '../../systems/maps/meshes.ts';
import { assignTarget, loseGoal, setOut, switchGoal } from '../../systems/navigation/agent-state.ts';
import { enableChasing, placeOf } from '../../systems/navigation/chase.ts';
import { internExits, setTargetEntityOf } from '../../systems/navigation/goals.ts';
import { leaveLink, putFeet } from '../../systems/navigation/links.ts';
import { dropRoute, feetOf } from '../../systems/navigation/routes.ts';
import { findLanding, largestRadius } from '../../systems/orders/link-crossing.ts';
import { adoptGlobalTransform } from '../tree/placement.ts';

export function checkAgent(world: World, agent: number, name = 'agent'): void {
  checkEntity(world, name, agent, world.stores.NavAgent);
}

export function readAgents(world: World, agents: ArrayLike<number>): number[] {
  if (!Array.isArray(agents) && !ArrayBuffer.isView(agents)) throw invalidArgument('agents', 'a list of agents', agents);
  const list = Array.from(agents);
  for (const [index, agent] of list.entries()) checkAgent(world, agent, `agents[${index}]`);
  return list;
}

/**
 * A target of two numbers gets the height of the agent's feet, so that it means the agent's own floor where there are several.
 */
function readTarget(world: World, agent: number, name: string, point: Point): GroundPoint {
  return readGroundPoint(name, point, world.up, feetOf(world, agent).height || 0);
}

/**
 * Sends an agent to a point, or as near to it as it can get. It keeps to its old route until the new one has been planned,
 * which is at the next step unless many are waiting. Setting the target that it already has costs nothing.
 */
export function setTarget(world: World, agent: number, point: Point): void {
  checkAgent(world, agent);
  assignTarget(world, agent, readTarget(world, agent, 'point', point), hasHeight(point));
}

/** Sends each of many agents to its own point: all of them or, on an error, none. */
export function setTargets(world: World, agents: ArrayLike<number>, points: readonly Point[]): void {
  const list = readAgents(world, agents);
  if (!Array.isArray(points) || points.length !== list.length)
    throw invalidArgument('points', `a list of ${list.length} points`, points);
  const targets = list.map((agent, index) => readTarget(world, agent, `points[${index}]`, points[index]));
  for (const [index, agent] of list.entries()) assignTarget(world, agent, targets[index], hasHeight(points[index]));
}

/**
 * Has an agent follow an entity. It reports `targetReached` each time that it catches up, and sets out again when the entity
 * moves away. If the entity is freed it reports `targetLost` and stands.
 */
export function setTargetEntity(world: World, agent: number, entity: number): void {
  checkAgent(world, agent);
  checkEntity(world, 'entity', entity, world.stores.Transform);
  if (entity === agent) throw invalidArgument('entity', 'another entity than the agent itself', entity);
  const [known, target] = [recordsOf(world, TargetEntities).get(agent), getReference(world, entity)];
  if (known?.entity === entity && known.generation === target.generation) return;
  const { x, y, height } = placeOf(world, entity);
  const place = readGroundPoint(`the position of entity ${entity}`, [x, y, height], 'z');
  enableChasing(world);
  switchGoal(world, agent, GOAL_ENTITY);
  setTargetEntityOf(world, agent, target);
  writeGround(world.ground.target, agent, place);
  setOut(world, agent);
}

function readExit(world: World, name: string, points: Ring): Exit {
  if (!Array.isArray(points)) throw invalidArgument(name, 'a list of points', points);
  const corners = Array.from(points, (point, index) => readGroundPoint(`${name}[${index}]`, point, world.up));
  const ring = corners
    .map(({ x, y }) => ({ x, y }))
    .filter(({ x, y }, index) => x !== corners[(index + 1) % corners.length].x || y !== corners[(index + 1) % corners.length].y);
  const area = signedArea(ring);
  if (area === 0) throw invalidArgument(name, 'an outline with an area', points);
  if (area < 0) ring.reverse();
  if (!points.some(hasHeight)) return { ring, bottom: -Infinity, top: Infinity };
  const heights = corners.map(({ height }) => height);
  return { ring, bottom: heights.reduce((a, b) => Math.min(a, b)), top: heights.reduce((a, b) => Math.max(a, b)) };
}

/**
 * Sends one agent, or many, to whichever of some areas is best for it. It reports `exitReached` on entering one, and stands.
 * An outline of points with three numbers counts only on its own floor. Agents with equal lists share one search.
 */
export function setExits(world: World, agents: number | ArrayLike<number>, exits: readonly Ring[]): void {
  if (typeof agents === 'number') checkAgent(world, agents);
  const list = typeof agents === 'number' ? [agents] : readAgents(world, agents);
  if (!Array.isArray(exits) || exits.length === 0) throw invalidArgument('exits', 'a list of one or more outlines', exits);
  const areas = Array.from(exits, (ring, index) => readExit(world, `exits[${index}]`, ring));
  if (list.length === 0) return;
  const { columns, hidden } = world.stores.NavAgent;
  const slack = floorSlack(columns.height[list[0]], columns.radius[list[0]]);
  const set = internExits(
    world,
    areas.map(({ ring, bottom, top }) => ({ ring, bottom: bottom - slack, top: top + slack })),
  );
  for (const agent of list) {
    if (hidden.exitSet[agent] === set) continue;
    switchGoal(world, agent, GOAL_EXITS, set);
    setOut(world, agent);
  }
}

/**
 * How far above and below its outline an exit counts: about half a body, rounded so that a mixed crowd has few different sets.
 */
function floorSlack(height: number, radius: number): number {
  const most = Math.max(height / 2, radius);
  let slack = 1;
  while (slack > most && slack > Number.EPSILON) slack /= 2;
  while (2 * slack <= most && slack < MAX_COORDINATE) slack *= 2;
  return slack;
}

/** Takes an agent's goal away, so that it stands. One that is on a link gets to the far end first. */
export function clearTarget(world: World, agent: number): void {
  checkAgent(world, agent);
  loseGoal(world, agent);
}

function traversalOf(world: World, agent: number): LinkTraversal {
  checkAgent(world, agent);
  const traversal = recordsOf(world, LinkTraversals).get(agent);
  if (!traversal) throw new WayfolkError('invalid-state', `agent ${agent} is not on a link`);
  return traversal;
}

/** Puts an agent on one end of its link, or beside it if somebody stands there. Gives whether it is on the end itself. */
function putAtEnd(world: World, agent: number, end: GroundPoint, other: GroundPoint): boolean {
  // The index may not have seen what was written into `Transform`, and a query must not change what happens.
  forgetAgentIndex(world);
  const place = findLanding(world, agent, [end, other], largestRadius(world)) ?? end;
  putFeet(world, agent, place);
  adoptGlobalTransform(world, agent);
  return place === end;
}

/**
 * Ends the crossing of a link that was handed to you (see `autoCrossLinks`). The agent goes on from where you have brought it;
 * if that is still nearer to the link's entry than to its exit, it is put at the exit, or beside whoever stands there.
 */
export function finishLink(world: World, agent: number): void {
  const { entry, exit } = traversalOf(world, agent);
  const feet = feetOf(world, agent);
  const isAcross = distanceInSpace(feet, exit) < distanceInSpace(feet, entry);
  if (!(isAcross ? distanceInSpace(feet, exit) === 0 : putAtEnd(world, agent, exit, entry))) dropRoute(world, agent);
  leaveLink(world, agent, true);
}

/**
 * Calls off a crossing. The agent stays where it is if there is ground under it, and is otherwise put back at the entry. It keeps
 * its goal and plans anew, so it takes the link again if that is still its best way.
 */
export function cancelLink(world: World, agent: number): void {
  const { entry, exit } = traversalOf(world, agent);
  const { map, radius, navigationLayers } = world.components.NavAgent;
  const feet = feetOf(world, agent);
  const ground =
    Number.isFinite(feet.x + feet.y + feet.height) &&
    meshOf(world, map[agent], radius[agent])?.locate(feet, navigationLayers[agent]);
  const isOnGround = ground && distanceInSpace(ground, feet) <= radius[agent];
  putAtEnd(world, agent, isOnGround ? ground : entry, exit);
  writeGround(world.ground.velocity, agent, { x: 0, y: 0, height: 0 });
  leaveLink(world, agent, false);
}
