import { expect, it } from 'vitest';
import { Schedule } from '../../src/ecs/schedule.ts';

it('runs and times its systems in order', () => {
  const schedule = new Schedule<string[]>(['a', 'b'].map((name) => ({ name, run: (log, dt) => log.push(name + dt) })));
  const log: string[] = [];
  schedule.run(log, 2);
  expect([log, [...schedule.timings.keys()]]).toEqual([
    ['a2', 'b2'],
    ['a', 'b'],
  ]);
});

it('can run again after a system has thrown', () => {
  const schedule = new Schedule<null>([{ name: 'broken', run: () => JSON.parse('') }]);
  expect(() => schedule.run(null, 1)).toThrow(SyntaxError);
  expect(schedule.isRunning).toBe(false);
});
