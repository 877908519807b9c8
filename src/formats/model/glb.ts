import { fileError, type SourceFile } from '../input/source.ts';

/** "glTF", "JSON" and "BIN\0" as little-endian numbers. */
const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** The JSON of a glTF file and, if it is a GLB container, the buffer inside it. */
export function unpackGlb({ name, bytes }: SourceFile): { json: SourceFile; binary?: Uint8Array } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const word = (at: number): number => (at + 4 <= bytes.length ? view.getUint32(at, true) : Number.NaN);
  if (word(0) !== MAGIC) return { json: { name, bytes } };
  const end = word(8);
  if (!(end <= bytes.length))
    throw fileError(name, 'byte 8', `the file is cut short: it has ${bytes.length} of ${end || 12} bytes`);
  if (word(4) !== 2) throw fileError(name, 'byte 4', `only GLB version 2 can be read, and this is ${word(4)}`, 'unsupported');

  const chunks = new Map<number, Uint8Array>();
  for (let at = HEADER_BYTES; at + CHUNK_HEADER_BYTES <= end; at += CHUNK_HEADER_BYTES + word(at)) {
    const [start, type] = [at + CHUNK_HEADER_BYTES, word(at + 4)];
    if (start + word(at) > end) throw fileError(name, `byte ${at}`, `a chunk of ${word(at)} bytes runs past the end of the file`);
    if (!chunks.has(type)) chunks.set(type, bytes.subarray(start, start + word(at)));
  }
  const json = chunks.get(JSON_CHUNK);
  if (!json) throw fileError(name, `byte ${HEADER_BYTES}`, 'the file has no JSON chunk');
  // The padding should be spaces, but some exporters write zeros.
  return { json: { name, bytes: json.subarray(0, json.findLastIndex(Boolean) + 1) }, binary: chunks.get(BINARY_CHUNK) };
}
