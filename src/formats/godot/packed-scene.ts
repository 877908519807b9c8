import { limitError } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { NodeEntry } from './godot-file.ts';
import { Section } from './section.ts';

/** Stands for "none" as a parent, and for "brought by an instance" as a type. */
const UNSET = 0x7fff_ffff;
/** Marks a parent as a path rather than a node of this file, and an instance as a placeholder. */
const MARK = 1 << 30;
const INDEX_MASK = (1 << 24) - 1;
/** Above these bits, the word of a node's name holds one more than its place among its siblings. */
const NAME_BITS = 18;

/** The tables of a binary scene, and a cursor over the integers that describe its nodes. */
class Bundle {
  readonly section: Section;
  readonly #words: Float64Array;
  readonly #tables: Record<'names' | 'variants' | 'node_paths', Section[]>;
  #at = 0;

  constructor(scene: Section) {
    const section = scene.dictionary('_bundled');
    this.section = section;
    this.#words = section.numbers('nodes');
    this.#tables = {
      names: section.items('names'),
      variants: section.items('variants'),
      node_paths: section.items('node_paths'),
    };
  }

  get isDone(): boolean {
    return this.#at === this.#words.length;
  }

  next(): number {
    if (this.isDone) throw this.section.error('nodes', 'the list ends in the middle of a node');
    return this.#words[this.#at++];
  }

  item(table: 'names' | 'variants' | 'node_paths', index: number): Section {
    const item = this.#tables[table][index];
    if (item) return item;
    throw this.section.error(table, `there is no item ${index}`);
  }

  name(index: number): string {
    return this.item('names', index).text('names');
  }
}

/** The nodes of a binary scene, as the entries that its text form would have. */
export function unpackScene(scene: Section): NodeEntry[] {
  const bundle = new Bundle(scene);
  const entries: NodeEntry[] = [];
  while (!bundle.isDone) entries.push(readEntry(bundle, entries));
  if (entries.length > 0 && bundle.section.has('base_scene')) {
    const base = bundle.item('variants', bundle.section.number('base_scene', 0));
    entries[0] = { ...entries[0], instance: base.reference('variants') };
  }
  return entries;
}

function readEntry(bundle: Bundle, earlier: readonly NodeEntry[]): NodeEntry {
  const [parent, _owner, type, name, instance] = Array.from({ length: 5 }, () => bundle.next());
  const { origin } = bundle.section;
  const section = new Section(type === UNSET ? '' : bundle.name(type), origin);
  for (let left = bundle.next(); left > 0; left--) {
    const key = bundle.name(bundle.next() & INDEX_MASK);
    section.properties.set(key, { ...origin, value: bundle.item('variants', bundle.next()).value('variants') });
  }
  const groups: string[] = [];
  for (let left = bundle.next(); left > 0; left--) groups.push(bundle.name(bundle.next()));

  const instanced = instance < 0 ? undefined : bundle.item('variants', instance & INDEX_MASK);
  const isPlaceholder = instanced !== undefined && (instance & MARK) !== 0;
  if (isPlaceholder) section.properties.set('instance_placeholder', { ...origin, value: instanced.value('variants') });
  return {
    name: bundle.name(name & ((1 << NAME_BITS) - 1)),
    parent: parent < 0 || parent === UNSET ? undefined : pathOf(bundle, parent, earlier),
    index: name >>> NAME_BITS === 0 ? undefined : (name >>> NAME_BITS) - 1,
    groups,
    instance: isPlaceholder ? undefined : instanced?.reference('variants'),
    section,
  };
}

function pathOf(bundle: Bundle, node: number, earlier: readonly NodeEntry[]): string {
  if (node & MARK) return bundle.item('node_paths', node & INDEX_MASK).text('node_paths');
  const entry = earlier[node];
  if (!entry) throw bundle.section.error('nodes', `node ${node} is a parent before it is declared`);
  const path = entry.parent === undefined ? '.' : `${entry.parent}/${entry.name}`;
  const { file, place } = bundle.section.origin;
  if (path.split('/').length > FILE_LIMITS.nesting) throw limitError(file, place, 'levels of nodes', FILE_LIMITS.nesting);
  return path;
}
