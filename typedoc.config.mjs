import { readFileSync } from 'node:fs';

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions;

export default {
  entryPoints: Object.values(paths).flat(),
  out: 'site',
  projectDocuments: ['docs/*.md', 'docs/godot/*.md'],
  excludeInternal: true,
  excludeExternals: true,
  disableSources: true,
  skipErrorChecking: true,
  validation: { notExported: false },
};
