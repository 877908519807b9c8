// The tuning of the pedestrian model. Lengths are in radii or in touching distances (the sum of two radii), and the strength of a
// repulsion is relative to the pull toward the aim. `npm run validate` shows what a change does.

// Walking.
/** The strength of the repulsion between two people who touch, and its range in radii. */
export const REPULSION: f32 = 0.8;
export const REPULSION_RANGE: f32 = 2.6;
/** The share of that strength which comes from someone who means to stand. Anyone would be kept well away by several of those. */
export const STANDING_HEED: f32 = 0.35;
/** The strength with which a person at full speed turns from a wall beside them, and the gap in radii from which they do. */
export const WALL_SHYNESS: f32 = 1.75;
export const SHY_DISTANCE: f32 = 2.5;
/** The strength of a sidestep, its range in radii, and the width of the strip in which it is taken, in touching distances. */
export const SWERVE: f32 = 2.2;
export const SWERVE_RANGE: f32 = 6;
export const SWERVE_WIDTH: f32 = 1.5;
/** The sidestep fades within this share of the touching distance from dead ahead, where neither side is the better. */
export const IN_LINE: f32 = 0.15;
/** A drive that is weaker than this, as where the repulsions cancel it, slows a person down. */
export const FULL_DRIVE: f32 = 0.2;
/** Seconds ahead at which the other's place is judged. */
export const ANTICIPATION: f32 = 0.5;
/**
 * The share of the touching distance, sideways, within which someone is in front of one at full speed, who slips past the rest.
 */
export const SHOULDERS: f32 = 0.72;
/** Seconds over which one who is held back changes velocity. */
export const INERTIA: f32 = 0.22;
/** Seconds without headway before a person starts to lose their shyness, and until it is gone. */
export const PATIENCE: f32 = 1;
export const PATIENCE_RAMP: f32 = 0.5;
/** The share of the free speed at which one who has lost it slides past others, however small the gap. */
export const CREEP: f32 = 0.2;

// Where people differ in path following and arrival.
/** Radii that a person leaves at a corner, and the largest share of the way's width that they spend on it. */
export const PEDESTRIAN_CLEARANCE: f32 = 2;
export const PEDESTRIAN_CLEARANCE_SHARE: f32 = 0.12;
/**
 * A group's radius over that of a disc with its members' area. People keep their distance, and stand at four or five to a square
 * metre.
 */
export const PEDESTRIAN_LOOSENESS: f32 = 1.7;
/** People in a group make room for those behind from this many times as far as other agents do. */
export const PEDESTRIAN_SPACING: f32 = 1.5;
