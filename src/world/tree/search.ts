import { NodeOwners } from '../../components/tree/node.ts';
import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkBoolean, checkName, checkOptions } from '../../errors.ts';
import { parentsFirst, walk } from '../../systems/tree/links.ts';
import { nameOf } from './names.ts';

/** What {@link findChild} and {@link findChildren} take. */
export interface FindChildOptions {
  /** False looks at the children only. */
  recursive?: boolean;
  /** As in Godot, nodes that have no owner, and all below them, are passed over unless this is false. */
  owned?: boolean;
}

/** `*` stands for any run of characters and `?` for one. Only the last `*` is ever tried again, so no pattern takes long. */
function matches(pattern: readonly string[], name: readonly string[]): boolean {
  let [inPattern, inName, star, starEnd] = [0, 0, -1, 0];
  while (inName < name.length) {
    const wanted = pattern[inPattern];
    if (wanted === '*') [star, starEnd] = [inPattern++, inName];
    else if (wanted === '?' || wanted === name[inName]) [inPattern, inName] = [inPattern + 1, inName + 1];
    else if (star >= 0) [inPattern, inName] = [star + 1, ++starEnd];
    else return false;
  }
  return pattern.slice(inPattern).every((wanted) => wanted === '*');
}

function matcher(world: World, pattern: string): (entity: number) => boolean {
  const characters = [...checkName('pattern', pattern)];
  return (entity) => matches(characters, [...nameOf(world, entity)]);
}

function find(world: World, top: number, pattern: string, options: FindChildOptions, limit: number): number[] {
  checkEntity(world, 'entity', top);
  checkOptions('options', options, ['recursive', 'owned']);
  const recursive = checkBoolean('recursive', options.recursive ?? true);
  const owned = checkBoolean('owned', options.owned ?? true);
  const isWanted = matcher(world, pattern);
  const owners = recordsOf(world, NodeOwners);
  const found: number[] = [];
  walk(world, top, (entity) => {
    if (entity === top) return true;
    if (found.length === limit || (owned && !owners.has(entity))) return false;
    if (isWanted(entity)) found.push(entity);
    return recursive;
  });
  return found;
}

/** The first owned descendant, in tree order, whose name fits the pattern: `*` stands for any characters, and `?` for one. */
export function findChild(world: World, entity: number, pattern: string, options: FindChildOptions = {}): number | undefined {
  return find(world, entity, pattern, options, 1)[0];
}

/** All the owned descendants whose names fit the pattern, in tree order. */
export function findChildren(world: World, entity: number, pattern: string, options: FindChildOptions = {}): number[] {
  return find(world, entity, pattern, options, Infinity);
}

/** The nearest ancestor whose name fits the pattern. */
export function findParent(world: World, entity: number, pattern: string): number | undefined {
  checkEntity(world, 'entity', entity);
  const isWanted = matcher(world, pattern);
  const { parent } = world.components.Node;
  for (let ancestor = parent[entity]; ancestor; ancestor = parent[ancestor]) if (isWanted(ancestor)) return ancestor;
  return undefined;
}

/** Deeper nodes are indented no further and give their depth instead, or a long chain would outgrow any string. */
const MAX_INDENT = 64;

/** A drawing of a node and its descendants, a line each, to print. */
export function getTreeString(world: World, entity: number = world.root): string {
  checkEntity(world, 'entity', entity);
  const { parent, nextSibling } = world.components.Node;
  const margins = new Map([[entity, { depth: 0, margin: '' }]]);
  const lines = [nameOf(world, entity)];
  for (const node of parentsFirst(world, entity).slice(1)) {
    const { depth, margin } = margins.get(parent[node]) as { depth: number; margin: string };
    const [branch, trunk] = nextSibling[node] ? ['├─ ', '│  '] : ['└─ ', '   '];
    const isTooDeep = depth >= MAX_INDENT;
    lines.push(margin + branch + nameOf(world, node) + (isTooDeep ? ` (depth ${depth + 1})` : ''));
    margins.set(node, { depth: depth + 1, margin: isTooDeep ? margin : margin + trunk });
  }
  return lines.join('\n');
}
