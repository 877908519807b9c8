import { describe, expect, it } from 'vitest';
import { type ReadLevelOptions, readLevel } from '../../src/formats/index.ts';
import { createRandom, randfRange } from '../../src/math/random.ts';
import { areaOf, boxOf, canStandAt, refusalOf } from '../support/levels.ts';
import { ROOM_WKT, square } from './samples.ts';

const read = (text: string, options?: ReadLevelOptions) => readLevel(text, 'plan.wkt', options);
const ring = (points: number[][]) => `(${points.map((point) => point.join(' ')).join(', ')})`;
const box = (x: number, y: number, side: number) => ring(square(x, y, side));

describe('WKT', () => {
  it('reads a polygon as the floor, less its holes', async () => {
    const level = await read(ROOM_WKT);
    expect(areaOf(level)).toBeCloseTo(192);
    expect(level).toMatchObject({ format: 'wkt', up: 'z', warnings: [], counts: { polygons: 1, holes: 1, coordinates: 10 } });
  });

  it('warns of a polygon that lies on another, but not of an island in a hole', async () => {
    const column = await read(`MULTIPOLYGON ((${box(2, 2, 1)}), (${box(0, 0, 10)}))`);
    expect(column.warnings).toEqual([expect.stringContaining('a polygon lies within another')]);
    expect((await read(`MULTIPOLYGON ((${box(2, 2, 1)}), (${box(0, 0, 10)}, ${box(1, 1, 4)}))`)).warnings).toEqual([]);
  });

  it.each([
    ['in lower case, without spaces', 'polygon((0 0,20 0,20 10,0 10,0 0),(8 4,12 4,12 6,8 6,8 4))'],
    ['after a comment of SQL', `/* The hall,\n in metres */ ${ROOM_WKT}`],
    ['with unclosed rings', 'POLYGON ((0 0, 20 0, 20 10, 0 10), (8 4, 12 4, 12 6, 8 6))'],
    ['with reversed rings', 'POLYGON ((0 0, 0 10, 20 10, 20 0, 0 0), (12 6, 12 4, 8 4, 8 6, 12 6))'],
    ['with repeated points', 'POLYGON ((0 0, 0 0, 20 0, 20 10, 20 10, 0 10, 0 0, 0 0), (8 4, 12 4, 12 6, 8 6, 8 4))'],
    ['with exponents and signs', 'POLYGON ((0. .0, 2e1 0, +20 1.0E+1, 0 10), (8 4, 12 4, 12 6, 8 6,))'],
    ['with measures', 'POLYGON M ((0 0 1, 20 0 2, 20 10 3, 0 10 4), (8 4 1, 12 4 1, 12 6 1, 8 6 1))'],
    [
      'with heights and measures',
      'PolygonZM ((0 0 0 1, 20 0 0 2, 20 10 0 3, 0 10 0 NaN), (8 4 0 1, 12 4 0 1, 12 6 0 1, 8 6 0 1))',
    ],
    ['in quotes, after a comment and an SRID', `-- Hall 1\n"SRID=25832;${ROOM_WKT}";`],
    [
      'inside collections',
      `GEOMETRYCOLLECTION (GEOMETRYCOLLECTION (MULTI${ROOM_WKT.replace('((', '(((')})), GEOMETRYCOLLECTION EMPTY)`,
    ],
  ])('gives the same floor %s', async (_, text) => {
    expect(await read(text)).toMatchObject({ floor: (await read(ROOM_WKT)).floor, warnings: [] });
  });

  it('keeps its area and its gaps at map coordinates', async () => {
    const level = await read(`POLYGON (${box(500_000, 5_000_000, 10)}, ${box(500_002, 5_000_002, 0.01)})`);
    expect(areaOf(level)).toBeCloseTo(100 - 0.0001, 5);
  });

  it('keeps an island that lies in a hole', async () => {
    const level = await read(`MULTIPOLYGON ((${box(0, 0, 10)}, ${box(2, 2, 6)}), (${box(4, 4, 2)}))`);
    expect(areaOf(level)).toBeCloseTo(100 - 36 + 4);
    expect([canStandAt(level, 5, 5), canStandAt(level, 3, 3)]).toEqual([true, false]);
  });

  it('cuts out holes that overlap or cross the outline, whether or not there is an island', async () => {
    const hall = `(${box(0, 0, 20)}, ${box(5, 5, 10)}, ${box(1, 1, 5)}, ${box(18, 2, 4)})`;
    expect(areaOf(await read(`POLYGON ${hall}`))).toBeCloseTo(400 - 124 - 8);
    expect(areaOf(await read(`MULTIPOLYGON (${hall}, (${box(8, 8, 4)}))`))).toBeCloseTo(400 - 124 - 8 + 16);
  });

  it('warns of a ring whose corners are out of order, but not of a spike', async () => {
    const twisted = await read('POLYGON ((0 0, 10 10, 10 0, 0 10))');
    expect([areaOf(twisted), twisted.warnings]).toEqual([50, [expect.stringContaining('plan.wkt:1:1: a ring crosses itself')]]);
    expect((await read('POLYGON ((0 0, 10 0, 10 10, 5 10, 5 15, 5 10, 0 10))')).warnings).toEqual([]);
  });

  it('leaves no seam in a polygon whose holes hold islands, however it is turned', async () => {
    const random = createRandom(4);
    for (let trial = 0; trial < 10; trial++) {
      const [angle, shift] = [trial < 3 ? 0 : randfRange(random, 0, 7), randfRange(random, 0, 1000)];
      const turn = ([x, y]: number[]) => [
        shift + x * Math.cos(angle) - y * Math.sin(angle),
        x * Math.sin(angle) + y * Math.cos(angle),
      ];
      const turned = (x: number, y: number, side: number) => ring(square(x, y, side).map(turn));
      const holes = [2, 8, 14].flatMap((x) => [2, 8, 14].map((y) => [x, y]));
      const hall = `(${turned(0, 0, 20)}, ${holes.map(([x, y]) => turned(x, y, 3))})`;
      const islands = holes.map(([x, y]) => `(${turned(x + 1.4, y + 1.4, 0.2)})`);
      const [alone, together] = [await read(`POLYGON ${hall}`), await read(`MULTIPOLYGON (${hall}, ${islands})`)];
      expect(areaOf(together, 0.25)).toBeCloseTo(areaOf(alone, 0.25), 2);
    }
  });

  it('takes lines as walls, points as objects, and several geometries one after another', async () => {
    const level = await read(`${ROOM_WKT}MULTILINESTRING ((2 0, 2 5), (4 0, 4 5))\nMULTIPOINT (1 1, (2 2))\nPOINT Z (3 3 1)`);
    expect(level.floor?.walls).toHaveLength(2);
    expect(level.objects.map(({ points }) => points[0].x)).toEqual([1, 2, 3]);
    expect(level.warnings.join()).toMatch(/skipped 3 points.*skipped the heights/);
  });

  it('follows circular arcs', async () => {
    expect(areaOf(await read('CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0))')) / (4 * Math.PI)).toBeCloseTo(1, 2);
    for (const side of [1, -1]) {
      const half = await read(
        `MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 2 ${2 * side}, 4 0), (4 0, 0 0))))`,
      );
      expect(areaOf(half) / (2 * Math.PI)).toBeCloseTo(1, 2);
      expect(canStandAt(half, 2, side)).toBe(true);
    }
  });

  it('reads polygons as obstacles on open ground, and keeps their courtyards', async () => {
    const level = await read(`POLYGON (${box(0, 0, 10)}, ${box(1, 1, 8)})`, { as: 'obstacles', margin: 5 });
    expect(areaOf(level)).toBeCloseTo(400 - 100 + 64);
    expect(boxOf(level.floor?.walkable[0])).toEqual([-5, -5, 15, 15]);
  });

  it('reads polygons as a ready mesh, and scales them, if asked', async () => {
    const level = await read(ROOM_WKT, { as: 'mesh', scale: 0.5 });
    expect(level.floor).toBeUndefined();
    expect(areaOf(level)).toBeCloseTo(48);
  });

  it('projects longitude and latitude', async () => {
    const text = `POLYGON (${box(10, 0, 0.001)})`;
    expect(await read(`SRID=4326;${text}`)).toMatchObject({ origin: { longitude: expect.closeTo(10.0005, 6) }, warnings: [] });
    expect((await read(text)).warnings[0]).toMatch(/read as longitude and latitude/);
    expect((await read(text, { coordinates: 'planar' })).origin).toBeUndefined();
  });

  it('lists what it skips, with the place', async () => {
    const { warnings } = await read(`${ROOM_WKT}POLYGON EMPTY\nPOLYGON ((0 0, 1 1, 2 2))\nLINESTRING (1 1, 1 1)`);
    expect(warnings).toEqual([
      'plan.wkt:3:1: skipped an empty polygon',
      'plan.wkt:4:1: skipped a polygon of no area',
      'plan.wkt:5:1: skipped a line of no length',
    ]);
  });

  it.each([
    ['POLYGNO ((0 0, 1 0, 1 1))', 'plan.wkt:1:1: expected a geometry such as POLYGON (did you mean POLYGON?)'],
    ['POLYGON ((0 0, 1 0,\n 1 1)', 'plan.wkt:2:6: expected "," or ")", found the end of the file'],
    ['POLYGON ((0 0, 1 0 1 1, 0 1))', 'plan.wkt:1:16: this point has 4 numbers and the first had 2: is a comma missing?'],
    ['POLYGON ((0,5 0,5, 1 0, 1 1))', 'with "." as the decimal mark'],
    ['POLYGON ((0 0, NaN 0, 1 1))', 'plan.wkt:1:16: expected x'],
    ['POLYGON ((0 0, 1e999 0, 1 1))', 'found "1e999"'],
    [`POLYGON (${box(4, 4, 1)}, ${box(0, 0, 9)})`, 'the outline must be the first ring'],
    ['POLYGON EMPTY', 'plan.wkt: the file has no geometry'],
    ['POINT (1 2)', 'no polygon with an area'],
    ['SRID=4326;POLYGON ((0 0, 500 0, 1 100))', '(500, 0) is not a longitude and a latitude'],
    ['GEOMETRYCOLLECTION ('.repeat(5000), 'more than 200 levels of nesting'],
  ])('refuses fault %#, naming the place and the cause', async (text, message) => {
    expect((await refusalOf({ 'plan.wkt': text })).message).toContain(message);
  });
});
