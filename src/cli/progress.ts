import { setImmediate } from 'node:timers/promises';
import { Presets, SingleBar } from 'cli-progress';
import type { Run } from '../scenario/run/state.ts';
import { stepRun } from '../scenario/run/step.ts';

/** A bar on standard error. It shows only on a terminal. */
export interface ProgressBar {
  /** `share` runs from 0 to 1. */
  update(share: number, note: string): void;
  stop(): void;
}

const BAR_STEPS = 1000;
/** Milliseconds of stepping between two turns of the event loop. */
const SLICE = 50;

export function startProgressBar(): ProgressBar {
  // With `linewrap` the bar is cut to the terminal's width, and leaves no mode of the terminal changed if it is killed.
  const options = {
    format: '{bar} {percentage}%  {note}',
    barsize: 30,
    clearOnComplete: true,
    linewrap: true,
    stream: process.stderr,
  };
  const bar = new SingleBar(options, Presets.shades_classic);
  bar.start(BAR_STEPS, 0, { note: '' });
  return {
    update: (share: number, note: string): void => bar.update(Math.floor(share * BAR_STEPS), { note }),
    stop: (): void => bar.stop(),
  };
}

/** Steps a run to its end in slices, between which signals and messages are heard and `onSlice` is called. */
export async function runInSlices(run: Run, onSlice?: () => void): Promise<void> {
  while (!run.ended) {
    const sliceEnd = performance.now() + SLICE;
    while (stepRun(run) && performance.now() < sliceEnd);
    onSlice?.();
    await setImmediate();
  }
}
