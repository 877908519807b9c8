import type { World } from '../../components/world.ts';
import { WayfolkError } from '../../errors.ts';
import { builtInSystems } from '../../systems/running-order.ts';
import { addSystem, checkSystem, getSystemNames, replaceSystem, type System } from './systems.ts';

/** How a world's step differs from the built-in one, as plain data. A later release can apply that to its own step. */
export interface SavedSystems {
  /** The built-in systems that were taken out. */
  removed: string[];
  /** The systems that were added, replaced or moved, in running order, each with the one before it ('' for none). */
  placed: { name: string; after: string; isUsers: boolean }[];
}

export function saveSystems(world: World): SavedSystems {
  const names = getSystemNames(world);
  const placed: SavedSystems['placed'] = [];
  let lastRank = -1;
  world.schedule.systems.forEach((system, index) => {
    const rank = builtInSystems.indexOf(system);
    if (rank > lastRank) lastRank = rank;
    else placed.push({ name: system.name, after: names[index - 1] ?? '', isUsers: rank < 0 });
  });
  return { removed: builtInSystems.map(({ name }) => name).filter((name) => !names.includes(name)), placed };
}

/** Gives a new world the step that was saved. Users' systems are found by name; any others among them are added or swapped in. */
export function restoreSystems(world: World, { removed, placed }: SavedSystems, usersSystems: readonly System[]): void {
  usersSystems.forEach(checkSystem);
  const leftOut = [...removed, ...placed.map(({ name }) => name)];
  world.schedule.systems = builtInSystems.filter(({ name }) => !leftOut.includes(name));
  for (const { name, after, isUsers } of placed) {
    const system = (isUsers ? usersSystems : builtInSystems).find((candidate) => candidate.name === name);
    if (!system && isUsers) {
      throw new WayfolkError('invalid-argument', `the saved world ran the system "${name}": pass it in loadWorld's systems`);
    }
    if (!system) continue;
    if (after === '') world.schedule.systems = [system, ...world.schedule.systems];
    else addSystem(world, system, getSystemNames(world).includes(after) ? { after } : {});
  }
  for (const system of usersSystems) {
    if (getSystemNames(world).includes(system.name)) replaceSystem(world, system);
    else addSystem(world, system);
  }
}
