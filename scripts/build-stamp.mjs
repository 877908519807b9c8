// Tells whether dist/ was built from the sources as they are. npm runs `prepare` twice for an install from git.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMP = 'dist/.stamp';
const FOLDERS = ['src', 'demos', 'bench', 'scenarios', 'scripts'];
const FILES = ['package.json', 'tsconfig.json', 'vite.config.ts', 'vite.lib.config.ts'];

function hashSources() {
  const inFolders = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((file) => join(folder, file)));
  const hash = createHash('sha256');
  for (const path of [...FILES, ...inFolders.sort()]) if (statSync(path).isFile()) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

export const isBuilt = () => existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hashSources();

export const markBuilt = () => writeFileSync(STAMP, hashSources());
