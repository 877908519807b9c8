// Opens a page on which a module's exports are at hand as `kit`, for the tests and the benchmark of the Pixi view.
import { build, type Rolldown } from 'vite';
import { ISOLATION_HEADERS } from '../../src/cli/viewer/isolation.ts';
import { launchChromium } from './browser.ts';
import { serveSite } from './site.ts';

const PAGE = `<!doctype html><body style="margin: 0"><script type="module">
  import * as kit from './kit.js';
  globalThis.kit = kit;
</script>`;

export async function openPixiPage(entry: string, viewport: { width: number; height: number }) {
  const lib = { entry, formats: ['es' as const], fileName: 'kit' };
  const define = { 'process.env.NODE_ENV': '"production"' };
  const built = await build({ configFile: false, logLevel: 'error', define, build: { lib, write: false, minify: false } });
  const [{ output }] = built as Rolldown.RolldownOutput[];
  const chunks = output.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file.code]] : []));
  // An isolated page has a finer clock.
  const site = await serveSite({ 'index.html': PAGE, ...Object.fromEntries(chunks) }, ISOLATION_HEADERS);
  const browser = await launchChromium();
  const page = await browser.newPage({ viewport });
  const complaints: string[] = [];
  page.on('pageerror', (error) => complaints.push(error.message));
  page.on('console', (message) => {
    const isDriverAdvice = message.text().includes('GPU stall');
    if (['error', 'warning'].includes(message.type()) && !isDriverAdvice) complaints.push(message.text());
  });
  await page.goto(site.url, { timeout: 0 });
  async function close() {
    await browser.close();
    site.close();
  }
  return { page, complaints, close };
}
