// The tuning of arrival, for both models. Lengths are in radii or in touching distances (the sum of two radii).

// Headway and rest.
/** Seconds without headway after which an agent gives up going back to where it stood. */
export const RETURN_PATIENCE: f32 = 3;
/** The same in a group, where one place is as good as another, and for an agent that has been driven off its goal. */
export const GROUP_PATIENCE: f32 = 0.7;
export const DRIVEN_OFF_PATIENCE: f32 = 20;
/** Seconds without headway after which an agent at the rim of a group stays there, and how many radii outside that may be. */
export const RIM_PATIENCE: f32 = 2;
export const RIM_WIDTH: f32 = 2.5;
/** A slow agent has made headway when it has gone as far as it would in this many seconds. */
export const SLOW_HEADWAY: f32 = 0.5;
/** Seconds over which an agent forgets how far it was pushed sideways. */
export const DRIFT_MEMORY: f32 = 8;
/**
 * Radii off the mesh from which a target lies in something solid, and not just beside a wall; and the ranges that it is round
 * that.
 */
export const SOLID_DEPTH: f32 = 1.5;
export const WAY_ROUND: f32 = 4;
/** Radii that count as no distance, so that a `targetDesiredDistance` of 0 can be met. */
export const EXACT: f32 = 1e-4;

// Groups.
/** A group's radius in the open over that of a disc with its members' area: they cover seven tenths of it. */
export const LOOSENESS: f32 = 1.2;
/** Radii added for the newcomer itself. */
export const NEWCOMER: f32 = 1.2;
/** One that is held up may finish this many times as far out. */
export const RIM: f32 = 1.1;
/** Seconds without headway after which one who is bound for a group has it make room. */
export const SPREADING_PATIENCE: f32 = 1;
/** Goals are one if they are within so many radii, or within this share of the reach of the group at one of them. */
export const SAME_GOAL: f32 = 1.8;
export const SAME_GOAL_SHARE: f32 = 0.5;
/**
 * A member walks at full speed when the one behind is so near, and stands when it is so far, in units of their touching distance.
 */
export const PRESSED: f32 = 1.02;
export const EASED: f32 = 1.2;
