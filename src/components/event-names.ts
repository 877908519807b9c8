import type { WorldEvents } from './events.ts';

/** The built-in events at run time, so that a misspelt name is refused. The compiler keeps this complete. */
export const EVENT_NAMES: Readonly<Record<keyof WorldEvents, true>> = {
  pathChanged: true,
  waypointReached: true,
  linkReached: true,
  linkExited: true,
  targetReached: true,
  exitReached: true,
  navigationFinished: true,
  targetLost: true,
  agentStuck: true,
  agentInvalid: true,
  mapChanged: true,
  lapCompleted: true,
  endReached: true,
  treeEntered: true,
  ready: true,
  treeExited: true,
  parented: true,
  unparented: true,
  childOrderChanged: true,
  renamed: true,
  paused: true,
  unpaused: true,
  timeout: true,
  tweenFinished: true,
};
