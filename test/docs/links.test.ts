import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { manualPages, proseOf } from '../support/markdown.ts';

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page: string) {
  return Array.from(proseOf(page).matchAll(/^#+ (.*?)\r?$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function resolves(page: string, link: string) {
  const [path, anchor] = link.split('#');
  const file = path ? join(dirname(page), path) : page;
  return existsSync(file) && (anchor === undefined || anchorsOf(file).includes(anchor));
}

it('has no link to a file or a heading that is not there', () => {
  const links = manualPages().flatMap((page) =>
    Array.from(proseOf(page).matchAll(/\]\((?!https?:)([^)\s]+)\)/g), ([, link]) => ({ page, link })),
  );
  expect(links.length).toBeGreaterThan(0);
  expect(links.filter(({ page, link }) => !resolves(page, link))).toEqual([]);
});

it('lists every page in the README, or in the guide for Godot', () => {
  const indexes = readFileSync('README.md', 'utf8') + readFileSync('docs/godot.md', 'utf8').replaceAll('](', '](docs/');
  expect(manualPages().filter((page) => page.startsWith('docs/') && !indexes.includes(`](${page})`))).toEqual([]);
});
