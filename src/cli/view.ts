import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import type { FormatOptions } from '../formats/options.ts';
import { wholeNumber } from './arguments.ts';
import { addFormatOptions } from './open-level.ts';
import { printWarnings } from './report.ts';
import { openWithReferences } from './viewer/opened-files.ts';
import { LOOPBACK, serveViewer } from './viewer/server.ts';

interface ViewFlags extends FormatOptions {
  port?: number;
  open: boolean;
}

const MAX_PORT = 65_535;
const BROWSER_OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

function openBrowser(url: string): void {
  const opener = spawn(BROWSER_OPENERS[process.platform] ?? 'xdg-open', [url], { stdio: 'ignore', detached: true });
  opener.on('error', () => printWarnings(['no browser could be started: open the address yourself'])).unref();
}

async function viewFile(path: string, { port = 0, open, ...format }: ViewFlags): Promise<void> {
  const { warnings } = await openWithReferences(path, format);
  printWarnings(warnings);
  const packageFolder = dirname(createRequire(import.meta.url).resolve('wayfolk/package.json'));
  const server = await serveViewer({ path, format, port, playground: join(packageFolder, 'dist/playground') });
  const url = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  process.stdout.write(`Showing ${path} at ${url}\nReload the page to see edits. Ctrl-C stops.\n`);
  if (open && process.stdout.isTTY) openBrowser(url);
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a scenario, map, mesh, scene, model or floor plan')
    .option('--port <n>', 'the port to listen on (default: any that is free)', wholeNumber(0, MAX_PORT))
    .option('--no-open', 'only print the address, and start no browser');
  addFormatOptions(command).action(viewFile);
}
