import { InvalidArgumentError } from 'commander';
import { parseCoordinate } from '../formats/input/words.ts';

function parseNumber(text: string, expected: string, accepts: (value: number) => boolean): number {
  const value = parseCoordinate(text.trim());
  if (value === undefined || !accepts(value)) throw new InvalidArgumentError(`Expected ${expected}.`);
  return value;
}

export function positiveNumber(text: string): number {
  return parseNumber(text, 'a positive number', (value) => value > 0);
}

export function nonNegativeNumber(text: string): number {
  return parseNumber(text, 'a number, 0 or more', (value) => value >= 0);
}

/** A parser of whole numbers in `min..max`, ends included. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  const accepts = (value: number): boolean => Number.isInteger(value) && value >= min && value <= max;
  return (text: string): number => parseNumber(text, `a whole number from ${min} to ${max}`, accepts);
}

/** `X,Y` on the two ground axes, or `X,Y,Z` in world coordinates. */
export function point(text: string): number[] {
  const parts = text.replace(/^\s*[[(]|[\])]\s*$/g, '').split(',');
  if (parts.length < 2 || parts.length > 3) throw new InvalidArgumentError('Expected X,Y or X,Y,Z.');
  return parts.map((part) => parseNumber(part, 'X,Y or X,Y,Z, each a number', () => true));
}
