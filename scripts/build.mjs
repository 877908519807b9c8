// Builds what the package ships into dist/: the library with its types, the worker as a file of its own, and the playground.
import { chmodSync, existsSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { buildKernel } from './build-kernel.mjs';
import { buildWorkers, bundleWorker } from './build-workers.mjs';
import { formatDiagnostics, loadProgram } from './source-program.mjs';

function buildTypes() {
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  // `npm run check` does the checking.
  const { program } = loadProgram({ ...emitting, noCheck: true, rootDir: 'src', declarationDir: 'dist/lib' });
  const { emitSkipped, diagnostics } = program.emit();
  if (emitSkipped) throw new Error(`The types could not be written:\n${formatDiagnostics(diagnostics)}`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
await buildKernel();
await buildWorkers();

await build({ configFile: 'vite.lib.config.ts' });
chmodSync('dist/lib/cli/main.js', 0o755);
buildTypes();
writeFileSync('dist/worker.js', (await bundleWorker('src/kernel/threads/phases.worker.ts')).code);
writeFileSync('dist/worker.d.ts', 'export {};\n');
if (existsSync('vite.config.ts')) await build({ configFile: 'vite.config.ts', logLevel: 'warn' });
