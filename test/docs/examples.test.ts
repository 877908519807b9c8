// Every ```ts block of the README and the manual is a whole program. Blocks marked ```js are partial, or need a browser.
import { cpSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import tsconfig from '../../tsconfig.json' with { type: 'json' };
import { manualPages, typeScriptBlocks } from '../support/markdown.ts';

const root = resolve('.');
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'wayfolk-examples-')));
const examples = manualPages()
  .flatMap((page) => typeScriptBlocks(page).map(({ code, line }) => ({ code, place: `${page}:${line}` })))
  .map((example) => ({ ...example, file: join(folder, `${example.place.replace(/\W/g, '-')}.mts`) }));

beforeAll(() => {
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
  cpSync('scenarios', join(folder, 'scenarios'), { recursive: true });
  for (const { code, file } of examples) writeFileSync(file, code);
  vi.spyOn(console, 'log').mockImplementation(() => {});
  process.chdir(folder);
});

afterAll(() => {
  vi.restoreAllMocks();
  process.chdir(root);
  rmSync(folder, { recursive: true });
});

it.each(examples)('runs the example at $place', async ({ file }) => {
  await expect(import(/* @vite-ignore */ file)).resolves.toBeDefined();
});

it('finds no type error in any example', () => {
  const compilerOptions = { ...tsconfig.compilerOptions, noUnusedLocals: false, noUnusedParameters: false };
  const config = { compilerOptions, files: examples.map(({ file }) => file) };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root, undefined, join(root, 'tsconfig.json'));
  const program = ts.createProgram(fileNames, options);
  const errors = fileNames.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
  expect(examples.length).toBeGreaterThan(0);
  expect(ts.formatDiagnostics(errors, ts.createCompilerHost({}))).toBe('');
});
