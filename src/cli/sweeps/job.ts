import { createHash } from 'node:crypto';
import packageJson from '../../../package.json' with { type: 'json' };
import { baseName } from '../../formats/input/paths.ts';
import { reasonOf } from '../../formats/input/source.ts';
import { readScenario } from '../../scenario/file/read.ts';
import { startRun } from '../../scenario/run/start.ts';
import { summarizeRun } from '../../scenario/run/summary.ts';
import type { Study, StudyCase } from '../../scenario/study/read.ts';
import { failedResult, type RunResult, resultOf } from '../../scenario/study/results.ts';
import { runInSlices } from '../progress.ts';

/** One run as JSON, with everything that it needs: whoever runs it reads no file. */
export interface Job {
  /** Runs are identical only within one release. */
  release: string;
  fileName: string;
  scenario: unknown;
  /** The map files by path, in base 64. */
  files: Record<string, string>;
  seed: number;
}

/** A job, and a digest of all that its result depends on. */
export interface KeyedJob {
  key: string;
  job: Job;
}

/**
 * Runs jobs, and reports each once. `isFinal` is false for a failure that is no fault of the job, such as a process that ran out
 * of memory, so that the next sweep tries it again.
 */
export type Executor = (
  jobs: readonly KeyedJob[],
  report: (key: string, result: RunResult, isFinal: boolean) => void,
) => Promise<void>;

export const RELEASE: string = packageJson.version;

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The jobs of a study, in the order of its runs. They share their scenarios and files, so they cost little memory. */
export function jobsOf(study: Study): KeyedJob[] {
  const encoded = new Map<Uint8Array, string>();
  const encode = (bytes: Uint8Array): string => {
    if (!encoded.has(bytes)) encoded.set(bytes, Buffer.from(bytes).toString('base64'));
    return encoded.get(bytes) as string;
  };
  return study.cases.flatMap(({ scenario, files }: StudyCase) => {
    const carried = Object.fromEntries(Array.from(files, ([path, bytes]) => [path, encode(bytes)]));
    const shared = { release: RELEASE, fileName: baseName(study.scenarioFile), scenario, files: carried };
    const caseKey = digest(JSON.stringify(shared));
    return study.seeds.map((seed) => ({ key: `${caseKey}_${seed}`, job: { ...shared, seed } }));
  });
}

/** Runs a job in this process. Whatever goes wrong becomes its result. */
export async function runJob({ fileName, scenario, files, seed }: Job): Promise<RunResult> {
  const resolve = (path: string): Uint8Array | undefined =>
    Object.hasOwn(files, path) ? Buffer.from(files[path], 'base64') : undefined;
  try {
    const run = await startRun(await readScenario(scenario as object, fileName, { resolve }), { seed });
    await runInSlices(run);
    return resultOf(summarizeRun(run));
  } catch (error) {
    return failedResult(reasonOf(error));
  }
}
