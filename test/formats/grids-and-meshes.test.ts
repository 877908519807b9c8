import { describe, expect, it } from 'vitest';
import { addLevel, readLevel } from '../../src/formats/index.ts';
import { createWorld, findPath } from '../../src/index.ts';
import { areaOf, canStandAt, readFiles, refusalOf } from '../support/levels.ts';
import { NAMED_SAMPLES } from './samples.ts';

const samples = Object.fromEntries(NAMED_SAMPLES);

describe('a Moving AI map', () => {
  it('gives a unit square of floor for each passable cell', async () => {
    const level = await readFiles(samples['grid.map']);
    expect([areaOf(level), canStandAt(level, 2.5, 0.5), canStandAt(level, 3.5, 0.5)]).toEqual([10, false, true]);
    expect([...(level.grid?.passable ?? [])].join('')).toBe('110110111111');
  });

  it('can be read as a ready mesh', async () => {
    const level = await readFiles(samples['grid.map'], { as: 'mesh' });
    expect([level.floor, areaOf(level)]).toEqual([undefined, 10]);
  });

  it('warns that water blocks', async () => {
    expect((await readLevel('height 1\nwidth 2\nmap\n.W', 'a.map')).warnings[0]).toMatch(/^a\.map:4: water/);
  });

  it.each([
    ['height 2\nwidth 2\nmap\n..\n.', 'a.map:5: the row has 1 cells, but the width is 2'],
    ['height 2\nwidth 2\nmap\n..', 'the file ends after 1 of 2 rows'],
    ['height 1\nwidth 2\nmap\n.?', 'a.map:4:2: expected one of'],
    ['height 100000\nwidth 100000\nmap\n', 'more than 33,554,432 cells'],
  ])('refuses fault %#, naming the place and the cause', async (text, message) => {
    expect((await refusalOf({ 'a.map': text })).message).toContain(message);
  });
});

describe('a Polyanya mesh', () => {
  it('counts from 0 in version 2, and from 1 with blocked faces in version 3', async () => {
    expect(areaOf(await readFiles(samples['two.mesh']))).toBe(12);
    expect((await readFiles(samples['three.mesh'])).mesh?.polygons).toEqual([[0, 1, 2]]);
  });

  it.each([undefined, 'floor'] as const)('keeps an edge barred between two walkable faces, read as %s', async (as) => {
    const text = (samples['three.mesh']['three.mesh'] as string).replace('0 3 1 3 4', '1 3 1 3 4');
    const level = await readLevel(text, 'a.mesh', { as });
    const world = createWorld();
    await addLevel(world, level);
    expect(areaOf(level)).toBeCloseTo(12, 2);
    expect([findPath(world, [3, 1], [1, 2]).status, findPath(world, [3, 1], [1, 0.5]).status]).toEqual(['partial', 'complete']);
  });

  it('can be read as the floor', async () => {
    const level = await readFiles(samples['two.mesh'], { as: 'floor' });
    expect(areaOf(level, 1)).toBeCloseTo(2);
  });

  it.each([
    ['mesh\n4\n', 'a.mesh:2:1: expected the version (2 to 3)'],
    ['mesh 3 2000000000 1\n0 0', 'found the end of the file'],
    ['mesh 3 3 1 0 0 1 0 1 1\n1 3 1 2 4 0 0 0', 'a.mesh:2:9: expected a vertex index (1 to 3), found "4"'],
  ])('refuses fault %#, naming the place and the cause', async (text, message) => {
    expect((await refusalOf({ 'a.mesh': text })).message).toContain(message);
  });
});
