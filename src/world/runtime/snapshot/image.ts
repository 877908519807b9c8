// A world as plain data: what lies between a world and the bytes of its snapshot. The names are part of the format.
import type { Clock } from '../../../components/world.ts';
import type { Column } from '../../../ecs/field.ts';
import type { UpAxis } from '../../../math/point.ts';
import type { ComponentSchema } from '../../extension/components.ts';
import type { SavedSystems } from '../../extension/saved-systems.ts';

/** All the data of one role. */
export interface Layer {
  /** By component and field: a value for each of the component's members in turn, or one value that they all have. */
  readonly columns: Map<string, Map<string, Column>>;
  readonly records: Map<string, Map<number, unknown>>;
  readonly resources: Map<string, unknown>;
}

/** What every later release can open, and what the hash is taken of. */
export interface State extends Layer {
  readonly up: UpAxis;
  readonly seed: number;
  readonly clock: Clock;
  /** How often each id up to the highest ever used has been freed. */
  readonly generations: Uint32Array;
  /** The ids that are not in use, starting with the next to be handed out. */
  readonly freeIds: Uint32Array;
  /** By component: the entities that have it, as rising pairs of a first id and the id after the last. */
  readonly members: Map<string, Uint32Array>;
}

export interface WorldImage {
  readonly capacity: number;
  readonly maxMemory: number;
  /** The user's components. */
  readonly schemas: readonly ComponentSchema[];
  readonly systems: SavedSystems;
  readonly state: State;
  /** Only the release of this name can use the plans. */
  readonly release: string;
  readonly plans: Layer;
}

/** How many entities a list of members stands for. */
export function countMembers(runs: Uint32Array): number {
  let count = 0;
  for (let run = 0; run < runs.length; run += 2) count += runs[run + 1] - runs[run];
  return count;
}
