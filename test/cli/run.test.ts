import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { runCommand } from '../../src/cli/program.ts';
import { BUILT_LIBRARY as library } from '../support/built-library.ts';
import { box, room } from '../support/scenarios.ts';
import { createWorkplace, eventually } from '../support/sweeps.ts';

const pair = room({
  groups: [
    {
      positions: [
        [1.1234567, 1],
        [3, 5],
      ],
      exits: ['east'],
    },
  ],
});

/** Runs a scenario in this process. Arguments with an extension name files in a fresh folder. */
async function run(scenario: object | string, ...args: string[]) {
  const place = createWorkplace(library);
  place.save('a.json', scenario);
  const spies = [process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockReturnValue(true));
  await runCommand(['run', 'a.json', ...args].map((arg) => (/\.[a-z]+$/.test(arg) ? join(place.folder, arg) : arg)));
  const [stdout, stderr] = spies.map((spy) => spy.mock.calls.map(([text]) => text).join(''));
  const status = process.exitCode ?? 0;
  process.exitCode = undefined;
  vi.restoreAllMocks();
  return { status, stdout, stderr, read: place.read, files: readdirSync(place.folder) };
}

describe('wayfolk run', () => {
  it('prints one JSON object and nothing else', async () => {
    const { status, stdout, stderr } = await run(pair, '--json');
    expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
    const [time, hash, stepMs] = [Number, String, Number].map((type) => expect.any(type));
    expect(JSON.parse(stdout)).toMatchObject({ agents: 2, arrived: 2, time, hash, stepMs });
  });

  it('writes the positions as given, then a frame at each multiple of --every, then the last', async () => {
    const rows = (await run(pair, '--out', 't.csv', '--every', '0.3', '--duration', '1')).read('t.csv').trimEnd().split('\n');
    expect(rows.slice(0, 3)).toEqual(['time,id,x,y', '0,0,1.1234567,1', '0,1,3,5']);
    expect(rows.filter((row) => row.split(',')[1] === '1').map((row) => row.split(',')[0])).toEqual([
      '0',
      '0.3',
      '0.6',
      '0.9',
      '1',
    ]);
  });

  it('writes every other kind of output beside it', async () => {
    const { read } = await run(pair, '--pedpy', 't.txt', '--agents', 'p.csv', '--report', 'r.html');
    expect(['t.txt', 'p.csv', 'r.html'].map((name) => read(name).slice(0, 15))).toEqual([
      '# framerate: 10',
      'id,group,radius',
      '<!doctype html>',
    ]);
  });

  it('gives one hash at any number of threads, and another for another seed', async () => {
    const crowd = room({ groups: [{ spawn: box(0, 0, 5, 6), count: 40, exits: ['east'] }], duration: 3 });
    const hash = async (...args: string[]) => JSON.parse((await run(crowd, '--json', ...args)).stdout).hash;
    expect(await hash('--threads', '2')).toBe(await hash());
    expect(await hash('--seed', '2')).not.toBe(await hash());
  });

  it('says who is stuck and where', async () => {
    const { status, stdout } = await run({ ...pair, map: { walkable: [box(0, 0, 5, 6), box(8, 0, 10, 6)] } });
    expect(status).toBe(0);
    expect(stdout).toMatch(/Stuck:\n.*of group 0 (at|near) \([\d.]+, [\d.]+\): no route to the goal since/);
  });

  it.each([
    ['a malformed file', '{ "version": 1, ', [], 'a.json:1:17'],
    ['an interval of zero', pair, ['--every', '0'], 'Expected a positive number'],
    ['an output in a missing folder', pair, ['--report', 'gone/r.html'], 'cannot be written'],
    ['an interval far below the time step', pair, ['--every', '1e-12'], 'every must be at least 0.00005 s'],
    ['an output without a name', pair, ['--report', ''], 'the name of an output file is empty'],
    ['an output that names a folder', pair, ['--report', 'new/'], 'new/: cannot be written: it is a folder'],
    ['an output over the scenario', pair, ['--agents', 'a.json'], '--agents would overwrite the scenario'],
    ["PedPy's format for pixels", { ...pair, unit: 'px' }, ['--pedpy', 't.txt'], 'must be one of m, cm'],
  ])('refuses %s with status 2, and leaves no file', async (_, scenario, args, message) => {
    const { status, stderr, files } = await run(scenario, '--out', 't.csv', ...args);
    expect({ status, files }).toEqual({ status: 2, files: ['a.json'] });
    expect(stderr).toContain(message);
  });

  it.skipIf(process.platform === 'win32')('writes its other outputs when the reader of one has seen enough', async () => {
    const place = createWorkplace(library);
    place.save('a.json', room({ groups: [{ spawn: box(0, 0, 5, 6), count: 40, exits: ['east'] }] }));
    const command = '("$0" "$1" run a.json --every 0.005 --out /dev/stdout --agents p.csv; echo $? >&2) | head -n 1';
    const args = ['-c', command, process.execPath, join(library, 'dist/lib/cli/main.js')];
    expect(await place.launch('sh', args).ended).toMatchObject({ stdout: 'time,id,x,y\n', stderr: '0\n' });
    expect(place.read('p.csv').trimEnd().split('\n')).toHaveLength(41);
  });

  it('leaves an earlier file as it was when it is interrupted', async () => {
    const place = createWorkplace(library);
    place.save('a.json', room({ duration: 1e6, groups: [{ positions: [[1, 1]], delay: 1e6, exits: ['east'] }] }));
    place.save('t.csv', 'earlier');
    const { child, ended } = place.wayfolk('run', 'a.json', '--out', 't.csv');
    await eventually(() => readdirSync(place.folder).some((name) => name.endsWith('.tmp') && place.read(name) !== ''));
    child.kill('SIGINT');
    await ended;
    expect([readdirSync(place.folder), place.read('t.csv')]).toEqual([['a.json', 't.csv'], 'earlier']);
  });
});
