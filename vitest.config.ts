import { defineConfig } from 'vitest/config';
import { sourceAliases } from './scripts/entry-points.ts';

const resolve = { alias: sourceAliases };
const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      { resolve, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/conformance/**'], ...timeouts } },
      { resolve, test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'], ...timeouts } },
    ],
  },
});
