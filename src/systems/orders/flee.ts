// Agents that flee an entity. Each looks round a few times a second, in turn. One that is too near runs straight away if nothing
// is in that way, and otherwise reads its route from the field that all share who flee the same place (escape-field.ts). None
// searches.

import { raise } from '../../components/events.ts';
import { readGround, writeGround } from '../../components/ground.ts';
import {
  GOAL_POINT,
  ORDER_FLEE,
  OUTCOME_REACHABLE,
  OUTCOME_REACHED,
  OUTCOME_UNREACHABLE,
} from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type EntityReference, isInstanceValid } from '../../ecs/entity.ts';
import { type Records, type Resource, recordsOf, use } from '../../ecs/resource.ts';
import {
  LEG_LAST,
  STATUS_FINISHED,
  STATUS_INVALID,
  STATUS_MOVING,
  STATUS_ON_LINK,
  STATUS_PLANNING,
  STATUS_STUCK,
} from '../../kernel/assembly/protocol.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import { type GroundPoint, MAX_COORDINATE } from '../../math/point.ts';
import { cos, sin } from '../../math/portable.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceInSpace, pointBetween } from '../../navigation/mesh/face.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { forgetAgentIndex, visitAgents } from '../crowd/agent-index.ts';
import { hooksOf, stepsIn } from '../hooks.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { announceRoute, finish, isHalted, isUnderWay, loseGoal, setOut, switchGoal } from '../navigation/agent-state.ts';
import { placeOf } from '../navigation/chase.ts';
import { filterOf } from '../navigation/destinations.ts';
import { cancelRequest } from '../navigation/planner.ts';
import { dropRoute, feetOf, NO_PORTALS, nearestPointOf, resetHeadway, walk } from '../navigation/routes.ts';
import { type Escape, EscapeField } from './escape-field.ts';

interface Threat extends EntityReference {
  readonly distance: number;
}

const Threats: Records<Threat> = { name: 'threats', role: 'state' };
/** Where the threat was when an agent last chose its way, when that was, and how far from it the agent meant to get. */
const Choices: Records<GroundPoint & { readonly time: number; readonly distance: number }> = {
  name: 'fleeChoices',
  role: 'plan',
};

/** Seconds between two checks of the distance to the threat. */
const LOOK_INTERVAL = 0.15;
/** Seconds after which a way is chosen anew though the threat has stood still, as the map may have changed. */
const REPLAN_INTERVAL = 2;
/** Fields are centred on a grid of this share of the distance to keep, so that a threat that creeps needs no new one. */
const GRID = 1 / 32;
/** A way is chosen anew when the threat has moved by this share of that distance. */
const THREAT_MOVE = 0.05;
/** Seconds without headway after which an agent asks those who are safe to move on. */
const HELD_UP = 0.2;
/** Radii within which they are asked, and by which they go farther. */
const CLEARING_RADII = 4;
/** The most fields that are kept for one filter. */
const MOST_FIELDS = 32;
/** Radians between the ways that agents take who stand on the very threat: the golden angle. */
const SCATTER = 2.399963229728653;

/** A field depends on nothing but its key and its filter, which lasts until the mesh changes. */
const Fields: Resource<WeakMap<QueryFilter, Map<string, EscapeField>>> = {
  name: 'escapeFields',
  role: 'cache',
  create: () => new WeakMap(),
};

function fieldFor(world: World, filter: QueryFilter, threat: Vector2, distance: number, reach: number): EscapeField {
  // Reaches are rounded up to a few sizes an octave, so that a crowd of mixed sizes shares fields too.
  let cell = 1;
  while (cell > GRID * reach) cell /= 2;
  while (2 * cell <= GRID * reach) cell *= 2;
  const [column, row, cells] = [Math.round(threat.x / cell), Math.round(threat.y / cell), Math.ceil(reach / cell) + 1];
  const fields = use(world, Fields).get(filter) ?? new Map<string, EscapeField>();
  use(world, Fields).set(filter, fields);
  const safeCells = Math.ceil(distance / cell) + 1;
  const key = `${cell} ${column} ${row} ${cells} ${safeCells}`;
  const field = fields.get(key) ?? new EscapeField(filter, { x: column * cell, y: row * cell }, cells * cell, safeCells * cell);
  fields.delete(key);
  fields.set(key, field);
  if (fields.size > MOST_FIELDS) fields.delete(fields.keys().next().value as string);
  return field;
}

/** The point at a distance from the threat, straight behind the agent. */
function pointAway(world: World, agent: number, threat: GroundPoint, reach: number): GroundPoint {
  const feet = feetOf(world, agent);
  const from = world.components.NavAgent.use3DAvoidance[agent] ? threat : { ...threat, height: feet.height };
  const gap = distanceInSpace(from, feet);
  return gap > 0
    ? pointBetween(from, feet, reach / gap)
    : { ...feet, x: feet.x + reach * cos(SCATTER * agent), y: feet.y + reach * sin(SCATTER * agent) };
}

function findEscape(world: World, agent: number, threat: GroundPoint, distance: number, reach: number): Escape | undefined {
  const [mesh, start, away] = [groundOf(world, agent), nearestPointOf(world, agent), pointAway(world, agent, threat, reach)];
  if (!mesh) return { route: [{ start, portals: NO_PORTALS, end: { ...away, polygon: NONE }, link: 0 }], isSafe: true };
  if (start.polygon === NONE) return undefined;
  const filter = filterOf(world, agent, mesh);
  const { end, fraction } = mesh.castRay(start, away.x, away.y, filter.layers);
  const portals = fraction === 1 ? mesh.portalsOfLastRay() : undefined;
  const isCheap = (portal: number): boolean =>
    filter.rateOf(mesh.costsOf(mesh.neighborOf(portal))) <= filter.rateOf(mesh.costsOf(start.polygon));
  if (portals && (filter.isUniform || portals.every(isCheap))) return { route: [{ start, portals, end, link: 0 }], isSafe: true };
  return fieldFor(world, filter, threat, distance, reach).escapeFrom(start, threat);
}

function toleranceOf(world: World, agent: number): number {
  const { targetDesiredDistance, radius } = world.components.NavAgent;
  return targetDesiredDistance[agent] + radius[agent];
}

function stop(world: World, agent: number, isSafe: boolean): void {
  cancelRequest(world, agent);
  dropRoute(world, agent);
  writeGround(world.ground.target, agent, feetOf(world, agent));
  world.stores.NavAgent.hidden.outcome[agent] = OUTCOME_UNREACHABLE;
  finish(world, agent, isSafe);
}

function run(world: World, agent: number, threat: GroundPoint, distance: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const tolerance = toleranceOf(world, agent);
  const way = findEscape(world, agent, threat, distance, distance + 2 * tolerance);
  recordsOf(world, Choices).set(agent, { ...threat, time: world.time, distance });
  const end = way?.route[way.route.length - 1].end;
  if (!way || !end || (!way.isSafe && distanceInSpace(end, feetOf(world, agent)) <= tolerance)) {
    if (status !== STATUS_FINISHED) stop(world, agent, false);
    return;
  }
  const isSameWay = status !== STATUS_PLANNING && distanceInSpace(end, readGround(world.ground.target, agent)) <= tolerance;
  // A cornered agent stays once it is as near to the corner as the crowd allows.
  if (isSameWay && status === STATUS_FINISHED && !way.isSafe) return;
  cancelRequest(world, agent);
  if (status === STATUS_FINISHED) resetHeadway(world, agent);
  writeGround(world.ground.target, agent, end);
  [hidden.goalX[agent], hidden.goalY[agent]] = [end.x, end.y];
  hidden.outcome[agent] = way.isSafe ? OUTCOME_REACHABLE : OUTCOME_UNREACHABLE;
  walk(world, agent, way.route, LEG_LAST);
  if (!isSameWay || status === STATUS_FINISHED) announceRoute(world, agent);
}

/** Agents who stop on the safe circle would wall the others in, so they move on when somebody behind is held up. */
function urgeOn(world: World, agent: number, entity: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const [feet, threat] = [feetOf(world, agent), placeOf(world, entity)];
  const reach = CLEARING_RADII * columns.radius[agent];
  const standing: number[] = [];
  visitAgents(world, boundsOf([feet]), reach * reach, (other) => {
    const isSafe =
      hidden.order[other] === ORDER_FLEE &&
      columns.status[other] === STATUS_FINISHED &&
      hidden.outcome[other] === OUTCOME_REACHED;
    if (isSafe && recordsOf(world, Threats).get(other)?.entity === entity && !isHalted(world, other)) standing.push(other);
    return reach * reach;
  });
  for (const other of standing.sort((a, b) => a - b)) {
    const gap = distanceInSpace(feetOf(world, other), threat);
    const [mesh, away] = [groundOf(world, other), pointAway(world, other, threat, gap + reach + 2 * toleranceOf(world, other))];
    const isOpen =
      !mesh ||
      (hidden.polygon[other] !== NONE &&
        mesh.castRay(nearestPointOf(world, other), away.x, away.y, columns.navigationLayers[other]).fraction === 1);
    if (isOpen && gap > distanceInSpace(feet, threat)) run(world, other, threat, gap + reach);
  }
}

function lookRound(world: World, agent: number, { entity, distance: safeDistance }: Threat, heldUp: number[]): void {
  const { columns, hidden } = world.stores.NavAgent;
  const status = columns.status[agent];
  const threat = placeOf(world, entity);
  const gap = distanceInSpace(feetOf(world, agent), threat);
  if (!(gap <= MAX_COORDINATE) || status === STATUS_ON_LINK || status === STATUS_INVALID || isHalted(world, agent)) return;
  const choice = recordsOf(world, Choices).get(agent);
  const isUrged = choice && status === STATUS_MOVING && distanceBetween(choice, threat) <= THREAT_MOVE * safeDistance;
  const distance = isUrged ? choice.distance : safeDistance;
  if (gap >= distance) {
    // Hysteresis: it runs a little too far, so that a creeping threat does not make it start and stop.
    const isDone = status === STATUS_PLANNING || status === STATUS_STUCK || gap >= distance + columns.radius[agent];
    if (status === STATUS_FINISHED ? hidden.outcome[agent] !== OUTCOME_REACHED : isDone) stop(world, agent, true);
    return;
  }
  if (isUnderWay(world, agent) && hidden.stallTime[agent] > HELD_UP) heldUp.push(agent);
  const isFresh =
    choice &&
    world.time - choice.time < REPLAN_INTERVAL &&
    distanceBetween(choice, threat) <= THREAT_MOVE * Math.min(distance, 2 * gap);
  const hasNoWay = status === STATUS_PLANNING || (status === STATUS_FINISHED && hidden.outcome[agent] !== OUTCOME_UNREACHABLE);
  if (!isFresh || hasNoWay) run(world, agent, threat, distance);
}

function flee(world: World): void {
  const threats = recordsOf(world, Threats);
  if (threats.size === 0) return;
  const { columns, hidden, present } = world.stores.NavAgent;
  const period = stepsIn(world, LOOK_INTERVAL);
  const end = Math.min(world.ecs.entityIndex.maxId + 1, present.length);
  const heldUp: number[] = [];
  for (let agent = 1; agent < end; agent++) {
    const isFleeing = hidden.order[agent] === ORDER_FLEE && present[agent] === 1;
    if ((agent + world.stepCount) % period !== 0 && !(isFleeing && columns.status[agent] === STATUS_PLANNING)) continue;
    const threat = threats.get(agent);
    if (!threat) continue;
    if (isFleeing && isInstanceValid(world, threat)) lookRound(world, agent, threat, heldUp);
    else {
      threats.delete(agent);
      recordsOf(world, Choices).delete(agent);
      if (!isFleeing) continue;
      loseGoal(world, agent);
      raise(world, 'targetLost', agent);
    }
  }
  // What a user's query left in the index must not decide who is urged.
  if (heldUp.length > 0) forgetAgentIndex(world);
  for (const agent of heldUp) urgeOn(world, agent, (threats.get(agent) as Threat).entity);
}

/** Giving an agent the threat that it has changes nothing. */
export function startFleeing(world: World, agent: number, threat: Threat): void {
  const { order } = world.stores.NavAgent.hidden;
  const known = order[agent] === ORDER_FLEE ? recordsOf(world, Threats).get(agent) : undefined;
  if (known?.entity === threat.entity && known.generation === threat.generation && known.distance === threat.distance) return;
  switchGoal(world, agent, GOAL_POINT);
  order[agent] = ORDER_FLEE;
  recordsOf(world, Threats).set(agent, threat);
  recordsOf(world, Choices).delete(agent);
  writeGround(world.ground.target, agent, feetOf(world, agent));
  setOut(world, agent);
  enableFleeing(world);
}

/** To be called by whatever can bring an agent that flees into a world. */
export function enableFleeing(world: World): void {
  hooksOf(world).flee = flee;
}
