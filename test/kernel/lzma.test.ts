import fc from 'fast-check';
import { compress } from 'lzma1';
import { expect, it } from 'vitest';
import { unpackLzma } from '../../src/kernel/lzma.ts';

it('unpacks what the build packs: literals, and matches of every length, near and far', () => {
  const phrases = fc.array(fc.uint8Array({ minLength: 1, maxLength: 400, size: 'max' }), { minLength: 1, maxLength: 12 });
  const picks = fc.array(fc.tuple(fc.nat(), fc.nat(400), fc.nat(255)), { minLength: 1, maxLength: 150, size: 'max' });
  const property = fc.property(phrases, picks, (known, order) => {
    const parts = order.flatMap(([index, length, byte]) => [...known[index % known.length].subarray(0, length), byte]);
    const bytes = Uint8Array.from(parts);
    expect(Buffer.from(unpackLzma(compress(bytes, 1))).equals(bytes)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});
