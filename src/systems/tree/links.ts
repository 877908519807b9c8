// The tree as integer columns. Nothing here recurses, so depth is no limit.
import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';

const Shape: Resource<{ version: number }> = { name: 'treeShape', role: 'cache', create: () => ({ version: 0 }) };

/** Something worked out from the shape of the tree, and kept until that changes. */
export type Derived<Value> = Resource<{ version: number; value: Value | undefined }>;

export function derived<Value>(name: string): Derived<Value> {
  return { name, role: 'cache', create: () => ({ version: -1, value: undefined }) };
}

/** The kept value, or a new one from `derive` if the tree has changed since. */
export function useDerived<Value>(world: World, kept: Derived<Value>, derive: (world: World) => Value): Value {
  const slot = use(world, kept);
  const { version } = use(world, Shape);
  if (slot.version !== version || slot.value === undefined) {
    slot.value = derive(world);
    slot.version = version;
  }
  return slot.value;
}

/** Invalidates all that was derived from the tree. */
export function forgetDerived(world: World): void {
  use(world, Shape).version++;
}

/** Makes a parentless entity a child, just before a sibling or else last. */
export function link(world: World, parent: number, child: number, before = NO_ENTITY): void {
  const { parent: parentOf, firstChild, nextSibling } = world.components.Node;
  const { previousSibling } = world.stores.Node.hidden;
  const first = firstChild[parent];
  const previous = first ? previousSibling[before || first] : child;
  if (before === first) firstChild[parent] = child;
  else nextSibling[previous] = child;
  previousSibling[before || firstChild[parent]] = child;
  previousSibling[child] = previous;
  nextSibling[child] = before;
  parentOf[child] = parent;
  forgetDerived(world);
}

export function unlink(world: World, child: number): void {
  const { parent: parentOf, firstChild, nextSibling } = world.components.Node;
  const { previousSibling } = world.stores.Node.hidden;
  const [parent, previous, next] = [parentOf[child], previousSibling[child], nextSibling[child]];
  previousSibling[next || firstChild[parent]] = previous;
  if (firstChild[parent] === child) firstChild[parent] = next;
  else nextSibling[previous] = next;
  parentOf[child] = previousSibling[child] = nextSibling[child] = NO_ENTITY;
  forgetDerived(world);
}

/** All of an entity's children, internal ones too. */
export function childrenOf(world: World, parent: number): number[] {
  const { firstChild, nextSibling } = world.components.Node;
  const children: number[] = [];
  for (let child = firstChild[parent]; child; child = nextSibling[child]) children.push(child);
  return children;
}

/** Visits an entity and its descendants in tree order. Where `visit` gives false, the descendants are left out. */
export function walk(world: World, top: number, visit: (entity: number) => boolean): void {
  const { parent, firstChild, nextSibling } = world.components.Node;
  let entity = top;
  for (;;) {
    if (visit(entity) && firstChild[entity]) {
      entity = firstChild[entity];
      continue;
    }
    while (entity !== top && !nextSibling[entity]) entity = parent[entity];
    if (entity === top) return;
    entity = nextSibling[entity];
  }
}

/** An entity and its descendants, each before its children. */
export function parentsFirst(world: World, top: number): number[] {
  const order: number[] = [];
  walk(world, top, (entity) => order.push(entity) > 0);
  return order;
}

/** An entity and its descendants, each after its children, and those from first to last. */
export function childrenFirst(world: World, top: number): number[] {
  const { firstChild, nextSibling } = world.components.Node;
  const order: number[] = [];
  for (const stack = [top]; stack.length > 0; ) {
    const entity = stack.pop() as number;
    order.push(entity);
    for (let child = firstChild[entity]; child; child = nextSibling[child]) stack.push(child);
  }
  return order.reverse();
}

/** Whether an entity is `top` or one of its descendants. */
export function isWithin(world: World, entity: number, top: number): boolean {
  const { parent, firstChild } = world.components.Node;
  // Adding a leaf to a long chain must not cost the length of the chain.
  if (!firstChild[top]) return entity === top;
  let ancestor = entity;
  while (ancestor && ancestor !== top) ancestor = parent[ancestor];
  return ancestor === top;
}

const Ranks = /* @__PURE__ */ derived<Int32Array>('treeRanks');

function rankEntities(world: World): Int32Array {
  const count = world.ecs.idLimit;
  const ranks = new Int32Array(count);
  let rank = -count;
  walk(world, world.root, (entity) => {
    ranks[entity] = rank++;
    return true;
  });
  return ranks;
}

/** Sorts entities in place: those inside the tree in tree order, and then the others by id. */
export function sortInTreeOrder(world: World, entities: number[]): number[] {
  if (entities.length < 2) return entities;
  const ranks = useDerived(world, Ranks, rankEntities);
  return entities.sort((a, b) => ranks[a] - ranks[b] || a - b);
}
