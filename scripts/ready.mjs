// Makes a fresh clone runnable: installs missing packages, then builds what the source embeds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('../', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

function isInstalled([name, version]) {
  const manifest = `node_modules/${name}/package.json`;
  return existsSync(new URL(manifest, root)) && readJson(manifest).version === version;
}

const { dependencies, devDependencies } = readJson('package.json');
if (!Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  execSync('npm install --include=dev --ignore-scripts --no-audit --no-fund', { cwd: root, stdio: 'inherit' });
}

const { buildKernel } = await import('./build-kernel.mjs');
await buildKernel();

const { buildWorkers } = await import('./build-workers.mjs');
await buildWorkers();
