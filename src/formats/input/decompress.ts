import { Gunzip, Unzlib } from 'fflate';
import { Decompress as Unzstd } from 'fzstd';
import { WayfolkError } from '../../errors.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { ReadContext } from './context.ts';
import { fileError, type Place, reasonOf, type SourceFile } from './source.ts';

const DECODERS = { zlib: Unzlib, gzip: Gunzip, zstd: Unzstd };

export type Compression = keyof typeof DECODERS;

/** Input is fed in pieces, so that data which unpacks to more than it should is stopped early. */
const PIECE_BYTES = 4096;

/** The largest history that the zstd program itself accepts by default, as a power of two. */
const LARGEST_WINDOW_LOG = 27;

/** The decoder sets aside as much history as the header asks for (RFC 8878, 3.1.1.1), whatever the data turns out to be. */
function asksTooMuchHistory(packed: Uint8Array): boolean {
  const [descriptor, window] = [packed[4], packed[5]];
  if (!(descriptor & 0x20)) return 10 + (window >> 3) > LARGEST_WINDOW_LOG;
  const sizeAt = 5 + [0, 1, 2, 4][descriptor & 3];
  const size = packed.subarray(sizeAt, sizeAt + (1 << (descriptor >> 6))).reduceRight((sum, byte) => 256 * sum + byte, 0);
  return size > FILE_LIMITS.decompressedBytes;
}

/** Unpacks data that must come to exactly `size` bytes, and counts them against the limit. */
export function decompress(
  file: SourceFile,
  context: ReadContext,
  place: Place | undefined,
  packed: Uint8Array,
  compression: Compression,
  size: number,
): Uint8Array {
  context.spendOnUnpacking(file.name, place, size);
  if (compression === 'zstd' && asksTooMuchHistory(packed))
    throw fileError(file.name, place, 'the zstd data is damaged, or needs more memory than the limit allows', 'limit-exceeded');
  const unpacked = new Uint8Array(size);
  let filled = 0;
  const decoder = new DECODERS[compression]((piece: Uint8Array): void => {
    if (filled + piece.length > size)
      throw fileError(file.name, place, `the data unpacks to more than the ${size} bytes expected`);
    unpacked.set(piece, filled);
    filled += piece.length;
  });
  try {
    for (let start = 0; start < packed.length; start += PIECE_BYTES) {
      decoder.push(packed.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= packed.length);
    }
  } catch (error) {
    throw error instanceof WayfolkError
      ? error
      : fileError(file.name, place, `the ${compression} data is damaged: ${reasonOf(error)}`);
  }
  if (filled < size) throw fileError(file.name, place, `the data unpacks to ${filled} bytes, but ${size} are expected`);
  return unpacked;
}

/** The bytes of base64 text, which may hold white space. */
export function decodeBase64(fileName: string, place: Place | undefined, text: string): Uint8Array {
  let binary: string;
  try {
    binary = atob(text);
  } catch {
    throw fileError(fileName, place, 'the data is not valid base64');
  }
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}
