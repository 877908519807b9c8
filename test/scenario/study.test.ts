import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readStudy } from '../../src/scenario/study/read.ts';
import {
  failedResult,
  formatStudyTable,
  type RunResult,
  studyWarnings,
  summarizeStudy,
} from '../../src/scenario/study/results.ts';
import { withSetting } from '../../src/scenario/study/setting.ts';
import { resolveFromDisk, room } from '../support/scenarios.ts';

const read = (study: object, files: Record<string, string> = {}) =>
  readStudy({ version: 1, scenario: room(), ...study }, 'work/study.json', (path) => files[path]);

describe('setting a value by its path', () => {
  const base = { groups: [{ name: 'staff', count: 1 }, { count: 2 }], exits: { 'a.b': 1 } };

  it.each([
    ['groups[1].count', 5, { groups: [{ count: 1 }, { count: 5 }] }],
    ['groups.staff.count', 5, { groups: [{ count: 5 }, { count: 2 }] }],
    ['groups[*].agent.radius', 5, { groups: [{ agent: { radius: 5 } }, { agent: { radius: 5 } }] }],
    ['exits["a.b"]', 5, { exits: { 'a.b': 5 } }],
  ])('follows %s', (path, value, expected) => {
    expect(withSetting(base, path, value)).toMatchObject(expected);
    expect(base.groups).toEqual([{ name: 'staff', count: 1 }, { count: 2 }]);
  });

  it('removes a key that is set to null', () => {
    expect(withSetting(base, 'exits', null)).toEqual({ groups: base.groups });
  });
});

describe('reading a study', () => {
  it('reads the one that ships', async () => {
    const path = 'studies/lecture-hall.json';
    expect((await readStudy(readFileSync(path), path, resolveFromDisk)).cases).toHaveLength(4);
  });

  it('lays out every combination, with named alternatives', async () => {
    const parameters = { duration: [5, 9], pace: { slow: { 'groups[0].agent.maxSpeed': 1 }, usual: {} } };
    const { cases, seeds } = await read({ seeds: 3, parameters });
    expect(seeds).toEqual([1, 2, 3]);
    expect(cases.map(({ values }) => values.join())).toEqual(['5,slow', '5,usual', '9,slow', '9,usual']);
    expect(cases[2].scenario).toMatchObject({ duration: 9, groups: [{ agent: { maxSpeed: 1 } }] });
  });

  it('gives each case the map files that it needs, and keeps one whose file is missing', async () => {
    const files = { 'work/s/a.json': JSON.stringify(room({ map: { file: '' } })), 'work/a.wkt': 'POLYGON((0 0,9 0,9 9,0 0))' };
    const { cases } = await read({ scenario: 's/a.json', parameters: { 'map.file': ['../a.wkt', 'gone.wkt'] } }, files);
    expect(cases.map((one) => [...one.files.keys()])).toEqual([['../a.wkt'], []]);
  });

  it.each([
    [{ seed: 3 }, 'did you mean "seeds"?'],
    [{ seeds: [1, 1] }, 'seeds[1]: is in the list twice'],
    [{ scenario: 'gone.json' }, 'there is no file work/gone.json'],
    [{ parameters: { 'groups[0].agent.maxSped': [1] } }, /no case can be run.*did you mean "maxSpeed"/],
    [{ parameters: { 'groups[3].count': [1] } }, 'there is no item 3 in a list of 1'],
    [{ parameters: { 'exits.eest': [[]] } }, 'did you mean "east"?'],
    [{ parameters: { seed: [1, 2] } }, 'the seed is varied by "seeds"'],
    [{ seeds: 60_000, parameters: { duration: [1, 2] } }, 'more than 100,000 runs'],
    [room(), 'this is a scenario'],
  ])('refuses %j', async (study, message) => {
    await expect(read(study)).rejects.toThrow(message);
  });
});

describe('the results of a study', () => {
  const cleared = (clearanceTime: number): RunResult => ({ status: 'complete', figures: { clearanceTime }, hash: 'ab' });
  const results = [
    cleared(10),
    cleared(14),
    { status: 'incomplete', figures: { clearanceTime: null } },
    failedResult('no, "never"'),
  ] as RunResult[];

  it('has a row for each run', async () => {
    const table = formatStudyTable(await read({ seeds: 2, parameters: { name: ['a', '=b'] } }), results);
    expect(table.split('\n')).toEqual([
      'run,name,seed,status,clearanceTime,hash,error',
      '0,a,1,complete,10,ab,',
      '1,a,2,complete,14,ab,',
      "2,'=b,1,incomplete,,,",
      `3,'=b,2,failed,,,"no, ""never"""`,
      '',
    ]);
  });

  it('warns if the seeds make no difference', async () => {
    const study = await read({ seeds: 2 });
    expect(studyWarnings(study, [cleared(10), cleared(10)])).toEqual([expect.stringContaining('every seed gave the same')]);
    expect(studyWarnings(study, [cleared(10), cleared(11)])).toEqual([]);
  });

  it('leaves runs that did not clear out of the time to clear, and counts them', async () => {
    expect(summarizeStudy(await read({ seeds: 4 }), results)).toMatchObject([
      { runs: 4, incomplete: 1, failed: 1, figures: { clearanceTime: { runs: 2, mean: 12, p95: 13.8 } } },
    ]);
  });
});
