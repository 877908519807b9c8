import { createHash, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { WayfolkError } from '../errors.ts';
import { fileError, limitError, reasonOf, type SourceFile } from '../formats/input/source.ts';
import { FILE_LIMITS } from '../formats/limits.ts';
import { scanUidCache } from './godot-uids.ts';

// The temporary files in which outputs grow. A process that is killed outright cannot remove its own, so each bears the name of
// its machine and its process, and the next command that writes in that folder removes those whose process is gone.

const DRAFT_NAME = /^\.wayfolk-(?:([\da-f]{8})-(\d+)-)?[\da-f]{12}\.tmp$/;
/** In milliseconds. Where its process cannot be asked, as on another machine, a draft is abandoned once it has lain this long. */
const LONGEST_IDLE = 7 * 24 * 3600 * 1000;
const PID_NAMESPACE = '/proc/self/ns/pid';

/** Containers may share a host name and a folder, and yet not see each other's processes. */
function machineId(): string {
  const namespace = existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : '';
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 8);
}

function hasEnded(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process is there.
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

function draftPathIn(folder: string): string {
  return join(folder, `.wayfolk-${machineId()}-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
}

function removeIfAbandoned(folder: string, name: string): void {
  const [isDraft, machine, pid] = DRAFT_NAME.exec(name) ?? [];
  if (!isDraft) return;
  const path = join(folder, name);
  if (machine === machineId() ? hasEnded(Number(pid)) : Date.now() - lstatSync(path).mtimeMs > LONGEST_IDLE) rmSync(path);
}

function removeAbandonedDrafts(folder: string): void {
  const tidy = (action: () => void): void => {
    try {
      action();
    } catch {
      // What cannot be listed or removed, such as another user's draft, is no reason to fail the command.
    }
  };
  tidy(() => {
    for (const name of readdirSync(folder)) tidy(() => removeIfAbandoned(folder, name));
  });
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be larger than is allowed',
};

function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(error);
}

/** The error for a write that the system refused. */
export function writeError(name: string, cause: unknown): Error {
  return new Error(`${name}: cannot be written: ${causeOf(cause)}`, { cause });
}

/** Runs a system call on a file that is being written, and has its failure name the file. */
export function blameOutput<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (cause) {
    throw writeError(path, cause);
  }
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Finds a path as Windows and macOS would, whatever its case and however its accents are composed. */
export function findLoosely(path: string): string | undefined {
  if (attempt(() => statSync(path))) return path;
  const folder = dirname(path) === path ? undefined : findLoosely(dirname(path));
  if (folder === undefined) return undefined;
  const fold = (name: string): string => name.normalize().toLowerCase();
  const matches = attempt(() => readdirSync(folder))?.filter((name) => fold(name) === fold(basename(path)));
  return matches?.length === 1 ? join(folder, matches[0]) : undefined;
}

function readBytes(path: string): Uint8Array {
  try {
    if (statSync(path).size > FILE_LIMITS.fileBytes) throw limitError(path, undefined, 'bytes', FILE_LIMITS.fileBytes);
    return readFileSync(path);
  } catch (error) {
    throw error instanceof WayfolkError ? error : fileError(path, undefined, `cannot be read: ${causeOf(error)}`, 'not-found');
  }
}

/** Reads the file that the user named. */
export function readInput(path: string): SourceFile {
  const name = findLoosely(path) ?? findLoosely(path.replaceAll('\\', '/')) ?? path;
  if (attempt(() => statSync(name).isCharacterDevice())) throw fileError(name, undefined, 'cannot be read: it is a device');
  return { name, bytes: readBytes(name) };
}

/** The `resolve` of `readLevel` for files on disk. It reads ordinary files only, so that a reference to a pipe cannot hang. */
export function resolveFile(path: string): Uint8Array | undefined {
  const cache = scanUidCache(path);
  if (cache) return cache;
  const found = findLoosely(path);
  return found !== undefined && statSync(found).isFile() ? readBytes(found) : undefined;
}

/** A {@link resolveFile} that notes what it reads in `inputs`, under words that `checkDistinctFiles` can use. */
export function trackInputs(inputs: Record<string, string>): typeof resolveFile {
  return (path) => {
    const bytes = resolveFile(path);
    if (bytes) inputs[`the input ${path}`] = path;
    return bytes;
  };
}

/** Appends to an output file. */
export type WriteChunk = (chunk: string | Uint8Array) => void;

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Has `cleanUp` run if the process ends or is told to stop, until the returned function is called. */
function onStop(cleanUp: () => void): () => void {
  const release = (): void => {
    process.off('exit', cleanUp);
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  };
  const stop = (signal: NodeJS.Signals): void => {
    cleanUp();
    release();
    process.kill(process.pid, signal);
  };
  process.on('exit', cleanUp);
  for (const signal of STOP_SIGNALS) process.on(signal, stop);
  return release;
}

/** Whether something other than an ordinary file has this path, such as a pipe or a device. */
export function isSpecialFile(path: string): boolean {
  return attempt(() => !statSync(path).isFile()) ?? false;
}

/** A reader that has seen enough, such as `head`, closes its pipe. That is no failure, and the other outputs are still wanted. */
function writerTo(path: string, handle: number): WriteChunk {
  let isClosed = false;
  return (chunk: string | Uint8Array): void => {
    try {
      if (!isClosed) writeFileSync(handle, chunk);
    } catch (cause) {
      isClosed = (cause as NodeJS.ErrnoException).code === 'EPIPE';
      if (!isClosed) throw writeError(path, cause);
    }
  };
}

export function openOutput(path: string, opened: string, flags: string): number {
  try {
    return openSync(
      opened,
      flags,
      attempt(() => statSync(path).mode),
    );
  } catch (error) {
    throw fileError(path, undefined, `cannot be written: ${causeOf(error)}`, 'invalid-argument');
  }
}

/**
 * Writes a file that appears whole or not at all: `produce` writes to a draft beside it, which takes the name only once
 * `produce` has succeeded. A long `produce` must yield to the event loop now and then, or Ctrl-C waits for it.
 */
export async function streamOutput<Result>(
  path: string,
  produce: (write: WriteChunk) => Result | Promise<Result>,
): Promise<Result> {
  const target = attempt(() => realpathSync(path)) ?? path;
  // A pipe or a device is written in place: renaming over it would replace it.
  const inPlace = isSpecialFile(path);
  const draft = draftPathIn(dirname(target));
  if (!inPlace) removeAbandonedDrafts(dirname(target));
  const handle = inPlace ? openOutput(path, path, 'w') : openOutput(path, draft, 'wx');
  const discard = (): void => rmSync(draft, { force: true });
  const release = onStop(discard);
  try {
    let result: Result;
    try {
      result = await produce(writerTo(path, handle));
      if (!inPlace) blameOutput(path, () => fsyncSync(handle));
    } finally {
      closeSync(handle);
    }
    if (!inPlace) blameOutput(path, () => renameSync(draft, target));
    return result;
  } finally {
    release();
    if (!inPlace) discard();
  }
}

/** Writes a file that appears whole or not at all. */
export function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  return streamOutput(path, (write) => write(content));
}
