import { describeValue, type ErrorCode, type WayfolkError } from '../../errors.ts';
import type { ReadContext } from '../input/context.ts';
import { decodeBase64 } from '../input/decompress.ts';
import { documentError, type ParsedDocument, type ValuePath, validateDocument } from '../input/document.ts';
import { parseJson } from '../input/json.ts';
import { fileError, limitError, reasonOf, type SourceFile } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { type Gltf, type GltfMeshopt, gltfHeaderSchema, gltfSchema } from './gltf-schema.ts';

/** "glTF", "JSON" and "BIN\0" as little-endian numbers. */
const MAGIC = 0x46546c67;
const JSON_CHUNK = 0x4e4f534a;
const BINARY_CHUNK = 0x004e4942;
const HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;

/** The JSON of a glTF file and, if it is a GLB container, the buffer inside it. */
function unpackGlb({ name, bytes }: SourceFile): { json: SourceFile; binary?: Uint8Array } {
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

/** By `componentType`: how to read one number, and the value that stands for 1 if the accessor is normalized. */
const COMPONENTS = {
  5120: { bytes: 1, read: 'getInt8', one: 127 },
  5121: { bytes: 1, read: 'getUint8', one: 255 },
  5122: { bytes: 2, read: 'getInt16', one: 32_767 },
  5123: { bytes: 2, read: 'getUint16', one: 65_535 },
  5125: { bytes: 4, read: 'getUint32', one: 1 },
  5126: { bytes: 4, read: 'getFloat32', one: 1 },
} as const;
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };
/** Accessors may overlap, or have no buffer at all, so the size of the file does not bound what they hold. */
const MOST_NUMBERS = 12 * FILE_LIMITS.triangles;

interface Layout {
  bufferView: number;
  byteOffset: number;
  componentType: number;
  count: number;
  normalized?: boolean;
}

type ListName = 'scenes' | 'nodes' | 'meshes' | 'accessors' | 'bufferViews' | 'buffers';

function once<Value>(known: Map<number, Value>, index: number, make: () => Value): Value {
  if (!known.has(index)) known.set(index, make());
  return known.get(index) as Value;
}

function decodeUri(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** A glTF file's checked JSON, and the numbers in its buffers. Only the buffers that geometry uses are opened. */
export class GltfData {
  readonly json: Gltf;
  readonly #file: SourceFile;
  readonly #context: ReadContext;
  readonly #document: ParsedDocument;
  readonly #binary: Uint8Array | undefined;
  readonly #buffers = new Map<number, Promise<Uint8Array>>();
  readonly #views = new Map<number, Promise<Uint8Array>>();
  readonly #accessors = new Map<number, Promise<Float64Array>>();
  #numbersRead = 0;

  constructor(file: SourceFile, context: ReadContext) {
    const { json, binary } = unpackGlb(file);
    this.#file = file;
    this.#context = context;
    this.#binary = binary;
    this.#document = parseJson(json);
    const version = String(validateDocument(this.#document, gltfHeaderSchema).asset.version);
    if (!/^2(?:\.|$)/.test(version))
      throw this.error(['asset', 'version'], `only glTF 2 can be read, and this is ${describeValue(version)}`, 'unsupported');
    this.json = validateDocument(this.#document, gltfSchema);
  }

  error(path: ValuePath, cause: string, code?: ErrorCode): WayfolkError {
    return documentError(this.#document, path, cause, code);
  }

  /** The item of a list that the value at `from` refers to. */
  item<List extends ListName>(list: List, index: number, from: ValuePath): Gltf[List][number] {
    const items = this.json[list];
    if (index < items.length) return items[index];
    throw this.error(from, `refers to ${list}[${index}], but there are only ${items.length}`);
  }

  /** The numbers of an accessor, which must be of this type. */
  readAccessor(index: number, type: keyof typeof WIDTHS, from: ValuePath): Promise<Float64Array> {
    const found = this.item('accessors', index, from).type;
    if (found !== type) throw this.error(from, `needs a ${type} accessor, but accessors[${index}] is ${describeValue(found)}`);
    return once(this.#accessors, index, () => this.#decodeAccessor(index, WIDTHS[type]));
  }

  async #decodeAccessor(index: number, width: number): Promise<Float64Array> {
    const path = ['accessors', index];
    const { bufferView, sparse, ...layout } = this.json.accessors[index];
    this.#numbersRead += (layout.count + (sparse?.count ?? 0)) * width;
    if (this.#numbersRead > MOST_NUMBERS)
      throw limitError(this.#file.name, `accessors[${index}]`, 'numbers in buffers', MOST_NUMBERS);
    const values =
      bufferView === undefined
        ? new Float64Array(layout.count * width)
        : await this.#decode({ ...layout, bufferView }, width, path);
    if (!sparse) return values;
    const targets = await this.#decode({ ...sparse.indices, count: sparse.count }, 1, [...path, 'sparse', 'indices']);
    const changes = await this.#decode({ ...layout, ...sparse.values, count: sparse.count }, width, [
      ...path,
      'sparse',
      'values',
    ]);
    for (const [at, target] of targets.entries()) {
      if (!(target >= 0 && target < layout.count))
        throw this.error([...path, 'sparse'], `changes item ${target} of ${layout.count}`);
      values.set(changes.subarray(at * width, (at + 1) * width), target * width);
    }
    return values;
  }

  async #decode(
    { bufferView, byteOffset, componentType, count, normalized }: Layout,
    width: number,
    path: ValuePath,
  ): Promise<Float64Array> {
    const component = COMPONENTS[componentType as keyof typeof COMPONENTS];
    if (!component) throw this.error([...path, 'componentType'], `${componentType} is not a component type`);
    const stride = this.item('bufferViews', bufferView, path).byteStride || width * component.bytes;
    const bytes = await once(this.#views, bufferView, () => this.#openView(bufferView));
    const needed = byteOffset + (count - 1) * stride + width * component.bytes;
    if (needed > bytes.length) throw this.error(path, `needs ${needed} bytes, but its buffer view has ${bytes.length}`);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return new Float64Array(count * width).map((_, at) => {
      const value = view[component.read](byteOffset + Math.floor(at / width) * stride + (at % width) * component.bytes, true);
      return normalized ? Math.max(value / component.one, -1) : value;
    });
  }

  async #openView(index: number): Promise<Uint8Array> {
    const path = ['bufferViews', index];
    const view = this.json.bufferViews[index];
    const packing = view.extensions?.EXT_meshopt_compression ?? view.extensions?.KHR_meshopt_compression;
    const { buffer, byteOffset, byteLength } = packing ?? view;
    const { uri } = this.item('buffers', buffer, path);
    const whole = await once(this.#buffers, buffer, () => this.#openBuffer(uri, ['buffers', buffer, 'uri']));
    if (byteOffset + byteLength > whole.length)
      throw this.error(path, `ends at byte ${byteOffset + byteLength}, but its buffer has only ${whole.length}`);
    const bytes = whole.subarray(byteOffset, byteOffset + byteLength);
    return packing ? this.#unpack(bytes, packing, path) : bytes;
  }

  async #openBuffer(uri: string | undefined, path: ValuePath): Promise<Uint8Array> {
    if (uri === undefined) {
      if (this.#binary) return this.#binary;
      throw this.error(path, 'missing, and the file has no binary chunk');
    }
    if (/^data:/i.test(uri)) return decodeBase64(this.#file.name, `buffers[${String(path[1])}]`, uri.slice(uri.indexOf(',') + 1));
    const file = (await this.#context.open(this.#file, decodeUri(uri))) ?? (await this.#context.open(this.#file, uri));
    if (file) return file.bytes;
    throw this.error(path, `cannot find ${describeValue(uri)}`, 'not-found');
  }

  async #unpack(packed: Uint8Array, { count, byteStride, mode, filter }: GltfMeshopt, path: ValuePath): Promise<Uint8Array> {
    this.#context.spendOnUnpacking(this.#file.name, `bufferViews[${String(path[1])}]`, count * byteStride);
    // The decoder trusts these, and one instance of it serves every file.
    const sound =
      mode === 'ATTRIBUTES' ? byteStride % 4 === 0 : [2, 4].includes(byteStride) && (mode === 'INDICES' || count % 3 === 0);
    if (!sound) throw this.error(path, `${count} items of ${byteStride} bytes do not suit the meshopt mode ${mode}`);
    const { MeshoptDecoder } = await import('meshoptimizer/decoder');
    await MeshoptDecoder.ready;
    const unpacked = new Uint8Array(count * byteStride);
    try {
      MeshoptDecoder.decodeGltfBuffer(unpacked, count, byteStride, packed, mode, filter);
    } catch (error) {
      throw this.error(path, `the meshopt data is damaged: ${reasonOf(error)}`);
    }
    return unpacked;
  }
}
