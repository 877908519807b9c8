// The tests run on a build of src/, made once before them. Vitest's own loader sends every call between two modules through a
// getter, which makes baking and reading files several times slower. Child processes also start far faster from a build.
import { mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import type { Plugin } from 'vite';
import packageJson from '../../package.json' with { type: 'json' };

const SOURCES = resolve('src');

// Workers inherit the variable, so they find the folder that the main process chose.
process.env.WAYFOLK_BUILT_LIBRARY ??= join(tmpdir(), `wayfolk-built-${process.pid}`);

/** The folder of a package that holds the build. */
export const BUILT_LIBRARY: string = process.env.WAYFOLK_BUILT_LIBRARY;

/** Whether a file under src/ is a module for Node, and not a part of the kernel or a worker's script. */
const isBuilt = (file: string): boolean => file.endsWith('.ts') && !/assembly[\\/](?!protocol)|\.(worker|d)\.ts$/.test(file);

/** Turns each import of a source file into one of its build. */
export const importFromBuild: Plugin = {
  name: 'import-from-build',
  enforce: 'pre',
  async resolveId(name, importer) {
    const file = relative(SOURCES, (await this.resolve(name, importer))?.id ?? '');
    return !file.startsWith('..') && isBuilt(file) ? join(BUILT_LIBRARY, 'dist/lib', file.replace(/ts$/, 'js')) : null;
  },
};

/** Vitest's global setup. Every file is an entry, so that none loses an export that only a test uses. */
export async function setup(): Promise<void> {
  const { build } = await import('vite');
  teardown();
  mkdirSync(BUILT_LIBRARY);
  writeFileSync(join(BUILT_LIBRARY, 'package.json'), JSON.stringify(packageJson));
  symlinkSync(resolve('node_modules'), join(BUILT_LIBRARY, 'node_modules'), 'junction');
  const files = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' }).filter(isBuilt);
  const lib = { entry: files.map((file) => join(SOURCES, file)) };
  const outDir = join(BUILT_LIBRARY, 'dist/lib');
  await build({ configFile: 'vite.lib.config.ts', build: { lib, outDir, emptyOutDir: false, sourcemap: true } });
}

export function teardown(): void {
  rmSync(BUILT_LIBRARY, { recursive: true, force: true });
}
