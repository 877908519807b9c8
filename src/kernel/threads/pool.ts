import { WayfolkError } from '../../errors.ts';
import type { Arena } from '../arena.ts';
import { PAGE } from '../arena.ts';
import { type Addresses, type KernelExports, kernelModule, PHASES, type Phase, SCRATCH_BYTES } from '../instance.ts';
import type { Kernel, PhaseRunner } from '../kernel.ts';
import type { Briefing } from './phases.worker.ts';
import { Scheduler } from './scheduler.ts';
import { nodeThreads, type Script, spawn, type Thread } from './spawn.ts';

const START_TIMEOUT_MS = 20_000;
/** A chunk takes under a millisecond. A worker that has held one for this long has died with it. */
const PATIENCE_MS = 5000;

/** A world's workers. It holds no reference to the world or its Kernel, so that those can be collected while it runs. */
export class Pool implements PhaseRunner {
  private readonly arena: Arena;
  private readonly addresses: Addresses;
  private readonly exports: KernelExports;
  private readonly scratch: number;
  private readonly scheduler: Scheduler;
  /** A browser's main thread may never block. */
  private readonly maySleep = nodeThreads() !== undefined || 'WorkerGlobalScope' in globalThis;
  private readonly threads: Thread[] = [];
  private readonly workersScratch: number[] = [];
  /** Settles the starts that are still awaited. */
  private readonly starting = new Set<(failure?: string) => void>();
  private ownFailure: unknown;
  private isStopped = false;

  constructor({ arena, addresses, exports, scratch }: Kernel, count: number) {
    this.arena = arena;
    this.addresses = addresses;
    this.exports = exports;
    this.scratch = scratch;
    this.scheduler = Scheduler.forThreads(count);
    for (let queue = 1; queue < count; queue++) this.workersScratch.push(arena.allocate(SCRATCH_BYTES));
  }

  /** Starts the workers, and gives the reason for each that failed. The pool can be used meanwhile. */
  async start(script: Script): Promise<string[]> {
    const outcomes = await Promise.all(this.workersScratch.map((_, index) => this.startWorker(script, index + 1)));
    return outcomes.filter((failure) => failure !== undefined);
  }

  run(phase: Phase, count: number, chunk: number, meanwhile?: () => void): void {
    if (this.isStopped) {
      meanwhile?.();
      this.exports[phase](0, count, this.scratch);
      return;
    }
    this.scheduler.post({ phase: PHASES.indexOf(phase), count, chunk, pages: this.arena.int32.byteLength / PAGE });
    try {
      meanwhile?.();
    } finally {
      this.finish(phase);
    }
  }

  stop(): void {
    this.isStopped = true;
    this.scheduler.close();
    for (const settle of this.starting) settle('the threads were stopped');
    for (const thread of this.threads.splice(0)) thread.terminate();
    for (const address of this.workersScratch.splice(0)) this.arena.release(address, SCRATCH_BYTES);
  }

  /** Helps with the phase that is posted, and waits for its end. */
  private finish(phase: Phase): void {
    this.scheduler.drain(0, this.work);
    if (!this.scheduler.awaitFinish(PATIENCE_MS, this.maySleep)) {
      // Should the worker come back after all, it must not write into blocks that others have been given.
      this.workersScratch.length = 0;
      throw this.fail(`a worker stopped answering in the phase "${phase}"`);
    }
    if (this.scheduler.hasFailed) throw this.fail(`the phase "${phase}" failed on one of the threads`);
  }

  private readonly work = (phase: number, start: number, end: number): void => {
    try {
      this.exports[PHASES[phase]](start, end, this.scratch);
    } catch (error) {
      this.ownFailure = error;
      throw error;
    }
  };

  private fail(what: string): WayfolkError {
    this.stop();
    const outcome = 'this step is only partly done, and the world goes on with one thread';
    return new WayfolkError('thread-failed', `${what}: ${outcome}`, { cause: this.ownFailure });
  }

  private brief(queue: number): Briefing {
    const { memory } = this.arena;
    const imports = { env: { memory }, columns: this.addresses };
    const scratch = this.workersScratch[queue - 1];
    return { module: kernelModule(), imports, phases: PHASES, scheduler: this.scheduler.words, queue, scratch };
  }

  private startWorker(script: Script, queue: number): Promise<string | undefined> {
    return new Promise((resolve) => {
      const settle = (failure?: string): void => {
        clearTimeout(timer);
        this.starting.delete(settle);
        resolve(failure);
      };
      // The timer also keeps Node alive until the worker is ready.
      const timer = setTimeout(settle, START_TIMEOUT_MS, `it did not answer within ${START_TIMEOUT_MS / 1000} s`);
      this.starting.add(settle);
      try {
        const thread = spawn(script, { onMessage: () => settle(), onEnd: settle });
        this.threads.push(thread);
        thread.post(this.brief(queue));
      } catch (error) {
        settle(String(error));
      }
    });
  }
}
