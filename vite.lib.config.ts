// Builds the library into dist/lib, one file for each source file, so that users' bundlers can leave out what is not used.
import { isAbsolute } from 'node:path';
import { defineConfig } from 'vite';
import { entryPoints } from './scripts/entry-points.ts';

/**
 * Puts the packed kernel at the start of a user's bundle. Gzip codes a block at a time, and loses 2 kB where base64 shares blocks
 * with code on both sides. A program that makes no world still leaves the kernel out, as the import has no side effects.
 */
const kernelFirst = ({ fileName }: { fileName: string }): string =>
  fileName === 'index.js' ? "import './kernel/binary.generated.js';" : '';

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
      output: { preserveModules: true, preserveModulesRoot: 'src', entryFileNames: '[name].js', banner: kernelFirst },
    },
  },
});
