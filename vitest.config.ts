import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { sourceAliases } from './scripts/entry-points.ts';
import { importFromBuild } from './test/support/built-library.ts';

/** Every core is used, where the default would leave one of two idle. Beyond this many, the package's test decides the time. */
const MAX_WORKERS = 4;

const vite = { resolve: { alias: sourceAliases }, plugins: [importFromBuild] };
const common = {
  // The library keeps no state in its modules, so each worker imports it once rather than once for every file.
  isolate: false,
  server: { deps: { external: [/wayfolk-built-/] } },
  // These only end a test that hangs, so they leave room for a slow and busy machine.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

/** Starts the package's test first. It is by far the longest, and would otherwise be left running alone. */
class PackageFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => (moduleId.includes('/test/package/') ? 0 : 1);
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/built-library.ts',
    maxWorkers: Math.min(availableParallelism(), MAX_WORKERS),
    sequence: { sequencer: PackageFirst },
    projects: [
      { ...vite, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/conformance/**'], ...common } },
      { ...vite, test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'], ...common } },
    ],
  },
});
