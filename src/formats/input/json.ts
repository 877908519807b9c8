import {
  findNodeAtLocation,
  type JSONPath,
  type Node,
  type ParseErrorCode,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import { describeValue } from '../../errors.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { ParsedDocument, ValuePath } from './document.ts';
import { fileError, limitError, type Place, placeAt, type SourceFile } from './source.ts';
import { decodeText } from './text.ts';

const LENIENT = { allowTrailingComma: true };
const RECORD_SEPARATOR = '\x1e';
const STRING_OR_NAN = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"?|\bNaN\b/g;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'expected a JSON value or a key in double quotes',
  InvalidNumberFormat: 'expected a number',
  PropertyNameExpected: 'expected a key in double quotes',
  ValueExpected: 'expected a value',
  ColonExpected: 'expected ":"',
  CommaExpected: 'expected ","',
  CloseBraceExpected: 'expected "}"',
  CloseBracketExpected: 'expected "]"',
  EndOfFileExpected: 'expected the end of the file',
  UnexpectedEndOfComment: 'the comment is never closed',
  UnexpectedEndOfString: 'the string is not closed on its line',
  UnexpectedEndOfNumber: 'the number is cut short',
  InvalidUnicode: 'expected four hexadecimal digits after \\u (in a path, write \\\\ or /)',
  InvalidEscapeCharacter: 'a backslash in a string must be doubled (in a path, write \\\\ or /)',
  InvalidCharacter: 'a string may not hold a tab or another control character',
};

function describeSyntaxError(code: ParseErrorCode, found: string): string {
  return `${CAUSES[printParseErrorCode(code)] ?? 'not JSON'}, found ${found ? describeValue(found) : 'the end of the file'}`;
}

function setField(object: Record<string, unknown>, key: string, value: unknown): void {
  if (key === '__proto__') Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
  else object[key] = value;
}

function parseValue(fileName: string, text: string): unknown {
  const top: unknown[] = [];
  const open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = '';
  const add = (value: unknown, offset: number): void => {
    const parent = open[open.length - 1];
    if (Array.isArray(parent)) parent.push(value);
    else if (!Object.hasOwn(parent, key) || parent[key] === value) setField(parent, key, value);
    else throw fileError(fileName, placeAt(text, offset), `the key ${describeValue(key)} is given twice`);
  };
  const begin = (container: (typeof open)[number], offset: number): void => {
    if (open.length > FILE_LIMITS.nesting)
      throw limitError(fileName, placeAt(text, offset), 'levels of nesting', FILE_LIMITS.nesting);
    add(container, offset);
    open.push(container);
  };
  const end = (): void => void open.pop();
  const onObjectProperty = (name: string): void => {
    key = name;
  };
  const onError = (code: ParseErrorCode, offset: number, length: number): void => {
    throw fileError(fileName, placeAt(text, offset), describeSyntaxError(code, text.slice(offset, offset + length)));
  };
  visit(
    text,
    {
      onObjectBegin: (offset: number): void => begin({}, offset),
      onArrayBegin: (offset: number): void => begin([], offset),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: add,
      onObjectProperty,
      onError,
    },
    LENIENT,
  );
  return top[0];
}

function locate(text: string, root: Node | undefined, path: ValuePath): Place | undefined {
  for (let length = path.length; root && length >= 0; length--) {
    const node = findNodeAtLocation(root, path.slice(0, length) as JSONPath);
    if (node) return placeAt(text, node.parent?.type === 'property' ? node.parent.offset : node.offset);
  }
  return undefined;
}

function parseText(fileName: string, text: string): ParsedDocument {
  let tree: Node | undefined;
  const placeOf = (path: ValuePath): Place | undefined => {
    tree ??= parseTree(text, [], LENIENT);
    return locate(text, tree, path);
  };
  return { fileName, value: parseValue(fileName, text), placeOf };
}

/** Reads JSON as people write it: any encoding, comments, trailing commas. A key with two different values is refused. */
export function parseJson({ name, bytes }: SourceFile): ParsedDocument {
  return parseText(name, decodeText(bytes));
}

/**
 * As {@link parseJson}, but a file with one object a line (or a sequence as in RFC 7464) gives the list of them. `NaN`, which
 * Python writes for a missing value, reads as `null`.
 */
export function parseJsonSequence({ name, bytes }: SourceFile): ParsedDocument {
  const given = decodeText(bytes).replaceAll(RECORD_SEPARATOR, ' ');
  const text = given.includes('NaN') ? given.replace(STRING_OR_NAN, (found) => (found === 'NaN' ? 'null' : found)) : given;
  const isSequence = /^\s*\{[^\n]*\}[ \t]*\n\s*\{/.test(text);
  return parseText(name, isSequence ? `[${text.replace(/\}(?=[ \t]*\n\s*\{)/g, '},')}\n]` : text);
}
