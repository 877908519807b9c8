// Formations on the march. Each member has its slot as a plain target and its own route, so a group narrows at a gate as any
// crowd does. Two things make it a formation. All go abreast at the pace of the slowest, and those who are ahead ease off. And
// since a gate shuffles the order, members of one size trade slots wherever that shortens both ways, so that nobody has to get
// through those who already stand. A formation ends when all have come to rest and face the front.
import { readGround } from '../../components/ground.ts';
import { FIRST_FORMATION, GOAL_POINT, ORDER_NONE, OUTCOME_UNREACHABLE } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { LEG_VIA, STATUS_FINISHED, STATUS_MOVING, STATUS_ON_LINK } from '../../kernel/assembly/protocol.ts';
import { NONE } from '../../kernel/navmesh/records.ts';
import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween, middleOf, norm } from '../../navigation/mesh/ring.ts';
import { hooksOf, stepsIn } from '../hooks.ts';
import { groundOf } from '../navigation/agent-meshes.ts';
import { assignTarget, isHalted, isUnderWay, setOut, switchGoal } from '../navigation/agent-state.ts';
import { groundDistance, Itineraries, nearestPointOf } from '../navigation/routes.ts';

/** Members who can stand in each other's slots. */
export interface Squad {
  agents: number[];
  /** The distance between their slots. */
  readonly width: number;
}

export interface Formation {
  /** What its members have in their `order` column. Whoever has another has left. */
  readonly number: number;
  readonly squads: Squad[];
  /** From the middle to the farthest slot. */
  readonly reach: number;
  /** The way that the group is heading on the last stretch. */
  readonly approach: Vector2;
  /** The way that members turn once they stand. */
  readonly facing: Vector2;
  /** Whether its order has been upset, by a bend in the way or by somebody being held up. */
  isShuffled: boolean;
  /** Seconds for which all have stood. */
  restTime: number;
  /** How often those who came to rest beside their slots have been sent again. */
  recalls: number;
}

const Formations: Resource<{ all: Formation[]; lastNumber: number }> = {
  name: 'formations',
  role: 'state',
  create: () => ({ all: [], lastNumber: FIRST_FORMATION - 1 }),
};

/** The share of the pace left to a member who is ahead of the last by the formation's reach. */
const EASED_PACE = 0.65;
/** The share left to one who is far ahead. */
const LEAST_PACE = 0.25;
/** Below this cosine of the angle between a member's course and the group's, it keeps its own. */
const SAME_COURSE = 0.85;
/** Above this one it takes the group's. */
const STRAYING = 0.95;
/** How many times its reach before a corner a formation has given up its shape. */
const NARROWING = 1.5;
/** Seconds between two searches for slots to swap. */
const TRADING_INTERVAL = 0.25;
/** About how many pairs of members each search tries. */
const PAIRS_PER_LOOK = 40_000;
/** In squared widths: what a trade must save. */
const LEAST_GAIN = 0.3;
/** Seconds without headway after which a member counts as held up. */
const HELD_UP = 1;
/** Seconds for which all must stand before a formation ends. */
const SETTLING_TIME = 1;
/** Members who rest beside their slots are sent again at most this often, as a slot may have been taken by a stranger. */
const MOST_RECALLS = 20;
/** That begins when no more than this many are still on their way in. */
const LAST_FEW = 4;
/** Slots this many radii apart leave room to walk between those who stand. */
const OPEN_ORDER = 4.2;

function send(world: World, agent: number, slot: GroundPoint, number: number): void {
  assignTarget(world, agent, slot, true);
  world.stores.NavAgent.hidden.order[agent] = number;
}

/** Sends members to their slots, which are given squad by squad. */
export function startFormation(
  world: World,
  plan: Pick<Formation, 'squads' | 'reach' | 'approach' | 'facing' | 'isShuffled'>,
  slots: readonly GroundPoint[][],
): void {
  const formations = use(world, Formations);
  const number = ++formations.lastNumber;
  for (const [squad, { agents }] of plan.squads.entries()) {
    for (const [index, agent] of agents.entries()) send(world, agent, slots[squad][index], number);
  }
  formations.all.push({ ...plan, number, restTime: 0, recalls: 0 });
  enableFormations(world);
}

/** Roughly the way that an agent has left to its slot. */
function wayLeft(world: World, agent: number): number {
  const straight = groundDistance(world, agent, readGround(world.ground.target, agent));
  const legs = recordsOf(world, Itineraries).get(agent)?.legs ?? [];
  let way = isUnderWay(world, agent) ? world.stores.NavAgent.hidden.remaining[agent] : 0;
  for (let leg = 1; leg < legs.length; leg++) way += distanceBetween(legs[leg - 1].end, legs[leg].end);
  return Math.max(straight, way);
}

/** Turns a member that stands in its slot toward the front. Gives false while it is turning. */
function faceFront(world: World, agent: number, { x, y }: Vector2): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const isStanding =
    columns.status[agent] === STATUS_FINISHED &&
    world.ground.velocity.x[agent] === 0 &&
    world.ground.velocity.y[agent] === 0 &&
    world.ground.wanted.x[agent] === 0 &&
    world.ground.wanted.y[agent] === 0;
  if (!isStanding || !hidden.active[agent] || !columns.autoMove[agent] || !(columns.turnSpeed[agent] > 0)) return true;
  return world.kernel.exports.turnToward(agent, x, y) !== 0;
}

function keepPace(world: World): void {
  const { columns, hidden, present } = world.stores.NavAgent;
  const { maxSpeed, status } = columns;
  for (const formation of use(world, Formations).all) {
    const { number, squads, reach } = formation;
    const members = squads
      .flatMap(({ agents }) => agents)
      .filter((agent) => present[agent] && hidden.order[agent] === number && maxSpeed[agent] > 0);
    for (const agent of members) if (!faceFront(world, agent, formation.facing)) formation.restTime = 0;
    const marching = members.filter((agent) => hidden.active[agent] && status[agent] !== STATUS_FINISHED);
    const ways = marching.map((agent) => wayLeft(world, agent));
    const pace = marching.reduce((least, agent) => Math.min(least, maxSpeed[agent]), Infinity);
    // Nobody waits for one who is stuck.
    const counts = (agent: number): boolean => status[agent] === STATUS_MOVING || status[agent] === STATUS_ON_LINK;
    // Those who have a link ahead may have to queue there, so they ease off only for each other.
    const parts = marching.map((agent) =>
      Number(
        !!recordsOf(world, Itineraries)
          .get(agent)
          ?.legs.some(({ link }) => link !== 0),
      ),
    );
    const lasts = [1, 0].map((least) =>
      ways.reduce((most, way, index) => (parts[index] >= least && counts(marching[index]) ? Math.max(most, way) : most), 0),
    );
    for (const [index, agent] of marching.entries()) {
      const lead = Math.max(0, lasts[1 - parts[index]] - ways[index]) / reach;
      // Those who are through a gate must not block it, so the pace falls off slowly after the first easing.
      const share = lead <= 1 ? 1 - lead * (1 - EASED_PACE) : Math.max(LEAST_PACE, EASED_PACE * Math.min(1, 3 / lead));
      hidden.speedScale[agent] *= (share * pace) / maxSpeed[agent];
    }
  }
}

/**
 * Members who all made straight for one far corner would bunch long before they have to. So those who head the same way go
 * parallel, until the corner is near or a wall is ahead.
 */
function keepShape(world: World): void {
  const { columns, hidden, present } = world.stores.NavAgent;
  const { x, y } = world.ground.wanted;
  for (const { number, squads, reach } of use(world, Formations).all) {
    const hasBend = (agent: number): boolean => hidden.beyondAim[agent] > 0 || hidden.legKind[agent] === LEG_VIA;
    const marching = squads
      .flatMap(({ agents }) => agents)
      .filter(
        (agent) =>
          present[agent] &&
          hidden.order[agent] === number &&
          hidden.active[agent] &&
          columns.status[agent] === STATUS_MOVING &&
          hasBend(agent) &&
          norm(x[agent], y[agent]) > 0,
      );
    const course = middleOf(
      marching.map((agent) => ({ x: x[agent] / norm(x[agent], y[agent]), y: y[agent] / norm(x[agent], y[agent]) })),
    );
    const agreement = norm(course.x, course.y);
    if (!(agreement > SAME_COURSE)) continue;
    for (const agent of marching) {
      const [speed, start] = [norm(x[agent], y[agent]), nearestPointOf(world, agent)];
      const toCorner = norm(hidden.aimX[agent] - start.x, hidden.aimY[agent] - start.y);
      const cosine = (x[agent] * course.x + y[agent] * course.y) / (speed * agreement);
      const share = Math.min(1, toCorner / reach - NARROWING) * Math.min(1, (cosine - SAME_COURSE) / (STRAYING - SAME_COURSE));
      if (toCorner <= NARROWING * reach || !(share > 0) || start.polygon === NONE) continue;
      const ahead = groundOf(world, agent)?.castRay(
        start,
        start.x + reach * course.x,
        start.y + reach * course.y,
        columns.navigationLayers[agent],
      );
      if (ahead?.fraction !== 1) continue;
      const [blendX, blendY] = [
        x[agent] + share * ((speed * course.x) / agreement - x[agent]),
        y[agent] + share * ((speed * course.y) / agreement - y[agent]),
      ];
      x[agent] = (speed * blendX) / norm(blendX, blendY);
      y[agent] = (speed * blendY) / norm(blendX, blendY);
    }
  }
}

interface Member {
  readonly agent: number;
  slot: GroundPoint;
  /** Where it is; or, while its way still bends, where it would be if that were pulled straight along the approach. */
  readonly place: Vector2;
  readonly isInSight: boolean;
  readonly way: number;
}

function memberOf(world: World, agent: number, width: number, approach: Vector2): Member {
  const [slot, position, way] = [
    readGround(world.ground.target, agent),
    readGround(world.ground.position, agent),
    wayLeft(world, agent),
  ];
  const isInSight = way <= distanceBetween(position, slot) + width;
  return {
    agent,
    slot,
    way,
    isInSight,
    place: isInSight ? position : { x: slot.x - way * approach.x, y: slot.y - way * approach.y },
  };
}

/** Whether a member's way to another slot is as straight as it is taken to be. */
function canGoTo(world: World, { agent, isInSight }: Member, slot: GroundPoint, width: number): boolean {
  const [mesh, start] = [groundOf(world, agent), nearestPointOf(world, agent)];
  if (!isInSight || !mesh || start.polygon === NONE) return true;
  const { end, fraction } = mesh.castRay(start, slot.x, slot.y, world.components.NavAgent.navigationLayers[agent]);
  return fraction === 1 && Math.abs(end.height - slot.height) <= width;
}

/** Two-opt on the sum of squared distances: each member that is near, and not yet in its slot, makes its best trade. */
function tradeSlots(world: World, formation: Formation, { agents, width }: Squad, look: number): void {
  const { columns, hidden } = world.stores.NavAgent;
  const free = agents.filter(
    (agent) =>
      (isUnderWay(world, agent) || columns.status[agent] === STATUS_FINISHED) &&
      columns.maxSpeed[agent] > 0 &&
      !isHalted(world, agent),
  );
  const members = free.map((agent) => memberOf(world, agent, width, formation.approach));
  const isHeldUp = ({ agent, way }: Member): boolean =>
    columns.status[agent] === STATUS_FINISHED
      ? way > width / 2 + columns.targetDesiredDistance[agent]
      : hidden.stallTime[agent] > HELD_UP;
  const isTight = width < OPEN_ORDER * columns.radius[agents[0]];
  formation.isShuffled ||= isTight && members.some(isHeldUp);
  const isOut = ({ agent, way }: Member): boolean => way > width / 3 || columns.status[agent] !== STATUS_FINISHED;
  const traders = members.filter(
    (one) =>
      one.isInSight && one.way <= 4 * formation.reach && isOut(one) && ((isTight && formation.isShuffled) || isHeldUp(one)),
  );
  const stride = Math.ceil((traders.length * members.length) / PAIRS_PER_LOOK);
  for (let index = look % Math.max(1, stride); index < traders.length; index += stride) {
    const one = traders[index];
    let [best, bestGain]: [Member | undefined, number] = [undefined, LEAST_GAIN * width * width];
    for (const other of members) {
      const gain =
        2 *
        ((one.place.x - other.place.x) * (other.slot.x - one.slot.x) +
          (one.place.y - other.place.y) * (other.slot.y - one.slot.y));
      if (gain > bestGain && canGoTo(world, one, other.slot, width) && canGoTo(world, other, one.slot, width))
        [best, bestGain] = [other, gain];
    }
    if (best) [one.slot, best.slot] = [best.slot, one.slot];
  }
  for (const { agent, slot } of members) {
    if (distanceBetween(slot, readGround(world.ground.target, agent)) > 0) send(world, agent, slot, formation.number);
  }
}

/** Sends members again who have been pushed out of their slots and have given up getting back. Says whether there were any. */
function recallStrays(world: World, formation: Formation, members: readonly number[]): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const isAstray = (agent: number): boolean =>
    columns.status[agent] === STATUS_FINISHED &&
    hidden.outcome[agent] !== OUTCOME_UNREACHABLE &&
    columns.maxSpeed[agent] > 0 &&
    wayLeft(world, agent) > columns.targetDesiredDistance[agent] + columns.radius[agent] / 2;
  const strays = formation.recalls < MOST_RECALLS ? members.filter(isAstray) : [];
  for (const agent of strays) {
    switchGoal(world, agent, GOAL_POINT);
    hidden.order[agent] = formation.number;
    setOut(world, agent);
  }
  if (strays.length > 0) formation.recalls++;
  return strays.length > 0;
}

function reassignSlots(world: World): void {
  const formations = use(world, Formations);
  const { columns, hidden, present } = world.stores.NavAgent;
  const period = stepsIn(world, TRADING_INTERVAL);
  formations.all = formations.all.filter((formation) => {
    const { number, squads } = formation;
    for (const squad of squads) squad.agents = squad.agents.filter((agent) => present[agent] && hidden.order[agent] === number);
    const members = squads.flatMap(({ agents }) => agents);
    if ((world.stepCount + number) % period !== 0) return members.length > 0;
    for (const squad of squads)
      if (squad.agents.length > 1) tradeSlots(world, formation, squad, Math.floor(world.stepCount / period));
    const underWay = members.filter((agent) => columns.status[agent] !== STATUS_FINISHED && columns.maxSpeed[agent] > 0);
    const isLate = underWay.length <= LAST_FEW && underWay.every((agent) => wayLeft(world, agent) <= 2 * formation.reach);
    const hasRecalled = isLate && recallStrays(world, formation, members);
    formation.restTime = underWay.length === 0 && !hasRecalled ? formation.restTime + period * world.clock.dt : 0;
    if (formation.restTime < SETTLING_TIME) return true;
    for (const agent of members) hidden.order[agent] = ORDER_NONE;
    return false;
  });
}

/** To be called by whatever can bring a formation into a world. */
export function enableFormations(world: World): void {
  Object.assign(hooksOf(world), { reassignSlots, keepPace, keepShape });
}
