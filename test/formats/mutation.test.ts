import { expect, it } from 'vitest';
import { WayfolkError } from '../../src/errors.ts';
import type { Level } from '../../src/formats/index.ts';
import { MAX_COORDINATE } from '../../src/math/point.ts';
import { createRandom, randiRange } from '../../src/math/random.ts';
import { readFiles } from '../support/levels.ts';
import { mutate } from '../support/mutation.ts';
import { NAMED_SAMPLES } from './samples.ts';

const ROUNDS = Number(process.env.WAYFOLK_MUTATIONS ?? 300);

function coordinatesOf({ floor, mesh, triangles, objects }: Level): number[] {
  const points = [
    ...Object.values(floor ?? {}).flat(2),
    ...(mesh?.vertices ?? []),
    ...objects.flatMap((object) => object.points),
  ];
  return [...points.flatMap((point) => Object.values<number>(point)), ...(triangles?.positions ?? [])];
}

it.each(NAMED_SAMPLES)('%s with faults gives a sound level, or a WayfolkError that names a file', async (_, files) => {
  const random = createRandom(1);
  const names = Object.keys(files);
  const outcomes = { read: 0, refused: 0 };
  for (let round = 0; round < ROUNDS; round++) {
    const name = names[Math.max(0, randiRange(random, -2, names.length - 1))];
    const data = mutate(random, files[name] as string);
    const outcome = await readFiles({ ...files, [name]: data }).catch((error) => error);
    const isRefused = outcome instanceof Error;
    const isSound = isRefused
      ? outcome instanceof WayfolkError && names.some((file) => outcome.message.startsWith(`${file}:`))
      : coordinatesOf(outcome).every((value) => Math.abs(value) <= MAX_COORDINATE);
    if (!isSound) expect.fail(`${outcome.stack ?? 'A coordinate is out of range'}\nin round ${round}, for:\n${data}`);
    outcomes[isRefused ? 'refused' : 'read']++;
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
});
