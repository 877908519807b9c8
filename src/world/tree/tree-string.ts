import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { parentsFirst } from '../../systems/tree/links.ts';
import { nameOf } from './names.ts';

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
