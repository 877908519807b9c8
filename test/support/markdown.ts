import { readFileSync } from 'node:fs';

/** The ```ts blocks of a Markdown file, each with the line that it starts on. */
export function typeScriptBlocks(path: string) {
  const text = readFileSync(path, 'utf8');
  return Array.from(text.matchAll(/^( *)```ts\r?\n(.*?)^\1```/gms), ({ 2: code, index }) => ({
    code,
    line: text.slice(0, index).split('\n').length + 1,
  }));
}
