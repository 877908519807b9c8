import { describeValue } from '../../errors.ts';
import type { ReadContext } from '../input/context.ts';
import { decodeBase64, decompress } from '../input/decompress.ts';
import { documentError, type ValuePath } from '../input/document.ts';
import { fileError, limitError } from '../input/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { TiledFile } from './files.ts';
import type { FlatLayer } from './layers.ts';
import type { TiledChunk, TiledMap } from './schema.ts';

const GID_BYTES = 4;

/** A rectangle of cells, and where the file has it. */
export interface Patch extends TiledChunk {
  path: ValuePath;
}

/** The chunks of a layer. That of a finite map is one chunk. */
export function patchesOf(file: TiledFile, map: TiledMap, { layer, path }: FlatLayer): Patch[] {
  if (layer.chunks) return layer.chunks.map((chunk, index) => ({ ...chunk, path: [...path, 'chunks', index] }));
  const { data = '', width = map.width, height = map.height } = layer;
  if (map.infinite && (typeof data === 'string' ? data.trim() : data).length === 0) return [];
  if (![width, height].every((size) => Number.isInteger(size) && size >= 0))
    throw documentError(file.document, path, `a layer cannot be ${width} by ${height} cells`);
  return [{ x: 0, y: 0, width, height, data, path }];
}

/** Refuses a map with too many cells before any is decoded. */
export function checkCellCount(file: TiledFile, patches: readonly Pick<Patch, 'width' | 'height'>[]): void {
  const cells = patches.reduce((sum, { width, height }) => sum + width * height, 0);
  if (cells > FILE_LIMITS.cells) throw limitError(file.name, undefined, 'cells', FILE_LIMITS.cells);
}

function decodeBinary(
  file: TiledFile,
  context: ReadContext,
  { layer, fullName }: FlatLayer,
  text: string,
  count: number,
): Uint32Array {
  const place = `layer "${fullName}"`;
  const packed = decodeBase64(file.name, place, text);
  const size = count * GID_BYTES;
  const bytes = layer.compression ? decompress(file, context, place, packed, layer.compression, size) : packed;
  if (bytes.length !== size) throw fileError(file.name, place, `the data has ${bytes.length} bytes, but ${size} are expected`);
  const view = new DataView(bytes.buffer);
  return new Uint32Array(count).map((_, index) => view.getUint32(index * GID_BYTES, true));
}

/** The global tile ids of a patch, row by row, in whichever encoding its layer uses. */
export function decodeCells(file: TiledFile, context: ReadContext, flat: FlatLayer, patch: Patch): Uint32Array {
  const { data, width, height, path } = patch;
  if (typeof data === 'string' && flat.layer.encoding === 'base64')
    return decodeBinary(file, context, flat, data, width * height);
  const items: readonly unknown[] = typeof data === 'string' ? (data.match(/[^\s,]+/g) ?? []) : data;
  if (items.length !== width * height) {
    const cause = `layer "${flat.fullName}" has ${items.length} cells, but ${width} by ${height} makes ${width * height}`;
    throw documentError(file.document, path, cause);
  }
  return Uint32Array.from(items, (item, index) => {
    const gid = typeof item === 'string' ? Number(item) : item;
    if (typeof gid === 'number' && Number.isInteger(gid) && gid >= -(2 ** 31) && gid < 2 ** 32) return gid;
    const cell = `(${patch.x + (index % width)}, ${patch.y + Math.floor(index / width)})`;
    throw documentError(
      file.document,
      path,
      `expected a tile id in cell ${cell} of "${flat.fullName}", found ${describeValue(item)}`,
    );
  });
}
