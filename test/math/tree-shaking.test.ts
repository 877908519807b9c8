import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { expect, test } from 'vitest';

const ENTRY = fileURLToPath(new URL('../../src/math/index.ts', import.meta.url));

/** The minified size in bytes of a program that uses one export. */
async function sizeOf(name: string) {
  const source = `import { ${name.split('.')[0]} } from ${JSON.stringify(ENTRY)}; console.log(${name});`;
  const program = {
    name: 'program',
    resolveId: (id) => (id === 'program' ? id : null),
    load: (id) => (id === 'program' ? source : null),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    plugins: [program],
    build: { write: false, rolldownOptions: { input: 'program' } },
  });
  return output[0].code.length;
}

test.each([
  ['lerp', 100],
  ['vec3.slide', 500],
  ['geometry2d.segmentIntersectsSegment', 1500],
])('a bundle that uses only %s stays under %d bytes', async (name, limit) => {
  expect(await sizeOf(name)).toBeLessThan(limit);
});
