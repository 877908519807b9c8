import { createServer } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import { ISOLATION } from '../support/site.ts';

it('npm start serves the playground isolated, and from the source', async () => {
  const server = await createServer({
    configFile: 'vite.config.ts',
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, watch: null, ws: false, preTransformRequests: false },
    optimizeDeps: { noDiscovery: true },
  });
  onTestFinished(() => server.close());
  const [url] = (await server.listen()).resolvedUrls?.local ?? [];
  const page = await fetch(url);
  for (const [name, value] of Object.entries(ISOLATION)) expect(page.headers.get(name)).toBe(value);
  expect(await page.text()).toContain('Wayfolk playground');
  expect(await (await fetch(`${url}scenes/city.ts`)).text()).toContain('/src/scenario/index.ts');
});
