// The shipped crowd scenarios, and seeded variants of them that no tuning has seen.
import { readFileSync } from 'node:fs';
import { createRandom, randf, randfRange, randiRange } from '../../../src/math/random.ts';
import { boundsOf } from '../../../src/math/ring.ts';
import { clearanceOf, type Plan, type Spot } from './plan.ts';

/** The latest that the last agent may arrive in each, in seconds. */
export const TIME_LIMITS = {
  'head-on': 7.5,
  circle: 70,
  bottleneck: 100,
  counterflow: 85,
  'two-way-door': 80,
  crossing: 75,
  hairpin: 48,
  gather: 45,
  stacked: 20,
  'door-closes': 120,
};

export const readPlan = (name: string): Plan =>
  JSON.parse(readFileSync(new URL(`../../../scenarios/${name}.json`, import.meta.url), 'utf8'));

const mapValues = <From, To>(record: Record<string, From> | undefined, change: (value: From) => To) =>
  record && Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));

/** The plan with every point moved, and bodies and speeds multiplied by `unit`. */
function transformed(plan: Plan, move: (spot: Spot) => Spot, unit: number): Plan {
  const ring = (spots: Spot[]) => spots.map(move);
  return {
    ...plan,
    map: { walkable: plan.map.walkable.map(ring), blocked: plan.map.blocked?.map(ring) },
    exits: mapValues(plan.exits, ring),
    doors: mapValues(plan.doors, ({ polygon }) => ({ polygon: ring(polygon) })),
    groups: plan.groups.map((group) => ({
      ...group,
      agent: { ...group.agent, radius: group.agent.radius * unit, maxSpeed: group.agent.maxSpeed * unit },
      positions: ring(group.positions),
      target: group.target && move(group.target),
      targets: group.targets && ring(group.targets),
    })),
  };
}

/**
 * Starts everyone somewhere else: anywhere in their group's box, or nearby if each has a target of its own. Stacked starts stay.
 */
function restarted(plan: Plan, random: ReturnType<typeof createRandom>): Plan {
  const taken = plan.groups.flatMap(({ positions }) => positions);
  if (new Set(taken.map(String)).size < taken.length) return plan;
  let index = 0;
  const groups = plan.groups.map((group) => {
    const { radius } = group.agent;
    const box = boundsOf(group.positions.map(([x, y]) => ({ x, y })));
    const draw = ([x, y]: Spot): Spot =>
      group.targets
        ? [x + randfRange(random, -radius, radius), y + randfRange(random, -radius, radius)]
        : [randfRange(random, box.minX, box.maxX), randfRange(random, box.minY, box.maxY)];
    const isFree = (spot: Spot) =>
      clearanceOf(plan, spot, 0) >= radius &&
      taken.every(([x, y], other) => other === index || Math.hypot(x - spot[0], y - spot[1]) >= 2 * radius);
    const positions = group.positions.map((old) => {
      taken[index] = Array.from({ length: 20 }, () => draw(old)).find(isFree) ?? old;
      return taken[index++];
    });
    return { ...group, positions };
  });
  return { ...plan, groups };
}

/** Turned, perhaps mirrored, shifted, resized a little, started elsewhere, at another time step, and perhaps in pixels. */
export function makeVariant(plan: Plan, seed: number): Plan {
  const random = createRandom(seed);
  const angle = randfRange(random, 0, 2 * Math.PI);
  const mirror = randf(random) < 0.5 ? 1 : -1;
  const size = randfRange(random, 0.92, 1.1);
  const unit = randf(random) < 0.25 ? 40 : 1;
  const [shiftX, shiftY] = [0, 1].map(() => randfRange(random, -1, 1) * 10 ** randiRange(random, 1, 6));
  const timeStep = [1 / 60, plan.timeStep, 1 / 10][randiRange(random, 0, 2)];
  const [cos, sin] = [unit * Math.cos(angle), unit * Math.sin(angle)];
  const resized = transformed(plan, ([x, y]) => [size * x, size * mirror * y], 1);
  const turn = ([x, y]: Spot): Spot => [cos * x - sin * y + shiftX, sin * x + cos * y + shiftY];
  return { ...transformed(restarted(resized, random), turn, unit), timeStep };
}
