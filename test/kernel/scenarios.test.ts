import { describe, expect, it } from 'vitest';
import { assess, walk } from '../support/crowds/assess.ts';
import { makeVariant, readPlan, TIME_LIMITS } from '../support/crowds/variants.ts';

/** Reversals of direction for each second of walking, above which a crowd looks as if it trembles. */
const MOST_TREMOR = 0.03;

describe.each(Object.entries(TIME_LIMITS))('the crowd of %s', (name, timeLimit) => {
  it('arrives in time, apart and off the walls, without trembling, and comes to rest', async () => {
    const plan = readPlan(name);
    const { faults, tremor } = assess(plan, await walk(plan), timeLimit);
    expect(faults).toEqual([]);
    expect(tremor).toBeLessThan(MOST_TREMOR);
  });

  it('has no fault when turned, shifted, resized and started elsewhere', async () => {
    const plan = makeVariant(readPlan(name), 1000 + timeLimit * 2);
    expect(assess(plan, await walk(plan)).faults).toEqual([]);
  });
});
