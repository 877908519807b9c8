import { describe, expect, it } from 'vitest';
import * as portableModule from '../../src/math/portable.ts';
import { createRandom, randfRange } from '../../src/math/random.ts';

const portable = { ...portableModule };
const SPECIAL = [0, -0, 1, -1, 2, -2, 0.5, -0.5, 3, -3, Infinity, -Infinity, NaN, 5e-324, Number.MAX_VALUE];

function ulpsApart(got: number, want: number) {
  if (Object.is(got, want)) return 0;
  if (want === 0 && got === 0) return Infinity;
  return Math.abs(got - want) / Math.max(5e-324, 2 ** (Math.floor(Math.log2(Math.abs(want))) - 52));
}

describe('the portable functions', () => {
  const random = createRandom(1);
  const between = (from: number, to: number) => () => randfRange(random, from, to);
  const anySize = () => randfRange(random, -1, 1) * 10 ** randfRange(random, -300, 300);
  const ranges = [
    ['sin', between(-10, 10)],
    ['sin', between(-2e6, 2e6)],
    ['cos', between(-10, 10)],
    ['cos', anySize],
    ['tan', between(-10, 10)],
    ['asin', between(-1, 1)],
    ['acos', between(-1, 1)],
    ['atan', between(-3, 3)],
    ['atan2', between(-3, 3), between(-3, 3)],
    ['exp', between(-750, 710)],
    ['log', between(0, 3)],
    ['log', anySize],
    ['pow', between(0, 100), between(-100, 100)],
    ['pow', between(0.7, 1.4), between(-2000, 2000)],
    ['hypot', anySize, anySize],
  ] as const;

  it.each(ranges)('keep %s within 3 ulp of the engine’s', (name, first, second = () => 0) => {
    let worst = 0;
    for (let i = 0; i < 2000; i++) {
      const [a, b] = [first(), second()];
      worst = Math.max(worst, ulpsApart(portable[name](a, b), Math[name](a, b)));
    }
    expect(worst).toBeLessThanOrEqual(3);
  });

  it.each(['sin', 'cos', 'tan', 'atan', 'atan2', 'exp', 'log', 'pow'] as const)(
    'treat special values as Math.%s does',
    (name) => {
      for (const a of SPECIAL)
        for (const b of SPECIAL) expect(ulpsApart(portable[name](a, b), Math[name](a, b)), `${a}, ${b}`).toBeLessThanOrEqual(2);
    },
  );

  it('give whole powers exactly', () => {
    for (let base = 2; base < 40; base++)
      for (let n = 0, power = 1; power < 2 ** 52; n++, power *= base) expect(portable.pow(base, n)).toBe(power);
  });

  it('clamp the input of asin and acos', () => {
    expect([portable.asin(2), portable.acos(-2), portable.acos(2)]).toEqual([Math.PI / 2, Math.PI, 0]);
  });
});
