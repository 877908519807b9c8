import type * as z from 'zod';
import { closestWord, describeValue, type ErrorCode, type WayfolkError } from '../../errors.ts';
import type { ReadContext } from './context.ts';
import { fileError, type Place } from './source.ts';

/** The keys and indices that lead to a value. */
export type ValuePath = readonly PropertyKey[];

/** A parsed file that can say where in its text a value came from. */
export interface ParsedDocument {
  fileName: string;
  value: unknown;
  /** The place of the value, or of the nearest one around it that exists. */
  placeOf(path: ValuePath): Place | undefined;
}

/** `layers[2].width` */
export function describePath(path: ValuePath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : `${index > 0 ? '.' : ''}${String(key)}`)).join('');
}

/** The error for a fault in one value: `map.tmj:12:9: layers[2].width: cause`. */
export function documentError(document: ParsedDocument, path: ValuePath, cause: string, code?: ErrorCode): WayfolkError {
  return fileError(document.fileName, document.placeOf(path), path.length > 0 ? `${describePath(path)}: ${cause}` : cause, code);
}

/** The document's value as the schema gives it, or an error at the first value that does not fit. */
export function validateDocument<Value>(document: ParsedDocument, schema: z.ZodType<Value>): Value {
  // Zod's compiled parsers use `new Function`, which a strict content security policy blocks.
  const result = schema.safeParse(document.value, { jitless: true, reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw mismatchError(document, issue.path, expectationOf(issue), issue.input);
}

/** What a schema wanted, without Zod's words around it. */
export function expectationOf({ message }: { message: string }): string {
  return message.replace(/^(?:Invalid input|Invalid option|Too small|Too big): /, '').replace(/, received \w+$/, '');
}

/** The error for a value that is not what it should be, or is missing. `expected` reads like `expected a list`. */
export function mismatchError(document: ParsedDocument, path: ValuePath, expected: string, found: unknown): WayfolkError {
  if (found !== undefined) return documentError(document, path, `${expected}, got ${describeValue(found)}`);
  const guess = misspellingOf(document, path);
  return documentError(document, path, `missing (${expected})${guess ? `: is "${guess}" misspelt?` : ''}`);
}

/** The key that stands where the missing one should, if any is close to it. */
function misspellingOf(document: ParsedDocument, path: ValuePath): string | undefined {
  const parent = path.slice(0, -1).reduce<unknown>((value, key) => Object(value)[key], document.value);
  const missing = String(path.at(-1));
  // Short keys, such as x and y, are all close to one another.
  const others = Object.keys(Object(parent)).filter((key) => key !== missing && key.length > 3);
  return closestWord(missing, others);
}

/** Warns of each key at the top of the document that is not known, and suggests what it may stand for. */
export function warnOfUnknownKeys(document: ParsedDocument, context: ReadContext, known: readonly string[]): void {
  for (const key of Object.keys(document.value as object)) {
    if (known.includes(key)) continue;
    const guess = closestWord(key, known);
    const cause = `skipped the unknown key ${describeValue(key)}${guess ? `: did you mean "${guess}"?` : ''}`;
    context.warn(document.fileName, () => document.placeOf([key]), cause);
  }
}
