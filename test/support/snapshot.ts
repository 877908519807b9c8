import { expect } from 'vitest';
import { hashWorld, type LoadWorldOptions, loadWorld, restoreWorld, saveWorld, step, type World } from '../../src/index.ts';
import { readSnapshot, writeSnapshot } from '../../src/world/runtime/snapshot/file.ts';

export interface SnapshotCheck extends Pick<LoadWorldOptions, 'components' | 'systems'> {
  /** Attaches handlers to the loaded copy. */
  afterLoad?(world: World): void;
  steps?: number;
  dt?: number;
  /** Called before each step of each run, to change the world in the same way every time. */
  beforeStep?(world: World, index: number): void;
}

/**
 * Saves the world and runs it on. Expects the same hash after every step from a loaded copy, and from the world itself after a
 * rollback. The world ends `steps` further on; the copy, which is returned, is in the same state.
 */
export function expectSurvivesSnapshot(world: World, check: SnapshotCheck = {}) {
  const { steps = 30, dt = 1 / 60, afterLoad, beforeStep, ...options } = check;
  const run = (subject: World) => {
    const hashes = [hashWorld(subject)];
    for (let index = 0; index < steps; index++) {
      beforeStep?.(subject, index);
      step(subject, dt);
      hashes.push(hashWorld(subject));
    }
    return hashes;
  };
  const snapshot = saveWorld(world);
  const expected = run(world);
  const partsAt = (subject: World) => run(subject).findIndex((hash, index) => hash !== expected[index]);

  const loaded = loadWorld(snapshot, options);
  afterLoad?.(loaded);
  expect(partsAt(loaded), 'the step at which the loaded world differs').toBe(-1);
  restoreWorld(world, snapshot);
  expect(partsAt(world), 'the step at which the rolled back world differs').toBe(-1);
  return loaded;
}

/** The world's snapshot as a later release would meet it: its plans are of no use there. */
export function saveAsOtherRelease(world: World) {
  return writeSnapshot({ ...readSnapshot(saveWorld(world)), release: 'another' });
}
