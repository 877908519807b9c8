import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { checkBoolean, checkFunction, checkInteger, checkOptions, WayfolkError } from '../../errors.ts';
import {
  childrenFirst,
  childrenOf,
  derived,
  isWithin,
  parentsFirst,
  sortInTreeOrder,
  useDerived,
} from '../../systems/tree/links.ts';
import { forEachSurvivor } from './lifecycle.ts';

/** What the calls that count children take. */
export interface ChildOptions {
  /** Counts internal children too. */
  includeInternal?: boolean;
}

/** Lists of children by parent, negated where internal ones are in. They keep a loop over `getChild` linear. */
const ChildLists = /* @__PURE__ */ derived<Map<number, readonly number[]>>('childLists');

function listChildren(world: World, parent: number, options: ChildOptions): readonly number[] {
  checkEntity(world, 'entity', parent);
  checkOptions('options', options, ['includeInternal']);
  const includeInternal = checkBoolean('includeInternal', options.includeInternal ?? false);
  const lists = useDerived(world, ChildLists, () => new Map());
  const key = includeInternal ? -parent : parent;
  const { internal } = world.stores.Node.hidden;
  const list = lists.get(key) ?? childrenOf(world, parent).filter((child) => includeInternal || !internal[child]);
  lists.set(key, list);
  return list;
}

/** An entity's parent, if it has one. */
export function getParent(world: World, entity: number): number | undefined {
  checkEntity(world, 'entity', entity);
  return world.components.Node.parent[entity] || undefined;
}

/** An entity's children in order, as a new list. */
export function getChildren(world: World, entity: number, options: ChildOptions = {}): number[] {
  return [...listChildren(world, entity, options)];
}

/** How many children an entity has. */
export function getChildCount(world: World, entity: number, options: ChildOptions = {}): number {
  return listChildren(world, entity, options).length;
}

/** The child at an index. A negative one counts from the end. */
export function getChild(world: World, entity: number, index: number, options: ChildOptions = {}): number {
  const children = listChildren(world, entity, options);
  if (children.length === 0) throw new WayfolkError('not-found', `entity ${entity} has no children`);
  return children.at(checkInteger('index', index, -children.length, children.length - 1)) as number;
}

/** An entity's index among its siblings; -1 if it has no parent, or is internal and those are not counted. */
export function getIndex(world: World, entity: number, options: ChildOptions = {}): number {
  return listChildren(world, getParent(world, entity) ?? entity, options).indexOf(entity);
}

/** Whether an entity hangs from the root, or is the root. */
export function isInsideTree(world: World, entity: number): boolean {
  checkEntity(world, 'entity', entity);
  return world.stores.Node.hidden.isInside[entity] === 1;
}

/** Whether `other` is a child of the entity, or a child of a child, and so on. */
export function isAncestorOf(world: World, entity: number, other: number): boolean {
  checkEntity(world, 'entity', entity);
  checkEntity(world, 'other', other);
  return entity !== other && isWithin(world, other, entity);
}

/** Whether a node comes after another in tree order. Both must be inside the tree. */
export function isGreaterThan(world: World, entity: number, other: number): boolean {
  const outside = [entity, other].find((node) => !isInsideTree(world, node));
  if (outside) throw new WayfolkError('invalid-state', `entity ${outside} is not inside the tree`);
  return sortInTreeOrder(world, [entity, other])[0] !== entity;
}

/**
 * Calls `visit` for an entity and its descendants: each after its children or, with `parentFirst`, before. It may edit the tree.
 */
export function propagateCall(
  world: World,
  entity: number,
  visit: (entity: number) => void,
  options: { parentFirst?: boolean } = {},
): void {
  checkEntity(world, 'entity', entity);
  checkFunction('visit', visit);
  checkOptions('propagateCall', options, ['parentFirst']);
  const list = checkBoolean('parentFirst', options.parentFirst ?? false) ? parentsFirst : childrenFirst;
  forEachSurvivor(world, list(world, entity), visit);
}
