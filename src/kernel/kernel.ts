import { type Arena, GrowingBlock } from './arena.ts';
import { type Addresses, instantiateKernel, type KernelExports, type Phase, SCRATCH_BYTES } from './instance.ts';

/** Shares a phase out among threads, and returns when all of it is done. */
export interface PhaseRunner {
  /** Calls the phase on every stretch of `chunk` items in `0..count`, once each, in any order and on any thread. */
  run(phase: Phase, count: number, chunk: number, meanwhile?: () => void): void;
}

/** One world's instance of the hot loops. */
export class Kernel {
  readonly arena: Arena;
  /** With the memory, all that another thread needs to make its own instance. */
  readonly addresses: Addresses;
  readonly exports: KernelExports;
  /** The calling thread's scratch block. */
  readonly scratch: number;
  /** For lists of any length that are handed to the kernel for one call. */
  readonly list: GrowingBlock;
  /** Set while threads are running. */
  runner: PhaseRunner | undefined;

  constructor(arena: Arena, addresses: Addresses) {
    this.arena = arena;
    this.addresses = addresses;
    this.exports = instantiateKernel(arena.memory, addresses);
    this.list = new GrowingBlock(arena);
    this.scratch = arena.allocate(SCRATCH_BYTES);
  }

  /**
   * Runs a phase over `count` items. Its result is the same however the items are split at multiples of `chunk`. The calling
   * thread does `meanwhile` before it joins in, so that must change nothing that the phase reads.
   */
  run(phase: Phase, count: number, chunk: number, meanwhile?: () => void): void {
    if (this.runner && count > chunk) this.runner.run(phase, count, chunk, meanwhile);
    else {
      meanwhile?.();
      this.exports[phase](0, count, this.scratch);
    }
  }

  /** The first entity from `start` on that has signals, or `end`. */
  nextSignal(start: number, end: number): number {
    return this.exports.nextSignal(start, end);
  }
}
