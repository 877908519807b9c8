import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeRanking, rankCases } from '../../src/scenario/study/ranking.ts';
import { readStudy, withSetting } from '../../src/scenario/study/read.ts';
import {
  describeCase,
  failedResult,
  figureNames,
  formatStudyTable,
  type RunResult,
  studyWarnings,
  summarizeStudy,
} from '../../src/scenario/study/results.ts';
import { box, resolveFromDisk, room } from '../support/scenarios.ts';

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

  it('keeps names that are whole numbers in the order of the file', async () => {
    const scenario = JSON.stringify(room({ exits: { east: box(9, 0, 10, 6), B: box(0, 0, 1, 1) } })).replace('"B"', '"2"');
    const parameters = '{ "width": { "120": {}, "wide": {}, "90": {} }, "2030": { "yes": {} } }';
    const study = await readStudy(`{ "version": 1, "scenario": ${scenario}, "parameters": ${parameters} }`, 'a', () => undefined);
    expect(study.cases.map((_, index) => describeCase(study, index))).toEqual(
      ['120', 'wide', '90'].map((width) => `width = ${width}, 2030 = yes`),
    );
    const figures = { time: 1, 'exit:2': 0, 'exit:east': 1 };
    expect(figureNames(study, [{ status: 'complete', figures }])).toEqual(['time', 'exit:east', 'exit:2']);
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

describe('the best case of a study', () => {
  const run = (time: number, arrived = 10, agents = 10): RunResult => ({
    status: arrived === agents ? 'complete' : 'incomplete',
    figures: { agents, arrived, clearanceTime: arrived === agents ? time : null },
  });

  async function judge(cases: Record<string, RunResult[]>) {
    const runs = Object.values(cases);
    const study = await read({ seeds: runs[0].length, parameters: { name: Object.keys(cases) } });
    return { ranking: rankCases(study, runs.flat()), words: describeRanking(study, runs.flat()).flat().join('\n') };
  }

  it('is found seed by seed, even where seeds differ more than cases', async () => {
    const { ranking, words } = await judge({ a: [run(12), run(33), run(54)], b: [run(10), run(30), run(50)] });
    expect(ranking).toMatchObject([{ case: 1, gap: null }, { gap: { mean: 3, wins: 3 } }]);
    // 3 ± 4.303 / √3, from Student's table.
    expect(words).toContain('3 s (9.09 %) faster than the next, name = a (95 % interval 0.52 to 5.48 s; better in 3 of 3 seeds)');
    expect(words).toContain('beyond chance');
  });

  it('is never one that is quick but leaves people behind, or whose runs failed', async () => {
    const failed = [failedResult('no'), failedResult('no')];
    const { ranking } = await judge({ a: [run(1), run(1, 2)], b: failed, c: [run(90), run(95)] });
    expect(ranking).toMatchObject([{ case: 2 }, { case: 0, leftBehind: 40, gap: { figure: 'leftBehind' } }]);
  });

  it.each([
    [{ a: [run(10), run(20)], b: [run(13), run(19)] }, 'cannot tell it from name = b'],
    [{ a: [run(10)], b: [run(13)] }, 'One seed cannot tell'],
    [{ a: [run(10), run(11)], b: [run(10), run(11)] }, 'level with name = b in every seed'],
    [{ a: [run(1, 2)], b: [run(1, 9)] }, 'name = b\nNo case cleared in every run'],
    [{ a: [run(1, 5, 5)], b: [run(9)], c: [run(8)] }, 'Best with 10 people: name = c'],
  ])('is told with its doubts: %#', async (cases, expected) => {
    expect((await judge(cases)).words).toContain(expected);
  });
});
