import { raise } from '../../components/events.ts';
import { type InternalMode, Node, NodeOwners } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, getReference, isInstanceValid, NO_ENTITY } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkBoolean, checkInteger, checkOptions, invalidArgument, WayfolkError } from '../../errors.ts';
import { childrenOf, isWithin, link, parentsFirst, unlink } from '../../systems/tree/links.ts';
import { throwFailure } from '../../systems/tree/user-code.ts';
import { endOfSection, type Place, rehang } from './attachment.ts';
import { addToGroup, getGroups } from './groups.ts';
import { checkMovable, checkNotLeaving, enterTree, exitTree } from './lifecycle.ts';
import { checkNode } from './membership.ts';
import { dropLostOwners } from './owners.ts';
import { checkNotFlat } from './placement.ts';

/** What the calls that change a node's parent take. */
export interface ReparentOptions {
  /** True keeps the node where it is in the world. False keeps its local transform, so that it may jump. */
  keepGlobalTransform?: boolean;
}

/** What {@link addChild} takes. */
export interface AddChildOptions extends ReparentOptions {
  internal?: InternalMode;
}

function checkChild(world: World, name: string, child: number): void {
  checkNode(world, name, child);
  if (child === world.root || child === world.defaultMap) {
    throw invalidArgument(name, 'an entity other than the root and the default map', child);
  }
  checkMovable(world, child);
}

function checkOrphan(world: World, name: string, child: number): void {
  checkChild(world, name, child);
  const parent = world.components.Node.parent[child];
  if (parent) throw new WayfolkError('invalid-argument', `entity ${child} is a child of ${parent} already: use reparent`);
}

function checkNoCycle(world: World, parent: number, child: number): void {
  if (!isWithin(world, parent, child)) return;
  const what = parent === child ? 'itself' : `its own descendant ${parent}`;
  throw new WayfolkError('invalid-argument', `entity ${child} cannot be a child of ${what}: that would make a cycle`);
}

function checkIsChild(world: World, parent: number, child: number): void {
  checkEntity(world, 'parent', parent);
  checkEntity(world, 'child', child);
  if (world.components.Node.parent[child] !== parent) throw invalidArgument('child', `a child of entity ${parent}`, child);
}

/** Runs the exit hooks, and says whether the edit can go on: bitECS's `removeEntity` cannot be refused to a hook. */
function leave(world: World, entity: number, partner: number): boolean {
  const references = [entity, partner || entity].map((each) => getReference(world, each));
  exitTree(world, entity, partner);
  return references.every((reference) => isInstanceValid(world, reference));
}

function moveTo(world: World, child: number, place: Place, keepGlobal: boolean): void {
  checkBoolean('keepGlobalTransform', keepGlobal);
  if (place.parent) {
    checkNotLeaving(world, place.parent);
    checkNoCycle(world, place.parent, child);
    if (keepGlobal) checkNotFlat(world, place.parent);
  }
  const hadParent = world.components.Node.parent[child];
  if (leave(world, child, place.parent)) {
    rehang(world, child, place, keepGlobal);
    if (hadParent) dropLostOwners(world, child);
    enterTree(world, child);
  }
  throwFailure(world);
}

/** Makes any entity that has no parent the last child of any other. Its Transform becomes its LocalTransform, as in Godot. */
export function addChild(world: World, parent: number, child: number, options: AddChildOptions = {}): void {
  checkNode(world, 'parent', parent);
  checkOrphan(world, 'child', child);
  checkOptions('addChild', options, ['keepGlobalTransform', 'internal']);
  const section = Node.hidden.internal.parse('internal', options.internal ?? 'disabled');
  moveTo(world, child, { parent, section }, options.keepGlobalTransform ?? false);
}

/** The place just after a node, among its siblings. */
function placeAfter(world: World, entity: number): Place {
  const { parent, nextSibling } = world.components.Node;
  return { parent: parent[entity], section: world.stores.Node.hidden.internal[entity], before: nextSibling[entity] };
}

/** As {@link addChild}, but just after a node that has a parent. */
export function addSibling(world: World, entity: number, sibling: number, options: ReparentOptions = {}): void {
  checkEntity(world, 'entity', entity);
  checkOrphan(world, 'sibling', sibling);
  checkOptions('addSibling', options, ['keepGlobalTransform']);
  if (!world.components.Node.parent[entity]) throw invalidArgument('entity', 'a node with a parent', entity);
  moveTo(world, sibling, placeAfter(world, entity), options.keepGlobalTransform ?? false);
}

/** Takes a child from its parent without freeing it. Its LocalTransform becomes its Transform, as in Godot. */
export function removeChild(world: World, parent: number, child: number, options: ReparentOptions = {}): void {
  checkIsChild(world, parent, child);
  checkMovable(world, child);
  checkOptions('removeChild', options, ['keepGlobalTransform']);
  moveTo(world, child, { parent: NO_ENTITY }, options.keepGlobalTransform ?? false);
}

/** Makes an entity the last child of another, unless it is its child already. By default it stays where it is in the world. */
export function reparent(world: World, entity: number, parent: number, options: ReparentOptions = {}): void {
  checkChild(world, 'entity', entity);
  checkNode(world, 'parent', parent);
  checkOptions('reparent', options, ['keepGlobalTransform']);
  if (world.components.Node.parent[entity] !== parent) moveTo(world, entity, { parent }, options.keepGlobalTransform ?? true);
}

/** Moves a child to this index among its siblings; a negative one counts from the end. Internal children move among their own. */
export function moveChild(world: World, parent: number, child: number, index: number): void {
  checkIsChild(world, parent, child);
  const { internal } = world.stores.Node.hidden;
  const section = childrenOf(world, parent).filter((sibling) => internal[sibling] === internal[child]);
  checkInteger('index', index, -section.length, section.length - 1);
  if (section.at(index) === child) return;
  const before = section.filter((sibling) => sibling !== child)[index < 0 ? index + section.length : index];
  unlink(world, child);
  link(world, parent, child, before ?? endOfSection(world, parent, internal[child]));
  raise(world, 'childOrderChanged', parent);
}

function handOver(world: World, entity: number, replacement: number): void {
  const owners = recordsOf(world, NodeOwners);
  const { internal } = world.stores.Node.hidden;
  const owner = owners.get(entity);
  if (owner !== undefined) owners.set(replacement, owner);
  for (const node of parentsFirst(world, entity)) if (owners.get(node) === entity) owners.set(node, replacement);
  owners.delete(entity);

  const place = placeAfter(world, entity);
  const children = childrenOf(world, entity);
  // Each keeps its local transform. The old node goes first, so that the new one can have its name.
  rehang(world, entity, { parent: NO_ENTITY }, false);
  rehang(world, replacement, place, false);
  for (const child of children) rehang(world, child, { parent: replacement, section: internal[child] }, false);
}

/** Puts an entity that has no parent in a node's place, and gives it the node's children and what it owns. The node lives on. */
export function replaceBy(world: World, entity: number, replacement: number, options: { keepGroups?: boolean } = {}): void {
  checkChild(world, 'entity', entity);
  checkOrphan(world, 'replacement', replacement);
  checkOptions('replaceBy', options, ['keepGroups']);
  const keepGroups = checkBoolean('keepGroups', options.keepGroups ?? false);
  if (isWithin(world, entity, replacement)) throw invalidArgument('replacement', 'neither the node nor an ancestor', replacement);
  if (leave(world, entity, replacement)) {
    if (keepGroups) for (const group of getGroups(world, entity)) addToGroup(world, replacement, group);
    handOver(world, entity, replacement);
    enterTree(world, replacement);
  }
  throwFailure(world);
}
