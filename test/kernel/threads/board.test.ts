import { expect, it } from 'vitest';
import { Board } from '../../../src/kernel/threads/board.ts';

it.each([
  [1, 1000, 64],
  [3, 1000, 64],
  [4, 130, 64],
  [7, 64, 16],
])('lets any one of %i threads take all of %i items, once each, in chunks of %i', (threads, count, chunk) => {
  const board = Board.forThreads(threads);
  for (let lane = 0; lane < threads; lane++) {
    const visits = new Uint8Array(count);
    board.post({ phase: 0, count, chunk, pages: 1 });
    board.drain(lane, (_, start, end) => {
      expect([start % chunk, end]).toEqual([0, Math.min(count, start + chunk)]);
      for (let item = start; item < end; item++) visits[item]++;
    });
    expect(new Set(visits)).toEqual(new Set([1]));
    expect(board.awaitFinish(0, false)).toBe(true);
  }
});

it.each([true, false])('gives up on a chunk that is never finished (sleeping allowed: %s)', (maySleep) => {
  const board = Board.forThreads(2);
  const outcomes: boolean[] = [];
  board.post({ phase: 0, count: 1, chunk: 1, pages: 1 });
  board.drain(1, () => outcomes.push(board.awaitFinish(20, maySleep)));
  expect(outcomes).toEqual([false]);
});
