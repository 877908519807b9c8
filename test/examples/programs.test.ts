import { expect, it, onTestFinished, vi } from 'vitest';

/** The lines that a program prints. */
async function outputOf(program: () => Promise<unknown>) {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());
  await program();
  return log.mock.calls.map((words) => words.join(' '));
}

it('brings every selected unit of the RTS to the flag, and no other', async () => {
  const [outcome] = await outputOf(() => import('../../examples/group-move.ts'));
  expect(outcome).toBe('51 selected, 0 still marching, 51 at the flag');
});

it('empties the hall, more slowly with a door shut', async () => {
  const lines = await outputOf(() => import('../../examples/evacuation.ts'));
  const [open, shut] = lines.map((line) => /120 of 120 out in (\d+) s, (\d+) west/.exec(line)?.slice(1).map(Number) ?? []);
  expect(shut[0]).toBeGreaterThan(open[0]);
  expect(shut[1]).toBeGreaterThan(open[1]);
});

it('has the guard leave the round for the thief, and take it up again', async () => {
  const lines = await outputOf(() => import('../../examples/patrol.ts'));
  expect(lines).toEqual(['To the Gate', 'To the Tower', 'Caught Thief', 'To the Well', 'To the Gate']);
});
