import type { ReadContext } from '../input/context.ts';
import { type Compression, decompress } from '../input/decompress.ts';
import { fileError, limitError, type SourceFile } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { type BinarySource, readBinaryValue, readExternal, readName } from './binary-values.ts';
import { ByteReader } from './byte-reader.ts';
import type { GodotFile } from './godot-file.ts';
import { unpackScene } from './packed-scene.ts';
import { Section } from './section.ts';

const PLAIN_MAGIC = 'RSRC';
const COMPRESSED_MAGIC = 'RSCC';
const MAGIC_BYTES = 4;
const COMPRESSIONS: readonly (Compression | undefined)[] = [undefined, 'zlib', 'zstd', 'gzip'];
const NEWEST_FORMAT = 6;
const FLAG = { namedIds: 1, uids: 2, doubles: 4, scriptClass: 8 } as const;
const IMPORT_OFFSET_BYTES = 8;
const RESERVED_BYTES = 44;

function magicOf(file: SourceFile): string {
  return String.fromCharCode(...file.bytes.subarray(0, MAGIC_BYTES));
}

export function isBinaryFile(file: SourceFile): boolean {
  return [PLAIN_MAGIC, COMPRESSED_MAGIC].includes(magicOf(file));
}

/**
 * Reads a `.res` or `.scn` file: a header, tables of names and of other files, then resources of which the last is the file's
 * own.
 */
export function readBinaryFile(file: SourceFile, context: ReadContext): GodotFile {
  const isCompressed = magicOf(file) === COMPRESSED_MAGIC;
  const reader = new ByteReader(file.name, isCompressed ? unpackBlocks(file, context) : file.bytes);
  if (!isCompressed) reader.skip(MAGIC_BYTES);
  const { release, format, flags, uid } = readHeader(reader);
  const names = reader.repeat(reader.u32(), () => reader.string());
  const externals = reader.repeat(reader.u32(), () => {
    const external = readExternal(reader);
    if (flags & FLAG.uids) external.uid = reader.uid();
    return external;
  });
  const table = reader.repeat(reader.u32(), () => ({ path: reader.string(), offset: reader.i64() }));
  const source: BinarySource = {
    reader,
    format,
    real: flags & FLAG.doubles ? 'f64' : 'f32',
    names,
    externals,
    internals: new Map(),
  };

  let resource: Section | undefined;
  for (const [index, { path, offset }] of table.entries()) {
    // Resources that overlapped could make a small file take any time to read.
    if (offset < reader.at) throw reader.error(`resource ${index} starts at byte ${offset}, before what precedes it has ended`);
    reader.at = offset;
    resource = readResource(source);
    source.internals.set(flags & FLAG.namedIds ? index : Number(path.replace('local://', '')), resource);
  }
  if (!resource) throw reader.error('the file holds no resource');
  resource.uid = uid;
  return { name: file.name, release, externals, resource, nodes: resource.type === 'PackedScene' ? unpackScene(resource) : [] };
}

function readHeader(reader: ByteReader): { release: 3 | 4; format: number; flags: number; uid: bigint | undefined } {
  const isBigEndian = reader.u32() !== 0;
  reader.skip(4);
  reader.littleEndian = !isBigEndian;
  const [release, minor, format] = [reader.u32(), reader.u32(), reader.u32()];
  if ((release !== 3 && release !== 4) || format > NEWEST_FORMAT) {
    const origin = `it was saved by Godot ${release}.${minor} in binary format ${format}`;
    const cause = `${origin}; Godot 3 and 4, to format ${NEWEST_FORMAT}, can be read`;
    throw fileError(reader.fileName, reader.place, cause, 'unsupported');
  }
  reader.string();
  reader.skip(IMPORT_OFFSET_BYTES);
  // Godot 3 leaves the flags and the id as zeros.
  const flags = reader.u32();
  const uid = reader.uid();
  if (flags & FLAG.scriptClass) reader.string();
  reader.skip(RESERVED_BYTES);
  return { release, format, flags, uid };
}

function readResource(source: BinarySource): Section {
  const { reader } = source;
  const origin = { file: reader.fileName, place: reader.place };
  const resource = new Section(reader.string(), origin);
  reader.repeat(reader.u32(), () => {
    const place = reader.place;
    resource.properties.set(readName(source), { file: reader.fileName, place, value: readBinaryValue(source) });
  });
  return resource;
}

/** A compressed file is cut into blocks of one size, each packed by itself. What they unpack to has no magic. */
function unpackBlocks(file: SourceFile, context: ReadContext): Uint8Array {
  const reader = new ByteReader(file.name, file.bytes);
  reader.skip(MAGIC_BYTES);
  const [mode, blockSize, size] = [reader.u32(), reader.u32(), reader.u32()];
  const compression = COMPRESSIONS[mode];
  if (!compression) throw fileError(file.name, reader.place, `compression ${mode} is not deflate, zstd or gzip`, 'unsupported');
  if (blockSize === 0) throw reader.error('the blocks have no size');
  if (size > FILE_LIMITS.decompressedBytes)
    throw limitError(file.name, reader.place, 'bytes of decompressed data', FILE_LIMITS.decompressedBytes);
  const packedSizes = reader.repeat(Math.floor(size / blockSize) + 1, () => reader.u32());
  const unpacked = new Uint8Array(size);
  for (const [index, packedSize] of packedSizes.entries()) {
    const start = index * blockSize;
    const length = Math.min(blockSize, size - start);
    if (length > 0) unpacked.set(decompress(file, context, reader.place, reader.bytes(packedSize), compression, length), start);
  }
  return unpacked;
}
