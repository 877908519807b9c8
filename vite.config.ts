// The playground: `npm start` serves demos/, and `npm run build` writes it to dist/playground, where `wayfolk view` finds it.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { sourceAliases } from './scripts/entry-points.ts';
import { ISOLATION_HEADERS } from './src/cli/viewer/isolation.ts';

export default defineConfig({
  root: fileURLToPath(new URL('demos', import.meta.url)),
  base: './',
  publicDir: false,
  resolve: { alias: sourceAliases },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
  build: {
    outDir: '../dist/playground',
    emptyOutDir: true,
    target: 'es2023',
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
    // The bundle holds other people's code, whose licences must travel with it.
    license: { fileName: 'licenses.md' },
  },
});
