// Compiles AssemblyScript that is kept to TypeScript's grammar, so that the linter and the formatter can read it.
import { existsSync, readFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { CommonFlags, Node, NodeKind } from 'assemblyscript';
import asc from 'assemblyscript/asc';

// The shrink level leaves inlining to `@inline`. Each use of that costs bundle size, so it is kept for the loops over whole
// crowds.
const FLAGS = [
  '-O3 --shrinkLevel 1 --noAssert --runtime stub --enable simd,threads',
  '--importMemory --sharedMemory --maximumMemory 32767 --initialMemory 1 --disableWarning 112',
].flatMap((flags) => flags.split(' '));

/** TypeScript allows no decorator on a function, so `@inline` and `@unmanaged` stand as the last word of a doc comment. */
function decorateFromComment(declaration) {
  const { range } = declaration;
  const before = range.source.text.slice(0, range.start).trimEnd();
  const tag = ['inline', 'unmanaged'].find((name) => before.endsWith('*/') && before.slice(0, -2).trimEnd().endsWith(`@${name}`));
  if (!tag) return;
  const decorator = Node.createDecorator(Node.createIdentifierExpression(tag, range), null, range);
  declaration.decorators = [...(declaration.decorators ?? []), decorator];
}

/**
 * The compiler insists that a global of a class's type has an initializer, even an imported column, for which it never runs one.
 */
function allowImport({ declarations }) {
  for (const variable of declarations) {
    if (variable.is(CommonFlags.Ambient)) variable.initializer = Node.createNullExpression(variable.range);
  }
}

function visit(statement) {
  if (statement.kind === NodeKind.Variable) allowImport(statement);
  else decorateFromComment(statement);
  if (statement.kind === NodeKind.ClassDeclaration || statement.kind === NodeKind.NamespaceDeclaration) {
    statement.members.forEach(visit);
  }
}

const fromTypeScriptGrammar = {
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) source.statements.forEach(visit);
  },
};

function readFile(name, folder) {
  // The compiler adds `.ts` to an import's path, though it has that ending. It must still see each file only once.
  if (name.endsWith('.ts.ts')) return `export * from './${basename(name, '.ts.ts')}';`;
  const path = resolve(folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8') : null;
}

/** Compiles one AssemblyScript module for a world's shared memory, and gives its bytes. */
export async function compileAssembly(entry, extraFlags = []) {
  let binary;
  const { error, stderr } = await asc.main([entry, '--outFile', 'module.wasm', ...FLAGS, ...extraFlags], {
    transforms: [fromTypeScriptGrammar],
    readFile,
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) binary = contents;
    },
  });
  if (error) throw new Error(`${entry} does not compile:\n${stderr}`);
  return binary;
}
