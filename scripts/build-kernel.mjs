// Compiles src/kernel/assembly to WebAssembly and embeds it in a TypeScript file. It does nothing if that is up to date.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const SELF = fileURLToPath(import.meta.url);
const SOURCES = resolve(SELF, '../../src/kernel/assembly');
const OUTPUT = resolve(SOURCES, '../binary.generated.ts');
/** The entry of each module, by the name under which it is embedded. */
const MODULES = { KERNEL_TEXT: 'index.ts', POINT_TREE_TEXT: 'spatial-index/point-tree.ts' };
const SCRIPTS = [SELF, resolve(SELF, '../compile-assembly.mjs')];

/** Where the kernel's constants go: after its frame, and before what the arena hands out. */
const POOL = { start: 512, end: 2048 };

/**
 * V8 builds a vector constant with three instructions at each use, and loads one with a single instruction. So each constant with
 * four equal lanes is moved into a table in memory. Every instance writes the same table, so threads may share it.
 */
async function poolConstants(binary) {
  const { default: binaryen } = await import('assemblyscript/binaryen');
  binaryen.setDebugInfo(Boolean(process.env.WAYFOLK_PROFILE));
  const words = [];
  const text = binaryen
    .readBinary(binary)
    .emitText()
    .replace(/\(v128\.const i32x4 (0x\w{8}) \1 \1 \1\)/g, (constant, word) => {
      if (word === '0x00000000' || word === '0xffffffff') return constant;
      if (!words.includes(word)) words.push(word);
      return `(v128.load offset=${POOL.start + 16 * words.indexOf(word)} (i32.const 0))`;
    });
  if (POOL.start + 16 * words.length > POOL.end)
    throw new Error(`the kernel's ${words.length} constants do not fit in their table`);
  const lanes = words.flatMap((word) => [word, word, word, word]);
  const table = Buffer.from(Uint32Array.from(lanes, Number).buffer).toString('hex').replace(/../g, '\\$&');
  const module = binaryen.parseText(text.replace(/\)\s*$/, `(data (i32.const ${POOL.start}) "${table}"))`));
  module.setFeatures(binaryen.Features.All & ~binaryen.Features.GC);
  // With its locals in order of use, the code repeats itself more, and packs smaller.
  module.runPasses(['reorder-locals']);
  return module.emitBinary();
}

/** Base64 gzips badly, so the binary is compressed first. src/kernel/lzma.ts unpacks it. */
async function toText(binary) {
  const { compress } = await import('lzma1');
  return Buffer.from(compress(binary, 7)).toString('base64');
}

export async function buildKernel() {
  // WAYFOLK_PROFILE keeps function names, for a profiler.
  const extraFlags = process.env.WAYFOLK_PROFILE ? ['--debug'] : [];
  const hash = createHash('sha256').update(extraFlags.join());
  const files = readdirSync(SOURCES, { recursive: true }).filter((file) => file.endsWith('.ts'));
  for (const file of [...SCRIPTS, ...files.sort()]) hash.update(readFileSync(resolve(SOURCES, file)));
  const stamp = `// Built by scripts/build-kernel.mjs from sources ${hash.digest('hex')}\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(stamp)) return;

  const { compileAssembly } = await import('./compile-assembly.mjs');
  let code = stamp;
  for (const [name, entry] of Object.entries(MODULES)) {
    const binary = await compileAssembly(resolve(SOURCES, entry), extraFlags);
    // There is room for one table of constants.
    const text = await toText(entry === MODULES.KERNEL_TEXT ? await poolConstants(binary) : binary);
    code += `export const ${name}: string = '${text}';\n`;
  }
  const draft = `${OUTPUT}.${process.pid}`;
  writeFileSync(draft, code);
  renameSync(draft, OUTPUT);
}
