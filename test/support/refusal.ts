import { expect } from 'vitest';
import { type ErrorCode, hashWorld, type World } from '../../src/index.ts';

/** Expects a WayfolkError, and the world to be as it was. */
export function expectRefusal(world: World, action: () => unknown, code: ErrorCode, message: RegExp) {
  const before = hashWorld(world);
  expect(action).toThrow(expect.objectContaining({ name: 'WayfolkError', code, message: expect.stringMatching(message) }));
  expect(hashWorld(world)).toBe(before);
}
