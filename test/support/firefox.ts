import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeWithProgram, findProgram } from './browser.ts';

const FIREFOX = ['firefox-esr', 'firefox'];

/** With no name lookups it can reach only the test's own server, which goes by its address. */
const QUIET = {
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'dom.max_script_run_time': 0,
};

export const describeInFirefox = (title: string, body: () => void) => describeWithProgram(FIREFOX, title, body);

/**
 * Opens a page in headless Firefox, with a new profile. Playwright cannot drive a stock Firefox, so the page must report back.
 */
export function openInFirefox(url: string) {
  const profile = mkdtempSync(join(tmpdir(), 'wayfolk-firefox-'));
  const preferences = Object.entries(QUIET).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), preferences.join(''));
  const options = { env: { ...process.env, HOME: profile }, stdio: 'ignore' } as const;
  const firefox = spawn(findProgram(FIREFOX) ?? '', ['--headless', '--no-remote', '--profile', profile, url], options);
  const exit = once(firefox, 'exit');
  return {
    async close() {
      firefox.kill();
      await exit;
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
