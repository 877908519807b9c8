import { closestWord, type WayfolkError } from '../../errors.ts';
import { fileError } from './source.ts';

const MOST_NAMES_LISTED = 12;

/** `"Ground", "Walls"`, cut short if there are many. */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const listed = all.slice(0, MOST_NAMES_LISTED).map((name) => JSON.stringify(name));
  return (listed.join(', ') || 'none') + (all.length > listed.length ? ', …' : '');
}

/** The error for a name that the user gave and the file lacks. */
export function notFound(fileName: string, kind: string, name: string, known: ReadonlySet<string>): WayfolkError {
  const guess = closestWord(name, known);
  const hint = guess ? `did you mean "${guess}"?` : `it has ${listNames(known)}`;
  return fileError(fileName, undefined, `the file has no ${kind} "${name}": ${hint}`, 'not-found');
}
