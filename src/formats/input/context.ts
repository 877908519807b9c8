import { invalidArgument } from '../../errors.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { FormatOptions } from '../options.ts';
import { joinPath } from './paths.ts';
import { describeAt, limitError, type Place, type SourceFile } from './source.ts';
import { isWebPage } from './text.ts';

/** The content of a file, in any of the forms that Node and browsers give it. */
export type FileData = Uint8Array | ArrayBuffer | string;

/**
 * Gives the content of a file that another refers to, or `undefined` if there is none. The path is already joined to the
 * name of the file that holds the reference, with forward slashes.
 */
export type FileResolver = (path: string) => FileData | undefined | Promise<FileData | undefined>;

/** Checks a user's file content and gives its bytes. */
export function toBytes(name: string, data: FileData): Uint8Array {
  if (typeof data === 'string') return new TextEncoder().encode(data);
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  if (data instanceof ArrayBuffer) return new Uint8Array(data);
  throw invalidArgument(name, 'a Uint8Array, an ArrayBuffer or a string', data);
}

/** What the files of one level share while they are read: options, neighbours, warnings and the limits on size. */
export class ReadContext {
  readonly options: FormatOptions;
  readonly #resolve: FileResolver | undefined;
  readonly #opened = new Map<string, SourceFile | undefined>();
  readonly #warnings = new Set<string>();
  #unlisted = 0;
  #bytesRead = 0;
  #bytesUnpacked = 0;

  constructor(options: FormatOptions = {}, resolve?: FileResolver) {
    this.options = options;
    this.#resolve = resolve;
  }

  /** Counts a file against the limit on size. */
  admit(name: string, data: FileData): SourceFile {
    const bytes = toBytes(`the content of ${name}`, data);
    this.#bytesRead += bytes.length;
    if (this.#bytesRead > FILE_LIMITS.fileBytes) throw limitError(name, undefined, 'bytes', FILE_LIMITS.fileBytes);
    return { name, bytes };
  }

  /** Counts data against the limit on decompressed size, before it is unpacked. */
  spendOnUnpacking(fileName: string, place: Place | undefined, bytes: number): void {
    this.#bytesUnpacked += bytes;
    if (this.#bytesUnpacked > FILE_LIMITS.decompressedBytes)
      throw limitError(fileName, place, 'bytes of decompressed data', FILE_LIMITS.decompressedBytes);
  }

  /**
   * The file that `from` refers to, if it exists and is no web page. Each path is asked for once, and gives the same object each
   * time.
   */
  async open(from: SourceFile, reference: string): Promise<SourceFile | undefined> {
    const path = joinPath(from.name, reference);
    if (!this.#opened.has(path)) {
      const data = await this.#resolve?.(path);
      const file = data === undefined || data === null ? undefined : this.admit(path, data);
      this.#opened.set(path, file && !isWebPage(file.bytes) ? file : undefined);
    }
    return this.#opened.get(path);
  }

  /**
   * Notes something skipped, repaired or assumed. The same words are listed once. A place that is slow to find may be a function.
   */
  warn(fileName: string, place: Place | undefined | (() => Place | undefined), cause: string): void {
    if (this.#warnings.size >= FILE_LIMITS.warnings) this.#unlisted++;
    else this.#warnings.add(describeAt(fileName, typeof place === 'function' ? place() : place, cause));
  }

  get warnings(): string[] {
    return this.#unlisted > 0 ? [...this.#warnings, `and ${this.#unlisted} more warnings`] : [...this.#warnings];
  }
}
