import { limitError } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { ByteReader } from './byte-reader.ts';
import { Section, type Variant } from './section.ts';

/** A binary file being read, with the tables that its values refer to. */
export interface BinarySource {
  readonly reader: ByteReader;
  readonly format: number;
  /** The type of a `real`, which is chosen when the engine is built. */
  readonly real: 'f32' | 'f64';
  readonly names: readonly string[];
  readonly externals: readonly Section[];
  /** The resources read so far, by the number that refers to them. */
  readonly internals: Map<number, Section>;
}

type Scalar = 'real' | 'f32' | 'f64' | 'i32' | 'i64';

// biome-ignore format: a table
const TAG = {
  nil: 1, bool: 2, int: 3, float: 4, string: 5, nodePath: 22, rid: 23, object: 24, dictionary: 26, array: 30,
  bytes: 31, strings: 34, int64: 40, double: 41, callable: 42, signal: 43, stringName: 44,
} as const;

/** By tag: the vectors, boxes, transforms and colours, as so many numbers of one type. */
// biome-ignore format: a table
const TUPLES: Readonly<Record<number, readonly [Scalar, number]>> = {
  10: ['real', 2], 11: ['real', 4], 12: ['real', 3], 13: ['real', 4], 14: ['real', 4], 15: ['real', 6], 16: ['real', 9],
  17: ['real', 12], 18: ['real', 6], 20: ['f32', 4], 45: ['i32', 2], 46: ['i32', 4], 47: ['i32', 3], 50: ['real', 4],
  51: ['i32', 4], 52: ['real', 16],
};

/** By tag: the packed arrays, with so many numbers an item. */
// biome-ignore format: a table
const PACKED: Readonly<Record<number, readonly [Scalar, number]>> = {
  32: ['i32', 1], 33: ['f32', 1], 35: ['real', 3], 36: ['f32', 4], 37: ['real', 2], 48: ['i64', 1],
  49: ['f64', 1], 53: ['real', 4],
};

const REFERENCE = { none: 0, byPath: 1, internal: 2, external: 3 } as const;
/** The top bit of a count marks a shared collection, that of a name one written in place. */
const TOP_BIT = 2 ** 31;
const ABSOLUTE_PATH = 0x8000;
const FIRST_FORMAT_WITHOUT_PATH_PROPERTY = 3;

/** Reads one tagged value. */
export function readBinaryValue(source: BinarySource, depth = 0): Variant {
  const { reader } = source;
  if (depth > FILE_LIMITS.nesting) throw limitError(reader.fileName, reader.place, 'levels of nesting', FILE_LIMITS.nesting);
  const inner = (): Variant => readBinaryValue(source, depth + 1);
  const tag = reader.u32();
  if (tag in TUPLES) return readNumbers(source, TUPLES[tag], 1);
  if (tag in PACKED) return readNumbers(source, PACKED[tag], reader.u32());
  switch (tag) {
    case TAG.nil:
    case TAG.callable:
    case TAG.signal:
      return null;
    case TAG.bool:
      return reader.u32() !== 0;
    case TAG.int:
    case TAG.rid:
      return reader.i32();
    case TAG.int64:
      return reader.i64();
    case TAG.float:
      return reader[source.real]();
    case TAG.double:
      return reader.f64();
    case TAG.string:
    case TAG.stringName:
      return reader.string();
    case TAG.nodePath:
      return readNodePath(source);
    case TAG.object:
      return readReference(source);
    case TAG.dictionary:
      return new Map(reader.repeat(reader.u32() % TOP_BIT, (): [Variant, Variant] => [inner(), inner()]));
    case TAG.array:
      return reader.repeat(reader.u32() % TOP_BIT, inner);
    case TAG.strings:
      return reader.repeat(reader.u32(), () => reader.string());
    case TAG.bytes:
      return readPaddedBytes(reader);
    default:
      throw reader.error(`${tag} is not the tag of any type of value`);
  }
}

/** The name of a property or a node: a place in the table of names, or a string in place. */
export function readName({ reader, names }: BinarySource): string {
  const id = reader.u32();
  if (id >= TOP_BIT) return reader.string(id - TOP_BIT);
  if (id < names.length) return names[id];
  throw reader.error(`name ${id} is not among the ${names.length} that the file lists`);
}

function readNumbers({ reader, real }: BinarySource, [scalar, size]: readonly [Scalar, number], count: number): Float64Array {
  const type = scalar === 'real' ? real : scalar;
  reader.require(4 * size * count);
  return new Float64Array(size * count).map(() => reader[type]());
}

function readPaddedBytes(reader: ByteReader): Uint8Array {
  const bytes = reader.bytes(reader.u32());
  reader.skip(-bytes.length & 3);
  return bytes;
}

/** The nodes of a path. What it names within the last of them is dropped. */
function readNodePath(source: BinarySource): string {
  const { reader, format } = source;
  const nodeCount = reader.u16();
  const rest = reader.u16();
  const nodes = reader.repeat(nodeCount, () => readName(source));
  reader.repeat((rest % ABSOLUTE_PATH) + (format < FIRST_FORMAT_WITHOUT_PATH_PROPERTY ? 1 : 0), () => readName(source));
  return (rest >= ABSOLUTE_PATH ? '/' : '') + nodes.join('/');
}

function readReference({ reader, externals, internals }: BinarySource): Section | null {
  const kind = reader.u32();
  if (kind === REFERENCE.none) return null;
  if (kind === REFERENCE.byPath) return readExternal(reader);
  if (kind !== REFERENCE.internal && kind !== REFERENCE.external) throw reader.error(`${kind} is not a kind of reference`);
  const index = reader.u32();
  const resource = kind === REFERENCE.internal ? internals.get(index) : externals[index];
  if (resource) return resource;
  throw reader.error(`resource ${index} is not declared before this`);
}

/** The type and path of a resource in another file. */
export function readExternal(reader: ByteReader): Section {
  const origin = { file: reader.fileName, place: reader.place };
  const section = new Section(reader.string(), origin);
  section.path = reader.string();
  return section;
}
