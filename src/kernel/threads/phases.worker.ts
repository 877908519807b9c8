// What each of a world's workers runs. It is also shipped as a file, `wayfolk/worker.js`, for pages that forbid Blob workers.
import type { KernelExports, Phase } from '../instance.ts';
import { Scheduler } from './scheduler.ts';
import { parentPort } from './spawn.ts';

/** The one message that a worker gets. It answers once, when it is ready. */
export interface Briefing {
  readonly module: WebAssembly.Module;
  /** The memory is sent once only: Firefox turns a second reference to it in one message into its buffer. */
  readonly imports: WebAssembly.Imports & { readonly env: { readonly memory: WebAssembly.Memory } };
  readonly phases: readonly Phase[];
  readonly scheduler: Int32Array;
  readonly queue: number;
  readonly scratch: number;
}

const port = parentPort();

port.onmessage = ({ data: { module, imports, phases, scheduler, queue, scratch } }: MessageEvent<Briefing>) => {
  const kernel = new WebAssembly.Instance(module, imports).exports as unknown as KernelExports;
  const functions = phases.map((phase) => kernel[phase]);
  let knownPages = 0;
  port.postMessage('ready');
  new Scheduler(scheduler).serve(queue, (phase, start, end, pages) => {
    // An instance may go by the old size of a memory that another thread has grown, until it asks.
    if (pages !== knownPages) knownPages = imports.env.memory.grow(0);
    functions[phase](start, end, scratch);
  });
};
