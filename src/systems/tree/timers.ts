import { raise } from '../../components/events.ts';
import type { World } from '../../components/world.ts';
import { type Records, recordsOf } from '../../ecs/resource.ts';
import { hooksOf } from '../hooks.ts';
import { QueuedFrees } from './deferred.ts';
import { isRunning } from './scripts.ts';

export interface Timer {
  waitTime: number;
  /** Seconds; 0 while it is stopped. */
  timeLeft: number;
  oneShot: boolean;
  autoFree: boolean;
}

/** Changed in place, so a duplicate gets a copy of its own. */
export const Timers: Records<Timer> = { name: 'timers', role: 'state' };

/** The part of a step by which time may fall short and still count as up: sixty steps of 1/60 do not quite make 1. */
export const TIME_SLACK = 1e-6;
/** A timer that is far quicker than the steps must not flood them with events. */
const MAX_TIMEOUTS_A_STEP = 1000;

function runOut(world: World, entity: number, timer: Timer, slack: number): void {
  const periods = timer.oneShot ? 1 : 1 + Math.floor((slack - timer.timeLeft) / timer.waitTime);
  timer.timeLeft = timer.oneShot ? 0 : Math.max(timer.timeLeft + periods * timer.waitTime, Number.MIN_VALUE);
  for (let i = Math.min(periods, MAX_TIMEOUTS_A_STEP); i > 0; i--) raise(world, 'timeout', entity);
  const queued = recordsOf(world, QueuedFrees);
  if (timer.autoFree) queued.set(entity, queued.size);
}

/** Counts the timers down. Those that run out in the same step report in the order that they did. */
function runTimers(world: World, dt: number): void {
  const timers = recordsOf(world, Timers);
  if (timers.size === 0) return;
  const slack = TIME_SLACK * dt;
  const due: [number, Timer][] = [];
  timers.forEach((timer, entity) => {
    if (timer.timeLeft === 0 || !isRunning(world, entity)) return;
    timer.timeLeft -= dt;
    if (timer.timeLeft <= slack) due.push([entity, timer]);
  });
  due.sort((a, b) => a[1].timeLeft - b[1].timeLeft || a[0] - b[0]);
  for (const [entity, timer] of due) runOut(world, entity, timer, slack);
}

export function enableTimers(world: World): void {
  hooksOf(world).runTimers = runTimers;
}
