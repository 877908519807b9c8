// Spells a written scenario out. Whatever names a repeated storey, or a layer with several shapes, becomes several numbered
// things.

import { MOST_STOPS } from '../../buildings/lifts.ts';
import { slopeBetween } from '../../buildings/stairs.ts';
import type { ValuePath } from '../../formats/input/document.ts';
import { readGroundPoint, toWorldPoint } from '../../math/point.ts';
import type {
  Goal,
  GroupDefinition,
  LiftDefinition,
  ScenarioDefinition,
  StageDefinition,
  StairDefinition,
} from './definition.ts';
import type { Place, Places, ShapeKind } from './places.ts';
import type { WrittenBranch, WrittenGroup, WrittenScenario, WrittenStage } from './schema.ts';
import type { FilePoint, PlacedShape } from './shapes.ts';
import type { Storey } from './storeys.ts';
import { suggest } from './validate.ts';

/** Things by the names that they have in a run, and the names that each name in the file stands for. */
interface Spelt<Thing> {
  readonly things: Record<string, Thing>;
  readonly names: ReadonlyMap<string, string[]>;
}

const numbered = (name: string, numbers: readonly number[]): string =>
  numbers.length > 0 ? `${name} ${numbers.join('.')}` : name;

function spellOut<Written, Thing>(
  places: Places,
  base: ValuePath,
  written: Record<string, Written>,
  expand: (path: ValuePath, thing: Written) => [numbers: readonly number[], thing: Thing][],
): Spelt<Thing> {
  const things = new Map<string, Thing>();
  const names = new Map<string, string[]>();
  for (const [key, thing] of Object.entries(written)) {
    const own = expand([...base, key], thing).map(([numbers, one]) => {
      const name = numbered(key, numbers);
      if (things.has(name) || (name !== key && Object.hasOwn(written, name))) {
        places.refuse([...base, key], `stands for several, of which one would be a second ${JSON.stringify(name)}`);
      }
      things.set(name, one);
      names.set(name, [name]);
      return name;
    });
    names.set(key, own);
  }
  return { things: Object.fromEntries(things), names };
}

function spellShapes(places: Places, base: ValuePath, written: Record<string, PlacedShape>, kind: ShapeKind): Spelt<FilePoint[]> {
  return spellOut(places, base, written, (path, shape) =>
    places.all(path, shape, kind).map(({ numbers, points }) => [numbers, points]),
  );
}

function spellPolygons<Thing extends { polygon: PlacedShape }>(
  places: Places,
  key: string,
  written: Record<string, Thing>,
): Spelt<Omit<Thing, 'polygon'> & { polygon: FilePoint[] }> {
  return spellOut(places, [key], written, (path, thing) =>
    places
      .all([...path, 'polygon'], thing.polygon, 'ring')
      .map(({ numbers, points }) => [numbers, { ...thing, polygon: points }]),
  );
}

function namesFor(places: Places, path: ValuePath, kind: string, name: string, { names }: Spelt<unknown>): string[] {
  return (
    names.get(name) ?? places.refuse(path, `there is no ${kind} ${JSON.stringify(name)}: ${suggest(name, [...names.keys()])}`)
  );
}

/**
 * Where an end is on a series, each bottom edge goes with the next top edge above it, unless another bottom edge lies between.
 */
function pairEdges(bottoms: readonly Place[], tops: readonly Place[]): [Place, Place][] {
  if (bottoms.length === 1 && tops.length === 1) return [[bottoms[0], tops[0]]];
  const heightOf = ({ storey }: Place): number => storey?.height ?? 0;
  return bottoms.flatMap((bottom, index): [Place, Place][] => {
    const top = tops.find((place) => heightOf(place) > heightOf(bottom));
    const next = bottoms[index + 1];
    return top && !(next && heightOf(next) < heightOf(top)) ? [[bottom, top]] : [];
  });
}

function spellStairs(places: Places, path: ValuePath, stair: WrittenScenario['stairs'][string]): [number[], StairDefinition][] {
  const [bottoms, tops] = (['bottom', 'top'] as const).map((end) => {
    const edges = places.all([...path, end], stair[end], 'line');
    if (edges.some(({ storey }) => !storey)) places.refuse([...path, end], 'must name its "storey"');
    if (edges[0].storey === edges[1]?.storey)
      places.refuse([...path, end], 'stands for several lines, but only one is taken here');
    return edges;
  });
  const pairs = pairEdges(bottoms, tops);
  const isSeries = bottoms[0].numbers.length > 0 && tops[0].numbers.length > 0;
  if (pairs.length === 0) places.refuse([...path, 'top'], 'does not lie above "bottom"');
  return pairs.map(([bottom, top], index) => {
    const [low, high] = [bottom, top].map(({ points }) => points.map((point) => readGroundPoint('point', point, places.up)));
    if (high[0].height + high[1].height < low[0].height + low[1].height) places.refuse([...path, 'top'], 'lies below "bottom"');
    const corners = slopeBetween(low, high) ?? places.refuse(path, '"bottom" and "top" must be two edges that face each other');
    const footprint = corners.map((corner) => toWorldPoint(corner, places.up));
    const storeys = [bottom, top].map(({ storey }) => (storey as Storey).name);
    places.found.set(footprint, { ...bottom, points: footprint, kind: 'ring', path });
    return [isSeries ? [index + 1] : [], { ...stair, bottom: bottom.points, top: top.points, footprint, storeys }];
  });
}

function spellLift(places: Places, path: ValuePath, lift: WrittenScenario['lifts'][string]): LiftDefinition {
  const storeys = [...new Set(lift.stops.flatMap((name, index) => places.storeysNamed([...path, 'stops', index], name)))];
  const heights = new Set(storeys.map(({ height }) => height));
  if (heights.size < Math.max(2, storeys.length) || storeys.length > MOST_STOPS) {
    places.refuse([...path, 'stops'], `expected 2 to ${MOST_STOPS} storeys, at different heights`);
  }
  const shaft = lift.shaft?.map((point) => places.project(point));
  if (shaft) places.one([...path, 'shaft'], { storey: storeys[0].name, points: shaft }, 'ring');
  const stops = storeys.map(({ name }) => places.point([...path, 'door'], { storey: name, point: lift.door }));
  return { ...lift, shaft, stops, storeys: storeys.map(({ name }) => name) };
}

/** What the journeys and goals of one group are read with. `home` is its storey, if it is one of a series. */
interface Setting {
  readonly places: Places;
  readonly exits: Spelt<unknown>;
  readonly home?: Storey;
}

function spellGoal({ places, exits, home }: Setting, path: ValuePath, goal: WrittenGroup | WrittenBranch): Goal {
  return {
    target: goal.target && places.point([...path, 'target'], goal.target, home),
    exits: goal.exits?.flatMap((name, index) => namesFor(places, [...path, 'exits', index], 'exit', name, exits)),
  };
}

function spellJourney(setting: Setting, base: ValuePath, journey: readonly WrittenStage[] = []): StageDefinition[] {
  const { places, home } = setting;
  return journey.map(({ target, area, within, wait = 0, branches }, index) => {
    const path = [...base, 'journey', index];
    return {
      target: target && places.point([...path, 'target'], target, home),
      area: area && places.one([...path, 'area'], area, 'ring', home).points,
      within,
      wait,
      branches: branches?.map((branch, place) => ({
        share: branch.share,
        journey: spellJourney(setting, [...path, 'branches', place], branch.journey),
        ...spellGoal(setting, [...path, 'branches', place], branch),
      })),
    };
  });
}

/** A group whose start is on a series of storeys is one group on each. */
function spellGroup(places: Places, exits: Spelt<unknown>, group: WrittenGroup, writtenIndex: number): GroupDefinition[] {
  const path = ['groups', writtenIndex];
  const key = group.spawn ? 'spawn' : 'positions';
  const starts = places.all([...path, key], group.spawn ?? group.positions ?? [], group.spawn ? 'ring' : 'points');
  const homes = [...new Set(starts.map(({ storey }) => storey))];
  return homes.map((home) => {
    const shapes = starts.filter(({ storey }) => storey === home).map(({ points }) => points);
    const setting = { places, exits, home };
    const start = group.spawn ? { spawn: shapes[0], spawnRings: shapes } : { positions: shapes[0] };
    return {
      ...group,
      name: homes.length > 1 ? `${group.name ?? `group ${writtenIndex}`} ${home?.number}` : group.name,
      target: undefined,
      spawn: undefined,
      positions: undefined,
      ...start,
      journey: spellJourney(setting, path, group.journey),
      ...spellGoal(setting, path, group),
      targets: group.targets && places.one([...path, 'targets'], group.targets, 'points', home).points,
      writtenIndex,
    };
  });
}

export function resolveScenario(places: Places, { storeys: _storeys, ...written }: WrittenScenario): ScenarioDefinition {
  const { map, measurements } = written;
  const projected = (lines: FilePoint[][]): FilePoint[][] => lines.map((line) => line.map((point) => places.project(point)));
  const exits = spellShapes(places, ['exits'], written.exits, 'ring');
  const doors = spellPolygons(places, 'doors', written.doors);
  return {
    ...written,
    map: map && { ...map, blocked: projected(map.blocked), walls: projected(map.walls) },
    stairs: spellOut(places, ['stairs'], written.stairs, (path, stair) => spellStairs(places, path, stair)).things,
    lifts: spellOut(places, ['lifts'], written.lifts, (path, lift) => [[[], spellLift(places, path, lift)]]).things,
    exits: exits.things,
    doors: doors.things,
    speedAreas: spellPolygons(places, 'speedAreas', written.speedAreas).things,
    events: written.events.flatMap(({ time, close, open }, index) => {
      const action = close === undefined ? 'open' : 'close';
      const names = namesFor(places, ['events', index, action], 'door', close ?? open ?? '', doors);
      return names.map((name) => ({ time, [action]: name }));
    }),
    groups: written.groups.flatMap((group, index) => spellGroup(places, exits, group, index)),
    measurements: {
      ...measurements,
      lines: spellShapes(places, ['measurements', 'lines'], measurements.lines, 'line').things,
      areas: spellShapes(places, ['measurements', 'areas'], measurements.areas, 'ring').things,
    },
  };
}
