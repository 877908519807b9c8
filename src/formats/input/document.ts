import type * as z from 'zod';
import { describeValue, type ErrorCode, type WayfolkError } from '../../errors.ts';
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
  const [{ path, message, input }] = result.error.issues;
  const expected = message.replace(/^Invalid (input|option): /, '').replace(/, received \w+$/, '');
  throw documentError(document, path, input === undefined ? `missing (${expected})` : `${expected}, got ${describeValue(input)}`);
}
