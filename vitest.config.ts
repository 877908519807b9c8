import { defineConfig } from 'vitest/config';

const timeouts = { testTimeout: 120_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/conformance/**'], ...timeouts } },
      { test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'], ...timeouts } },
    ],
  },
});
