// Puts a scenario's stairs, escalators, lifts and gates in its world.

import { addEscalator, addGate, addLift, addStairs, type FacilityOptions, GateSchema } from '../../buildings/index.ts';
import { countLiftEntities } from '../../buildings/lifts.ts';
import { surveyFacilities } from '../../buildings/queues.ts';
import { STAIR_FACTORS } from '../../buildings/stairs.ts';
import type { World } from '../../components/world.ts';
import { type Point, type Ring, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { createRandom, randi } from '../../math/random.ts';
import { middleOf } from '../../navigation/mesh/ring.ts';
import { getColumns } from '../../world/extension/components.ts';
import { on } from '../../world/tree/index.ts';
import { ruleFor } from '../file/agent-options.ts';
import { isGate, type ScenarioDefinition, type StairDefinition, stagesOf } from '../file/definition.ts';
import { draw, typicalOf } from '../file/distribution.ts';
import type { Scenario } from '../file/read.ts';
import { sizeOf } from '../file/schema.ts';
import { layersOf } from './access.ts';
import { type Heights, hasHeights } from './heights.ts';

/** The entities of those things, by their names in the scenario. */
export interface Fittings {
  readonly stairs: ReadonlyMap<string, number>;
  readonly lifts: ReadonlyMap<string, number>;
  readonly gates: ReadonlyMap<string, readonly number[]>;
}

/** A gate without heights acts on each floor above it, up to so many. */
const MOST_GATE_FLOORS = 200;
/** Keeps the draws of service times apart from those of the groups. */
const GATE_STREAM = 2 ** 40;

export function countFittingEntities(scenario: Scenario): number {
  const { stairs, lifts, doors } = scenario.definition;
  const decks = scenario.storeys.length === 0 && hasHeights(scenario) ? MOST_GATE_FLOORS : 1;
  const ofLifts = Object.values(lifts).reduce((sum, { stops }) => sum + countLiftEntities(stops.length), 0);
  return Object.keys(stairs).length + ofLifts + 2 * decks * Object.values(doors).filter(isGate).length;
}

/** The body and the speed of the mean person. */
function typicalUser({ groups, duration }: ScenarioDefinition): Required<Omit<FacilityOptions, 'map'>> {
  const weights = groups.map((group) => sizeOf(group, duration) || Number.EPSILON);
  const meanOf = (name: 'radius' | 'maxSpeed'): number =>
    groups.reduce((sum, { agent }, index) => sum + weights[index] * typicalOf(ruleFor(agent, name)), 0) /
    weights.reduce((a, b) => a + b);
  return { agentRadius: meanOf('radius'), agentSpeed: meanOf('maxSpeed') || 1 };
}

/**
 * The part of all trips between heights that lead up. A region has one cost for both ways, so a stair is priced by its times up
 * and down in these parts.
 */
function upwardShare({ groups, exits, duration }: ScenarioDefinition, { up }: World): number {
  const heightOf = (point: Point): number => readGroundPoint('point', point, up).height;
  let [rising, falling] = [0, 0];
  for (const group of groups) {
    const [start] = group.spawn ?? group.positions ?? [];
    if (!start) continue;
    const branches = group.journey.flatMap((stage) => stage.branches ?? []);
    const goals = [group, ...branches].flatMap((goal) =>
      goal.target ? [goal.target] : (goal.exits?.map((name) => exits[name][0]) ?? []),
    );
    const stops = [
      start,
      ...stagesOf(group.journey).flatMap(({ target, area }) => (target ? [target] : [area?.[0] ?? start])),
    ].map(heightOf);
    const ends = [...goals, ...(group.targets ?? [])].map((goal) => heightOf(goal) - stops[stops.length - 1]);
    const rises = [...stops.slice(1).map((height, index) => height - stops[index]), ...ends.map((rise) => rise / ends.length)];
    for (const rise of rises) {
      rising += sizeOf(group, duration) * Math.max(0, rise);
      falling += sizeOf(group, duration) * Math.max(0, -rise);
    }
  }
  return rising + falling > 0 ? rising / (rising + falling) : 0.5;
}

function addStair(world: World, stair: StairDefinition, user: FacilityOptions, upward: number): number {
  const { bottom, top, beltSpeed, direction, ramp } = stair;
  if (beltSpeed)
    return addEscalator(world, { bottom, top, beltSpeed, direction, navigationLayers: layersOf('escalators'), ...user });
  const { upFactor = ramp ? 1 : STAIR_FACTORS.up, downFactor = ramp ? 1 : STAIR_FACTORS.down } = stair;
  const travelCost = upward / upFactor + (1 - upward) / downFactor;
  return addStairs(world, {
    bottom,
    top,
    upFactor,
    downFactor,
    travelCost,
    navigationLayers: layersOf(ramp ? 'floor' : 'stairs'),
  });
}

/** A door's outline on each floor that it acts on, which is every one under it if it has no heights that count. */
function outlinesOnFloors(world: World, heights: Heights, polygon: Ring): Ring[] {
  if (heights.bandOf(polygon)) return [polygon];
  const corners = polygon.map((point) => readGroundPoint('point', point, world.up));
  const found = [middleOf(corners), ...corners].flatMap((point) => heights.faces.heightsAt(point));
  const floors = found.filter(
    (height, index) => found.findIndex((other) => Math.abs(other - height) <= 2 * heights.reach) === index,
  );
  const kept = floors.length > 0 ? floors.slice(0, heights.isStacked ? MOST_GATE_FLOORS : 1) : [0];
  return kept.map((height) => corners.map((corner) => toWorldPoint({ ...corner, height }, world.up)));
}

function addGates(world: World, { doors }: ScenarioDefinition, heights: Heights, user: FacilityOptions): Fittings['gates'] {
  const seeds = createRandom(world.seed + GATE_STREAM);
  const drawers = new Map<number, () => number>();
  const gates = Object.entries(doors).flatMap(([name, door]): [string, number[]][] => {
    if (!isGate(door)) return [];
    const { serviceTime = 0, direction } = door;
    const random = createRandom(randi(seeds));
    const ids = outlinesOnFloors(world, heights, door.polygon).map((vertices) =>
      addGate(world, { vertices, serviceTime: typicalOf(serviceTime), direction, ...user }),
    );
    for (const id of ids) drawers.set(id, () => draw(random, serviceTime));
    return [[name, ids]];
  });
  if (gates.length === 0) return new Map();
  on(world, 'admitted', ({ facility }) => {
    const next = drawers.get(facility);
    if (next) getColumns(world, GateSchema).serviceTime[facility] = next();
  });
  return new Map(gates);
}

export function addFittings(world: World, scenario: Scenario, heights: Heights): Fittings {
  const { definition } = scenario;
  const user = typicalUser(definition);
  const upward = upwardShare(definition, world);
  const stairs = Object.entries(definition.stairs).map(([name, stair]) => [name, addStair(world, stair, user, upward)] as const);
  const lifts = Object.entries(definition.lifts).map(([name, { door: _door, storeys: _storeys, shaft, ...options }]) => {
    const middle = shaft && middleOf(shaft.map((point) => readGroundPoint('point', point, world.up)));
    const car = middle && [middle.x, middle.y];
    return [name, addLift(world, { ...options, car, navigationLayers: layersOf('lifts'), ...user })] as const;
  });
  const gates = addGates(world, definition, heights, user);
  surveyFacilities(world);
  return { stairs: new Map(stairs), lifts: new Map(lifts), gates };
}
