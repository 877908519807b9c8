// Builds the library into dist/lib, one file for each source file, so that users' bundlers can leave out what is not used.
import { isAbsolute } from 'node:path';
import { defineConfig } from 'vite';
import { entryPoints } from './scripts/entry-points.ts';

export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    outDir: 'dist/lib',
    target: 'es2023',
    minify: false,
    reportCompressedSize: false,
    lib: { entry: [...Object.values(entryPoints), 'src/cli/main.ts'], formats: ['es'] },
    rolldownOptions: {
      external: (name) => !/^[.\0]/.test(name) && !isAbsolute(name),
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js' },
    },
  },
});
