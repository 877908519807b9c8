// Finds agents by where their centres are. The answers are those of the last step, `addAgent`, `free`, `teleport` or `pushAgent`:
// a position that was written straight into `Transform` since the last query may not show until the next step.
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { checkFunction, checkInteger, checkMask, checkNonNegative, checkOptions, invalidArgument } from '../../errors.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint } from '../../math/point.ts';
import { findNearestOfEach, visitAgents } from '../../systems/crowd/agent-index.ts';

/** What the queries over agents take. */
export interface AgentQueryOptions {
  /** A mask: only agents whose `avoidanceLayers` share a bit with it count. All do by default. */
  layers?: number;
  /** Only agents for which it gives true count. It is asked in the order of the answer, and no more often than is needed. */
  filter?(agent: number): boolean;
  /** How far to look from the point, or from the middle of a box. There is no limit by default. */
  maxDistance?: number;
  /** A list that is emptied, filled and given back in place of a new one. */
  out?: number[];
}

/** What {@link getNearestAgents} takes. */
export interface NearestAgentsOptions extends AgentQueryOptions {
  /** How many to find. 1 by default. */
  count?: number;
}

/** What {@link findNearestAgents} takes. */
export interface FindNearestAgentsOptions extends Pick<AgentQueryOptions, 'layers' | 'maxDistance'> {
  /** An array to fill from its start and give back, with room for all the answers. */
  out?: Int32Array;
}

const OPTIONS = ['layers', 'filter', 'maxDistance', 'out'];
/** Squares are rounded, so a search reaches a hair farther, and the distance itself decides. */
const HAIR = 1 + 2 ** -50;
/** When a filter has turned too many down, this many times as many are fetched. */
const WIDENING = 4;

interface Limits {
  readonly layers: number | undefined;
  readonly maxDistance: number;
}

interface Hit {
  readonly agent: number;
  readonly distance: number;
}

function readLimits({ layers, maxDistance = Infinity }: FindNearestAgentsOptions | AgentQueryOptions): Limits {
  if (maxDistance !== Infinity) checkNonNegative('maxDistance', maxDistance);
  return { layers: layers === undefined ? undefined : checkMask('layers', layers), maxDistance };
}

function readQuery(call: string, options: AgentQueryOptions, known = OPTIONS): Limits {
  checkOptions(call, options, known);
  if (options.filter !== undefined) checkFunction('filter', options.filter);
  if (options.out !== undefined && !Array.isArray(options.out)) throw invalidArgument('out', 'a list', options.out);
  return readLimits(options);
}

function answer(agents: number[], out: number[] | undefined): number[] {
  if (!out) return agents;
  for (const [index, agent] of agents.entries()) out[index] = agent;
  out.length = agents.length;
  return out;
}

/** A filter may itself ask, add or free, so it is only called once the search is over. */
function passes(world: World, agent: number, { filter }: AgentQueryOptions): boolean {
  return !filter || (world.stores.NavAgent.present[agent] === 1 && filter(agent));
}

const byDistance = (a: Hit, b: Hit): number => a.distance - b.distance || a.agent - b.agent;

/** Up to `count` agents, nearest first. */
function nearestTo(
  world: World,
  center: GroundPoint,
  countsHeight: boolean,
  { layers, maxDistance }: Limits,
  count: number,
): number[] {
  const heights = world.ground.position.height;
  const { avoidanceLayers } = world.components.NavAgent;
  const hits: Hit[] = [];
  let reach = maxDistance;
  visitAgents(
    world,
    { minX: center.x, minY: center.y, maxX: center.x, maxY: center.y },
    HAIR * reach * reach,
    (agent, squared) => {
      if (layers === undefined || avoidanceLayers[agent] & layers) {
        const up = countsHeight ? heights[agent] - center.height : 0;
        const distance = Math.sqrt(squared + up * up);
        if (distance <= reach && hits.push({ agent, distance }) >= 2 * count) {
          hits.sort(byDistance).length = count;
          reach = hits[count - 1].distance;
        }
      }
      return HAIR * reach * reach;
    },
  );
  hits.sort(byDistance).length = Math.min(count, hits.length);
  return hits.map(({ agent }) => agent);
}

/** The agents within a distance of a point, nearest first. With two numbers, heights are left out of the distance. */
export function getAgentsInRadius(world: World, point: Point, radius: number, options: AgentQueryOptions = {}): number[] {
  const center = readGroundPoint('point', point, world.up);
  const { layers, maxDistance } = readQuery('getAgentsInRadius', options);
  const limits = { layers, maxDistance: Math.min(maxDistance, checkNonNegative('radius', radius)) };
  const agents = nearestTo(world, center, hasHeight(point), limits, Infinity);
  return answer(options.filter ? agents.filter((agent) => passes(world, agent, options)) : agents, options.out);
}

/**
 * The agents in the box between any two opposite corners, by id. Unless both have three numbers, it reaches through all floors.
 */
export function getAgentsInBox(world: World, from: Point, to: Point, options: AgentQueryOptions = {}): number[] {
  const [a, b] = [readGroundPoint('from', from, world.up), readGroundPoint('to', to, world.up)];
  const { layers, maxDistance } = readQuery('getAgentsInBox', options);
  const countsHeight = hasHeight(from) && hasHeight(to);
  const [bottom, top] = countsHeight ? [a.height, b.height].sort((p, q) => p - q) : [-Infinity, Infinity];
  const { x, y, height } = world.ground.position;
  const { avoidanceLayers } = world.components.NavAgent;
  const agents: number[] = [];
  const box = { minX: Math.min(a.x, b.x), minY: Math.min(a.y, b.y), maxX: Math.max(a.x, b.x), maxY: Math.max(a.y, b.y) };
  visitAgents(world, box, 0, (agent) => {
    const [dx, dy] = [x[agent] - (a.x + b.x) / 2, y[agent] - (a.y + b.y) / 2];
    const up = countsHeight ? height[agent] - (bottom + top) / 2 : 0;
    const isInside = height[agent] >= bottom && height[agent] <= top && Math.sqrt(dx * dx + dy * dy + up * up) <= maxDistance;
    if (isInside && (layers === undefined || avoidanceLayers[agent] & layers)) agents.push(agent);
    return 0;
  });
  const found = agents.sort((p, q) => p - q).filter((agent) => passes(world, agent, options));
  return answer(found, options.out);
}

/** The agents nearest to a point, nearest first. With two numbers, heights are left out of the distance. */
export function getNearestAgents(world: World, point: Point, options: NearestAgentsOptions = {}): number[] {
  const center = readGroundPoint('point', point, world.up);
  const limits = readQuery('getNearestAgents', options, ['count', ...OPTIONS]);
  const { count = 1 } = options;
  checkInteger('count', count, 0, Number.MAX_SAFE_INTEGER);
  if (count === 0) return answer([], options.out);
  if (!options.filter) return answer(nearestTo(world, center, hasHeight(point), limits, count), options.out);
  const [found, asked]: [number[], Set<number>] = [[], new Set()];
  for (let wanted = WIDENING * count; ; wanted *= WIDENING) {
    const nearest = nearestTo(world, center, hasHeight(point), limits, wanted);
    for (const agent of nearest) {
      if (found.length < count && !asked.has(agent) && passes(world, agent, options)) found.push(agent);
      asked.add(agent);
    }
    if (found.length === count || nearest.length < wanted) return answer(found, options.out);
  }
}

/**
 * For each of some agents, the nearest other agent in a straight line, or -1 if there is none; of two equally near, the lower id.
 * It is one pass of the kernel over the columns as they are now, so ask for a whole army at once.
 */
export function findNearestAgents(world: World, agents: ArrayLike<number>, options: FindNearestAgentsOptions = {}): Int32Array {
  if (!Array.isArray(agents) && !(ArrayBuffer.isView(agents) && 'length' in agents))
    throw invalidArgument('agents', 'a list of agents', agents);
  checkOptions('findNearestAgents', options, ['layers', 'maxDistance', 'out']);
  const { layers, maxDistance } = readLimits(options);
  const { out = new Int32Array(agents.length) } = options;
  if (!(out instanceof Int32Array && out.length >= agents.length)) {
    throw invalidArgument('out', `an Int32Array of ${agents.length} or more`, out);
  }
  const store = world.stores.NavAgent;
  for (let index = 0; index < agents.length; index++) {
    const agent = agents[index];
    if (typeof agent !== 'number' || store.present[agent] !== 1) checkEntity(world, `agents[${index}]`, agent, store);
  }
  out.set(findNearestOfEach(world, agents, layers, maxDistance * maxDistance));
  return out;
}
