// exports.txt holds each export with its keys and words, and `npm run check` keeps it true.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createWorld } from '../../src/index.ts';
import { codeSpans, godotRows } from '../support/markdown.ts';

function publicNames() {
  const record = readFileSync('exports.txt', 'utf8');
  const world = createWorld({ capacity: 1 });
  const columns = Object.entries(world.components).flatMap(([name, fields]) =>
    Object.keys(fields).map((key) => `${name}.${key}`),
  );
  const words = record.match(/[\w.]+/g) ?? [];
  const namespaces = words.map((word) => word.split('.')[0]);
  return new Set([...words, ...namespaces, ...columns, ...Object.keys(world).map((key) => `world.${key}`)]);
}

it("has every name of ours that the tables for Godot's users give", () => {
  const names = publicNames();
  const given = godotRows().flatMap(({ page, ours }) =>
    codeSpans(ours).map((span) => ({ page, name: span.replaceAll("'", '') })),
  );
  expect(given.length).toBeGreaterThan(500);
  expect(given.filter(({ name }) => !names.has(name)).map(({ page, name }) => `${page}: ${name}`)).toEqual([]);
});
