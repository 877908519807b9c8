import type { World } from '../../components/world.ts';
import type { System as SystemOf } from '../../ecs/schedule.ts';
import { checkFunction, checkName, checkOptions, closestWord, describeValue, WayfolkError } from '../../errors.ts';

/** One named phase of a step. `run` gets the world and the step's length in seconds. */
export type System = SystemOf<World>;

/** Where {@link addSystem} puts a system: just before or just after the one of this name. */
export interface SystemPlace {
  before?: string;
  after?: string;
}

export function checkSystem(system: System): void {
  checkName('system.name', system?.name);
  checkFunction('system.run', system.run);
}

function indexOfSystem(world: World, name: string): number {
  const names = getSystemNames(world);
  if (names.includes(name)) return names.indexOf(name);
  const guess = closestWord(String(name), names);
  const hint = guess ? `did you mean "${guess}"?` : `the step runs ${names.join(', ')}`;
  throw new WayfolkError('not-found', `there is no system named ${describeValue(name)}: ${hint}`);
}

function indexOfPlace(world: World, { before, after }: SystemPlace): number {
  if (before !== undefined && after !== undefined) {
    throw new WayfolkError('invalid-argument', 'addSystem takes before or after, not both');
  }
  if (before !== undefined) return indexOfSystem(world, before);
  if (after !== undefined) return indexOfSystem(world, after) + 1;
  const names = getSystemNames(world);
  return names.includes('deliverEvents') ? names.indexOf('deliverEvents') : names.length;
}

/** The names of the systems, in running order. */
export function getSystemNames(world: World): string[] {
  return world.schedule.systems.map(({ name }) => name);
}

/** Adds a system to the step, by default just before `deliverEvents`. From within a step, it takes effect at the next. */
export function addSystem(world: World, system: System, place: SystemPlace = {}): void {
  checkSystem(system);
  checkOptions('addSystem', place, ['before', 'after']);
  if (getSystemNames(world).includes(system.name)) {
    throw new WayfolkError('invalid-argument', `there is a system named "${system.name}" already: replaceSystem takes its place`);
  }
  world.schedule.systems = world.schedule.systems.toSpliced(indexOfPlace(world, place), 0, system);
}

/** Puts a system in the place of the one with the same name. Gives the old one, to call from the new or to put back. */
export function replaceSystem(world: World, system: System): System {
  checkSystem(system);
  const { systems } = world.schedule;
  const index = indexOfSystem(world, system.name);
  world.schedule.systems = systems.with(index, system);
  return systems[index];
}

/** Takes a system out of the step, and gives it. */
export function removeSystem(world: World, name: string): System {
  const { systems, timings } = world.schedule;
  const index = indexOfSystem(world, name);
  world.schedule.systems = systems.toSpliced(index, 1);
  timings.delete(name);
  return systems[index];
}

/** The milliseconds that each system took in the last step, by name and in running order. */
export function getSystemTimings(world: World): Record<string, number> {
  return Object.fromEntries(getSystemNames(world).map((name) => [name, world.schedule.timings.get(name) ?? 0]));
}
