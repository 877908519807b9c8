import { expect, it } from 'vitest';
import { Scheduler } from '../../../src/kernel/threads/scheduler.ts';

it.each([
  [1, 1000, 64],
  [3, 1000, 64],
  [4, 130, 64],
  [7, 64, 16],
])('lets any one of %i threads take all of %i items, once each, in chunks of %i', (threads, count, chunk) => {
  const scheduler = Scheduler.forThreads(threads);
  for (let queue = 0; queue < threads; queue++) {
    const visits = new Uint8Array(count);
    scheduler.post({ phase: 0, count, chunk, pages: 1 });
    scheduler.drain(queue, (_, start, end) => {
      expect([start % chunk, end]).toEqual([0, Math.min(count, start + chunk)]);
      for (let item = start; item < end; item++) visits[item]++;
    });
    expect(new Set(visits)).toEqual(new Set([1]));
    expect(scheduler.awaitFinish(0, false)).toBe(true);
  }
});

it.each([true, false])('gives up on a chunk that is never finished (sleeping allowed: %s)', (maySleep) => {
  const scheduler = Scheduler.forThreads(2);
  const outcomes: boolean[] = [];
  scheduler.post({ phase: 0, count: 1, chunk: 1, pages: 1 });
  scheduler.drain(1, () => outcomes.push(scheduler.awaitFinish(20, maySleep)));
  expect(outcomes).toEqual([false]);
});
