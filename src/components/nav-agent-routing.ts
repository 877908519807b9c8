import { choice, column, flag, nonNegative } from '../ecs/field.ts';
import type { Records } from '../ecs/resource.ts';
import type { GroundPoint } from '../math/point.ts';

/** The columns of NavAgent that say where it is going and how its route is planned. */
export const routingFields = {
  /** As for `findPath`. Agents that share a search get routes that are nearly the shortest, whichever is set. */
  pathfindingAlgorithm: choice(['shortest', 'corridor']),
  /** False hands it to you at the start of each link, for a jump or a lift, until you call `finishLink`. */
  autoCrossLinks: flag(true),
  /** How much it minds queues when it chooses a door or an exit: 0 not at all, 1 as much as walking for the same time. */
  congestionWeight: nonNegative(0),
  /** The target, along the world's axes. Read-only: change it with `setTarget`. */
  targetX: column('f64'),
  targetY: column('f64'),
  targetZ: column('f64'),
  /** How many waypoints it has reached since its path last changed. Read-only. */
  pathIndex: column('u16', 0, 'plan'),
};

// The kinds of goal.
export const GOAL_NONE = 0;
export const GOAL_POINT = 1;
/** A point given by two numbers, whose height only chooses between floors. */
export const GOAL_GROUND_POINT = 2;
export const GOAL_ENTITY = 3;
export const GOAL_EXITS = 4;

// What has come of a goal.
export const OUTCOME_UNREACHABLE = 0;
export const OUTCOME_REACHABLE = 1;
export const OUTCOME_REACHED = 2;

/** The planner's own columns. */
export const hiddenRoutingFields = {
  goal: column('u8', GOAL_NONE),
  outcome: column('u8', OUTCOME_UNREACHABLE),
  /** The number of its set of exits, or 0. */
  exitSet: column('i32'),
  /** The number of the stage that it has been placed on, or 0 while it waits for that. */
  stage: column('i32', 0, 'plan'),
  /** 1 while it is in the queue for a route. */
  isQueued: column('u8', 0, 'plan'),
  /** The number of the request that is being worked on for it, or 0. */
  ticket: column('u32', 0, 'plan'),
};

/** The entity that an agent follows. */
export const Quarries: Records<{ readonly entity: number; readonly generation: number }> = { name: 'quarries', role: 'state' };

/** A link being crossed. */
export interface Passage {
  readonly link: number;
  readonly entry: GroundPoint;
  readonly exit: GroundPoint;
  /** Whether the agent has covered the last bit up to the entry. */
  readonly hasEntered: boolean;
  /** Where the crossing last put the agent, which tells a teleport from a change of settings. */
  readonly last: GroundPoint;
}

export const Passages: Records<Passage> = { name: 'passages', role: 'state' };
