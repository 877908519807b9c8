import { describe, expect, it } from 'vitest';
import { FILE_LIMITS, readLevel } from '../../src/formats/index.ts';
import { joinPath } from '../../src/formats/input/paths.ts';
import { type Files, readFiles, refusalOf } from '../support/levels.ts';
import { NAMED_SAMPLES, ROOM_WKT } from './samples.ts';

const WAYS_OF_SAVING: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replaceAll(' ', '\t'),
  'blank lines and trailing spaces': (text) => `\n\n${text.replaceAll('\n', '  \n')}\n\n`,
};

const TEXT_SAMPLES = NAMED_SAMPLES.filter(([name, files]) => typeof files[name] === 'string');

describe('a file', () => {
  it.each(NAMED_SAMPLES)('such as %s is known by its content under any name', async (name, files) => {
    const level = await readFiles(files);
    for (const other of [name.toUpperCase(), 'download', 'wrong.obj', 'wrong.json']) {
      expect(await readFiles({ [other]: files[name], ...files })).toMatchObject({ format: level.format, counts: level.counts });
    }
  });

  it.each(TEXT_SAMPLES)('such as %s reads the same however it was saved', async (_, files) => {
    const clean = await readFiles(files);
    for (const [way, save] of Object.entries(WAYS_OF_SAVING)) {
      const saved: Files = Object.fromEntries(Object.entries(files).map(([path, text]) => [path, save(text as string)]));
      expect(await readFiles(saved), way).toEqual(clean);
    }
  });
});

describe('readLevel', () => {
  it('takes text, bytes, a view into a larger buffer, or an ArrayBuffer', async () => {
    const bytes = new TextEncoder().encode(ROOM_WKT);
    for (const data of [bytes, bytes.buffer, Buffer.from(`xx${ROOM_WKT}`).subarray(2)])
      expect(await readLevel(data, 'a')).toEqual(await readLevel(ROOM_WKT, 'a'));
  });

  it('reads a file as the format that the user names', async () => {
    expect((await refusalOf({ a: ROOM_WKT }, { format: 'polyanya' })).message).toBe('a:1:1: expected "mesh", found "POLYGON"');
  });

  it('refuses what is empty, unknown or too large', async () => {
    expect((await refusalOf({ 'a.wkt': '' })).message).toBe('a.wkt: the file is empty');
    expect((await refusalOf({ 'a.obj': 'version https://git-lfs.github.com/spec/v1' })).message).toContain('Git LFS pointer');
    expect((await refusalOf({ 'a.png': '\x89PNG' })).code).toBe('unsupported');
    expect((await refusalOf({ 'a.wkt': new Uint8Array(FILE_LIMITS.fileBytes + 1) })).code).toBe('limit-exceeded');
  });

  it('refuses a misspelt or wrong option, and warns of one that does not apply', async () => {
    await expect(readLevel(ROOM_WKT, 'a', { scael: 2 } as never)).rejects.toThrow('did you mean "scale"?');
    await expect(readLevel(ROOM_WKT, 'a', { scale: -1 })).rejects.toThrow(/^scale.*-1/);
    await expect(readLevel('height 1\nwidth 1\nmap\n.', 'a', { as: 'obstacles' })).rejects.toThrow('only WKT, GeoJSON');
    expect((await readLevel(ROOM_WKT, 'a', { up: 'y' })).warnings).toEqual(['a: the option "up" does not apply to wkt files']);
  });

  it('counts the warnings past the limit', async () => {
    const { warnings } = await readLevel(ROOM_WKT + 'POLYGON EMPTY\n'.repeat(FILE_LIMITS.warnings + 7), 'a');
    expect([warnings.length, warnings.at(-1)]).toEqual([FILE_LIMITS.warnings + 1, 'and 7 more warnings']);
  });

  it.each([
    ['maps/a.tmx', '../sets\\b.tsx', 'sets/b.tsx'],
    ['C:\\game\\a.tmx', '.\\b.tsx', 'C:/game/b.tsx'],
    ['a.tmx', '../../b.tsx', '../../b.tsx'],
    ['maps/a.tmx', '/sets/b.tsx', '/sets/b.tsx'],
  ])('has %s refer to %s as %s', (from, reference, path) => {
    expect(joinPath(from, reference)).toBe(path);
  });
});
