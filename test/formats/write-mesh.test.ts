import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readLevel, writeMesh } from '../../src/formats/index.ts';
import { childrenOf, parseXml } from '../../src/formats/input/xml.ts';
import { areaVector } from '../../src/formats/model/model.ts';
import { signedArea } from '../../src/math/ring.ts';
import { bakeNavMesh } from '../../src/navigation/bake/bake-nav-mesh.ts';
import { areaOf, boxOf, polygonsOf, refusalOf } from '../support/levels.ts';
import { square } from './samples.ts';

const VERSION_1 = readFileSync(new URL('../fixtures/formats/mesh-v1.json', import.meta.url), 'utf8');
const hall = (x = 0, y = 0) => bakeNavMesh({ walkable: [square(x, y, 10)], blocked: [square(x + 2, y + 2, 2)] });

describe('the mesh file', () => {
  it('of version 1 reads, and is written again to the byte', async () => {
    const level = await readLevel(VERSION_1, 'mesh.json');
    expect(level).toMatchObject({ format: 'wayfolk', up: 'y', origin: { longitude: 9.99, latitude: 53.56 }, warnings: [] });
    expect(areaOf(level)).toBe(18);
    expect(level.mesh && writeMesh(level.mesh, 'json', { up: level.up, origin: level.origin })).toBe(VERSION_1);
  });

  it('warns of a key that it does not know', async () => {
    const { warnings } = await readLevel(VERSION_1.replace('"origin"', '"orgin"'), 'mesh.json');
    expect(warnings).toEqual(['mesh.json:5:3: skipped the unknown key "orgin": did you mean "origin"?']);
  });

  it.each([
    ['"version": 1', '"version": 2', 'mesh.json:3:3: version: this release reads version 1, and the file is 2'],
    ['"polygons"', '"poligons"', 'is "poligons" misspelt?'],
    ['[1,4,2]', '[1,9,2]', 'mesh.json: polygons[1][1] must be the index of one of the 5 vertices'],
    ['[4,0,3]', '[4,null,3]', 'mesh.json:9:8: vertices[2][1]: expected number, got null'],
  ])('is refused if %s becomes %s', async (from, to, message) => {
    expect((await refusalOf({ 'mesh.json': VERSION_1.replace(from, to) })).message).toContain(message);
  });
});

describe('writeMesh', () => {
  it.each(['json', 'obj', 'geojson'] as const)('writes %s that reads back as the same ready mesh', async (format) => {
    for (const [x, y] of [
      [0, 0],
      [500_000.125, 5_000_000.1],
    ]) {
      const level = await readLevel(writeMesh(hall(x, y), format), `baked.${format}`);
      expect(level.mesh?.polygons).toHaveLength(hall(x, y).polygons.length);
      expect(areaOf(level)).toBeCloseTo(96, 4);
      expect(boxOf(polygonsOf(level).flat())).toEqual([x, y, x + 10, y + 10].map((value) => expect.closeTo(value, 4)));
    }
  });

  it('turns every OBJ face upward', async () => {
    const { triangles } = await readLevel(
      writeMesh(
        {
          vertices: [
            [0, 0, 1],
            [1, 0, 1],
            [0, 1, 1],
          ],
          polygons: [
            [0, 1, 2],
            [2, 1, 0],
          ],
        },
        'obj',
      ),
      'a.obj',
      { as: 'floor' },
    );
    const rises = [0, 3].map(
      (at) => areaVector([...(triangles?.positions ?? [])], [...(triangles?.indices.slice(at, at + 3) ?? [])]).y,
    );
    expect(rises).toEqual([0.5, 0.5]);
  });

  it('writes closed, counter-clockwise GeoJSON in longitude and latitude about an origin', async () => {
    const origin = { longitude: 9.99, latitude: 53.56 };
    const text = writeMesh(hall(), 'geojson', { origin });
    for (const { geometry } of JSON.parse(text).features) {
      const [ring] = geometry.coordinates;
      expect([ring[0], ring[0][0], ring[0][1]]).toEqual([ring.at(-1), expect.closeTo(9.99, 3), expect.closeTo(53.56, 3)]);
      expect(signedArea(ring.map(([x, y]: number[]) => ({ x, y })))).toBeGreaterThan(0);
    }
    const level = await readLevel(text, 'a.geojson');
    expect([level.origin, boxOf(polygonsOf(level).flat())]).toEqual([origin, [0, 0, 10, 10]]);
  });

  it('draws each polygon in SVG, with y up the page unless told otherwise', () => {
    const mesh = {
      vertices: [
        [5e6, 5e6],
        [5e6 + 2, 5e6],
        [5e6, 5e6 + 1],
      ],
      polygons: [[0, 1, 2]],
    };
    const pointsOf = (yDown: boolean) => {
      const { root } = parseXml({ name: 'a.svg', bytes: Buffer.from(writeMesh(mesh, 'svg', { yDown })) });
      return childrenOf(childrenOf(root, 'g')[0], 'polygon').map(({ attributes }) => attributes.points);
    };
    expect([pointsOf(false), pointsOf(true)]).toEqual([['10,510 1010,510 10,10'], ['10,10 1010,10 10,510']]);
  });

  it('refuses a format or an option that it does not have', () => {
    expect(() => writeMesh(hall(), 'png' as never)).toThrow('format must be one of');
    expect(() => writeMesh(hall(), 'svg', { ydown: true } as never)).toThrow('did you mean "yDown"?');
  });
});
