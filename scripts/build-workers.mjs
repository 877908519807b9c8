// Bundles each src/**/NAME.worker.ts into one script, and embeds that in NAME.worker.generated.ts. A worker that starts from a
// string needs nothing of the user's bundler or server. It does nothing for those that are up to date.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);
const ROOT = resolve(SELF, '../..');

/** The first two lines of a generated file: what it was built from, and the hash of that. */
function stampOf(sources) {
  const hash = createHash('sha256').update(readFileSync(SELF));
  for (const path of sources.map((source) => resolve(ROOT, source))) if (existsSync(path)) hash.update(readFileSync(path));
  return `// ${JSON.stringify(sources)}\n// Built by scripts/build-workers.mjs from sources ${hash.digest('hex')}\n`;
}

function isUpToDate(output) {
  if (!existsSync(output)) return false;
  const text = readFileSync(output, 'utf8');
  return text.startsWith(stampOf(JSON.parse(text.slice('// '.length, text.indexOf('\n')))));
}

/** A classic script that holds the entry and all that it imports. */
export async function bundleWorker(entry) {
  const { build } = await import('vite');
  const lib = { entry, formats: ['iife'], name: 'worker' };
  const [{ output }] = await build({ root: ROOT, configFile: false, logLevel: 'error', build: { lib, write: false } });
  return { code: output[0].code, sources: output[0].moduleIds.filter(existsSync).map((path) => relative(ROOT, path)) };
}

export async function buildWorkers() {
  const entries = readdirSync(resolve(ROOT, 'src'), { recursive: true }).filter((file) => file.endsWith('.worker.ts'));
  for (const entry of entries.map((file) => resolve(ROOT, 'src', file))) {
    const output = entry.replace(/\.ts$/, '.generated.ts');
    if (isUpToDate(output)) continue;
    const { code, sources } = await bundleWorker(entry);
    const draft = `${output}.${process.pid}`;
    writeFileSync(draft, `${stampOf(sources)}export const SOURCE: string = ${JSON.stringify(code)};\n`);
    renameSync(draft, output);
  }
}
