import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/**
 * Runs a module in a Node of its own, where it can call `gc` and import 'wayfolk' from `library`. Gives the JSON that it prints.
 */
export async function runInNode(library: string, script: string) {
  const args = ['--expose-gc', '--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: library, timeout: 280_000 });
  return JSON.parse(stdout);
}
