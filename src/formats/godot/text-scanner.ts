import { describeValue, type WayfolkError } from '../../errors.ts';
import { fileError, placeAt } from '../input/source.ts';

const ESCAPES: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };
const ESCAPE = /\\(?:u([\da-fA-F]{4})|U(0[\da-fA-F]{5})|([\s\S]))/g;
const SEPARATOR = /\\\\|\\(?!['"]|u[\da-fA-F]{4})/g;
const QUOTE_OR_BACKSLASH = /["\\]/g;
const NO_BREAK_SPACE = 0xa0;
const SHOWN_CHARACTERS = 24;

/** A cursor over the text of a scene or resource, which steps over white space and comments. */
export class TextScanner {
  readonly fileName: string;
  readonly #text: string;
  #at = 0;
  #line = 1;
  /** The first line end that `#line` does not count yet. */
  #nextLineEnd: number;

  constructor(fileName: string, text: string) {
    this.fileName = fileName;
    this.#text = text;
    this.#nextLineEnd = this.#lineEnd(0);
  }

  /** The line of the next token. */
  get line(): number {
    this.peek();
    for (; this.#nextLineEnd < this.#at; this.#line++) this.#nextLineEnd = this.#lineEnd(this.#nextLineEnd + 1);
    return this.#line;
  }

  /** The first character of the next token, or `''` at the end. */
  peek(): string {
    const text = this.#text;
    while (this.#at < text.length) {
      const code = text.charCodeAt(this.#at);
      if (code <= 32 || code === NO_BREAK_SPACE) this.#at++;
      else if (text[this.#at] === ';') this.#at = this.#lineEnd(this.#at);
      else return text[this.#at];
    }
    return '';
  }

  /** Steps over the character if it comes next. */
  accept(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  expect(character: string): void {
    if (!this.accept(character)) throw this.unexpected(`"${character}"`);
  }

  /** Steps over what a sticky pattern matches next, and gives it. */
  match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return undefined;
    const start = this.#at;
    this.#at = pattern.lastIndex;
    return this.#text.slice(start, this.#at);
  }

  /** A string in double quotes. It may span lines. */
  string(): string {
    return this.#quoted().replace(ESCAPE, resolveEscape);
  }

  /** A path in double quotes. One that was typed on Windows has backslashes that are no escapes, as in `maps\tiles.tres`. */
  path(): string {
    return this.#quoted().replace(SEPARATOR, '/').replace(ESCAPE, resolveEscape);
  }

  #quoted(): string {
    this.expect('"');
    const start = this.#at;
    for (let from = start; ; from = QUOTE_OR_BACKSLASH.lastIndex + 1) {
      QUOTE_OR_BACKSLASH.lastIndex = from;
      const found = QUOTE_OR_BACKSLASH.exec(this.#text);
      if (!found) throw this.error('the string that opens here is never closed');
      if (found[0] === '\\') continue;
      this.#at = found.index + 1;
      return this.#text.slice(start, found.index);
    }
  }

  error(cause: string): WayfolkError {
    return fileError(this.fileName, placeAt(this.#text, this.#at), cause);
  }

  unexpected(expected: string): WayfolkError {
    if (this.peek() === '') return this.error(`expected ${expected}, but the file ends`);
    const found = this.#text.slice(this.#at, Math.min(this.#lineEnd(this.#at), this.#at + SHOWN_CHARACTERS));
    return this.error(`expected ${expected}, found ${describeValue(found)}`);
  }

  #lineEnd(from: number): number {
    const end = this.#text.indexOf('\n', from);
    return end < 0 ? this.#text.length : end;
  }
}

function resolveEscape(_escape: string, short?: string, long?: string, letter = ''): string {
  const digits = short ?? long;
  return digits ? String.fromCodePoint(Number.parseInt(digits, 16)) : (ESCAPES[letter] ?? letter);
}
