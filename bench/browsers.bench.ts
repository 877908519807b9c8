// The first 200 steps of the city on one thread: in Node, and in Chromium and Firefox where they are on the PATH.
import { fileURLToPath } from 'node:url';
import { build, type Rolldown } from 'vite';
import { findProgram, launchChromium } from '../test/support/browser.ts';
import { openInFirefox } from '../test/support/firefox.ts';
import { ISOLATION, serveSite } from '../test/support/site.ts';
import { type CityRun, timeCity } from './browsers/city.ts';
import { scaled } from './crowds/scenes.ts';
import { describeSteps, printTable } from './measure.ts';

const AGENTS = scaled(10_000);
const STEPS = 200;
/** A browser is busy with its own start for a while. */
const SETTLING_MS = 10_000;

const PAGE = `<script type="module">
  await new Promise((resolve) => setTimeout(resolve, ${SETTLING_MS}));
  const run = await import('./city.js').then(({ timeCity }) => timeCity(${AGENTS}, ${STEPS})).catch(String);
  await fetch('/report', { method: 'POST', body: JSON.stringify(run) });
</script>`;

interface Browser {
  close(): Promise<void>;
}

async function openInChromium(url: string): Promise<Browser> {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url, { waitUntil: 'commit' });
  return browser;
}

const lib = { entry: fileURLToPath(new URL('browsers/city.ts', import.meta.url)), formats: ['es' as const], fileName: 'city' };
const [{ output }] = (await build({
  configFile: false,
  logLevel: 'error',
  build: { lib, write: false },
})) as Rolldown.RolldownOutput[];
const chunks = Object.fromEntries(output.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file.code]] : [])));

async function runIn(open: (url: string) => Browser | Promise<Browser>): Promise<CityRun> {
  // An isolated page has a finer clock.
  const site = await serveSite({ 'index.html': PAGE, ...chunks }, ISOLATION);
  const browser = await open(site.url);
  const run = (await site.report) as CityRun | string;
  await browser.close();
  site.close();
  if (typeof run === 'string') throw new Error(run);
  return run;
}

const runs = new Map([['Node', timeCity(AGENTS, STEPS)]]);
if (findProgram(['chromium', 'chromium-browser', 'google-chrome'])) runs.set('Chromium', await runIn(openInChromium));
if (findProgram(['firefox-esr', 'firefox'])) runs.set('Firefox', await runIn(openInFirefox));
printTable(
  `The city, ${AGENTS} agents, the first ${STEPS} steps`,
  Array.from(runs, ([engine, { times, hash }]) => ({ engine, ...describeSteps(times), hash })),
);
