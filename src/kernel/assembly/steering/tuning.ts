// The tuning of path following and of taking turns, for both models. Lengths are in radii or in touching distances (the sum of
// two radii), so that no value depends on the world's unit. `npm run variants` shows what a change does.

// Aims.
/** Seconds over which an agent closes the last of the way back to where it stood. */
export const RETURN_TIME: f32 = 0.3;
/** An aim is kept for this share of the way to whatever decided it, and for this many radii at most. */
export const AIM_SHARE: f64 = 0.3;
export const AIM_RADII: f32 = 6;

// Corner clearance.
/** The tangent of the sharpest turn away from a corner. */
export const SHARPEST_SWERVE: f64 = 0.55;
/** The same for one who leaves room for a crowd, and the sine of that. */
export const SHARPEST_ARC: f64 = 7;
export const STEEPEST_TANGENT: f64 = 0.99;
/** That sine at a door, where walking across it would hold others up, and the width in radii from which a way is no door. */
export const DOOR_TANGENT: f64 = 0.4;
export const WIDE_WAY: f64 = 21;
/** Radii that an agent likes to leave between its body and a corner. */
export const CLEARANCE: f32 = 0.6;
/** No corner claims more than this share of the width. */
export const MAX_SHARE: f32 = 0.42;
/** The cosine from which a neighbour goes the same way. */
export const SAME_WAY: f32 = 0.7;
/** The room that an agent leaves for one who is close by, however nearly in line, and how close that is. Both are in radii. */
export const FILE_WIDTH: f32 = 3.5;
export const CLOSE: f32 = 9;
/** How much of a neighbour's flank is taken over, and of the agent's own is kept from one look to the next. */
export const FLANK_HANDED_ON: f32 = 0.97;
export const FLANK_MEMORY: f32 = 0.8;
/** In a way no wider than so many radii nobody keeps a place, and from twice that on everybody does. */
export const SINGLE_FILE: f32 = 4;
/** The widest flank, in radii. */
export const WIDEST_FLANK: f32 = 80;

// Taking turns.
/** Seconds without headway before an agent claims its way: if someone comes toward it, and in any case. */
export const OPPOSED_PATIENCE: f32 = 0.4;
export const QUEUE_PATIENCE: f32 = 1.5;
/** The `obstruction` from which someone counts as coming toward it. */
export const OPPOSED: f32 = 0.1;
/** Seconds without headway after which a claim has failed. */
export const CLAIM_PATIENCE: f32 = 4;
/** Seconds for which a ticket outlasts the last use of it, and for which it is shared with those who come after. */
export const TICKET_LIFE: f32 = 2.5;
export const LONGEST_TURN: f64 = 45;
/** Seconds for which an agent keeps its part in a turn without hearing of it again. */
export const ROLE_LIFE: f32 = 0.45;
/** In radii: the width of mesh that is narrow, how far ahead that is noticed, and how far a claim reaches at most. */
export const NARROW: f64 = 3;
export const NOTICE: f64 = 12;
export const LONGEST_CLAIM: f64 = 80;
/**
 * In radii: how far a claim reaches out of the far mouth, the room beside it in which agents wait, and behind it in which they
 * follow.
 */
export const MOUTH: f64 = 12;
export const WAITING_ROOM: f64 = 4;
export const FOLLOWING_ROOM: f64 = 10;
/** The distance from a claimed way that is clear of it, in units of the distance at which two bodies touch. */
export const CLEAR: f64 = 1.1;
/** In radii: how far past a place another's way is followed to see which way it leads, and how near an opponent holds one up. */
export const GLANCE: f64 = 5;
export const FACING: f64 = 5;
/** A refuge is looked for in twelve directions, at three distances, up to so many radii away. */
export const REFUGE_RANGE: f64 = 6;
/**
 * In radii: the distance between two soundings of the width, and the longest wide stretch that counts as part of a narrow one.
 */
export const SOUNDING_STEP: f64 = 2;
export const LONGEST_GAP: f64 = 7;
