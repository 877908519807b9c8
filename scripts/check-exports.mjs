// Compares what the package exports with the record in exports.txt, so that nothing joins or leaves the API unnoticed.
// With --write it rewrites the record.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { loadProgram } from './source-program.mjs';

const RECORD = new URL('../exports.txt', import.meta.url);
const { program, entries } = loadProgram();
const checker = program.getTypeChecker();

const isPublic = (member) => !member.getJsDocTags().some(({ name }) => name === 'internal') && !member.name.startsWith('__@');
const isOwn = (member) => !member.declarations?.some((node) => program.isSourceFileDefaultLibrary(node.getSourceFile()));

function describeParameter({ name, valueDeclaration: node }) {
  if (!node) return name;
  if (node.dotDotDotToken) return `...${name}`;
  return `${ts.isIdentifier(node.name) ? name : '{…}'}${checker.isOptionalParameter(node) ? '?' : ''}`;
}

/** An object's keys, or the words of a union: both are part of the API. */
function describeShape(type) {
  const words = type.isUnion() ? type.types.filter((member) => member.isStringLiteral()) : [];
  if (words.length > 0)
    return ` = ${words
      .map(({ value }) => `'${value}'`)
      .sort()
      .join(' | ')}`;
  const members = checker.isArrayLikeType(type) ? [] : type.getProperties().filter(isPublic).filter(isOwn);
  return members.length > 0
    ? ` { ${members
        .map(({ name }) => name)
        .sort()
        .join(', ')} }`
    : '';
}

function describeExport(path, exported) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  if (symbol.flags & ts.SymbolFlags.Module) return describeModule(`${path}.`, symbol);
  if (symbol.flags & ts.SymbolFlags.Type) {
    const kind = symbol.flags & ts.SymbolFlags.Class ? 'class' : 'type';
    return [`${path}: ${kind}${describeShape(checker.getDeclaredTypeOfSymbol(symbol))}`];
  }
  const type = checker.getTypeOfSymbol(symbol);
  const calls = type.getCallSignatures().map(({ parameters }) => `${path}(${parameters.map(describeParameter).join(', ')})`);
  return calls.length > 0 ? [...new Set(calls)] : [`${path}: const${describeShape(type)}`];
}

function describeModule(prefix, module) {
  return checker.getExportsOfModule(module).flatMap((symbol) => describeExport(prefix + symbol.name, symbol));
}

const current = entries.flatMap(({ name, file }) => describeModule(`${name} `, checker.getSymbolAtLocation(file)).sort());
if (process.argv.includes('--write')) writeFileSync(RECORD, `${current.join('\n')}\n`);

const recorded = existsSync(RECORD) ? readFileSync(RECORD, 'utf8').trim().split(/\r?\n/) : [];
const differences = [
  ...recorded.filter((line) => !current.includes(line)).map((line) => `- ${line}`),
  ...current.filter((line) => !recorded.includes(line)).map((line) => `+ ${line}`),
];
const advice =
  'The exports differ from exports.txt. What is exported must be kept for ever: if this is meant, run "npm run exports".';
console.log(differences.length > 0 ? `${differences.join('\n')}\n${advice}` : `The ${current.length} exports are as recorded.`);
process.exitCode = differences.length > 0 ? 1 : 0;
