import { raise } from '../../components/events.ts';
import { NodeNames } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity, NO_ENTITY } from '../../ecs/entity.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { checkName } from '../../errors.ts';
import { childrenOf } from '../../systems/tree/links.ts';
import { checkNode, ensureNode } from './membership.ts';

/** One parent's named children. */
interface Siblings {
  readonly byName: Map<string, number>;
  /** For a name that was asked for, the last number that it got: all before are taken. It keeps many namesakes cheap. */
  readonly lastNumber: Map<string, number>;
}

const SiblingNames: Records<Siblings> = { name: 'siblingNames', role: 'cache' };

/** The characters that have a meaning in a path. Godot turns them into underscores too. */
const RESERVED_CHARACTERS = /[.:@/"%]/g;
/** A name's stem, and the number at its end if that is small enough to count on from. */
const NUMBERED = /^(.*?)(\d{0,15})$/s;

function siblingsUnder(world: World, parent: number): Siblings {
  const all = recordsOf(world, SiblingNames);
  const known = all.get(parent);
  if (known) return known;
  const siblings: Siblings = { byName: new Map(), lastNumber: new Map() };
  const names = recordsOf(world, NodeNames);
  for (const child of childrenOf(world, parent)) {
    const name = names.get(child);
    if (name !== undefined) siblings.byName.set(name, child);
  }
  all.set(parent, siblings);
  return siblings;
}

/** The name itself if it is free, and otherwise the first that is free of Door2, Door3 and so on. */
function freeName({ byName, lastNumber }: Siblings, wanted: string): string {
  if (!byName.has(wanted)) return wanted;
  const [, stem, digits] = NUMBERED.exec(wanted) as RegExpExecArray;
  for (let number = (lastNumber.get(wanted) ?? Number(digits || 1)) + 1; ; number++) {
    const name = stem + String(number).padStart(digits.length, '0');
    if (byName.has(name)) continue;
    lastNumber.set(wanted, number);
    return name;
  }
}

function claim(world: World, siblings: Siblings, child: number, wanted: string): void {
  const name = freeName(siblings, wanted);
  siblings.byName.set(name, child);
  recordsOf(world, NodeNames).set(child, name);
}

/** Makes an entity's name, if it has one, unique among the children that it is about to join. */
export function claimName(world: World, parent: number, child: number): void {
  const name = recordsOf(world, NodeNames).get(child);
  if (name !== undefined) claim(world, siblingsUnder(world, parent), child, name);
}

/** Frees a child's name for its siblings. */
export function releaseName(world: World, child: number): void {
  const name = recordsOf(world, NodeNames).get(child);
  const siblings = recordsOf(world, SiblingNames).get(world.components.Node.parent[child]);
  if (name === undefined || !siblings) return;
  siblings.byName.delete(name);
  siblings.lastNumber.clear();
}

/** The child of this name, or NO_ENTITY. */
export function childNamed(world: World, parent: number, name: string): number {
  const unnamed = name.startsWith('@') ? Number(name.slice(1)) : NO_ENTITY;
  if (world.components.Node.parent[unnamed] === parent && nameOf(world, unnamed) === name) return unnamed;
  return siblingsUnder(world, parent).byName.get(name) ?? NO_ENTITY;
}

export function nameOf(world: World, entity: number): string {
  return recordsOf(world, NodeNames).get(entity) ?? `@${entity}`;
}

/** Checks a name from a user, and gives it as it can stand in a path. */
export function readName(name: string): string {
  return checkName('name', name).replace(RESERVED_CHARACTERS, '_');
}

/** An entity's name. One that was never named is called by its id, as in `@12`. */
export function getName(world: World, entity: number): string {
  checkEntity(world, 'entity', entity);
  return nameOf(world, entity);
}

/** Names an entity, and gives the name that it got: `. : @ / " %` become `_`, and a sibling's name gets a number. */
export function setName(world: World, entity: number, name: string): string {
  checkNode(world, 'entity', entity);
  const wanted = readName(name);
  const before = nameOf(world, entity);
  if (wanted === before) return before;
  ensureNode(world, entity);
  const parent = world.components.Node.parent[entity];
  if (parent) {
    const siblings = siblingsUnder(world, parent);
    releaseName(world, entity);
    claim(world, siblings, entity, wanted);
  } else recordsOf(world, NodeNames).set(entity, wanted);
  if (nameOf(world, entity) !== before) raise(world, 'renamed', entity);
  return nameOf(world, entity);
}
