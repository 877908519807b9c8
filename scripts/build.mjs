// Builds what the package ships into dist/: the library with its types, the worker as a file of its own, and the playground.
// It needs ready.mjs to have run.
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { build } from 'vite';
import { markBuilt } from './build-stamp.mjs';
import { bundleWorker } from './build-workers.mjs';
import { formatDiagnostics, loadProgram } from './source-program.mjs';

/**
 * A destructured parameter may name a member that is stripped as internal, which would not compile. So each gets a plain name.
 */
function nameParameters(context) {
  const visit = (node) => {
    if (!ts.isParameter(node) || ts.isIdentifier(node.name)) return ts.visitEachChild(node, visit, context);
    const name = `argument${ts.getOriginalNode(node).parent?.parameters.indexOf(ts.getOriginalNode(node)) ?? ''}`;
    return ts.factory.updateParameterDeclaration(node, node.modifiers, node.dotDotDotToken, name, node.questionToken, node.type);
  };
  return visit;
}

function buildTypes() {
  const emitting = { noEmit: false, declaration: true, emitDeclarationOnly: true, stripInternal: true };
  // `npm run check` does the checking.
  const { program } = loadProgram({ ...emitting, noCheck: true, rootDir: 'src', declarationDir: 'dist/lib' });
  const { emitSkipped, diagnostics } = program.emit(undefined, undefined, undefined, true, {
    afterDeclarations: [nameParameters],
  });
  if (emitSkipped) throw new Error(`The types could not be written:\n${formatDiagnostics(diagnostics)}`);
}

/** Removes the declarations that no entry point leads to. Each would take a block of the user's disk. */
function pruneTypes() {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const needed = new Set(Object.values(exports).flatMap(({ types }) => (types?.includes('/lib/') ? join(types) : [])));
  for (const file of needed) {
    for (const [, module] of readFileSync(file, 'utf8').matchAll(/(?:from |import[ (])['"](\.[^'"]*)\.[jt]s['"]/g)) {
      needed.add(join(dirname(file), `${module}.d.ts`));
    }
  }
  for (const file of readdirSync('dist/lib', { recursive: true }).map((name) => join('dist/lib', name))) {
    if (file.endsWith('.d.ts') && !needed.has(file)) rmSync(file);
  }
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });

await build({ configFile: 'vite.lib.config.ts' });
chmodSync('dist/lib/cli/main.js', 0o755);
buildTypes();
pruneTypes();
writeFileSync('dist/worker.js', (await bundleWorker('src/kernel/threads/phases.worker.ts')).code);
writeFileSync('dist/worker.d.ts', 'export {};\n');
await build({ configFile: 'vite.config.ts', logLevel: 'warn' });
markBuilt();
