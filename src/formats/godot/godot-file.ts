import type { Section } from './section.ts';

/** One `[node]` of a scene file: a new node, an instance of a scene, or changes to a node that an instance brought. */
export interface NodeEntry {
  readonly name: string;
  /** The path from the scene's root, or `undefined` for the root itself. */
  readonly parent: string | undefined;
  /** Its place among its siblings, if the file gives one. */
  readonly index: number | undefined;
  readonly groups: readonly string[];
  readonly instance: Section | undefined;
  /** Its type is `''` unless the entry makes a new node. */
  readonly section: Section;
}

/** A text or binary file, before any other file has been opened. */
export interface GodotFile {
  readonly name: string;
  /** The major release that saved it. */
  readonly release: 3 | 4;
  /** Stand-ins for the resources that it keeps in other files. */
  readonly externals: readonly Section[];
  /** What the file holds. For a scene its type is `PackedScene`. */
  readonly resource: Section;
  readonly nodes: readonly NodeEntry[];
}
