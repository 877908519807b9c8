import * as z from 'zod';
import { formatOptionFields } from '../../formats/options.ts';
import { LARGEST_FACTOR } from '../../world/crowd/speed-areas.ts';
import { agentOptions } from './agent-options.ts';
import { distribution } from './distribution.ts';
import { named, point, ring, seconds, seed } from './shapes.ts';

/** Past any of these a scenario is refused. */
export const SCENARIO_LIMITS = {
  /** Agents of all groups together. */
  agents: 1_000_000,
  /** Steps of one run: its duration over its time step. */
  steps: 100_000_000,
  /** Cells of a density map. */
  densityCells: 1_000_000,
} as const;

const positive = z.number().positive();

export const version = z.literal(1, 'expected 1, the only version that this release reads');

const map = z.strictObject({
  walkable: z.array(ring).min(1, 'expected at least one ring').optional().describe('The floor as drawn.'),
  blocked: z.array(ring).default([]).describe('Cut out of the floor, or out of the map in the file.'),
  walls: z.array(z.array(point).min(2, 'expected two or more points')).default([]).describe('Lines of no thickness.'),
  file: z.string().min(1).optional().describe('A map, mesh, scene or floor plan, relative to this file.'),
  ...formatOptionFields,
  agentRadii: z.array(positive).min(1).optional().describe("The sizes to bake the floor for. By default, the groups' radii."),
});

const stage = z.strictObject({
  target: point.optional(),
  area: ring.optional().describe('Each agent goes to a spot of its own in here.'),
  within: positive.optional().describe('How near counts as being there.'),
  wait: distribution.default(0).describe('Seconds to stay.'),
});

const group = z.strictObject({
  name: z.string().min(1).optional(),
  agent: agentOptions.default({}).describe('The options of addAgent.'),
  positions: z.array(point).optional().describe('One agent starts at each.'),
  spawn: ring.optional().describe('Agents start at random in here, on the floor and without overlap.'),
  count: z.int().nonnegative().optional().describe('How many to spawn.'),
  rate: positive.optional().describe('Makes the group a source: its agents appear one by one, this many a second.'),
  from: seconds.default(0).describe('When the group appears, or its source opens.'),
  until: seconds.optional().describe('When a source without a count closes. By default, at the end of the run.'),
  delay: distribution.default(0).describe('Seconds that each agent stands before it sets off.'),
  journey: z.array(stage).default([]).describe('Places to visit, in order, before the target or the exits.'),
  target: point.optional().describe('One target for all.'),
  targets: z.array(point).optional().describe('A target for each.'),
  exits: z.array(z.string()).min(1, 'expected at least one name').optional().describe('Each agent leaves by the best of these.'),
});

const event = z.strictObject({
  time: seconds,
  close: z.string().optional().describe('The name of a door.'),
  open: z.string().optional().describe('The name of a door.'),
});

export const measurements = z.strictObject({
  lines: named(z.array(point).length(2, 'expected the two ends of a line')).describe('Flow is measured across each.'),
  areas: named(ring).describe('Density and speed are measured in each.'),
  interval: positive.default(1).describe('Seconds over which each sample of an area is averaged.'),
  densityMap: z
    .strictObject({
      cellSize: positive.optional(),
      smoothing: z.number().nonnegative().optional().describe('The standard deviation of the blur, as a length.'),
      interval: positive.optional().describe('Seconds over which the peak density is averaged.'),
    })
    .optional(),
});

export const scenarioSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version,
    name: z.string().min(1).optional(),
    description: z.string().optional(),
    unit: z.string().min(1).optional().describe('The unit of length, for labels: "m", or "px" on a Tiled or Godot 2D map.'),
    seed: seed.default(1),
    timeStep: positive.default(0.05).describe('Seconds.'),
    duration: seconds.default(600).describe('The run ends after this many seconds at the latest.'),
    map: map.optional().describe('Without one, agents walk in free space.'),
    exits: named(ring).describe('An agent leaves the world on entering one of its exits.'),
    doors: named(z.strictObject({ polygon: ring, closed: z.boolean().default(false) })).describe('Solid while closed.'),
    events: z.array(event).default([]),
    speedAreas: named(z.strictObject({ polygon: ring, factor: positive.max(LARGEST_FACTOR) })).describe(
      'Areas that scale speed, such as stairs.',
    ),
    groups: z.array(group).min(1, 'expected at least one group'),
    measurements: measurements.prefault({}),
  })
  .meta({ title: 'Wayfolk scenario, version 1' });

/** A scenario as it is written. */
export type ScenarioFile = z.input<typeof scenarioSchema>;

/** A scenario that has been checked, with its defaults filled in. */
export type ScenarioDefinition = z.output<typeof scenarioSchema>;

export type GroupDefinition = ScenarioDefinition['groups'][number];

/** Forgives the rounding in a product or a quotient of decimal times. */
export const TIME_SLACK = 1e-9;

/** How many agents a group has. */
export function sizeOf({ positions, count, rate = 0, from, until }: GroupDefinition, duration: number): number {
  return positions?.length ?? count ?? Math.max(0, Math.ceil(rate * ((until ?? duration) - from) - TIME_SLACK));
}
