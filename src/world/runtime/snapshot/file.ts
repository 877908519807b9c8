// The bytes of a snapshot: a header, then the encoded image. docs/threads-and-snapshots.md describes the format.
import { invalidArgument, WayfolkError } from '../../../errors.ts';
import { checksum } from './checksum.ts';
import { decode, encode } from './encoding.ts';
import type { WorldImage } from './image.ts';
import { checkImage } from './image.ts';

const MAGIC = 'WAYFOLK\0';
const FORMAT_VERSION = 1;
const VERSION_AT = 8;
const LENGTH_AT = 12;
const CHECKSUM_AT = 16;
const HEADER_BYTES = 20;

export function writeSnapshot(image: WorldImage): Uint8Array<ArrayBuffer> {
  const body = encode(image);
  const bytes = new Uint8Array(HEADER_BYTES + body.length);
  const header = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(MAGIC));
  header.setUint32(VERSION_AT, FORMAT_VERSION, true);
  header.setUint32(LENGTH_AT, bytes.length, true);
  header.setUint32(CHECKSUM_AT, checksum(body), true);
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

const refusal = (message: string, cause?: unknown): WayfolkError => new WayfolkError('invalid-snapshot', message, { cause });

function checkHeader(bytes: Uint8Array): void {
  if (bytes.subarray(0, MAGIC.length).some((byte, at) => byte !== MAGIC.charCodeAt(at))) {
    throw refusal('the bytes are not a Wayfolk snapshot, or it is corrupt: they do not start with "WAYFOLK"');
  }
  if (bytes.length < HEADER_BYTES) throw refusal(`the snapshot is truncated: it has only ${bytes.length} bytes`);
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const version = header.getUint32(VERSION_AT, true);
  const length = header.getUint32(LENGTH_AT, true);
  if (version > FORMAT_VERSION) {
    throw refusal(
      `the snapshot has format version ${version}, newer than the ${FORMAT_VERSION} that this release reads: update Wayfolk`,
    );
  }
  if (version === 0) throw refusal('the snapshot is corrupt: there is no format version 0');
  if (bytes.length < length) throw refusal(`the snapshot is truncated: it has ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw refusal(`the snapshot is corrupt: it has ${bytes.length} bytes but should have ${length}`);
  if (checksum(bytes.subarray(HEADER_BYTES)) !== header.getUint32(CHECKSUM_AT, true)) {
    throw refusal('the snapshot is corrupt: its checksum does not match');
  }
}

/** The image in a snapshot, checked. */
export function readSnapshot(snapshot: Uint8Array | ArrayBuffer): WorldImage {
  const bytes = snapshot instanceof ArrayBuffer ? new Uint8Array(snapshot) : snapshot;
  if (!(bytes instanceof Uint8Array)) throw invalidArgument('snapshot', 'the Uint8Array that saveWorld gave', snapshot);
  checkHeader(bytes);
  try {
    return checkImage(decode(bytes.subarray(HEADER_BYTES)) as WorldImage);
  } catch (cause) {
    throw refusal(`the snapshot is corrupt: ${(cause as Error).message}`, cause);
  }
}
