import type { World } from '../../components/world.ts';
import { checkEntity } from '../../ecs/entity.ts';
import { recordsOf } from '../../ecs/resource.ts';
import { checkBoolean, checkOptions, checkPositive, invalidArgument } from '../../errors.ts';
import { enableTimers, type Timer, Timers } from '../../systems/tree/timers.ts';
import { createNode, NODE_OPTIONS, type NodeOptions } from './nodes.ts';

/** What {@link addTimer} takes. With a `parent`, a timer pauses and is freed with it. */
export interface TimerOptions extends NodeOptions {
  /** Simulated seconds until each `timeout`. 1 by default. */
  waitTime?: number;
  /** Stops after one `timeout`. */
  oneShot?: boolean;
  /** False leaves it stopped until {@link startTimer}. */
  autostart?: boolean;
  /** Frees the timer once its first `timeout` has been delivered. */
  autoFree?: boolean;
}

/** Adds a timer, which raises `timeout` events, and gives its entity. It runs whether or not it is inside the tree. */
export function addTimer(world: World, options: TimerOptions = {}): number {
  checkOptions('addTimer', options, ['waitTime', 'oneShot', 'autostart', 'autoFree', ...NODE_OPTIONS]);
  const waitTime = checkPositive('waitTime', options.waitTime ?? 1);
  const autoFree = checkBoolean('autoFree', options.autoFree ?? false);
  const oneShot = checkBoolean('oneShot', options.oneShot ?? false) || autoFree;
  const timeLeft = checkBoolean('autostart', options.autostart ?? true) ? waitTime : 0;
  enableTimers(world);
  return createNode(world, options, (entity) => recordsOf(world, Timers).set(entity, { waitTime, timeLeft, oneShot, autoFree }));
}

function timerOf(world: World, entity: number): Timer {
  checkEntity(world, 'timer', entity);
  const timer = recordsOf(world, Timers).get(entity);
  if (timer) return timer;
  throw invalidArgument('timer', 'an entity from addTimer', entity);
}

/** Starts a timer from the beginning, with a new wait time if one is given. */
export function startTimer(world: World, timer: number, waitTime?: number): void {
  const state = timerOf(world, timer);
  if (waitTime !== undefined) state.waitTime = checkPositive('waitTime', waitTime);
  state.timeLeft = state.waitTime;
}

/** Stops a timer, with no `timeout`. */
export function stopTimer(world: World, timer: number): void {
  timerOf(world, timer).timeLeft = 0;
}

/** The seconds until a timer's next `timeout`; 0 if it is stopped. */
export function getTimeLeft(world: World, timer: number): number {
  return timerOf(world, timer).timeLeft;
}
