import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { describe, it } from 'vitest';

const CHROMIUM = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The full path of the first of these programs that is on the PATH. */
export function findProgram(names: string[]) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** A suite that needs an installed program. Without it the suite is skipped with a clear line, or fails in CI. */
export function describeWithProgram(names: string[], title: string, body: () => void) {
  if (findProgram(names)) return describe(title, body);
  const reason = `"${title}" needs ${names[0]} on the PATH`;
  if (!process.env.CI) {
    console.warn(`Skipped: ${reason}.`);
    return describe.todo(title);
  }
  return it(title, () => {
    throw new Error(reason);
  });
}

export const describeInChromium = (title: string, body: () => void) => describeWithProgram(CHROMIUM, title, body);

/** Headless Chromium, with WebGL in software. */
export const launchChromium = () =>
  chromium.launch({ executablePath: findProgram(CHROMIUM), args: [...QUIET, '--enable-unsafe-swiftshader'] });
