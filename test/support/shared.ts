import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe } from 'vitest';

const folder = resolve(process.env.WAYFOLK_SHARED ?? '../shared');

/** The path of a file among the reference answers and third-party data, which are kept outside the repository. */
export const sharedPath = (...parts: string[]) => resolve(folder, ...parts);

export const readSharedJson = (path: string) => JSON.parse(readFileSync(sharedPath(path), 'utf8'));

/** A suite that needs that folder. Where it is missing, the body is not run and the suite says that it is skipped. */
export function describeShared(name: string, body: () => void) {
  if (existsSync(folder)) return describe(name, body);
  console.warn(`Skipped "${name}": ${folder} is missing. Set WAYFOLK_SHARED to where it is.`);
  return describe.todo(name);
}
