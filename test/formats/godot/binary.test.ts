import { gzipSync, zlibSync } from 'fflate';
import { expect, test } from 'vitest';
import { binary, binaryFile, scene, words } from '../../support/godot-files.ts';
import { readFiles } from '../../support/levels.ts';

const CORNERS = [0, 0, 4, 0, 4, 3];
const triangle = (vertices = binary.vectors2(CORNERS)): [string, Record<string, number[]>] => [
  'NavigationPolygon',
  { resource_name: binary.string('é'), vertices, polygons: binary.array(binary.ints(0, 1, 2)) },
];

/** One frame with one raw block (RFC 8878). */
const storeAsZstd = (block: Uint8Array) =>
  Uint8Array.from([0x28, 0xb5, 0x2f, 0xfd, 0x20, block.length, ...words(1 + (block.length << 3)).slice(0, 3), ...block]);

test.each([
  ['Godot 4', binaryFile([triangle()])],
  ['Godot 3', binaryFile([triangle()], { release: 3 })],
  ['double precision', binaryFile([triangle(binary.vectors2(CORNERS, Float64Array))], { doubles: true })],
  ['deflate', binaryFile([triangle()], { compress: [1, zlibSync] })],
  ['zstd', binaryFile([triangle()], { compress: [2, storeAsZstd] })],
  ['gzip', binaryFile([triangle()], { compress: [3, gzipSync] })],
])('a binary mesh is read: %s', async (_kind, bytes) => {
  const { mesh } = await readFiles({ mesh: bytes });
  expect(mesh?.vertices.flatMap(({ x, y }) => [x, y])).toEqual(CORNERS);
  expect(mesh?.polygons).toEqual([[0, 1, 2]]);
});

test.each([3, 4] as const)('a binary scene of Godot %i gives its nodes, resources and instances', async (release) => {
  const UNSET = 0x7fff_ffff;
  const bundle = binary.dictionary({
    names: binary.strings('Root', 'Node2D', 'Floor', 'NavigationRegion2D', 'navigation_polygon', 'ground', 'Door', 'position'),
    variants: binary.array(binary.internal(release === 3 ? 1 : 0), binary.external(0), binary.vector2(5, 6)),
    nodes: binary.ints(...[-1, -1, 1, 0, -1, 0, 0], ...[0, 0, 3, 2, -1, 1, 4, 0, 1, 5], ...[1, 0, UNSET, 6, 1, 1, 7, 2, 0]),
  });
  const level = await readFiles({
    'level.scn': binaryFile([triangle(), ['PackedScene', { _bundled: bundle }]], {
      release,
      externals: [['PackedScene', 'res://door.tscn']],
    }),
    'door.tscn': scene('[node name="Gate" type="Marker2D"]'),
  });
  expect(level.scene).toMatchObject([
    { name: 'Root', parent: -1 },
    { name: 'Floor', parent: 0, groups: ['ground'], region: { mesh: { polygons: [[0, 1, 2]] } } },
    { name: 'Door', type: 'Marker2D', parent: 1, position: { x: 5, y: 6 } },
  ]);
});

test('a file cut short anywhere is refused with the byte at which it ends', async () => {
  const bytes = binaryFile([triangle()]);
  for (let length = 4; length < bytes.length; length++)
    await expect(readFiles({ 'a.res': bytes.subarray(0, length) })).rejects.toThrow(/^a\.res: byte \d+: expected \d+ more bytes/);
});

test('counts and sizes that the file cannot hold are refused before any memory is spent', async () => {
  await expect(readFiles({ 'a.res': binaryFile([triangle(words(37, 2 ** 31 - 1))]) })).rejects.toThrow('but the file ends');
  const bomb = Uint8Array.from([...new TextEncoder().encode('RSCC'), ...words(2, 2 ** 30, 2 ** 30, 1, 1)]);
  await expect(readFiles({ 'a.res': bomb })).rejects.toMatchObject({ code: 'limit-exceeded' });
});
