// Agents that mind queues. A gate is a portal or an exit; it lets through so many bodies a second for its width. Nobody passes
// a gate before those who are bound for it and nearer to it have, so a route's cost at a gate is at least their time.
import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { STATUS_MOVING, STATUS_STUCK } from '../../kernel/assembly/protocol.ts';
import { boundsOf } from '../../math/ring.ts';
import { edgeLength, nearestFraction, norm } from '../../navigation/query/polygon.ts';
import type { Delays } from '../../navigation/search/corridor-search.ts';
import type { ExitGoal } from '../../navigation/search/exit-goals.ts';
import type { Location, Surface } from '../../navigation/surface.ts';
import { readCorridor } from '../crowd/legs.ts';
import { exitsOf } from './exit-sets.ts';
import { type Attempt, requestRoute } from './requests.ts';
import { type Stage, Stages, stageOf } from './stages.ts';

/** Seconds between two counts. At each, one in so many agents thinks again, so that a crowd does not swing as a herd. */
const CENSUS_INTERVAL = 0.5;
const TURNS = 12;
/** The floor that each body in a stream takes up, in squared radii: 1.5 people a metre and second, at 1.3 m/s, with 0.23 m. */
const STREAM_AREA = 16;
/** The queues on an agent's own route count for this share, less so many radii, so that it changes only for a clear gain. */
const LOYALTY = 0.9;
const PATIENCE = 20;
/** One who changes queues joins at the back: behind those who are up to this many radii farther from the gate, too. */
const QUEUE_DEPTH = 20;
/** The core of a queue, which nobody can walk through, reaches this many radii from its gate for the root of each body in it. */
const QUEUE_CORE = 0.8;
/** How many portals ahead of an agent it is counted at, and how many bodies it takes to make a queue. */
const PORTALS_AHEAD = 24;
const LEAST_QUEUE = 6;

interface Gate {
  readonly x: number;
  readonly y: number;
  /** The length of the stream that those bound for it make, summed from the nearest; and their distances from it. */
  readonly lengths: number[];
  readonly distances: number[];
}

interface Census {
  /** By `gateKey`. */
  gates: Map<number, Gate>;
  count: number;
  dueAt: number;
}

const Queues: Resource<Census> = { name: 'queues', role: 'plan', create: () => ({ gates: new Map(), count: 0, dueAt: 0 }) };

const KEYS_PER_OWNER = 2 ** 26;
const portalKey = (stage: number, edge: number): number => stage * KEYS_PER_OWNER + edge;
const exitKey = (set: number, exit: number): number => -(set * KEYS_PER_OWNER + exit);

/** Whether an agent needs a search of its own, because there are queues and it minds them. */
export function mindsQueues(world: World, agent: number): boolean {
  return world.components.NavAgent.congestionWeight[agent] > 0 && use(world, Queues).gates.size > 0;
}

export function queueingOf(world: World, agent: number): Attempt['queueing'] {
  if (!mindsQueues(world, agent)) return undefined;
  return { weight: world.components.NavAgent.congestionWeight[agent], gates: gatesAhead(world, agent) };
}

/** What the queues of the last count add to the routes of one search. */
export function delaysFor(
  world: World,
  attempt: Attempt,
  queueing: NonNullable<Attempt['queueing']>,
  goals: readonly ExitGoal[],
): Delays {
  const { gates } = use(world, Queues);
  const { stage, exitSet } = attempt.job;
  const start = attempt.start as Location;
  const { radius } = use(world, Stages).get(stage) as Stage;
  const ownGates = queueing.gates.flatMap((key) => gates.get(key) ?? []);
  const delayAt = (key: number, cost: number): number => {
    const gate = gates.get(key);
    if (!gate) return 0;
    const length = queueing.gates.includes(key)
      ? LOYALTY * streamAhead(gate, start, 0) - PATIENCE * radius
      : ownGates.reduce(
          (longest, own) => Math.max(longest, barsWay(own, start, gate, radius) ? streamAhead(own, start, 0) : 0),
          streamAhead(gate, start, QUEUE_DEPTH * radius),
        );
    return Math.max(0, queueing.weight * length - cost);
  };
  return {
    atPortal: (edge, cost) => delayAt(portalKey(stage, edge), cost),
    atGoal: (goal, cost) => (exitSet ? delayAt(exitKey(exitSet, goals[goal].exit), cost) : 0),
  };
}

/** The length of the stream of those who are nearer to the gate than a point is, or up to `depth` farther. */
function streamAhead(gate: Gate, from: Location, depth: number): number {
  const distance = norm(gate.x - from.x, gate.y - from.y) + depth;
  const ahead = gate.distances.findLastIndex((other) => other < distance);
  return ahead < 0 ? 0 : gate.lengths[ahead];
}

/** Whether the line to another gate runs through a queue. Whoever changed to that one would be wedged, and wait as long. */
function barsWay(queue: Gate, from: Location, to: Gate, radius: number): boolean {
  const share = nearestFraction(from.x, from.y, to.x, to.y, queue.x, queue.y);
  const miss = norm(from.x + share * (to.x - from.x) - queue.x, from.y + share * (to.y - from.y) - queue.y);
  return share > 0 && share < 1 && miss < QUEUE_CORE * radius * Math.sqrt(queue.lengths.length);
}

/** For when edges have been numbered anew. */
export function forgetQueues(world: World): void {
  use(world, Queues).gates.clear();
}

/** When it is time: counts the queues, and has some of the agents that mind them think again. No search may be under way. */
export function watchQueues(world: World): void {
  const census = use(world, Queues);
  if (world.time < census.dueAt) return;
  census.dueAt = world.time + CENSUS_INTERVAL;
  const store = world.stores.NavAgent;
  const { congestionWeight } = store.columns;
  let isMinded = false;
  for (let agent = world.ecs.entityIndex.maxId; agent > 0 && !isMinded; agent--)
    isMinded = congestionWeight[agent] > 0 && store.present[agent] === 1;
  const hadQueues = census.gates.size > 0;
  census.gates = isMinded ? countQueues(world) : new Map();
  if (census.gates.size === 0 && !hadQueues) return;
  census.count++;
  forEachEntity(world, store, (agent) => {
    if (congestionWeight[agent] > 0 && (agent + census.count) % TURNS === 0 && isWalking(world, agent))
      requestRoute(world, agent);
  });
}

function isWalking(world: World, agent: number): boolean {
  const status = world.components.NavAgent.status[agent];
  return (status === STATUS_MOVING || status === STATUS_STUCK) && stageOf(world, agent)?.surface !== undefined;
}

function gatesAhead(world: World, agent: number): number[] {
  const { stage, exitSet, exitIndex } = world.stores.NavAgent.hidden;
  const keys = Array.from(readCorridor(world, agent).subarray(0, PORTALS_AHEAD), (edge) => portalKey(stage[agent], edge));
  if (exitSet[agent]) keys.push(exitKey(exitSet[agent], exitIndex[agent]));
  return keys;
}

function countQueues(world: World): Map<number, Gate> {
  const bound = new Map<number, number[]>();
  forEachEntity(world, world.stores.NavAgent, (agent) => {
    if (!isWalking(world, agent)) return;
    for (const key of gatesAhead(world, agent)) (bound.get(key) ?? bound.set(key, []).get(key))?.push(agent);
  });
  const gates = new Map<number, Gate>();
  for (const [key, agents] of bound) if (agents.length >= LEAST_QUEUE) gates.set(key, measureGate(world, key, agents));
  return gates;
}

function measureGate(world: World, key: number, agents: readonly number[]): Gate {
  const { x, y, width } = key < 0 ? exitOpening(world, -key) : portalOpening(world, key);
  const { position } = world.ground;
  const { radius } = world.components.NavAgent;
  const bodies = agents
    .map((agent) => ({
      distance: norm(position.x[agent] - x, position.y[agent] - y),
      area: STREAM_AREA * radius[agent] * radius[agent],
    }))
    .sort((a, b) => a.distance - b.distance);
  let length = 0;
  const lengths = bodies.map(({ area }) => {
    length += area / width;
    return length;
  });
  return { x, y, lengths, distances: bodies.map(({ distance }) => distance) };
}

interface Opening {
  x: number;
  y: number;
  width: number;
}

function portalOpening(world: World, key: number): Opening {
  const stage = use(world, Stages).get(Math.floor(key / KEYS_PER_OWNER)) as Stage;
  const surface = stage.surface as Surface;
  const { edgeNext, edgeX, edgeY } = surface;
  const edge = key % KEYS_PER_OWNER;
  const width = edgeLength(surface, edge) + 2 * stage.radius;
  return { x: (edgeX[edge] + edgeX[edgeNext[edge]]) / 2, y: (edgeY[edge] + edgeY[edgeNext[edge]]) / 2, width };
}

function exitOpening(world: World, key: number): Opening {
  const { minX, minY, maxX, maxY } = boundsOf(exitsOf(world, Math.floor(key / KEYS_PER_OWNER))[key % KEYS_PER_OWNER].ring);
  return { x: (minX + maxX) / 2, y: (minY + maxY) / 2, width: norm(maxX - minX, maxY - minY) };
}
