// Congestion, as a queueing model. A bottleneck, which is a portal or an exit, lets bodies through one service interval apart.
// That is observed from the speeds of those at its head; until somebody is there, it follows from its width. Nobody passes before
// those who are bound for it and nearer to it have, so a route's cost there is at least their time.
//
// A census counts the queues. The planner's shared fields then price each as it is for one who joins at the back. An agent that
// has a route changes to the field's only for a clear gain over its own place in the queue, and only a few think again at a time.
// So queues shed from the side toward the other way, and a crowd does not swing as a herd.
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { RECORD_BYTES } from '../../kernel/assembly/protocol.ts';
import type { QueryFilter } from '../../kernel/navmesh/filters.ts';
import { type Route, traceRoute } from '../../kernel/navmesh/route.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween, nearestFraction, norm } from '../../navigation/mesh/ring.ts';
import { roundUpRadius } from '../../navigation/tiling/radius-class.ts';
import { AgentMeshes, groundOf } from './agent-meshes.ts';
import { isUnderWay } from './agent-state.ts';
import { exitsOf } from './goals.ts';
import { requestRoute, type Terms, type Waits } from './planner.ts';
import { remainingRoute, stackOf } from './routes.ts';

/** Seconds between two counts. At each, one in so many agents thinks again, but no more than so many in all. */
const CENSUS_INTERVAL = 0.5;
const TURNS = 12;
const MAX_THINKERS = 128;
/** Of a larger crowd than this only a sample is counted. */
const MAX_COUNTED = 600;
/** The floor that each body in a stream takes up, in squared radii: 1.5 people a metre and second, at 1.3 m/s, with 0.23 m. */
const STREAM_AREA = 16;
/** The head of a queue reaches so many widths of its bottleneck back. */
const HEAD_WIDTHS = 2;
/** The weight of one count in an interval. This low-pass filter of about 15 s keeps a passing arch from turning a queue away. */
const SMOOTHING = 0.03;
/** An interval is at most this many times that which follows from the width. */
const SLOWEST = 8;
/** An agent's own place in a queue counts for this share of its wait. */
const LOYALTY = 0.9;
/** In radii: a delay or a gain of less is not worth minding. */
const PATIENCE = 8;
/** Seconds without headway after which an agent is shut out by a group, within so many times that group's reach. */
const SHUT_OUT_TIME = 1;
const SHUT_OUT_REACH = 4;
/** How many portals ahead of an agent it is counted at, and how many bodies it takes to make a queue. */
const PORTALS_AHEAD = 16;
const LEAST_QUEUE = 6;
/** Multiples of this spread evenly between 0 and 1, so a sample by id follows no pattern in the crowd. */
const GOLDEN = 0.6180339887498949;

/**
 * An exit, by the number of its set and its place there; or a portal, by the key of its polygon and the place of its record
 * there.
 */
interface Bottleneck extends Vector2 {
  /** 0 for an exit. */
  readonly mesh: number;
  readonly key: number;
  readonly place: number;
  readonly width: number;
}

/** Times are given as the lengths that could be walked in them. */
interface Queue extends Bottleneck {
  /** How far from it those are who are bound for it, from the nearest to the one who is delayed most; and when each will pass. */
  readonly distances: number[];
  readonly times: number[];
}

interface Census {
  queues: Queue[];
  /** The smoothed interval of each bottleneck that a crowd is bound for, by a name. */
  intervals: Record<string, number>;
  count: number;
  dueAt: number;
}

const Queues: Resource<Census> = {
  name: 'queues',
  role: 'plan',
  create: () => ({ queues: [], intervals: {}, count: 0, dueAt: 0 }),
};

/** Whether an agent is held up outside the group at its goal. Its street will stay full, while others may lead to free places. */
function isShutOut(world: World, agent: number): boolean {
  const { stallTime, remaining, groupReach } = world.stores.NavAgent.hidden;
  return stallTime[agent] > SHUT_OUT_TIME && remaining[agent] < SHUT_OUT_REACH * groupReach[agent];
}

/** An agent's `congestionWeight`. One that has none still minds queues while it is shut out. */
function weightOf(world: World, agent: number): number {
  return world.components.NavAgent.congestionWeight[agent] || Number(isShutOut(world, agent));
}

/** That weight, rounded up to one of a few steps so that agents can share fields; 0 while there is no queue. */
export function queueWeightOf(world: World, agent: number): number {
  const weight = weightOf(world, agent);
  return weight > 0 && use(world, Queues).queues.length > 0 ? roundUpRadius(weight) : 0;
}

function queuesFor(world: World, mesh: number, exitSet: number): Queue[] {
  return use(world, Queues).queues.filter((queue) => (queue.mesh ? queue.mesh === mesh : queue.key === exitSet));
}

/** How long the queues of the last count would hold up one who joins them. */
export function waitsOf(world: World, { mesh, exitSet, queueWeight }: Terms): Waits {
  const waits: Waits = { portals: [], exits: exitsOf(world, exitSet).map(() => 0) };
  for (const { mesh: isPortal, key, place, times } of queuesFor(world, mesh, exitSet)) {
    const wait = queueWeight * times[times.length - 1];
    if (isPortal) waits.portals.push({ key, place, wait });
    else waits.exits[place] = wait;
  }
  return waits;
}

/** When the last of those will pass who are nearer to a queue's head than some distance. */
function timeAhead({ distances, times }: Queue, distance: number): number {
  const ahead = distances.findLastIndex((other) => other < distance);
  return ahead < 0 ? 0 : times[ahead];
}

/** A line that leads through a queue is walked no faster than the queue moves up, as far as it comes nearer to the head. */
function timeToCross(queue: Queue, from: Vector2, to: Vector2): number {
  const share = nearestFraction(from.x, from.y, to.x, to.y, queue.x, queue.y);
  const nearest = norm(from.x + share * (to.x - from.x) - queue.x, from.y + share * (to.y - from.y) - queue.y);
  return timeAhead(queue, distanceBetween(queue, from)) - timeAhead(queue, nearest);
}

/**
 * Whether an agent does as well to stay on its route as to change to another, which leads to the same goal or to one of its
 * exits.
 */
export function prefersOwnRoute(world: World, filter: QueryFilter, agent: number, other: Route, otherExit: number): boolean {
  const { columns, hidden } = world.stores.NavAgent;
  const { mesh } = filter;
  const own = isUnderWay(world, agent) ? remainingRoute(world, agent) : undefined;
  const exitSet = hidden.exitSet[agent];
  if (!own || (!exitSet && distanceBetween(own[own.length - 1].end, other[other.length - 1].end) > 0)) return false;
  const queues = queuesFor(world, hidden.mesh[agent], exitSet);
  const portals = queues.map((queue) => queue.mesh && mesh.polygonByKey(queue.key) + RECORD_BYTES * queue.place);
  const queuesOn = (route: Route, exit: number): Queue[] =>
    queues.filter((queue, index) =>
      queue.mesh ? route.some((leg) => leg.portals.includes(portals[index])) : queue.place === exit,
    );
  const joined = queuesOn(own, hidden.exitIndex[agent]);
  const weight = weightOf(world, agent);
  const { start } = own[0];
  const delayAt = (queue: Queue): number => {
    const distance = distanceBetween(queue, start);
    return weight * (joined.includes(queue) ? LOYALTY * timeAhead(queue, distance) : timeAhead(queue, Infinity)) - distance;
  };
  const costOf = (points: readonly { cost: number }[], met: readonly Queue[]): number =>
    (points.at(-1)?.cost ?? 0) + Math.max(0, ...met.map(delayAt));
  const [way, met] = [traceRoute(filter, other, 'corridorFunnel'), queuesOn(other, otherExit)];
  const crossings = joined.filter((queue) => !met.includes(queue)).map((queue) => timeToCross(queue, start, way[1] ?? start));
  const change = costOf(way, met) + weight * Math.max(0, ...crossings) + PATIENCE * columns.radius[agent];
  return costOf(traceRoute(filter, own, 'corridorFunnel'), joined) <= change;
}

/** For when portals may have gone. */
export function forgetQueues(world: World): void {
  use(world, Queues).queues = [];
}

/** When it is time: counts the queues, and has some of the agents that mind them think again. No search may be under way. */
export function watchQueues(world: World): void {
  const census = use(world, Queues);
  if (world.time < census.dueAt) return;
  census.dueAt = world.time + CENSUS_INTERVAL;
  const store = world.stores.NavAgent;
  const minders: number[] = [];
  for (let agent = 1; agent <= world.ecs.entityIndex.maxId; agent++)
    if (store.present[agent] && weightOf(world, agent) > 0 && isUnderWay(world, agent)) minders.push(agent);
  const hadQueues = census.queues.length > 0;
  const before = census.intervals;
  census.intervals = {};
  census.queues = minders.length > 0 ? countQueues(world, before, census.intervals) : [];
  // With no queue left, one who is held up may be on a way round that has lost its point.
  const thinkers = hadQueues || census.queues.length > 0 ? minders : minders.filter((agent) => isShutOut(world, agent));
  if (thinkers.length === 0) return;
  census.count++;
  const turns = Math.max(TURNS, Math.ceil(thinkers.length / MAX_THINKERS));
  for (const agent of thinkers) if ((agent + census.count) % turns === 0 && groundOf(world, agent)) requestRoute(world, agent);
}

function countQueues(world: World, oldIntervals: Census['intervals'], intervals: Census['intervals']): Queue[] {
  const store = world.stores.NavAgent;
  const { exitSet, exitIndex } = store.hidden;
  const walkers: number[] = [];
  forEachEntity(world, store, (agent) => isUnderWay(world, agent) && walkers.push(agent));
  const share = Math.min(1, MAX_COUNTED / walkers.length);
  // By a portal's address, or for an exit by a name.
  const bound = new Map<number | string, number[]>();
  const exitWidths = new Map<string, number>();
  const count = (key: number | string, agent: number): void => {
    if (!bound.get(key)?.push(agent)) bound.set(key, [agent]);
  };
  for (const agent of walkers) {
    const mesh = (agent * GOLDEN) % 1 < share && groundOf(world, agent);
    if (!mesh) continue;
    // A way that is no narrower than an earlier one does not hold the agent up yet. Nor does a portal that ends in open ground.
    const stack = stackOf(world, agent);
    let narrowest = Infinity;
    for (let index = stack.length - 1; index >= Math.max(0, stack.length - PORTALS_AHEAD); index--) {
      const portal = stack[index];
      if (!mesh.spansPassage(portal) || mesh.lengthOf(portal) >= narrowest) continue;
      narrowest = mesh.lengthOf(portal);
      count(portal, agent);
    }
    if (!exitSet[agent]) continue;
    const exit = `${exitSet[agent]} ${exitIndex[agent]}`;
    if (!exitWidths.has(exit)) exitWidths.set(exit, atExit(world, agent).width);
    if ((exitWidths.get(exit) as number) < narrowest) count(exit, agent);
  }
  const { x, y } = world.ground.position;
  const { radius } = store.columns;
  return [...bound].flatMap(([key, agents]) => {
    if (agents.length < LEAST_QUEUE) return [];
    const bottleneck = typeof key === 'number' ? atPortal(world, agents[0], key) : atExit(world, agents[0]);
    const name = `${bottleneck.mesh} ${bottleneck.key} ${bottleneck.place}`;
    const distances = agents.map((agent) => norm(x[agent] - bottleneck.x, y[agent] - bottleneck.y));
    const size = Math.sqrt(agents.reduce((sum, agent) => sum + radius[agent] * radius[agent], 0) / agents.length);
    const nominal = (STREAM_AREA * size * size) / bottleneck.width;
    const seen = observeInterval(world, agents, distances, HEAD_WIDTHS * bottleneck.width, share, nominal);
    const old = oldIntervals[name] ?? nominal;
    intervals[name] = old + SMOOTHING * (seen - old);
    const queue = lineUp(distances, intervals[name] / share, PATIENCE * size);
    return queue.times.length > 0 ? { ...bottleneck, ...queue } : [];
  });
}

/**
 * The interval at a bottleneck, from the speeds of a share of those within `reach` of it (Edie's definition of flow). A thin
 * stream says nothing of what the way could carry, so a long interval counts only as far as they are held up.
 */
function observeInterval(
  world: World,
  agents: number[],
  distances: number[],
  reach: number,
  share: number,
  nominal: number,
): number {
  const { velocity, wanted } = world.ground;
  let [count, paces] = [0, 0];
  for (const [place, agent] of agents.entries()) {
    if (distances[place] > reach) continue;
    const squared = wanted.x[agent] * wanted.x[agent] + wanted.y[agent] * wanted.y[agent];
    if (squared > 0) paces += (velocity.x[agent] * wanted.x[agent] + velocity.y[agent] * wanted.y[agent]) / squared;
    count++;
  }
  if (count === 0) return nominal;
  const interval = Math.min(SLOWEST * nominal, (share * reach) / Math.max(0, paces));
  const heldUp = Math.min(1, Math.max(0, 2 - (3 * paces) / count));
  return interval < nominal ? interval : nominal + heldUp * (interval - nominal);
}

/** When each passes, first come, first served, up to the one who is delayed most. It is empty if no delay is over `patience`. */
function lineUp(unsorted: readonly number[], interval: number, patience: number): Pick<Queue, 'distances' | 'times'> {
  const distances = Array.from(Float64Array.from(unsorted).sort());
  const times: number[] = [];
  let [length, longest] = [0, patience];
  for (const [place, distance] of distances.entries()) {
    times.push(Math.max(distance, (times[place - 1] ?? 0) + interval));
    if (times[place] - distance > longest) [length, longest] = [place + 1, times[place] - distance];
  }
  return { distances: distances.slice(0, length), times: times.slice(0, length) };
}

function atPortal(world: World, agent: number, portal: number): Bottleneck {
  const number = world.stores.NavAgent.hidden.mesh[agent];
  const mesh = groundOf(world, agent) as TiledMesh;
  const { x, y, polygon } = mesh.locationOnEdge(portal, 0.5);
  const width = mesh.lengthOf(portal) + 2 * (use(world, AgentMeshes).get(number)?.radius as number);
  return { mesh: number, key: mesh.keyOf(polygon), place: (portal - polygon) / RECORD_BYTES, x, y, width };
}

function atExit(world: World, agent: number): Bottleneck {
  const { exitSet, exitIndex } = world.stores.NavAgent.hidden;
  const { minX, minY, maxX, maxY } = boundsOf(exitsOf(world, exitSet[agent])[exitIndex[agent]].ring);
  const width = norm(maxX - minX, maxY - minY);
  return { mesh: 0, key: exitSet[agent], place: exitIndex[agent], x: (minX + maxX) / 2, y: (minY + maxY) / 2, width };
}
