import {
  checkBoolean,
  checkChoice,
  checkFinite,
  checkMask,
  checkNonNegative,
  checkPositive,
  invalidArgument,
} from '../errors.ts';

/** The typed array behind each type of column. */
export interface ColumnOfType {
  f64: Float64Array;
  f32: Float32Array;
  i32: Int32Array;
  u32: Uint32Array;
  i16: Int16Array;
  u16: Uint16Array;
  i8: Int8Array;
  u8: Uint8Array;
}

/** The number type of a column. */
export type ColumnType = keyof ColumnOfType;

/** A column of any type. */
export type Column = ColumnOfType[ColumnType];

/**
 * What a snapshot does with a piece of data. `state` is the user's, and opens in every later release. `plan` is what the
 * systems have worked out: it is restored by the release that saved it, and made afresh by any other. `cache` is never saved
 * or hashed, so no result may depend on it.
 */
export type Role = 'state' | 'plan' | 'cache';

/** One row of a component's table. `Option` is the type of the option that sets it, if there is one. */
export interface Field<Type extends ColumnType = ColumnType, Option = unknown> {
  readonly type: Type;
  readonly default: number;
  /** `state` if not given. */
  readonly role?: Role;
  /** Checks an option and gives the number to store. A field without it is no option. */
  parse?(name: string, value: Option): number;
  /** A default that depends on the fields above this one. */
  derive?(values: Readonly<Record<string, number>>): number;
}

/** A component's fields by name. */
export type Fields = Readonly<Record<string, Field>>;

/** A field that an option sets. */
export type OptionField<Type extends ColumnType, Option> = Field<Type, Option> & Required<Pick<Field<Type, Option>, 'parse'>>;

/** The typed arrays of a table of fields, each indexed by entity. */
export type Columns<Table extends Fields> = { readonly [Name in keyof Table]: ColumnOfType[Table[Name]['type']] };

/** The options that a table of fields takes. */
export type OptionsOf<Table extends Fields> = {
  [Name in keyof Table as Table[Name] extends { parse: unknown } ? Name : never]?: Table[Name] extends {
    parse(name: string, value: infer Option): number;
  }
    ? Option
    : never;
};

type Default = number | ((values: Readonly<Record<string, number>>) => number);

/** Squares of larger numbers would overflow the kernel's single precision. */
export const MAX_MAGNITUDE = 1e9;

/** A column that no option sets. */
export function column<Type extends ColumnType>(type: Type, initial = 0, role: Role = 'state'): Field<Type> {
  return { type, default: initial, role };
}

/** A column that an option sets, after `parse` has checked it. */
export function option<Type extends ColumnType, Option = number>(
  type: Type,
  initial: Default,
  parse: (name: string, value: Option) => number,
): OptionField<Type, Option> {
  return typeof initial === 'number' ? { type, default: initial, parse } : { type, default: 0, parse, derive: initial };
}

function single(initial: Default, check: (name: string, value: unknown) => number): OptionField<'f32', number> {
  return option('f32', initial, (name, value: number) => {
    if (Math.abs(check(name, value)) > MAX_MAGNITUDE) throw invalidArgument(name, `at most ${MAX_MAGNITUDE} in size`, value);
    check(name, Math.fround(value));
    return value;
  });
}

export const finite = (initial: Default): OptionField<'f32', number> => single(initial, checkFinite);
export const positive = (initial: Default): OptionField<'f32', number> => single(initial, checkPositive);
export const nonNegative = (initial: Default): OptionField<'f32', number> => single(initial, checkNonNegative);
export const mask = (initial: number): OptionField<'u32', number> => option('u32', initial, checkMask);

/** A positive number for which Infinity, the default, means no limit. */
export function limit(): OptionField<'f32', number> {
  return option('f32', Infinity, (name, value: number) => (value === Infinity ? value : checkPositive(name, value)));
}

/** An option that is true or false, stored as 1 or 0. */
export function flag(initial: boolean): OptionField<'u8', boolean> {
  return option('u8', Number(initial), (name, value: boolean) => Number(checkBoolean(name, value)));
}

/** An option that is one of some words, stored as the word's place in the list. */
export function choice<const Word extends string>(words: readonly Word[], initial: Word = words[0]): OptionField<'u8', Word> {
  return option('u8', words.indexOf(initial), (name, value: Word) => words.indexOf(checkChoice(name, value, words)));
}

/** The names of the options that a table takes. */
export function optionNames(fields: Fields): string[] {
  return Object.keys(fields).filter((name) => fields[name].parse);
}

/** Checks those options that the table has fields for, and gives the numbers to store. */
export function parseOptions(fields: Fields, options: object): Record<string, number> {
  const values: Record<string, number> = {};
  for (const [name, value] of Object.entries(options)) {
    const field = Object.hasOwn(fields, name) ? fields[name] : undefined;
    if (field?.parse && value !== undefined) values[name] = field.parse(name, value);
  }
  return values;
}

/** As `parseOptions`, for a new entity: options that were left out get their defaults. */
export function resolveOptions(fields: Fields, options: object): Record<string, number> {
  const values = parseOptions(fields, options);
  for (const name in fields) {
    const field = fields[name];
    if (field.parse) values[name] ??= field.derive?.(values) ?? field.default;
  }
  return values;
}

/** Stores one number. V8 makes a store that meets more than four kinds of array ten times as slow, so the kinds are split up. */
export function writeCell(column: Column, entity: number, value: number): void {
  if (column instanceof Float32Array || column instanceof Float64Array) column[entity] = value;
  else if (column instanceof Int32Array || column instanceof Uint32Array) column[entity] = value;
  else column[entity] = value;
}

/** Stores checked values in one entity's row. */
export function writeValues(columns: Readonly<Record<string, Column>>, entity: number, values: Record<string, number>): void {
  for (const name in values) writeCell(columns[name], entity, values[name]);
}
