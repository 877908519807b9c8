import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { measureFrames, type PedPyOptions, readPedPy } from '../../src/scenario/index.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

describeShared('real experiments', () => {
  it.each<[string, PedPyOptions, number[][], number, string]>([
    [
      '040_c_56_h-.txt',
      {},
      [
        [-0.4, 0],
        [0.4, 0],
      ],
      75,
      '1.148',
    ],
    [
      'uo-050-180-180.txt',
      { frameRate: 16, unit: 'cm' },
      [
        [0, 0],
        [1.8, 0],
      ],
      61,
      '1.154',
    ],
  ])('have their counted flow across a line in %s', (name, options, line, count, flow) => {
    const frames = readPedPy(readFileSync(sharedPath('data/pedestrians', name)), name, options);
    const result = measureFrames(frames, { lines: { line } }).lines.line;
    expect([result.count, result.flow?.toFixed(3)]).toEqual([count, flow]);
  });
});
