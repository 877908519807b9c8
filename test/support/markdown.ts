import { readdirSync, readFileSync } from 'node:fs';

/** The ```ts blocks of a Markdown file, each with the line that it starts on. */
export function typeScriptBlocks(path: string) {
  const text = readFileSync(path, 'utf8');
  return Array.from(text.matchAll(/^( *)```ts\r?\n(.*?)^\1```/gms), ({ 2: code, index }) => ({
    code,
    line: text.slice(0, index).split('\n').length + 1,
  }));
}

/** The README and every page of the manual. */
export function manualPages() {
  const docs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).map((file) => `docs/${file.replaceAll('\\', '/')}`);
  return [...readdirSync('.'), ...docs].filter((file) => file.endsWith('.md'));
}

/** The text of a Markdown file without its blocks of code. */
export const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^( *)```.*?^\1```/gms, '');

/** The words in backticks. */
export const codeSpans = (text: string) => Array.from(text.matchAll(/`([^`]+)`/g), ([, span]) => span);

/** The rows of all the tables that give Godot's names with ours. */
export function godotRows() {
  return manualPages()
    .filter((page) => page.startsWith('docs/godot/'))
    .flatMap((page) =>
      Array.from(proseOf(page).matchAll(/^\|(?! *(?:Godot *\||-{3}))(.+?)\|(.+)\|\s*$/gm), ([, godot, ours]) => ({
        page,
        godot,
        ours,
      })),
    );
}
