import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve, sep } from 'node:path';
import { WayfolkError } from '../errors.ts';
import { fileError } from '../formats/input/source.ts';
import { isSpecialFile, streamOutput, type WriteChunk } from './files.ts';

/** Paths by the name of their flag. Those that were not asked for are undefined. */
type Paths<Name extends string> = Readonly<Record<Name, string | undefined>>;

/** Refuses an output that would overwrite an input or another output. Pipes and devices may be shared. */
export function checkDistinctFiles(inputs: Paths<string>, outputs: Paths<string>): void {
  const owners = new Map<string, string>();
  const flagged = Object.entries(outputs).map(([flag, path]) => [`--${flag}`, path] as const);
  for (const [owner, path] of [...Object.entries(inputs), ...flagged]) {
    if (path === undefined || isSpecialFile(path)) continue;
    const file = existsSync(path) ? realpathSync(path) : resolve(path);
    if (owners.has(file) && owner.startsWith('--')) {
      throw new WayfolkError('invalid-argument', `${owner} would overwrite ${owners.get(file)}: both are ${path}`);
    }
    owners.set(file, owner);
  }
}

/** Refuses a path that names no file, or whose folder is missing. */
export function checkWritable(path: string): void {
  if (path === '') throw new WayfolkError('invalid-argument', 'the name of an output file is empty');
  const isFolder = (name: string): boolean => existsSync(name) && statSync(name).isDirectory();
  const namesFolder = path.endsWith('/') || path.endsWith(sep) || isFolder(path);
  const cause = namesFolder ? 'it is a folder' : !isFolder(dirname(path)) && `there is no folder ${dirname(path)}`;
  if (cause) throw fileError(path, undefined, `cannot be written: ${cause}`, 'invalid-argument');
}

/** As `streamOutput`, for several files. All are opened before `produce` starts, so that a bad path costs no waiting. */
export function streamOutputs<Name extends string, Result>(
  paths: Paths<Name>,
  produce: (writers: Partial<Record<Name, WriteChunk>>) => Promise<Result>,
): Promise<Result> {
  const open = ([name, ...rest]: Name[], writers: Partial<Record<Name, WriteChunk>>): Promise<Result> => {
    if (name === undefined) return produce(writers);
    const path = paths[name];
    if (path === undefined) return open(rest, writers);
    checkWritable(path);
    return streamOutput(path, (write) => open(rest, { ...writers, [name]: write }));
  };
  return open(Object.keys(paths) as Name[], {});
}
