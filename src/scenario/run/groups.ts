import type { World } from '../../components/world.ts';
import { readGroundPoint } from '../../math/point.ts';
import { log } from '../../math/portable.ts';
import { createRandom, type Random, randf, randi } from '../../math/random.ts';
import { boundsOf } from '../../math/ring.ts';
import { DRAWN_OPTIONS, ruleFor } from '../file/agent-options.ts';
import type { GroupDefinition, ScenarioDefinition, StageDefinition } from '../file/definition.ts';
import { draw, rangeOf } from '../file/distribution.ts';
import type { Scenario } from '../file/read.ts';
import { sizeOf } from '../file/schema.ts';
import { isDrawn } from '../file/storeys.ts';
import { groupLayers } from './access.ts';
import type { Heights } from './heights.ts';
import { type Counter, drawRoutes, isInSingleFile, type Stage } from './routes.ts';
import { SpawnArea } from './spawn-area.ts';
import type { Group, Member } from './state.ts';

/** Radii that are drawn from a range share this many bakes of the floor. */
const CLASSES_PER_RANGE = 4;
/** With more different radii than this, the world's own ladder of sizes serves better. */
const MAX_CLASSES = 16;
const FLAT_REACH = 1e-3;

/** The radii that the floor should be baked for, so that no body is rounded up by much. */
export function radiusClasses({ definition: { map, groups }, storeys }: Scenario): number[] | undefined {
  const given = [map, ...storeys.map(({ plan }) => plan)].flatMap((plan) => plan?.agentRadii ?? []);
  const radii = groups.flatMap(({ agent }) => {
    const rule = ruleFor(agent, 'radius');
    if (typeof rule === 'number') return [rule];
    const [min, max] = rangeOf(rule);
    return rule.oneOf ?? Array.from({ length: CLASSES_PER_RANGE }, (_, index) => max - ((max - min) * index) / CLASSES_PER_RANGE);
  });
  const classes = [...new Set(given.length > 0 ? given : radii)].sort((a, b) => a - b);
  return given.length > 0 || classes.length <= MAX_CLASSES ? classes : undefined;
}

/** The least and the greatest radius in a scenario. */
export function radiusRange({ groups }: ScenarioDefinition): [min: number, max: number] {
  const ranges = groups.map(({ agent }) => rangeOf(ruleFor(agent, 'radius')));
  return ranges.reduce(([min, max], [low, high]) => [Math.min(min, low), Math.max(max, high)]);
}

/** Each quantity has its own generator, so that a study which varies one keeps the draws of the others. */
function drawMembers(definition: GroupDefinition, size: number, nextRandom: () => Random): Omit<Member, 'dueAt' | 'route'>[] {
  const { agent, delay } = definition;
  const [radius, maxSpeed, timeGap, wait] = [...DRAWN_OPTIONS.map((name) => ruleFor(agent, name)), delay].map((rule) => {
    const random = nextRandom();
    return (): number => draw(random, rule);
  });
  const seeds = nextRandom();
  return Array.from({ length: size }, (_, index) => ({
    index,
    drawn: { radius: radius(), maxSpeed: maxSpeed(), timeGap: timeGap() },
    delay: wait(),
    seed: randi(seeds),
  }));
}

/**
 * When each member should appear, in order. Random arrivals are a Poisson process: with a count, by exponential gaps; without
 * one, given that the expected number come, which spreads them evenly at random over the time.
 */
function drawDueTimes(
  { from, rate, arrivals, timetable, count, positions }: GroupDefinition,
  size: number,
  random: Random,
): number[] {
  const times = (timeOf: (index: number) => number, length = size): number[] =>
    Array.from({ length }, (_, index) => from + timeOf(index));
  if (timetable) {
    const bursts = timetable.flatMap(({ time, count: each, over, every = 0, times: repeats = 1 }) =>
      times((index) => time + every * Math.floor(index / each) + (over * (index % each)) / each, each * repeats),
    );
    return bursts.sort((a, b) => a - b);
  }
  if (!rate || arrivals !== 'random') return times((index) => (rate ? index / rate : 0));
  if (count === undefined && !positions) return times(() => (randf(random) * size) / rate).sort((a, b) => a - b);
  let elapsed = 0;
  return times(() => {
    elapsed -= log(1 - randf(random)) / rate;
    return elapsed;
  });
}

/** How many agents a group has in a run, which for an endless source depends on how long that is. */
export function sizeInRun(group: GroupDefinition, definition: ScenarioDefinition, duration: number): number {
  return group.targets?.length ?? sizeOf(group, Number.isFinite(duration) ? duration : definition.duration);
}

export function createGroups(
  world: World,
  { definition: scenario, storeys }: Scenario,
  duration: number,
  heights: Heights,
): Group[] {
  const groupSeeds = createRandom(world.seed);
  const counters = new Map<string, Counter>();
  // Near enough to tell a flat storey from the first steps of its stairs.
  const reach = storeys.length > 0 ? heights.reach * (storeys.every(isDrawn) ? FLAT_REACH : 1) : undefined;
  return scenario.groups.map((definition, index) => {
    const streams = createRandom(randi(groupSeeds));
    const nextRandom = (): Random => createRandom(randi(streams));
    const { name = `group ${definition.writtenIndex}`, positions = [], spawnRings, journey, agent } = definition;
    const layers = groupLayers(definition, storeys.length > 0);
    const stages = new Map<StageDefinition, Stage>();
    const stageOf = (stage: StageDefinition): Stage => {
      const { area, target, wait, within } = stage;
      const known = stages.get(stage);
      if (known) return known;
      const key = JSON.stringify(target);
      const isCounter = target && wait !== 0 && !within && isInSingleFile(world, target, rangeOf(ruleFor(agent, 'radius'))[1]);
      if (isCounter && !counters.has(key)) counters.set(key, {});
      const made = {
        ...stage,
        spots: area && new SpawnArea(world, [area], layers, reach),
        counter: isCounter ? counters.get(key) : undefined,
      };
      stages.set(stage, made);
      return made;
    };
    const size = sizeInRun(definition, scenario, duration);
    const drawn = drawMembers(definition, size, nextRandom);
    const random = nextRandom();
    const dueTimes = drawDueTimes(definition, size, nextRandom());
    const routes = drawRoutes(size, journey, definition, { random: nextRandom(), exits: scenario.exits, stageOf });
    return {
      index,
      name,
      definition,
      members: drawn.map((member, place) => ({ ...member, dueAt: dueTimes[place], route: routes[place] })),
      appeared: 0,
      random,
      spawn: spawnRings && new SpawnArea(world, spawnRings, layers, reach),
      startBounds: boundsOf((spawnRings?.flat() ?? positions).map((point) => readGroundPoint('point', point, world.up))),
      routes: [...new Set(routes)],
      layers,
    };
  });
}
