// What npm runs before it packs the package, or installs it from git.
import { isBuilt } from './build-stamp.mjs';

if (!isBuilt()) {
  await import('./ready.mjs');
  await import('./build.mjs');
}
