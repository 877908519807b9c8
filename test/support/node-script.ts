import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Runs a module in a Node of its own, where it can import 'wayfolk' and call `gc`, and gives the JSON that it prints. */
export async function runInNode(script: string) {
  const args = ['--expose-gc', '--import', 'tsx', '--input-type=module', '--eval', script];
  const { stdout } = await promisify(execFile)(process.execPath, args, { timeout: 110_000 });
  return JSON.parse(stdout);
}
