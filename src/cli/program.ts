import { Command, CommanderError } from 'commander';
import packageJson from '../../package.json' with { type: 'json' };
import { type ErrorCode, WayfolkError } from '../errors.ts';
import { reasonOf } from '../formats/input/source.ts';
import { EXIT_BAD_INPUT, EXIT_FAILED, printResult } from './report.ts';

/** What a command's file exports: `define` adds the arguments, the options and the action. */
interface CommandModule {
  define(command: Command): void;
}

/** Each command's summary, and its file, which is loaded only when the command is asked for. */
const COMMANDS: Readonly<Record<string, readonly [summary: string, load: () => Promise<CommandModule>]>> = {
  run: ['run a scenario, and write its trajectories or a report', (): Promise<CommandModule> => import('./run.ts')],
  sweep: ['run a scenario over many seeds and parameter values', (): Promise<CommandModule> => import('./sweep.ts')],
  worker: ['make the runs of sweeps that share a Redis server', (): Promise<CommandModule> => import('./worker.ts')],
  inspect: ['say what a file holds and how much of it is walkable', () => import('./inspect.ts')],
  path: ['find a path between two points of a file', () => import('./path.ts')],
  bake: ["write a file's walkable ground as a mesh", () => import('./bake.ts')],
  view: ['walk on a file, or watch a scenario, in the browser', () => import('./view.ts')],
};

/** The errors that are no fault of the input. */
const FAILURES: readonly ErrorCode[] = ['out-of-memory', 'thread-failed', 'invalid-state', 'dead-entity', 'unreachable'];

async function createProgram(args: readonly string[]): Promise<Command> {
  const program = new Command('wayfolk')
    .description('Crowd simulation and navigation')
    .version(packageJson.version)
    .addHelpText('after', '\nExit status: 0 done, 1 failed, 2 bad input or usage.')
    .exitOverride();
  const asked = args[0] === 'help' ? args[1] : args[0];
  for (const [name, [summary, load]] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(summary).showHelpAfterError(`See "wayfolk ${name} --help".`);
    if (name === asked) (await load()).define(command);
  }
  return program;
}

/** Prints the error, as JSON too if that was asked for, and gives the exit status. */
function reportError(error: unknown, json: boolean): number {
  const usage = error instanceof CommanderError;
  if (usage && error.exitCode === 0) return 0;
  const message = reasonOf(error).replace(/^error: /, '');
  const code = usage ? 'usage' : error instanceof WayfolkError ? error.code : 'failed';
  if (!usage) process.stderr.write(`error: ${message}\n`);
  if (!usage && process.env.WAYFOLK_DEBUG) console.error(error);
  if (json) printResult({ json }, { error: { code, message } }, []);
  return usage || (error instanceof WayfolkError && !FAILURES.includes(error.code)) ? EXIT_BAD_INPUT : EXIT_FAILED;
}

/** Runs the `wayfolk` command, and leaves its exit status in `process.exitCode`. */
export async function runCommand(args: readonly string[]): Promise<void> {
  try {
    await (await createProgram(args)).parseAsync(args, { from: 'user' });
  } catch (error) {
    process.exitCode = reportError(error, args.includes('--json'));
  }
}
