import { describe, expect, it } from 'vitest';
import { Arena, blockSize, GrowingBlock } from '../../src/kernel/arena.ts';

describe('an arena', () => {
  it('keeps a column valid while the memory grows', () => {
    const arena = new Arena(2 ** 24);
    const column = arena.reserve(Float64Array, 100);
    arena.allocate(2 ** 22);
    column[99] = 7;
    expect(arena.float64[column.byteOffset / 8 + 99]).toBe(7);
  });

  it('hands out blocks that do not overlap, wastes little of each, and uses freed ones again', () => {
    const arena = new Arena(2 ** 24);
    const sizes = Array.from({ length: 60 }, (_, i) => 64 + i ** 3);
    const addresses = sizes.map((size) => arena.allocate(size));
    for (const [i, size] of sizes.entries()) {
      expect(addresses[i + 1] ?? Infinity).toBeGreaterThanOrEqual(addresses[i] + size);
      expect(size / blockSize(size)).toBeGreaterThanOrEqual(size < 128 ? 0.8 : 8 / 9);
    }
    arena.release(addresses[40], sizes[40]);
    expect(arena.allocate(sizes[40])).toBe(addresses[40]);
  });

  it('refuses to pass its limit, and keeps the block that it had', () => {
    const block = new GrowingBlock(new Arena(2 ** 20));
    const address = block.fit(1000);
    expect(() => block.fit(2 ** 21)).toThrow('raise maxMemory');
    expect(block.fit(900)).toBe(address);
  });
});
