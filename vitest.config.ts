import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';
import { sourceAliases } from './scripts/entry-points.ts';
import { importFromBuild } from './test/support/built-library.ts';

/**
 * One more than there are cores, since tests that drive a browser or Redis spend half their time waiting. Beyond four, the
 * package's test decides the time.
 */
const WORKERS = Math.min(availableParallelism() + 1, 4);

const vite = { resolve: { alias: sourceAliases }, plugins: [importFromBuild] };
const common = {
  // The library keeps no state in its modules, so each worker imports it once rather than once for every file.
  isolate: false,
  server: { deps: { external: [/wayfolk-built-/] } },
  // These only end a test that hangs, so they leave room for a slow and busy machine.
  testTimeout: 300_000,
  hookTimeout: 300_000,
};

/** The longest files, which would otherwise be left running alone at the end. */
const LONGEST = ['package/install', 'demos/playground', 'cli/sweep', 'runtime/engines', 'runtime/leaks', 'navigation/exits'];

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ moduleId }: TestSpecification) => LONGEST.toReversed().findIndex((name) => moduleId.includes(name));
    return (await super.sort(files)).sort((a, b) => rank(b) - rank(a));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/built-library.ts',
    maxWorkers: WORKERS,
    sequence: { sequencer: LongestFirst },
    projects: [
      { ...vite, test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/conformance/**'], ...common } },
      { ...vite, test: { name: 'conformance', include: ['test/conformance/**/*.test.ts'], ...common } },
    ],
  },
});
