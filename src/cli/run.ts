import type { Command } from 'commander';
import { checkNotStudy } from '../scenario/file/kind.ts';
import { readScenario } from '../scenario/file/read.ts';
import { formatAgentTable, writeCsvTrajectories, writePedPyTrajectories } from '../scenario/output/trajectories.ts';
import { describeStuck, figure } from '../scenario/output/words.ts';
import { renderReport } from '../scenario/report/render.ts';
import type { QueueResult } from '../scenario/run/building-log.ts';
import { radiusRange } from '../scenario/run/groups.ts';
import { startRun } from '../scenario/run/start.ts';
import type { Run } from '../scenario/run/state.ts';
import { type RunSummary, summarizeRun } from '../scenario/run/summary.ts';
import { entriesAsWritten } from '../scenario/study/written-order.ts';
import { startThreads, stopThreads } from '../world/runtime/index.ts';
import { MAX_THREADS } from '../world/runtime/threads.ts';
import { nonNegativeNumber, positiveNumber, wholeNumber } from './arguments.ts';
import { readInput, trackInputs, type WriteChunk } from './files.ts';
import { checkDistinctFiles, streamOutputs } from './outputs.ts';
import { runInSlices, startProgressBar } from './progress.ts';
import { alignRows, type JsonFlag, jsonOption, printResult, printWarnings } from './report.ts';

interface RunFlags extends JsonFlag {
  out?: string;
  pedpy?: string;
  agents?: string;
  report?: string;
  every?: number;
  duration?: number;
  seed?: number;
  threads: number;
}

type Writers = Partial<Record<'out' | 'pedpy' | 'agents' | 'report', WriteChunk>>;

const DEFAULT_EVERY = 0.1;

/** Storeys and stairs are listed only while they are few. `--json` has them all. */
const MOST_LISTED = 16;

function describeBuilding({ scenario: { document }, state }: Run, summary: RunSummary): string[][] {
  const few = (rows: string[][]): string[][] => (rows.length <= MOST_LISTED ? rows : []);
  const queue = ({ count, wait }: QueueResult): string =>
    `${count} used it, wait ${figure(wait?.mean, 's')} (at most ${figure(wait?.max, 's')})`;
  const storeys = state.heights.decks.map(({ name }) => {
    const { clearedAt } = summary.storeys[name];
    return [`storey ${name}`, clearedAt === null ? 'not clear' : `clear at ${figure(clearedAt, 's')}`];
  });
  const stairs = entriesAsWritten(document, ['stairs'], summary.stairs).map(([name, { up, down, flow }]) => [
    `stair ${name}`,
    `${up} up, ${down} down, flow ${figure(flow, 'persons/s')}`,
  ]);
  return [
    ...few(storeys),
    ...few(stairs),
    ...entriesAsWritten(document, ['doors'], summary.gates).map(([name, gate]) => [`gate ${name}`, queue(gate)]),
    ...entriesAsWritten(document, ['lifts'], summary.lifts).map(([name, lift]) => [`lift ${name}`, queue(lift)]),
  ];
}

function describeRun(run: Run, summary: RunSummary): string[] {
  const { agents, arrived, lastArrival, travelTime, pending, stuck } = summary;
  const { unit, document } = run.scenario;
  const travel = travelTime && (['mean', 'median', 'p95', 'max'] as const).map((key) => `${key} ${figure(travelTime[key], 's')}`);
  const exits = entriesAsWritten(document, ['exits'], summary.exits).map(([name, count]) => [`exit ${name}`, count]);
  const lines = entriesAsWritten(document, ['measurements', 'lines'], summary.lines).map(([name, { count, flow }]) => [
    `line ${name}`,
    `${count} crossed, flow ${figure(flow, 'persons/s')}`,
  ]);
  const areas = entriesAsWritten(document, ['measurements', 'areas'], summary.areas).map(
    ([name, { meanDensity, maxDensity, meanSpeed }]) => [
      `area ${name}`,
      `density ${figure(meanDensity)} (at most ${figure(maxDensity)}) persons/${unit}², speed ${figure(meanSpeed, `${unit}/s`)}`,
    ],
  );
  const rows = alignRows({
    scenario: `${summary.name}, seed ${summary.seed}`,
    arrived: `${arrived} of ${agents}${lastArrival === null ? '' : `, the last at ${figure(lastArrival, 's')}`}`,
    'under way': agents - arrived - pending - stuck.length || undefined,
    'yet to appear': pending || undefined,
    stuck: stuck.length || undefined,
    time: `${figure(summary.time, 's')}${summary.ended === 'duration' ? ', the whole duration' : ''}`,
    'travel time': travel?.join(', '),
    ...Object.fromEntries([...exits, ...lines, ...areas, ...describeBuilding(run, summary)]),
    step: `${figure(summary.stepMs, 'ms')}, the median of ${summary.steps}`,
    hash: summary.hash,
  });
  const knots = describeStuck(stuck, radiusRange(run.scenario.definition)[1]);
  return knots.length > 0 ? [...rows, '', 'Stuck:', ...knots.map((knot) => `  ${knot}`)] : rows;
}

async function runWithProgress(run: Run, threads: number): Promise<void> {
  const started = threads > 1 ? await startThreads(run.world, threads) : undefined;
  if (started?.reason) printWarnings([`running on ${started.count} of ${threads} threads: ${started.reason}`]);
  const bar = startProgressBar();
  try {
    await runInSlices(run, () => {
      const share = Math.max(run.time / run.duration, run.arrived / run.agents);
      bar.update(share, `${run.time.toFixed(1)} s, ${run.arrived} of ${run.agents} arrived`);
    });
  } finally {
    bar.stop();
    if (started) stopThreads(run.world);
  }
}

async function runAndWrite(run: Run, flags: RunFlags, { out, pedpy, agents, report }: Writers): Promise<void> {
  const every = flags.every ?? Math.max(DEFAULT_EVERY, run.scenario.definition.timeStep);
  const finishCsv = out && writeCsvTrajectories(run, every, out);
  if (pedpy) writePedPyTrajectories(run, every, pedpy);
  await runWithProgress(run, flags.threads);
  finishCsv?.();
  agents?.(formatAgentTable(run));
  report?.(await renderReport(run));
}

async function runScenarioFile(path: string, flags: RunFlags): Promise<void> {
  const { out, pedpy, agents, report, seed, duration } = flags;
  const { name, bytes } = readInput(path);
  checkNotStudy({ name, bytes });
  const inputs = {};
  const scenario = await readScenario(bytes, name, { resolve: trackInputs(inputs) });
  checkDistinctFiles({ 'the scenario': name, 'the map': scenario.level?.file, ...inputs }, { out, pedpy, agents, report });
  const run = await startRun(scenario, { seed, duration, report: report !== undefined });
  printWarnings(run.warnings);
  await streamOutputs({ out, pedpy, agents, report }, (writers) => runAndWrite(run, flags, writers));
  const summary = summarizeRun(run);
  // A map that was measured only for the report would swamp the rest.
  if (!scenario.definition.measurements.densityMap) {
    for (const part of [summary, ...Object.values(summary.storeys)]) part.densityMap = undefined;
  }
  printResult(flags, summary, describeRun(run, summary));
}

export function define(command: Command): void {
  command
    .argument('<scenario>', 'a scenario file')
    .option('--out <file.csv>', 'write trajectories as time,id,x,y')
    .option('--pedpy <file.txt>', "write trajectories in PedPy's text format")
    .option('--agents <file.csv>', "write each agent's times and exit")
    .option('--report <file.html>', 'write a page with the plan, trails, densities and charts')
    .option('--every <seconds>', `the time between two frames of a trajectory (default: ${DEFAULT_EVERY})`, positiveNumber)
    .option('--duration <seconds>', "in place of the scenario's", nonNegativeNumber)
    .option('--seed <n>', "in place of the scenario's", wholeNumber(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER))
    .option('--threads <n>', 'threads to step with; the result is the same', wholeNumber(1, MAX_THREADS), 1)
    .addOption(jsonOption())
    .action(runScenarioFile);
}
