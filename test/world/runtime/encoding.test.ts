import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checksum } from '../../../src/world/runtime/snapshot/checksum.ts';
import { decode, encode, encodeByValue } from '../../../src/world/runtime/snapshot/encoding.ts';
import { isSameData } from '../../../src/world/runtime/snapshot/plain-data.ts';

it('gives the checksums of XXH32', () => {
  const sums = ['', 'abc', 'Nobody inspects the spammish repetition'].map((text) => checksum(new TextEncoder().encode(text)));
  expect(sums).toEqual([0x02cc5d05, 0x32d153ff, 0xe2293b2f]);
});

it('decodes any plain data to what was encoded', () => {
  const data = fc.anything({ withMap: true, withSet: true, withTypedArray: true, stringUnit: 'binary' });
  const roundTrip = fc.property(data, (value) => {
    const copy = decode(encode(value));
    expect(copy).toEqual(value);
    expect(isSameData(copy, value)).toBe(true);
  });
  fc.assert(roundTrip, { seed: 1, numRuns: 300 });
});

it('keeps an object that occurs twice as one, which does not show in the hash', () => {
  const ring = [[1, 2]];
  const copy = decode(encode([{}, ring, { ring }])) as [object, unknown, { ring: unknown }];
  expect(copy[2].ring).toBe(copy[1]);
  expect(encodeByValue([ring, ring])).toEqual(encodeByValue([ring, [[1, 2]]]));
});

it('refuses data that contains itself', () => {
  const loop: unknown[] = [];
  loop.push(loop);
  expect(() => encode(loop)).toThrow(/contains itself/);
});
