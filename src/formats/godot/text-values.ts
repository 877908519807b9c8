import { decodeBase64 } from '../input/decompress.ts';
import { limitError } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { Section, type Variant } from './section.ts';
import type { TextScanner } from './text-scanner.ts';

export const WORD = /[\p{L}_][\p{L}\p{N}_]*/uy;
const NUMBER = /[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/y;
const NEGATIVE_CONSTANT = /-(?:inf|nan)\b/y;
const HEX_COLOR = /#[\da-fA-F]+/y;
/** Marks a string as a name or a node path. */
const STRING_PREFIX = /[&^@](?=")/y;

const CONSTANTS: ReadonlyMap<string, Variant> = new Map<string, Variant>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['nil', null],
  ['inf', Infinity],
  ['inf_neg', -Infinity],
  ['nan', Number.NaN],
]);

/** A text being read, with the resources that it has declared so far, by id. */
export interface TextSource {
  readonly scanner: TextScanner;
  readonly ExtResource: Map<string, Section>;
  readonly SubResource: Map<string, Section>;
}

/** Reads one value in the syntax of Godot's `var_to_str`. */
export function readValue(source: TextSource, depth = 0): Variant {
  const { scanner } = source;
  const number = scanner.match(NUMBER);
  if (number !== undefined) return Number(number);
  if (depth > FILE_LIMITS.nesting)
    throw limitError(scanner.fileName, { line: scanner.line }, 'levels of nesting', FILE_LIMITS.nesting);
  if (scanner.match(STRING_PREFIX) || scanner.peek() === '"') return scanner.string();
  if (scanner.accept('[')) return readItems(scanner, ']', () => readValue(source, depth + 1));
  if (scanner.accept('{')) return new Map(readItems(scanner, '}', () => readEntry(source, depth + 1)));
  const negative = scanner.match(NEGATIVE_CONSTANT);
  if (negative !== undefined) return negative === '-inf' ? -Infinity : Number.NaN;
  const word = scanner.match(WORD);
  if (word !== undefined) return CONSTANTS.has(word) ? (CONSTANTS.get(word) ?? null) : readConstructor(source, word, depth + 1);
  const color = scanner.match(HEX_COLOR);
  if (color === undefined) throw scanner.unexpected('a value');
  return color;
}

function readItems<Item>(scanner: TextScanner, close: string, read: () => Item): Item[] {
  const items: Item[] = [];
  while (!scanner.accept(close)) {
    items.push(read());
    if (!scanner.accept(',') && scanner.peek() !== close) throw scanner.unexpected(`"," or "${close}"`);
  }
  return items;
}

function readEntry(source: TextSource, depth: number): [Variant, Variant] {
  const key = readValue(source, depth);
  source.scanner.expect(':');
  return [key, readValue(source, depth)];
}

function readConstructor(source: TextSource, name: string, depth: number): Variant {
  const { scanner } = source;
  // The types of a typed collection, as in `Array[int]([1])`. A script's class is given as a resource.
  const isTyped = (name === 'Array' || name === 'Dictionary') && scanner.accept('[');
  if (isTyped) readItems(scanner, ']', () => skipType(source, depth));
  if (!scanner.accept('(')) throw scanner.unexpected(`"(" after ${name}`);
  if (name === 'Object') return skipObject(source, depth);
  const parts = readItems(scanner, ')', () => readValue(source, depth));
  const [first = null] = parts;
  if (name === 'ExtResource' || name === 'SubResource') return findResource(source, name, first);
  if (isTyped || name === 'NodePath' || name === 'StringName') return first;
  if (name === 'Resource') return resourceAt(source, parts.at(-1));
  if (name === 'PackedByteArray' && typeof first === 'string')
    return decodeBase64(scanner.fileName, { line: scanner.line }, first);
  return parts.every((part) => typeof part === 'number') ? Float64Array.from(parts) : parts;
}

function skipType(source: TextSource, depth: number): void {
  if (source.scanner.match(WORD) === undefined) throw source.scanner.unexpected('the name of a type');
  if (source.scanner.accept('(')) readItems(source.scanner, ')', () => readValue(source, depth));
}

/** An object written in place, such as an input event. None bears on navigation. */
function skipObject(source: TextSource, depth: number): null {
  source.scanner.match(WORD);
  source.scanner.accept(',');
  readItems(source.scanner, ')', () => readEntry(source, depth));
  return null;
}

function findResource(source: TextSource, kind: 'ExtResource' | 'SubResource', id: Variant): Section {
  if (typeof id !== 'string' && typeof id !== 'number') throw source.scanner.error(`${kind} takes an id`);
  const resource = source[kind].get(String(id));
  if (resource) return resource;
  throw source.scanner.error(`${kind}(${JSON.stringify(id)}) is not declared above`);
}

function resourceAt({ scanner }: TextSource, path: Variant | undefined): Section {
  if (typeof path !== 'string') throw scanner.error('Resource takes a path');
  return Object.assign(new Section('Resource', { file: scanner.fileName, place: { line: scanner.line } }), { path });
}
