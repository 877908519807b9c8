import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { TIME_LIMITS } from '../support/crowds/variants.ts';
import { describeShared, sharedPath } from '../support/shared.ts';

const node = (...args: string[]) => spawnSync(process.execPath, args, { encoding: 'utf8' });

describeShared('the independent judge of trajectories', () => {
  const folder = mkdtempSync(join(tmpdir(), 'wayfolk-judged-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const runs = [...Object.entries(TIME_LIMITS).map(([name, limit]) => [name, limit, 0.1]), ['city-10k', 600, 0.5]];

  it.each(runs)('finds no fault in %s within %d s', { timeout: 400_000 }, (name, limit, every) => {
    const [scenario, trajectories] = [sharedPath('scenarios', `${name}.json`), join(folder, 'trajectories.csv')];
    const run = node('--import', 'tsx', 'src/cli/main.ts', 'run', scenario, '--out', trajectories, '--every', String(every));
    expect(run.status, run.stderr).toBe(0);
    const verdict = node(sharedPath('tools', 'judge.mjs'), scenario, trajectories, String(limit));
    expect(JSON.parse(verdict.stdout)).toMatchObject({ faults: [] });
  });
});
