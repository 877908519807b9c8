import { checkFunction, checkPositive, invalidArgument } from '../../errors.ts';
import { TIME_SLACK } from '../file/schema.ts';
import { createFrame, type Frame, type FrameListener, tidyTime } from '../measure/frame.ts';
import type { Run } from './state.ts';

/** Frames between two steps lie on a straight line, so more than this say nothing new, and would only hold the step up. */
const MAX_FRAMES_PER_STEP = 1000;

/** Where everybody is now, with those who entered an exit in the last step. */
export function captureFrame({ world, state, time, agents }: Run): Frame {
  state.frame ??= createFrame(agents);
  const { frame } = state;
  const { x, y, height } = world.ground.position;
  let row = 0;
  for (const { id, body, phase, lastPosition } of state.present) {
    if (phase === 'removed') continue;
    frame.ids[row] = id;
    frame.x[row] = lastPosition ? lastPosition.x : x[body.entity];
    frame.y[row] = lastPosition ? lastPosition.y : y[body.entity];
    frame.height[row] = lastPosition ? lastPosition.height : height[body.entity];
    frame.resting[row++] = Number(phase === 'waiting' || phase === 'arrived');
  }
  frame.time = time;
  frame.count = row;
  return frame;
}

/** Shows the listener the present frame, and the one after each step from now on. */
export function onEveryStep(run: Run, listener: FrameListener): void {
  run.state.listeners.push(listener);
  listener(captureFrame(run));
}

function copyFrame(from: Frame, to: Frame): void {
  to.time = from.time;
  to.count = from.count;
  for (const key of ['ids', 'x', 'y', 'height', 'resting'] as const) to[key].set(from[key].subarray(0, from.count));
}

/** The frame at a time between two others, of those who are in both. */
function interpolate(before: Frame, after: Frame, time: number, out: Frame): Frame {
  const share = (time - before.time) / (after.time - before.time);
  out.time = time;
  out.count = 0;
  for (let early = 0, late = 0; early < before.count && late < after.count; early++) {
    if (before.ids[early] !== after.ids[late]) continue;
    const row = out.count++;
    out.ids[row] = after.ids[late];
    out.x[row] = before.x[early] + share * (after.x[late] - before.x[early]);
    out.y[row] = before.y[early] + share * (after.y[late] - before.y[early]);
    out.height[row] = before.height[early] + share * (after.height[late] - before.height[early]);
    out.resting[row] = after.resting[late++];
  }
  return out;
}

/**
 * Shows the listener a frame at each multiple of `every` seconds, from now on. One that falls between two steps is interpolated,
 * so recording never changes a run.
 */
export function recordFrames(run: Run, every: number, listener: FrameListener): void {
  const least = tidyTime(run.scenario.definition.timeStep / MAX_FRAMES_PER_STEP);
  if (checkPositive('every', every) < least) {
    throw invalidArgument('every', `at least ${least} s, which is ${MAX_FRAMES_PER_STEP} frames a step`, every);
  }
  checkFunction('listener', listener);
  const [previous, between] = [createFrame(run.agents), createFrame(run.agents)];
  let next = Math.max(0, Math.ceil(run.time / every - TIME_SLACK));
  onEveryStep(run, (frame) => {
    for (let time = tidyTime(next * every); time <= frame.time; time = tidyTime(++next * every)) {
      listener(time === frame.time ? frame : interpolate(previous, frame, time, between));
    }
    copyFrame(frame, previous);
  });
}
