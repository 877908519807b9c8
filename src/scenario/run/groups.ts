import type { World } from '../../components/world.ts';
import { readGroundPoint } from '../../math/point.ts';
import { createRandom, type Random, randi } from '../../math/random.ts';
import { boundsOf } from '../../math/ring.ts';
import { DRAWN_OPTIONS, ruleFor } from '../file/agent-options.ts';
import { draw, rangeOf } from '../file/distribution.ts';
import { type GroupDefinition, type ScenarioDefinition, sizeOf } from '../file/schema.ts';
import { SpawnArea } from './spawn-area.ts';
import type { Group, Member } from './state.ts';

/** Radii that are drawn from a range share this many bakes of the floor. */
const CLASSES_PER_RANGE = 4;
/** With more different radii than this, the world's own ladder of sizes serves better. */
const MAX_CLASSES = 16;

/** The radii that the floor should be baked for, so that no body is rounded up by much. */
export function radiusClasses({ map, groups }: ScenarioDefinition): number[] | undefined {
  const radii = groups.flatMap(({ agent }) => {
    const rule = ruleFor(agent, 'radius');
    if (typeof rule === 'number') return [rule];
    const [min, max] = rangeOf(rule);
    return rule.oneOf ?? Array.from({ length: CLASSES_PER_RANGE }, (_, index) => max - ((max - min) * index) / CLASSES_PER_RANGE);
  });
  const classes = [...new Set(map?.agentRadii ?? radii)].sort((a, b) => a - b);
  return map?.agentRadii || classes.length <= MAX_CLASSES ? classes : undefined;
}

/** The least and the greatest radius in a scenario. */
export function radiusRange({ groups }: ScenarioDefinition): [min: number, max: number] {
  const ranges = groups.map(({ agent }) => rangeOf(ruleFor(agent, 'radius')));
  return ranges.reduce(([min, max], [low, high]) => [Math.min(min, low), Math.max(max, high)]);
}

/** Each quantity has its own generator, so that a study which varies one keeps the draws of the others. */
function drawMembers(definition: GroupDefinition, size: number, nextRandom: () => Random): Member[] {
  const { agent, delay, from, rate } = definition;
  const [radius, maxSpeed, timeGap, wait] = [...DRAWN_OPTIONS.map((name) => ruleFor(agent, name)), delay].map((rule) => {
    const random = nextRandom();
    return (): number => draw(random, rule);
  });
  const seeds = nextRandom();
  return Array.from({ length: size }, (_, index) => ({
    index,
    drawn: { radius: radius(), maxSpeed: maxSpeed(), timeGap: timeGap() },
    delay: wait(),
    dueAt: from + (rate ? index / rate : 0),
    seed: randi(seeds),
  }));
}

/** How many agents a group has in a run, which for an endless source depends on how long that is. */
export function sizeInRun(group: GroupDefinition, definition: ScenarioDefinition, duration: number): number {
  return group.targets?.length ?? sizeOf(group, Number.isFinite(duration) ? duration : definition.duration);
}

export function createGroups(world: World, scenario: ScenarioDefinition, duration: number): Group[] {
  const groupSeeds = createRandom(world.seed);
  return scenario.groups.map((definition, index) => {
    const streams = createRandom(randi(groupSeeds));
    const nextRandom = (): Random => createRandom(randi(streams));
    const { name = `group ${index}`, positions = [], spawn, journey, exits, agent } = definition;
    return {
      index,
      name,
      definition,
      members: drawMembers(definition, sizeInRun(definition, scenario, duration), nextRandom),
      appeared: 0,
      random: nextRandom(),
      spawn: spawn && new SpawnArea(world, spawn, agent.navigationLayers),
      startBounds: boundsOf((spawn ?? positions).map((point) => readGroundPoint('point', point, world.up))),
      stageAreas: journey.map(({ area }) => area && new SpawnArea(world, area, agent.navigationLayers)),
      exits: exits?.map((exit) => scenario.exits[exit]),
    };
  });
}
