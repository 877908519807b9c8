// Finds agents by where their centres are on the ground. The answers are those of the last step, `addAgent`, `free` or `teleport`:
// a position that was written straight into `Transform` since the last query shows after the next of those.
import type { World } from '../../components/world.ts';
import { checkInteger, checkNonNegative, checkOptions } from '../../errors.ts';
import { type GroundPoint, hasHeight, type Point, readGroundPoint } from '../../math/point.ts';
import { agentIndex } from '../../systems/crowd/agent-index.ts';

/** What {@link getNearestAgents} takes. */
export interface NearestAgentsOptions {
  /** How many to find. 1 by default. */
  count?: number;
  /** How far to look. There is no limit by default. */
  maxDistance?: number;
}

interface Hit {
  readonly agent: number;
  readonly distance: number;
}

function hitsWithin(world: World, { x, y, height }: GroundPoint, countsHeight: boolean, radius: number): Hit[] {
  const heights = world.ground.position.height;
  return agentIndex(world)
    .search({ minX: x - radius, minY: y - radius, maxX: x + radius, maxY: y + radius })
    .map(({ entity, minX, minY }) => {
      const up = countsHeight ? heights[entity] - height : 0;
      return { agent: entity, distance: Math.sqrt((minX - x) * (minX - x) + (minY - y) * (minY - y) + up * up) };
    })
    .filter(({ distance }) => distance <= radius)
    .sort((a, b) => a.distance - b.distance || a.agent - b.agent);
}

/** The agents within a distance of a point, nearest first. With two numbers, heights are left out of the distance. */
export function getAgentsInRadius(world: World, point: Point, radius: number): number[] {
  const center = readGroundPoint('point', point, world.up);
  return hitsWithin(world, center, hasHeight(point), checkNonNegative('radius', radius)).map(({ agent }) => agent);
}

/** The agents in the box between any two opposite corners, by id. Unless both have three numbers, it reaches through all floors. */
export function getAgentsInBox(world: World, from: Point, to: Point): number[] {
  const [a, b] = [readGroundPoint('from', from, world.up), readGroundPoint('to', to, world.up)];
  const [bottom, top] = hasHeight(from) && hasHeight(to) ? [a.height, b.height].sort((p, q) => p - q) : [-Infinity, Infinity];
  const heights = world.ground.position.height;
  return agentIndex(world)
    .search({ minX: Math.min(a.x, b.x), minY: Math.min(a.y, b.y), maxX: Math.max(a.x, b.x), maxY: Math.max(a.y, b.y) })
    .map(({ entity }) => entity)
    .filter((agent) => heights[agent] >= bottom && heights[agent] <= top)
    .sort((p, q) => p - q);
}

/** The agents nearest to a point, nearest first. With two numbers, heights are left out of the distance. */
export function getNearestAgents(world: World, point: Point, options: NearestAgentsOptions = {}): number[] {
  const center = readGroundPoint('point', point, world.up);
  checkOptions('getNearestAgents', options, ['count', 'maxDistance']);
  const { count = 1, maxDistance = Infinity } = options;
  checkInteger('count', count, 0, Number.MAX_SAFE_INTEGER);
  if (maxDistance !== Infinity) checkNonNegative('maxDistance', maxDistance);

  // Begins with the radius that would hold that many if the agents were spread evenly, and doubles it until it does.
  const { minX, minY, maxX, maxY } = agentIndex(world).toJSON();
  const extent = Math.max(maxX - minX, maxY - minY);
  const enough = extent + Math.abs(center.x - minX) + Math.abs(center.y - minY);
  let radius = extent > 0 ? extent * Math.sqrt((count + 1) / world.stores.NavAgent.count) * 0.75 : Infinity;
  while (true) {
    const hits = hitsWithin(world, center, hasHeight(point), Math.min(radius, maxDistance));
    if (hits.length >= count || radius >= maxDistance) return hits.slice(0, count).map(({ agent }) => agent);
    radius = radius < enough ? 2 * radius : Infinity;
  }
}
