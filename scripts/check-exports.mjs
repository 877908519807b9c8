// Compares what the package exports with the record in exports.txt, so that nothing joins or leaves the API unnoticed.
// With --write it rewrites the record.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { loadProgram } from './source-program.mjs';

const RECORD = new URL('../exports.txt', import.meta.url);
const { program, entries } = loadProgram();
const checker = program.getTypeChecker();

const MAX_DEPTH = 2;
const resolveAlias = (symbol) => (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);
const exportsOf = (module) => checker.getExportsOfModule(module).map(resolveAlias);
const exported = new Set(
  entries
    .flatMap(({ file }) => exportsOf(checker.getSymbolAtLocation(file)))
    .flatMap((symbol) => (symbol.flags & ts.SymbolFlags.Module ? exportsOf(symbol) : symbol)),
);

const isOwn = (symbol) => !symbol.declarations?.some((node) => node.getSourceFile().isDeclarationFile);
const isPrivate = (node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;
const isPublic = (member) =>
  !member.getJsDocTags().some(({ name }) => name === 'internal') &&
  !member.name.startsWith('__@') &&
  !member.declarations?.some(isPrivate);

/** An object's keys, or the words of a union: both are part of the API. */
function describeShape(type, depth = 0) {
  const words = (type.isUnion() ? type.types : []).filter((member) => member.isStringLiteral()).map(({ value }) => `'${value}'`);
  if (words.length > 0) return ` = ${words.sort().join(' | ')}`;
  if (depth > MAX_DEPTH || checker.isArrayLikeType(type)) return '';
  const members = type.getProperties().filter(isPublic).filter(isOwn);
  const keys = members.map((member) => member.name + describeInPlace(member, depth + 1)).sort();
  return keys.length > 0 ? ` { ${keys.join(', ')} }` : '';
}

/** The shape of a member or a parameter, unless its type is exported and so has a line of its own. */
function describeInPlace(symbol, depth) {
  const type = checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
  const hasOwnLine = exported.has(type.aliasSymbol) || exported.has(type.symbol) || type.flags & ts.TypeFlags.TypeParameter;
  return hasOwnLine ? '' : describeShape(type, depth);
}

function describeParameter(parameter) {
  const { name, valueDeclaration: node } = parameter;
  if (!node) return name;
  if (node.dotDotDotToken) return `...${ts.isIdentifier(node.name) ? name : 'rest'}`;
  const shape = /^(options|settings)$/.test(name) ? describeInPlace(parameter, 1) : '';
  return `${ts.isIdentifier(node.name) ? name : '{…}'}${checker.isOptionalParameter(node) ? '?' : ''}${shape}`;
}

function describeExport(path, symbol) {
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
  return checker.getExportsOfModule(module).flatMap((symbol) => describeExport(prefix + symbol.name, resolveAlias(symbol)));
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
