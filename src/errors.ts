/** The kind of misuse that a {@link WayfolkError} reports. */
export type ErrorCode =
  | 'invalid-argument'
  | 'invalid-geometry'
  | 'invalid-state'
  | 'invalid-file'
  | 'invalid-snapshot'
  | 'not-found'
  | 'dead-entity'
  | 'capacity'
  | 'out-of-memory'
  | 'limit-exceeded'
  | 'unsupported'
  | 'thread-failed'
  | 'unreachable';

/** Thrown on misuse, before any state has changed. An outcome such as "no route" is a status instead. */
export class WayfolkError extends Error {
  override readonly name = 'WayfolkError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

const LONGEST_QUOTE = 80;

/** A short rendering of any value, for an error message. */
export function describeValue(value: unknown, depth = 2): string {
  const text = render(value, depth);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function render(value: unknown, depth: number): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  if (depth === 0) return '…';
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  if (Array.isArray(value)) return `[${Array.from(value.slice(0, 8), (item) => render(item, depth - 1)).join(', ')}]`;
  const fields = Object.entries(value).slice(0, 8);
  return `{ ${fields.map(([key, item]) => `${key}: ${render(item, depth - 1)}`).join(', ')} }`;
}

/** The error for a bad argument: `radius must be a positive number, got NaN`. */
export function invalidArgument(name: string, expected: string, got: unknown): WayfolkError {
  return new WayfolkError('invalid-argument', `${name} must be ${expected}, got ${describeValue(got)}`);
}

/** Returns the value if it is a finite number. */
export function checkFinite(name: string, value: unknown): number {
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw invalidArgument(name, 'a finite number', value);
}

/** Returns the value if it is finite and above zero. */
export function checkPositive(name: string, value: unknown): number {
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw invalidArgument(name, 'a positive number', value);
}

/** Returns the value if it is finite and not below zero. */
export function checkNonNegative(name: string, value: unknown): number {
  if (typeof value === 'number' && value >= 0 && value < Infinity) return value;
  throw invalidArgument(name, 'a finite number, 0 or more', value);
}

/** Returns the value if it lies in `min..max`, ends included. */
export function checkRange(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  throw invalidArgument(name, `a number from ${min} to ${max}`, value);
}

/** Returns the value if it is a whole number in `min..max`, ends included. */
export function checkInteger(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value;
  throw invalidArgument(name, `a whole number from ${min} to ${max}`, value);
}

/** Returns the value if it is a mask of 32 layers, as an unsigned number. Both `1 << 31` and `2 ** 31` mean the last layer. */
export function checkMask(name: string, value: unknown): number {
  return checkInteger(name, value, -(2 ** 31), 2 ** 32 - 1) >>> 0;
}

/** Returns the value if it is `true` or `false`. */
export function checkBoolean(name: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalidArgument(name, 'true or false', value);
}

/** Returns the value if it is one of the choices. */
export function checkChoice<const Choice>(name: string, value: unknown, choices: readonly Choice[]): Choice {
  if (choices.includes(value as Choice)) return value as Choice;
  throw invalidArgument(name, `one of ${choices.map((choice) => describeValue(choice)).join(', ')}`, value);
}

/** Returns the value if it is a string that is not empty. */
export function checkName(name: string, value: unknown): string {
  if (typeof value === 'string' && value !== '') return value;
  throw invalidArgument(name, 'a string that is not empty', value);
}

/** Refuses a value that cannot be called. */
export function checkFunction(name: string, value: unknown): void {
  if (typeof value !== 'function') throw invalidArgument(name, 'a function', value);
}

/** Refuses anything but an object whose keys are all known, so that a misspelt option is never ignored. */
export function checkOptions(name: string, options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw invalidArgument(name, 'an object', options);
  for (const key in options) {
    if (known.includes(key)) continue;
    const guess = closestWord(key, known);
    const hint = guess ? `did you mean "${guess}"?` : `it takes ${known.join(', ')}`;
    throw new WayfolkError('invalid-argument', `${name} has no option "${key}": ${hint}`);
  }
}

/** The candidate that the word is most likely a misspelling of, if any is close. */
export function closestWord(word: string, candidates: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[_\- ]/g, '');
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) > 2 * bestDistance) continue;
    const distance = editDistance(plain(word), plain(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + (a[i] === b[j] ? 0 : 1)));
    above = row;
  }
  return above[b.length];
}
