import { appendFileSync, cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { describe, expect, it, onTestFinished } from 'vitest';
import packageJson from '../../package.json' with { type: 'json' };
import { describeWithProgram } from '../support/browser.ts';
import { BUILT_LIBRARY as library } from '../support/built-library.ts';
import { room } from '../support/scenarios.ts';
import { createWorkplace, eventually, saveStudy, startRedis } from '../support/sweeps.ts';

const linesOf = (text: string) => text.split('\n').slice(0, -1);

let reference: Promise<{ status: number; stdout: string; rows: string; page: string }> | undefined;

/** The study, swept once on this machine and without a hitch. */
function sweepPlainly() {
  reference ??= (async () => {
    const place = createWorkplace(library);
    saveStudy(place);
    const ended = await place.wayfolk('sweep', 'study.json', '--jobs', '2', '--json').ended;
    return { ...ended, rows: place.read('study.csv'), page: place.read('study.html') };
  })();
  return reference;
}

/** BullMQ finds the workers of a queue by listing the server's clients. */
async function nextLookForWorkers(url: string) {
  const client = new Redis(url);
  const looks = async () => /cmdstat_client(\|list)?:calls=\d+/.exec(await client.info('commandstats'))?.[0];
  try {
    const before = await looks();
    await eventually(async () => (await looks()) !== before);
  } finally {
    client.disconnect();
  }
}

describe('wayfolk sweep', () => {
  it('gives a row for each run and a report, and records those that fail without stopping', async () => {
    const { status, stdout, rows, page } = await sweepPlainly();
    expect(linesOf(rows).map((row) => row.split(',')[3])).toEqual([
      'status',
      ...Array(8).fill('complete'),
      ...Array(4).fill('failed'),
    ]);
    expect(rows).toContain('of the 900 agents fit');
    const { runs, failed, cases } = JSON.parse(stdout);
    expect({ status, runs, failed }).toEqual({ status: 1, runs: 12, failed: 4 });
    expect(cases[0].figures.clearanceTime.meanInterval[0]).toBeGreaterThan(cases[1].figures.clearanceTime.meanInterval[1]);
    expect(page).toContain('Time to clear (s)');
  });

  it.skipIf(process.platform === 'win32')('puts no file beside a device that takes the rows', async () => {
    const place = createWorkplace(library);
    place.save('study.json', { version: 1, scenario: room(), seeds: 1 });
    symlinkSync('/dev/null', join(place.folder, 'sink'));
    expect((await place.wayfolk('sweep', 'study.json', '--out', 'sink').ended).status).toBe(0);
    expect(readdirSync(place.folder).sort()).toEqual(['sink', 'study.csv.journal', 'study.html', 'study.json']);
  });

  it('refuses a report over its journal', async () => {
    const place = createWorkplace(library);
    saveStudy(place);
    const { status, stderr } = await place.wayfolk('sweep', 'study.json', '--report', 'study.csv.journal').ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining('--report would overwrite the journal')]);
  });

  it.each([
    ['--out', 'plan.wkt'],
    ['--report', './link.wkt'],
  ])('refuses %s %s, which is the map', async (...flag) => {
    const place = createWorkplace(library);
    saveStudy(place);
    symlinkSync('plan.wkt', join(place.folder, 'link.wkt'));
    const { status, stderr } = await place.wayfolk('sweep', 'study.json', ...flag).ended;
    expect([status, stderr]).toEqual([2, expect.stringContaining('would overwrite the input plan.wkt')]);
    expect(place.read('plan.wkt')).toMatch(/^POLYGON/);
  });

  it('resumes after being killed, and neither loses nor repeats a run', async () => {
    const place = createWorkplace(library);
    saveStudy(place);
    const killed = place.wayfolk('sweep', 'study.json', '--jobs', '1');
    await eventually(() => linesOf(place.read('study.csv.journal')).length >= 2);
    killed.child.kill('SIGKILL');
    await killed.ended;
    const done = linesOf(place.read('study.csv.journal')).length;
    expect(place.read('study.csv')).toBe('');
    appendFileSync(join(place.folder, 'study.csv.journal'), '{"key":"cut sho');

    const { stdout } = await place.wayfolk('sweep', 'study.json', '--jobs', '1', '--json').ended;
    expect(JSON.parse(stdout).resumed).toBe(done);
    expect(linesOf(place.read('study.csv.journal'))).toHaveLength(12);
    expect(place.read('study.csv')).toBe((await sweepPlainly()).rows);
  });
});

describe.runIf(process.platform === 'linux')('a command that the system refuses something', () => {
  it.each([
    ['"$@" > /dev/full', ['--version'], /^error: standard output: cannot be written: the disk is full\n$/],
    ['ulimit -f 1; "$@" > help.txt', ['inspect', '--help'], /^error: standard output: cannot be written: the file would be/],
    ['ulimit -f 1; "$@"', ['sweep', 'study.json'], /^error: study.csv.journal: cannot be written: [^\n]*\n$/],
    ['ulimit -v 8000000; "$@"', ['run', 'room.json'], /^error: the engine refused .*--disable-wasm-trap-handler\n$/],
  ])('says so in a line: %s %j', async (line, args, message) => {
    const place = createWorkplace(library);
    saveStudy(place);
    expect(await place.inShell(line, ...args).ended).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
  });

  it('removes the temporary files of a killed run, and not those of one that still runs', async () => {
    const place = createWorkplace(library);
    place.save('long.json', room({ duration: 1e6, groups: [{ positions: [[1, 1]], delay: 1e6, exits: ['east'] }] }));
    const drafts = () => readdirSync(place.folder).filter((name) => name.endsWith('.tmp'));
    const runBriefly = () => place.wayfolk('run', 'long.json', '--duration', '0', '--out', 'b.csv').ended;
    const long = place.wayfolk('run', 'long.json', '--agents', 'a.csv');
    await eventually(() => drafts().length === 1);
    await runBriefly();
    expect(drafts()).toHaveLength(1);
    long.child.kill('SIGKILL');
    await long.ended;
    await runBriefly();
    expect(drafts()).toEqual([]);
  });
});

describeWithProgram(['redis-server'], 'wayfolk sweep through Redis', () => {
  it('gives the same rows, from workers that have none of the files, although one is killed in mid-run', async () => {
    const [office, farm] = [createWorkplace(library), createWorkplace(library)];
    saveStudy(office);
    const { url } = await startRedis(farm);
    const sweep = office.wayfolk('sweep', 'study.json', '--redis', url);
    const doomed = farm.wayfolk('worker', '--redis', url, '--jobs', '1');
    await eventually(() => doomed.output.stderr.includes('started'));
    doomed.child.kill('SIGKILL');
    const worker = farm.wayfolk('worker', '--redis', url, '--jobs', '1');
    await sweep.ended;
    expect(office.read('study.csv')).toBe((await sweepPlainly()).rows);
    worker.child.kill('SIGTERM');
    expect((await worker.ended).status).toBe(0);
  });

  it('says that it waits for a worker at the start, and again when the last one has gone', async () => {
    const place = createWorkplace(library);
    const groups = [{ positions: [[1, 1]], delay: 1e6, exits: ['east'] }];
    place.save('study.json', { version: 1, scenario: room({ duration: 1e6, groups }), seeds: 1 });
    const { url } = await startRedis(place);
    const sweep = place.wayfolk('sweep', 'study.json', '--redis', url);
    const warnings = () => sweep.output.stderr.match(/waiting for a worker/g)?.length;
    await eventually(() => warnings() === 1);
    const worker = place.wayfolk('worker', '--redis', url, '--jobs', '1');
    await eventually(() => worker.output.stderr.includes('started'));
    await nextLookForWorkers(url);
    expect(warnings()).toBe(1);
    worker.child.kill('SIGKILL');
    await eventually(() => warnings() === 2);
  });

  it("sends again what an older snapshot lacks, and keeps its runs from another release's worker", async () => {
    const place = createWorkplace(library);
    const other = createWorkplace(place.folder);
    cpSync(library, place.folder, { recursive: true, verbatimSymlinks: true });
    const manifest = join(place.folder, 'dist/lib/package.json.js');
    writeFileSync(manifest, readFileSync(manifest, 'utf8').replace(packageJson.version, '0.9.0'));
    place.save('early.json', { version: 1, scenario: room(), seeds: [9] });
    place.save('study.json', { version: 1, scenario: room(), seeds: 3 });
    const server = await startRedis(place);
    const client = new Redis(server.url).on('error', () => {});
    onTestFinished(() => client.disconnect());
    const hasJobs = (count: number) => eventually(async () => (await client.keys('bull:*:*_*_*')).length === count);

    const early = place.wayfolk('sweep', 'early.json', '--redis', server.url);
    await hasJobs(1);
    early.child.kill('SIGKILL');
    await client.save();
    const sweep = place.wayfolk('sweep', 'study.json', '--redis', server.url, '--json');
    await hasJobs(4);
    server.child.kill('SIGKILL');
    await server.ended;
    await startRedis(place, server.port);
    const stranger = other.wayfolk('worker', '--redis', server.url);
    await eventually(() => sweep.output.stderr.includes('those there have another release'));
    place.wayfolk('worker', '--redis', server.url, '--jobs', '1');
    const { stdout, stderr } = await sweep.ended;
    expect([JSON.parse(stdout), stderr]).toMatchObject([{ runs: 3, failed: 0 }, expect.stringContaining('lost 3 of the runs')]);
    expect(stranger.output.stderr).not.toContain('started');
  });

  it('says so when the server is not there, without showing the password', async () => {
    const place = createWorkplace(library);
    saveStudy(place);
    const server = await startRedis(place);
    server.child.kill();
    await server.ended;
    const { status, stderr } = await place.wayfolk('sweep', 'study.json', '--redis', server.url.replace('//', '//:secret@'))
      .ended;
    expect({ status, stderr }).toEqual({
      status: 1,
      stderr: `error: cannot reach Redis at ${server.url}: the connection was refused. Is the server running?\n`,
    });
  });
});
