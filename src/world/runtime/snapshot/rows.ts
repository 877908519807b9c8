// Moves a component's rows between its columns and the packed form that a snapshot keeps.
import { COLUMN_TYPES, type ComponentStore } from '../../../ecs/component.ts';
import type { Column, Field, Role } from '../../../ecs/field.ts';
import { countMembers } from './image.ts';

/** Shorter runs are copied faster value by value than through a view. */
const LONG_RUN = 32;

export interface NamedColumn {
  readonly name: string;
  readonly field: Field;
  readonly role: Role;
  readonly values: Column;
}

/** A component's public and hidden columns. */
export function columnsOf({ definition, columns, hidden }: ComponentStore): NamedColumn[] {
  return Object.entries({ ...definition.fields, ...definition.hidden }).map(([name, field]) => ({
    name,
    field,
    role: field.role ?? 'state',
    values: Object.hasOwn(hidden, name) ? hidden[name] : columns[name],
  }));
}

/** The runs of ids below `end` that have the component. */
export function membersOf({ present, count }: ComponentStore, end: number): Uint32Array {
  const bounds: number[] = [];
  const last = count === 0 ? 0 : Math.min(end, present.length);
  for (let entity = 1; entity < last; entity++) if (present[entity] !== present[entity - 1]) bounds.push(entity);
  if (bounds.length % 2 === 1) bounds.push(last);
  return Uint32Array.from(bounds);
}

function copyRun(from: Column, start: number, to: Column, at: number, count: number): void {
  if (count >= LONG_RUN) to.set(from.subarray(start, start + count), at);
  else for (let i = 0; i < count; i++) to[at + i] = from[start + i];
}

/** Compares bytes, so that -0 is not taken for 0. Every NaN counts as the same, as engines disagree on its bits. */
function isUniform(packed: Column): boolean {
  if (Number.isNaN(packed[0])) return packed.every(Number.isNaN);
  const words = packed.BYTES_PER_ELEMENT >= 4 ? new Int32Array(packed.buffer) : new Uint8Array(packed.buffer);
  const stride = packed.BYTES_PER_ELEMENT / words.BYTES_PER_ELEMENT;
  for (let i = stride; i < words.length; i++) if (words[i] !== words[i - stride]) return false;
  return true;
}

/** The members' values, or only the first if all are the same. Rows that are not in use are left out, whatever they hold. */
export function packRows({ field, values }: NamedColumn, runs: Uint32Array): Column {
  const type = COLUMN_TYPES[field.type];
  const count = countMembers(runs);
  const packed = new type(new ArrayBuffer(count * type.BYTES_PER_ELEMENT), 0, count);
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1] - runs[run], run += 2) {
    copyRun(values, runs[run], packed, at, runs[run + 1] - runs[run]);
  }
  return isUniform(packed) ? packed.subarray(0, 1) : packed;
}

/** Writes the members' rows, and clears the others below `end` as in a new world. */
export function unpackRows({ field, values }: NamedColumn, runs: Uint32Array, packed: Column | undefined, end: number): void {
  values.fill(0, 0, end);
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1] - runs[run], run += 2) {
    if (packed && packed.length > 1) copyRun(packed, at, values, runs[run], runs[run + 1] - runs[run]);
    else values.fill(packed?.[0] ?? field.default, runs[run], runs[run + 1]);
  }
}

/** Whether the members' rows already hold what `unpackRows` would write. */
export function holdsRows(
  { field, values }: NamedColumn,
  runs: Uint32Array,
  packed: ArrayLike<number> = [field.default],
): boolean {
  const stride = packed.length > 1 ? 1 : 0;
  for (let run = 0, at = 0; run < runs.length; run += 2) {
    for (let entity = runs[run]; entity < runs[run + 1]; entity++, at += stride) {
      if (!Object.is(values[entity], packed[at])) return false;
    }
  }
  return true;
}
