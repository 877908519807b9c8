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
  const bytes = new DataView(packed.buffer, packed.byteOffset, packed.byteLength);
  const [size, end] = [packed.BYTES_PER_ELEMENT, packed.byteLength];
  let at = size;
  for (; at + 4 <= end; at += 4) if (bytes.getInt32(at, true) !== bytes.getInt32(at - size, true)) return false;
  for (; at < end; at++) if (bytes.getInt8(at) !== bytes.getInt8(at - size)) return false;
  return true;
}

function gather({ field, values }: NamedColumn, runs: Uint32Array): Column {
  const type = COLUMN_TYPES[field.type];
  const count = countMembers(runs);
  const packed = new type(new ArrayBuffer(count * type.BYTES_PER_ELEMENT), 0, count);
  for (let run = 0, at = 0; run < runs.length; at += runs[run + 1] - runs[run], run += 2) {
    copyRun(values, runs[run], packed, at, runs[run + 1] - runs[run]);
  }
  return packed;
}

/**
 * The members' values, or only the first if all are the same. Rows that are not in use are left out, whatever they hold. It may
 * be a view of the column itself.
 */
export function packRows(column: NamedColumn, runs: Uint32Array): Column {
  const packed = runs.length === 2 ? column.values.subarray(runs[0], runs[1]) : gather(column, runs);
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
