import { type Random, randiRange } from '../../src/math/random.ts';

// biome-ignore format: a list
const AWKWARD = [
  '-1', '0', '1', '3', '0.5', '-0', '1e-320', '1e11', '1e999', '4294967295', '9007199254740993', 'NaN', 'null', 'true', '""', '[]', '{}',
  '[[]]', '"__proto__"', 'constructor', 'EMPTY', '(', ')', '<', '"', ',', '\n', '',
];
/** Numbers, words, strings and innermost brackets: changing a whole one gets further into a reader than changing a byte. */
const TOKENS = [/-?\d[\d.]*/g, /[A-Za-z_]+/g, /"[^"\n]*"/g, /\[[^[\]]*\]|\{[^{}]*\}|\([^()]*\)|<[^<>]*>/g, /.*\n/g];

function mutateOnce(random: Random, text: string): string {
  const pick = <Item>(items: Item[]) => items[randiRange(random, 0, items.length - 1)];
  const at = randiRange(random, 0, text.length);
  const kind = randiRange(random, 0, 11);
  if (kind === 0) return text.slice(0, at);
  if (kind === 1) return text.slice(0, at) + String.fromCharCode(randiRange(random, 0, 255)) + text.slice(at + 1);
  const tokens = [...text.matchAll(kind < 6 ? TOKENS[0] : pick(TOKENS))];
  if (tokens.length === 0) return text;
  const { index, 0: token } = pick(tokens);
  const replacement = pick([pick(AWKWARD), pick(AWKWARD), pick(tokens)[0], token + token, '']);
  return text.slice(0, index) + replacement + text.slice(index + token.length);
}

/** The bytes of a file with one to three faults. */
export function mutate(random: Random, data: string | Uint8Array): Uint8Array {
  let text = Buffer.from(data).toString('latin1');
  for (let left = Math.max(1, randiRange(random, -1, 3)); left > 0; left--) text = mutateOnce(random, text);
  return Buffer.from(text, 'latin1');
}
