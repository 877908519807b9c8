import { build, type Rolldown } from 'vite';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { describeInChromium, launchChromium } from '../../support/browser.ts';
import { describeInFirefox, openInFirefox } from '../../support/firefox.ts';
import { ISOLATION, serveSite } from '../../support/site.ts';
import { hashTown } from '../../support/town-hashes.ts';

/** A number of threads, and whether to save and load halfway. */
type Run = readonly [number, boolean];
type Open = (url: string) => Promise<{ close(): Promise<void> }> | { close(): Promise<void> };

const RUNS: Run[] = [
  [1, false],
  [2, true],
  [4, false],
];

let hash: string;
let chunks: Record<string, string>;

beforeAll(async () => {
  hash = (await hashTown(1, false)).hash;
  const lib = { entry: 'test/support/town-hashes.ts', formats: ['es' as const], fileName: 'town' };
  const built = await build({ configFile: false, logLevel: 'error', build: { lib, write: false } });
  const [{ output }] = built as Rolldown.RolldownOutput[];
  chunks = Object.fromEntries(output.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file.code]] : [])));
});

async function openInChromium(url: string) {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url, { waitUntil: 'commit' });
  return browser;
}

async function runInBrowser(open: Open, runs: Run[], headers: Record<string, string>) {
  const script = `
    const results = [];
    try {
      const { hashTown } = await import('./town.js');
      for (const run of ${JSON.stringify(runs)}) results.push(await hashTown(...run));
    } catch (error) {
      results.push(String(error));
    }
    await fetch('/report', { method: 'POST', body: JSON.stringify(results) });`;
  const site = await serveSite(
    { ...chunks, 'page.js': script, 'index.html': '<script type="module" src="page.js"></script>' },
    headers,
  );
  onTestFinished(site.close);
  const browser = await open(site.url);
  onTestFinished(() => browser.close());
  return site.report;
}

it('gives one hash at 1, 2 and 4 threads and across a snapshot, in Node', async () => {
  for (const [count, reloads] of RUNS) expect(await hashTown(count, reloads)).toEqual({ hash, count });
});

function testBrowser(open: Open) {
  it("gives Node's hash at 1, 2 and 4 threads and across a snapshot", async () => {
    expect(await runInBrowser(open, RUNS, ISOLATION)).toEqual(RUNS.map(([count]) => ({ hash, count })));
  });

  it('runs on one thread without cross-origin isolation, and says why', async () => {
    const reason = expect.stringContaining('not cross-origin isolated');
    expect(await runInBrowser(open, [[2, true]], {})).toEqual([{ hash, count: 1, reason }]);
  });
}

describeInChromium('in Chromium, the town', () => {
  testBrowser(openInChromium);

  it('runs on one thread where a policy forbids Blob workers, and says why', async () => {
    const headers = {
      ...ISOLATION,
      'Content-Security-Policy': "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'",
    };
    const reason = expect.stringContaining('Content Security Policy');
    expect(await runInBrowser(openInChromium, [[2, false]], headers)).toEqual([{ hash, count: 1, reason }]);
  });
});

describeInFirefox('in Firefox, the town', () => testBrowser(openInFirefox));
