// What agents' goals refer to: sets of exits and entities, and the layer costs by which they choose their way. Equal lists get
// one number, so that agents who were given them apart still share their searches.
import { GOAL_ENTITY, TargetEntities } from '../../components/nav-agent-routing.ts';
import type { World } from '../../components/world.ts';
import { type EntityReference, forEachEntity } from '../../ecs/entity.ts';
import { type Resource, recordsOf, use } from '../../ecs/resource.ts';
import { type Copy, copyAreas } from '../../kernel/geometry-copies.ts';
import type { Exit } from '../../kernel/navmesh/exit-goals.ts';
import { type LayerCosts, NO_LAYER_COSTS } from '../../kernel/navmesh/filters.ts';

/** Sets that nobody uses are swept out when a table has doubled, and has at least this many. */
const LEAST_TO_SWEEP = 16;

interface SetTable<Item> {
  readonly sets: Map<number, readonly Item[]>;
  lastNumber: number;
  sweepAt: number;
}

function setTable<Item>(name: string): Resource<SetTable<Item>> {
  return { name, role: 'state', create: () => ({ sets: new Map(), lastNumber: 0, sweepAt: LEAST_TO_SWEEP }) };
}

const ExitSets = /* @__PURE__ */ setTable<Exit>('exitSets');
const CostSets = /* @__PURE__ */ setTable<LayerCosts[number]>('costSets');

/** The number of the set that equals a list, which is added if there is none. `column` holds the numbers that agents use. */
function intern<Item>(
  world: World,
  table: SetTable<Item>,
  column: Int32Array,
  items: readonly Item[],
  isSame: (a: Item, b: Item) => boolean,
): number {
  for (const [number, set] of table.sets) {
    if (set.length === items.length && set.every((item, index) => isSame(item, items[index]))) return number;
  }
  if (table.sets.size >= table.sweepAt) {
    const used = new Set<number>();
    forEachEntity(world, world.stores.NavAgent, (agent) => used.add(column[agent]));
    for (const number of table.sets.keys()) if (!used.has(number)) table.sets.delete(number);
    table.sweepAt = Math.max(LEAST_TO_SWEEP, 2 * table.sets.size);
  }
  table.sets.set(++table.lastNumber, items);
  return table.lastNumber;
}

export function layerCostsOf(world: World, set: number): LayerCosts {
  return (set !== 0 && use(world, CostSets).sets.get(set)) || NO_LAYER_COSTS;
}

export function internLayerCosts(world: World, costs: LayerCosts): number {
  const { costSet } = world.stores.NavAgent.hidden;
  return costs.length === 0 ? 0 : intern(world, use(world, CostSets), costSet, costs, (a, b) => a[0] === b[0] && a[1] === b[1]);
}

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

function isSameExit(a: Exit, b: Exit): boolean {
  if (a.bottom !== b.bottom || a.top !== b.top || a.ring.length !== b.ring.length) return false;
  return a.ring.every(({ x, y }, index) => x === b.ring[index].x && y === b.ring[index].y);
}

export function internExits(world: World, exits: readonly Exit[]): number {
  const table = use(world, ExitSets);
  const set = intern(world, table, world.stores.NavAgent.hidden.exitSet, exits, isSameExit);
  const copies = use(world, ExitCopies);
  for (const [number, { address, bytes }] of copies) {
    if (!table.sets.has(number) && copies.delete(number)) world.ecs.arena.release(address, bytes);
  }
  return set;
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

/** Records the entity that an agent follows. The columns repeat the record, so that a horde can be gone through quickly. */
export function setTargetEntityOf(world: World, agent: number, target: EntityReference | undefined): void {
  const { targetEntity, targetGeneration } = world.stores.NavAgent.hidden;
  targetEntity[agent] = target?.entity ?? 0;
  targetGeneration[agent] = target?.generation ?? 0;
  if (target) recordsOf(world, TargetEntities).set(agent, target);
  else recordsOf(world, TargetEntities).delete(agent);
}

/** Fills in the columns that follow from an agent's goal, after a snapshot has been loaded or the agent duplicated. */
export function recallGoal(world: World, agent: number): void {
  const { exitSet, goal } = world.stores.NavAgent.hidden;
  if (exitSet[agent]) useExits(world, agent, exitSet[agent]);
  if (goal[agent] === GOAL_ENTITY) setTargetEntityOf(world, agent, recordsOf(world, TargetEntities).get(agent));
}
