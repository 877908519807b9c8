import { setTimeout } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { failedResult, type RunResult } from '../../scenario/study/results.ts';
import { printWarnings } from '../report.ts';
import { type Executor, type Job, type KeyedJob, RELEASE } from './job.ts';
import { addressOf, connect, hasOtherReleases, queueOfRelease, withDeadline } from './redis.ts';

type JobQueue = Queue<Job, RunResult>;
type Report = Parameters<Executor>[1];

/** Each job carries its map, so only so many, or so many bytes, are in the queue at once. */
const WINDOW_JOBS = 2000;
const WINDOW_BYTES = 256 * 2 ** 20;
/** Jobs are sent this many bytes at a time, so that even a slow line answers within the deadline. */
const BATCH_BYTES = 4 * 2 ** 20;
/** In milliseconds: between looks at the queue; until a silent server is given up; between looks for workers and lost jobs. */
const POLL_INTERVAL = 200;
const PATIENCE = 30_000;
const CHECK_INTERVAL = 5000;
/** Seconds for which Redis keeps the results of a sweep that was killed, for when it resumes. */
const KEEP_RESULTS = { age: 7 * 24 * 3600 };
/** A worker that cannot do a job, such as one that runs out of memory, leaves it to the others this many times in all. */
const ATTEMPTS = 3;

/** The jobs of one sweep on their way through a queue that others may share. */
class Dispatch {
  readonly #queue: JobQueue;
  readonly #prefix: string;
  /** The next one last. */
  readonly #unsent: KeyedJob[];
  /** By job id. */
  readonly #sent = new Map<string, KeyedJob & { bytes: number }>();
  #bytes = 0;

  /** Job ids start with `prefix`, so a sweep that resumes finds its own, and BullMQ ignores those that it adds again. */
  constructor(queue: JobQueue, prefix: string, jobs: readonly KeyedJob[]) {
    this.#queue = queue;
    this.#prefix = prefix;
    this.#unsent = jobs.toReversed();
  }

  get isDone(): boolean {
    return this.#unsent.length + this.#sent.size === 0;
  }

  async send(): Promise<void> {
    const batch: Parameters<JobQueue['addBulk']>[0] = [];
    const byteLimit = Math.min(WINDOW_BYTES, this.#bytes + BATCH_BYTES);
    while (this.#unsent.length > 0 && this.#sent.size < WINDOW_JOBS && this.#bytes < byteLimit) {
      const { key, job } = this.#unsent.pop() as KeyedJob;
      const [jobId, bytes] = [`${this.#prefix}_${key}`, JSON.stringify(job).length];
      this.#sent.set(jobId, { key, job, bytes });
      this.#bytes += bytes;
      const opts = { jobId, attempts: ATTEMPTS, removeOnComplete: KEEP_RESULTS, removeOnFail: KEEP_RESULTS };
      batch.push({ name: 'run', data: job, opts });
    }
    if (batch.length > 0) await this.#queue.addBulk(batch);
  }

  /** Resends the jobs that Redis no longer knows, as after a restart from an older snapshot or none. Gives their number. */
  async resendLost(connection: Redis): Promise<number> {
    const sent = [...this.#sent].reverse();
    const counts = await Promise.all(sent.map(([id]) => connection.exists(this.#queue.toKey(id))));
    const lost = sent.filter((_, index) => counts[index] === 0);
    for (const [id, entry] of lost) {
      this.#sent.delete(id);
      this.#bytes -= entry.bytes;
      this.#unsent.push(entry);
    }
    return lost.length;
  }

  /** The ids of this sweep's jobs that have ended. */
  async endedIds(): Promise<string[]> {
    return (await this.#queue.getRanges(['completed', 'failed'], 0, -1)).filter((id) => this.#sent.has(id));
  }

  /** Reports a job that has ended, and only then removes it, so that a kill between the two loses nothing. */
  async collect(id: string, report: Report): Promise<void> {
    const [sent, job] = [this.#sent.get(id), await this.#queue.getJob(id)];
    if (!sent || !job) return;
    report(sent.key, job.returnvalue ?? failedResult(job.failedReason ?? 'the worker gave no result'), Boolean(job.returnvalue));
    this.#sent.delete(id);
    this.#bytes -= sent.bytes;
    await job.remove();
  }
}

/** Runs jobs on whatever `wayfolk worker` processes listen to the queue. */
export function queueExecutor(url: string, name: string, prefix: string): Executor {
  return async (jobs, report): Promise<void> => {
    const { bullmq, connection } = await connect(url);
    const queue: JobQueue = new bullmq.Queue(queueOfRelease(name), { connection });
    // The client reconnects by itself, and the deadline reports one that stays lost.
    queue.on('error', () => {});
    const inTime = <Value>(promise: Promise<Value>): Promise<Value> => withDeadline(promise, PATIENCE, url);
    const dispatch = new Dispatch(queue, prefix, jobs);
    const workerCommand = `wayfolk worker --redis ${addressOf(url)} --queue ${name}`;
    let lastComplaint: string | undefined;
    const check = async (): Promise<void> => {
      const lost = await dispatch.resendLost(connection);
      if (lost > 0) printWarnings([`Redis has lost ${lost} of the runs, which are sent again`]);
      const hasWorkers = (await queue.getWorkersCount()) > 0;
      const others = !hasWorkers && (await hasOtherReleases(connection, name));
      const which = others ? ` with Wayfolk ${RELEASE}, as those there have another release` : '';
      const complaint = hasWorkers ? undefined : `waiting for a worker${which}: start one with "${workerCommand}"`;
      if (complaint && complaint !== lastComplaint) printWarnings([complaint]);
      lastComplaint = complaint;
    };
    try {
      for (let waited = POLL_INTERVAL; !dispatch.isDone; waited += POLL_INTERVAL) {
        await inTime(dispatch.send());
        for (const id of await inTime(dispatch.endedIds())) await inTime(dispatch.collect(id, report));
        if (!dispatch.isDone && waited % CHECK_INTERVAL === 0) await inTime(check());
        if (!dispatch.isDone) await setTimeout(POLL_INTERVAL);
      }
    } finally {
      connection.disconnect();
    }
  };
}
