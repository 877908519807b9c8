import { mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll } from 'vitest';
import packageJson from '../../package.json' with { type: 'json' };

/**
 * Builds the library for the tests of one file, and gives the folder of a package that holds it. A process starts several times
 * faster from that than from the TypeScript.
 */
export function useBuiltLibrary() {
  const folder = mkdtempSync(join(tmpdir(), 'wayfolk-built-'));
  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), JSON.stringify(packageJson));
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
    await build({ configFile: 'vite.lib.config.ts', build: { outDir: join(folder, 'dist/lib'), emptyOutDir: false } });
  });
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}
