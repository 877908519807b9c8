// Entering and leaving the tree, in Godot's order. Hooks may edit the tree meanwhile, so each pass works from a list made
// beforehand, and asks of each node whether it is still due.
import { raise } from '../../components/events.ts';
import type { World } from '../../components/world.ts';
import { NO_ENTITY } from '../../ecs/entity.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { WayfolkError } from '../../errors.ts';
import { childrenFirst, isWithin, parentsFirst } from '../../systems/tree/links.ts';
import { Scripts } from '../../systems/tree/scripts.ts';
import { callUser } from '../../systems/tree/user-code.ts';

interface Passes {
  /** While `enterTree` hooks run, the subtrees that have entered and wait for `ready`. */
  entered: number[] | undefined;
  /** While `exitTree` hooks run, the subtree that is leaving, and the other entity that the edit needs, if any. */
  readonly leaving: { top: number; partner: number }[];
}

const RunningPasses: Resource<Passes> = {
  name: 'treePasses',
  role: 'cache',
  create: () => ({ entered: undefined, leaving: [] }),
};

/** Visits those of the entities that have not been freed by the time their turn comes. */
export function forEachSurvivor(world: World, entities: readonly number[], visit: (entity: number) => void): void {
  const { generation } = world.ecs;
  const generations = entities.map((entity) => generation[entity]);
  entities.forEach((entity, index) => {
    if (generation[entity] === generations[index]) visit(entity);
  });
}

function callHook(world: World, entity: number, hook: 'enterTree' | 'ready' | 'exitTree'): void {
  const script = use(world, Scripts).get(entity);
  if (script?.[hook]) callUser(world, () => script[hook]?.(world, entity));
}

function makeReady(world: World, top: number): void {
  const { isInside, isReady } = world.stores.Node.hidden;
  forEachSurvivor(world, childrenFirst(world, top), (entity) => {
    if (!isInside[entity] || isReady[entity]) return;
    isReady[entity] = 1;
    raise(world, 'ready', entity);
    callHook(world, entity, 'ready');
  });
}

/** If its parent is inside the tree, brings a subtree in: `enterTree` from the top down, then `ready` from the bottom up. */
export function enterTree(world: World, top: number): void {
  const { parent } = world.components.Node;
  const { isInside } = world.stores.Node.hidden;
  if (!isInside[parent[top]]) return;
  const passes = use(world, RunningPasses);
  const isOutermost = !passes.entered;
  const entered = passes.entered ?? [];
  passes.entered = entered;
  entered.push(top);
  forEachSurvivor(world, parentsFirst(world, top), (entity) => {
    if (isInside[entity] || !isInside[parent[entity]]) return;
    isInside[entity] = 1;
    raise(world, 'treeEntered', entity);
    callHook(world, entity, 'enterTree');
  });
  if (!isOutermost) return;
  passes.entered = undefined;
  for (const subtree of entered) makeReady(world, subtree);
}

/** Takes a subtree out of the tree, if it is inside, while it still hangs from its parent. Hooks cannot disturb `partner`. */
export function exitTree(world: World, top: number, partner = NO_ENTITY): void {
  const { isInside } = world.stores.Node.hidden;
  if (!isInside[top]) return;
  const { leaving } = use(world, RunningPasses);
  leaving.push({ top, partner });
  forEachSurvivor(world, parentsFirst(world, top).reverse(), (entity) => {
    if (!isInside[entity]) return;
    callHook(world, entity, 'exitTree');
    isInside[entity] = 0;
    raise(world, 'treeExited', entity);
  });
  leaving.pop();
}

function busy(entity: number): WayfolkError {
  const advice = 'use queueFree or callDeferred';
  return new WayfolkError('invalid-state', `entity ${entity} is part of the edit whose exitTree hooks are running: ${advice}`);
}

/** From an `exitTree` hook, refuses a node that is on its way out. */
export function checkNotLeaving(world: World, entity: number): void {
  const isInside = world.stores.Node.hidden.isInside[entity];
  for (const { top } of use(world, RunningPasses).leaving) if (isInside && isWithin(world, entity, top)) throw busy(entity);
}

/** From an `exitTree` hook, refuses to move or free a node that the edit in hand relies on. */
export function checkMovable(world: World, entity: number): void {
  checkNotLeaving(world, entity);
  for (const { top, partner } of use(world, RunningPasses).leaving) {
    if (isWithin(world, top, entity) || isWithin(world, partner, entity)) throw busy(entity);
  }
}
