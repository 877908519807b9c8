import type { World } from '../components/world.ts';
import { type Resource, use } from '../ecs/resource.ts';
import { checkInteger, checkNonNegative, checkOptions, checkPositive } from '../errors.ts';
import { checkBetweenSteps } from './step.ts';
import { runFrame } from './tree/frame.ts';

/** What {@link advance} takes. */
export interface AdvanceOptions {
  /** Seconds a step. 1/60 by default. */
  timeStep?: number;
  /** The most steps that one call may run. 4 by default. */
  maxSteps?: number;
}

/** What one call of {@link advance} did. */
export interface AdvanceResult {
  steps: number;
  /** From 0 to 1: how far the frame lies past the last step. Draw that far between the last two states. */
  alpha: number;
  /** Seconds that were skipped because `maxSteps` could not catch up with them. */
  dropped: number;
}

/** Frame time that has not added up to a step yet. It belongs to the frame loop, so it is neither saved nor hashed. */
export const FrameClock: Resource<{ owed: number; alpha: number }> = {
  name: 'frameClock',
  role: 'cache',
  create: () => ({ owed: 0, alpha: 1 }),
  restored() {},
};

/** Keeps sums such as 1/60 + 1/60 + 1/60 from falling just short of a whole number of steps. */
const ROUNDING = 1e-9;

/** For frame loops: runs as many fixed steps as `elapsed` seconds make up, and carries the rest over to the next call. */
export function advance(world: World, elapsed: number, options: AdvanceOptions = {}): AdvanceResult {
  checkNonNegative('elapsed', elapsed);
  checkOptions('advance', options, ['timeStep', 'maxSteps']);
  const timeStep = checkPositive('timeStep', options.timeStep ?? 1 / 60);
  const maxSteps = checkInteger('maxSteps', options.maxSteps ?? 4, 1, Number.MAX_SAFE_INTEGER);
  checkBetweenSteps(world, 'advance');

  const frame = use(world, FrameClock);
  const owed = frame.owed + elapsed;
  const due = Math.floor(owed / timeStep + ROUNDING);
  const steps = Math.min(due, maxSteps);
  frame.owed = Math.max(0, owed - due * timeStep);
  frame.alpha = Math.min(1, frame.owed / timeStep);
  runFrame(world, steps, timeStep, elapsed);
  return { steps, alpha: frame.alpha, dropped: (due - steps) * timeStep };
}
