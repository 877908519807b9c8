// The compiler's view of all that the package's entry points lead to.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Gives the program, and the source file behind each name that users import. */
export function loadProgram(extraOptions = {}) {
  const { compilerOptions } = JSON.parse(readFileSync(resolve(ROOT, 'tsconfig.json'), 'utf8'));
  const entries = Object.entries(compilerOptions.paths).map(([name, [file]]) => [name, resolve(ROOT, file)]);
  const config = { compilerOptions: { ...compilerOptions, ...extraOptions }, files: entries.map(([, file]) => file) };
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const program = ts.createProgram(fileNames, options);
  return { program, entries: entries.map(([name, file]) => ({ name, file: program.getSourceFile(file) })) };
}

export function formatDiagnostics(diagnostics) {
  return ts.formatDiagnostics(diagnostics, ts.createCompilerHost({}));
}
