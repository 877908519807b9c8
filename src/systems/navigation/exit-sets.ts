import type { World } from '../../components/world.ts';
import { forEachEntity } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { type Copy, copyAreas } from '../../kernel/geometry-copies.ts';
import type { Exit } from '../../navigation/search/exit-goals.ts';

/** Sets that nobody uses are swept out when the table has doubled, and has at least this many. */
const LEAST_TO_SWEEP = 16;

interface ExitTable {
  readonly sets: Map<number, readonly Exit[]>;
  lastNumber: number;
  sweepAt: number;
}

/** Each different list of exits once, so that agents that were given equal lists share a search. */
const ExitSets: Resource<ExitTable> = {
  name: 'exitSets',
  role: 'state',
  create: () => ({ sets: new Map(), lastNumber: 0, sweepAt: LEAST_TO_SWEEP }),
};

const ExitCopies: Resource<Map<number, Copy>> = {
  name: 'exitCopies',
  role: 'cache',
  create: () => new Map(),
  dispose(copies, world) {
    for (const { address, bytes } of copies.values()) world.ecs.arena.release(address, bytes);
  },
};

export function exitsOf(world: World, set: number): readonly Exit[] {
  return use(world, ExitSets).sets.get(set) ?? [];
}

/** The number of the set that equals the list, which is added if there is none. */
export function internExits(world: World, exits: readonly Exit[]): number {
  const table = use(world, ExitSets);
  for (const [number, set] of table.sets) {
    if (set.length === exits.length && set.every((exit, index) => isSameExit(exit, exits[index]))) return number;
  }
  if (table.sets.size >= table.sweepAt) sweep(world, table);
  table.sets.set(++table.lastNumber, exits);
  return table.lastNumber;
}

/** Gives an agent a set of exits, or none with 0, and shows it to the kernel. */
export function useExits(world: World, agent: number, set: number): void {
  const { hidden } = world.stores.NavAgent;
  hidden.exitSet[agent] = set;
  hidden.exits[agent] = set && copyOf(world, set).address;
}

function copyOf(world: World, set: number): Copy {
  const copies = use(world, ExitCopies);
  const copy = copies.get(set) ?? copyAreas(world.ecs.arena, exitsOf(world, set));
  copies.set(set, copy);
  return copy;
}

function isSameExit(a: Exit, b: Exit): boolean {
  if (a.bottom !== b.bottom || a.top !== b.top || a.ring.length !== b.ring.length) return false;
  return a.ring.every(({ x, y }, index) => x === b.ring[index].x && y === b.ring[index].y);
}

function sweep(world: World, table: ExitTable): void {
  const used = new Set<number>();
  forEachEntity(world, world.stores.NavAgent, (agent) => used.add(world.stores.NavAgent.hidden.exitSet[agent]));
  const copies = use(world, ExitCopies);
  for (const number of table.sets.keys()) {
    if (used.has(number)) continue;
    const copy = copies.get(number);
    if (copy) world.ecs.arena.release(copy.address, copy.bytes);
    copies.delete(number);
    table.sets.delete(number);
  }
  table.sweepAt = Math.max(LEAST_TO_SWEEP, 2 * table.sets.size);
}
