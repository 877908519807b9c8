import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { codeSpans, godotRows } from '../support/markdown.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

/** The names on a line of the checklist, without their defaults, arguments and former names. */
function namesOn(line: string) {
  const current = line.replace(/\((was|replaces) [^)]*\)/g, '');
  // An enum's members are written as a prefix and its endings: `JOIN_` + `SQUARE` 0, `ROUND` 1.
  const spelledOut = current.replace(/`(\w+_)` \+ ([^;]*)/g, (_, prefix, endings) =>
    endings.replace(/`(\w+)`/g, `\`${prefix}$1\``),
  );
  return codeSpans(spelledOut)
    .map((span) => span.replace(/\(.*| = .*/, ''))
    .flatMap((name) => (name.endsWith('2D/3D') ? [name.replace('/3D', ''), name.replace('2D/', '')] : name));
}

describeShared("the tables for Godot's users", () => {
  it('answer for every name on the checklist', () => {
    const lines = readFileSync(sharedPath('reference/coverage.md'), 'utf8').split('\n');
    const wanted = lines
      .filter((line) => line.startsWith('- ') && !/^- (`name = value`|A |Recorded)/.test(line))
      .flatMap(namesOn);
    const answered = new Set(godotRows().flatMap(({ godot, ours }) => (ours.trim() ? codeSpans(godot) : [])));
    expect(wanted.length).toBeGreaterThan(500);
    expect([...new Set(wanted)].filter((name) => !answered.has(name)).join(' ')).toBe('');
  });
});
