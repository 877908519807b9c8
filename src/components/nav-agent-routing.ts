import { choice, column, flag, nonNegative, option } from '../ecs/field.ts';
import type { Records } from '../ecs/resource.ts';
import { checkInteger } from '../errors.ts';
import type { GroundPoint } from '../math/point.ts';

const length = nonNegative(0);
const pathLimit = option('f32', 0, (name, value: number) => (value === Infinity ? 0 : length.parse(name, value)));

/** The columns of NavAgent that say where it is going and how its route is planned. */
export const routingFields = {
  /** As for `findPath`. Agents that share a search get routes that are nearly the shortest, whichever is set. */
  pathfindingAlgorithm: choice(['shortest', 'corridor']),
  /** Limits on its searches and on its paths, as for `findPath`; 0 or Infinity is none. It finishes where they end its path. */
  pathSearchMaxPolygons: option('u32', 0, (name, value: number) =>
    value === Infinity ? 0 : checkInteger(name, value, 0, 2 ** 30),
  ),
  pathSearchMaxDistance: pathLimit,
  pathReturnMaxLength: pathLimit,
  pathReturnMaxRadius: pathLimit,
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

// Standing orders, which any other goal ends.
export const ORDER_NONE = 0;
export const ORDER_FLEE = 1;
export const FIRST_FORMATION = 2;

// What has come of a goal.
export const OUTCOME_UNREACHABLE = 0;
export const OUTCOME_REACHABLE = 1;
export const OUTCOME_REACHED = 2;

/** The planner's own columns. */
export const hiddenRoutingFields = {
  goal: column('u8', GOAL_NONE),
  outcome: column('u8', OUTCOME_UNREACHABLE),
  /** What gives it its targets: one of the ORDER_ kinds, or from `FIRST_FORMATION` on the number of a formation. */
  order: column('i32'),
  /** The number of its set of exits, or 0. */
  exitSet: column('i32'),
  /** The number of its layer costs, or 0. */
  costSet: column('i32'),
  /** The entity that it follows, or 0, and that entity's generation. */
  targetEntity: column('i32', 0, 'cache'),
  targetGeneration: column('u32', 0, 'cache'),
  /** The number of the mesh that it has been placed on, or 0 while it waits for that. */
  mesh: column('i32', 0, 'plan'),
  /** 1 while it is in the queue for a route. */
  isQueued: column('u8', 0, 'plan'),
  /** The number of the request that is being worked on for it, or 0. */
  ticket: column('u32', 0, 'plan'),
  /** Where its last request was to end, in which polygon while it is worked on, and whether that counts as reaching the goal. */
  goalX: column('f64', 0, 'plan'),
  goalY: column('f64', 0, 'plan'),
  goalPolygon: column('i32', 0, 'cache'),
  reachesGoal: column('u8', 0, 'plan'),
};

/** The entity that an agent follows. This record's name and the next one's are part of the snapshot format. */
export const TargetEntities: Records<{ readonly entity: number; readonly generation: number }> = {
  name: 'quarries',
  role: 'state',
};

/** A link being crossed. */
export interface LinkTraversal {
  readonly link: number;
  readonly entry: GroundPoint;
  readonly exit: GroundPoint;
  /** Whether the agent has covered the last bit up to the entry. */
  readonly hasEntered: boolean;
  /** Where the crossing last put the agent, which tells a teleport from a change of settings. */
  readonly last: GroundPoint;
  /** The seconds left, on a link that has a duration. */
  readonly timeLeft?: number;
  /** Where it is to land, if not on the exit, and for how many seconds it has found no such place. */
  readonly landing?: GroundPoint;
  readonly waited?: number;
}

export const LinkTraversals: Records<LinkTraversal> = { name: 'passages', role: 'state' };
