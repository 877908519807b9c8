import { expect, test } from 'vitest';
import { createTileMap, createTileSet, getCellBitmask, setCell } from '../../src/tiles/index.ts';
import { describeShared, readSharedJson } from '../support/shared.ts';

function bitmasks(mode: number, rows: string[]) {
  const bitmaskMode = (['2x2', '3x3Minimal', '3x3'] as const)[mode];
  const map = createTileMap({ tileSet: createTileSet([{ mode: 'auto', bitmaskMode }]) });
  const eachCell = (visit) => rows.map((row, y) => [...row].map((mark, x) => visit([x, y], mark)));
  eachCell((coords, mark) => mark === '#' && setCell(map, 0, coords, 0));
  return eachCell((coords) => getCellBitmask(map, 0, coords) ?? null);
}

describeShared('autotiling', () => {
  test('every cell gets the bitmask that Godot gave it', () => {
    const cases = readSharedJson('reference/godot/autotile.json');
    expect(cases.map(({ args }) => bitmasks(args[0], args[1]))).toEqual(cases.map(({ result }) => result));
  });
});
