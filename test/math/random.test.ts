import { describe, expect, it } from 'vitest';
import { createRandom, randf, randfn, randi, randiRange, shuffle } from '../../src/math/random.ts';

const draws = (count: number, draw: () => number) => Array.from({ length: count }, draw);

function* pcg32(seed: bigint) {
  const next = (state: bigint) => BigInt.asUintN(64, state * 6364136223846793005n + ((1442695040888963407n << 1n) | 1n));
  for (let state = next(next(0n) + seed); ; state = next(state)) {
    const word = BigInt.asUintN(32, ((state >> 18n) ^ state) >> 27n);
    yield Number(BigInt.asUintN(32, ((word << 32n) | word) >> (state >> 59n)));
  }
}

describe('the random generator', () => {
  it.each([0, 12345, -7, 2 ** 53 - 1])('matches PCG32 in 64-bit arithmetic for seed %d', (seed) => {
    const [random, reference] = [createRandom(seed), pcg32(BigInt(seed))];
    expect(draws(500, () => randi(random))).toEqual(draws(500, () => reference.next().value as number));
  });

  it('goes on identically from a saved state', () => {
    const random = createRandom(3);
    randf(random);
    const saved = JSON.parse(JSON.stringify(random));
    expect(draws(9, () => randfn(saved))).toEqual(draws(9, () => randfn(random)));
  });

  it('includes both bounds of a whole range, in either order', () => {
    const random = createRandom(4);
    expect(new Set(draws(200, () => randiRange(random, 2, -1)))).toEqual(new Set([-1, 0, 1, 2]));
  });

  it('draws normal numbers with the given mean and deviation', () => {
    const random = createRandom(5);
    const values = draws(20_000, () => randfn(random, 3, 2));
    expect(values.reduce((sum, value) => sum + value) / values.length).toBeCloseTo(3, 1);
    expect(Math.sqrt(values.reduce((sum, value) => sum + (value - 3) ** 2, 0) / values.length)).toBeCloseTo(2, 1);
  });

  it('shuffles into every order', () => {
    const random = createRandom(6);
    expect(new Set(Array.from({ length: 100 }, () => shuffle(random, [1, 2, 3]).join())).size).toBe(6);
  });

  it('refuses a seed that is not whole', () => {
    expect(() => createRandom(0.5)).toThrow(/seed must be a whole number/);
  });
});
