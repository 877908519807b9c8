// A world as plain data: what lies between a world and the bytes of its snapshot. The names are part of the format.
import type { Clock } from '../../../components/world.ts';
import type { Column } from '../../../ecs/field.ts';
import { checkBoolean, checkChoice, checkInteger, checkNonNegative } from '../../../errors.ts';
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

// The checksum finds damage. This finds a snapshot that was written wrongly, before a restore could stop halfway through it.

function demand(holds: boolean, fault: string): void {
  if (!holds) throw new Error(fault);
}

/** 1 for each id that is in use. */
export function livingIds({ generations, freeIds }: State): Uint8Array {
  const isLiving = new Uint8Array(generations.length).fill(1, 1);
  for (const id of freeIds) {
    demand(isLiving[id] === 1, `id ${id} cannot be free`);
    isLiving[id] = 0;
  }
  return isLiving;
}

function checkMembers(name: string, runs: Uint32Array, isLiving: Uint8Array): void {
  const rises = runs.every((bound, index) => bound <= isLiving.length && (index === 0 || bound > runs[index - 1]));
  demand(runs instanceof Uint32Array && runs.length % 2 === 0 && rises, `the members of ${name} are out of order`);
  for (let run = 0; run < runs.length; run += 2) {
    demand(!isLiving.subarray(runs[run], runs[run + 1]).includes(0), `a freed entity has ${name}`);
  }
}

function checkLayer({ columns, records, resources }: Layer, { members }: State, isLiving: Uint8Array): void {
  demand(
    [columns, records, resources].every((part) => part instanceof Map),
    'a part is missing',
  );
  for (const [component, fields] of columns) {
    const count = countMembers(members.get(component) ?? new Uint32Array());
    demand(fields instanceof Map, `${component} has no columns`);
    for (const [field, values] of fields) {
      demand(ArrayBuffer.isView(values) && [1, count].includes(values.length), `${component}.${field} has the wrong length`);
    }
  }
  for (const [name, byEntity] of records) {
    demand(byEntity instanceof Map && [...byEntity.keys()].every((entity) => isLiving[entity]), `a freed entity has ${name}`);
  }
}

/** Returns the image if its parts fit together. */
export function checkImage(image: WorldImage): WorldImage {
  const { state, plans, schemas, systems } = image;
  checkChoice('up', state.up, ['y', 'z']);
  checkNonNegative('time', state.clock.time);
  checkInteger('stepCount', state.clock.stepCount, 0, Number.MAX_SAFE_INTEGER);
  checkBoolean('paused', state.clock.paused);
  demand([schemas, systems.placed, systems.removed].every(Array.isArray), 'a list is missing');
  demand(
    [state.generations, state.freeIds].every((ids) => ids instanceof Uint32Array),
    'the entities are missing',
  );
  demand(state.members instanceof Map, 'the components are missing');
  const isLiving = livingIds(state);
  for (const [name, runs] of state.members) checkMembers(name, runs, isLiving);
  for (const layer of [state, plans]) checkLayer(layer, state, isLiving);
  return image;
}
