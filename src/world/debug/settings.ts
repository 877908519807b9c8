import type { World } from '../../components/world.ts';
import { checkBoolean, checkChoice, checkNonNegative, checkRange, invalidArgument } from '../../errors.ts';
import { resolveMap } from '../maps/resolve-map.ts';

/** The heights from `min` up to, but without, `max`. Either may be infinite. */
export interface HeightRange {
  readonly min: number;
  readonly max: number;
}

/** A height within a floor: that of its ground, if it came from `getFloors`, or else one near 0 or in its middle. */
export function levelOf(floor: (HeightRange & { readonly height?: number }) | null): number {
  if (!floor) return 0;
  const { min, max, height = 0 } = floor;
  if (height >= min && height < max) return height;
  return Number.isFinite(max - min) ? (min + max) / 2 : Number.isFinite(min) ? min : max - 1;
}

/** What a debug drawing shows. */
export interface DebugSettings {
  /** The walkable polygons, and what colours them. `'region'` by default. */
  mesh: 'region' | 'cost' | 'island' | false;
  /** The edges that nobody can cross. On by default. */
  borders: boolean;
  /** The edges at which two regions are joined. On by default. */
  connections: boolean;
  /** On by default. */
  links: boolean;
  /** Obstacles and speed areas. On by default. */
  obstacles: boolean;
  /** The cells of tile maps. On by default. */
  tiles: boolean;
  /** The curves of paths, and their followers. On by default. */
  curves: boolean;
  /** The agents, and what colours them. `'speed'` by default. */
  agents: 'speed' | 'group' | 'state' | false;
  /** What is left of agents' routes; of an even sample, if there are many. Off by default. */
  paths: boolean;
  /** The share of the ground that bodies cover. Off by default. */
  density: boolean;
  /** The rows of the neighbour search, and the batches of four bodies in them. Off by default. */
  spatialIndex: boolean;
  /** The default map if not given. */
  map: number;
  /** The size of body for which the mesh is drawn. 0, the default, gives the floor as drawn. */
  radius: number;
  /** Shows only what lies at these heights, such as one of `getFloors`. `null`, the default, shows all. */
  floor: HeightRange | null;
  /** A whole number for each entity, such as a column, to colour groups by. With `null` an agent's first group counts. */
  groups: ArrayLike<number> | null;
  /** From 0 to 1: how far between the last two steps things are drawn. With `null`, as the last `advance` said. */
  alpha: number | null;
}

/** For each setting, a function that refuses a bad value. */
export type Checks<Settings> = { readonly [Name in keyof Settings]: (name: string, value: never, world: World) => unknown };

function checkHeightRange(name: string, range: HeightRange | null): void {
  if (range === null || (typeof range.min === 'number' && typeof range.max === 'number' && range.min < range.max)) return;
  throw invalidArgument(name, '{ min, max } with min below max, or null', range);
}

function checkGroups(name: string, groups: unknown): void {
  if (groups === null || Array.isArray(groups) || ArrayBuffer.isView(groups)) return;
  throw invalidArgument(name, 'an array of numbers by entity, or null', groups);
}

export const DEBUG_CHECKS: Checks<DebugSettings> = {
  mesh: (name, value) => checkChoice(name, value, ['region', 'cost', 'island', false]),
  borders: checkBoolean,
  connections: checkBoolean,
  links: checkBoolean,
  obstacles: checkBoolean,
  tiles: checkBoolean,
  curves: checkBoolean,
  agents: (name, value) => checkChoice(name, value, ['speed', 'group', 'state', false]),
  paths: checkBoolean,
  density: checkBoolean,
  spatialIndex: checkBoolean,
  map: (_name, value, world) => resolveMap(world, value),
  radius: checkNonNegative,
  floor: checkHeightRange,
  groups: checkGroups,
  alpha: (name, value) => value === null || checkRange(name, value, 0, 1),
};

export function defaultDebugSettings(world: World): DebugSettings {
  return {
    mesh: 'region',
    borders: true,
    connections: true,
    links: true,
    obstacles: true,
    tiles: true,
    curves: true,
    agents: 'speed',
    paths: false,
    density: false,
    spatialIndex: false,
    map: world.defaultMap,
    radius: 0,
    floor: null,
    groups: null,
    alpha: null,
  };
}

/** A copy of the settings with those changes that are defined, all of them checked. */
export function changeSettings<Settings extends object>(
  world: World,
  checks: Checks<Settings>,
  settings: Settings,
  changes: Partial<Settings>,
): Settings {
  const changed = { ...settings };
  for (const name of Object.keys(checks) as (keyof Settings & string)[]) {
    const value = changes[name];
    if (value === undefined) continue;
    checks[name](name, value as never, world);
    changed[name] = value;
  }
  return changed;
}
