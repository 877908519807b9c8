// The tuning of the default crowd model. Lengths are in radii or in touching distances (the sum of two radii), and speeds are
// shares of the top speed, so that no value depends on the world's unit. `npm run variants` shows what a change does to the
// scenarios.

// ORCA, for agents that can yield. Those steered by hand use it unchanged.
/** The share of the touching distance that agents keep free, so that contacts are rare. */
export const MARGIN: f32 = 0.06;
/** What the time horizon is divided by, and what full insistence adds to that. With the whole horizon a dense crowd crawls. */
export const BRISKNESS: f32 = 1.3;
export const INSISTENT_BRISKNESS: f32 = 0.3;

// Keeping to one side, which sorts opposed crowds into files.
/** Someone is in the way within this many of an agent's diameters, sideways and ahead. */
export const STRIP_WIDTH: f32 = 2;
export const STRIP_LENGTH: f32 = 6;
/** How much someone counts as in the way who stands, or crosses it. It keeps exact symmetry from freezing. */
export const MIN_OPPOSITION: f32 = 0.03;
/** An agent follows whoever goes its way at this share of its speed, and takes on this share of that one's obstruction. */
export const FOLLOWING: f32 = 0.7;
export const WARNING: f32 = 0.92;
/** A leader's warning counts in full from this nearness on. */
export const FULL_WARNING: f32 = 0.25;
/** The tangent of the sharpest turn to the preferred side, and what impatience adds to it. */
export const VEER: f32 = 1.2;
export const IMPATIENT_VEER: f32 = 1;
/** Radii from its goal within which an agent does not veer. From twice as far it veers in full. */
export const VEER_FADE: f32 = 6;

// Walls, and bodies that do not yield.
/** The share of its speed with which an agent at a wall leans away, and the radii from its goal within which that fades. */
export const WALL_SHYNESS: f32 = 0.15;
export const SHYNESS_FADE: f32 = 4;
/** Radii from the outline of a body that does not yield at which an agent starts to go round it. */
export const SKIRTING: f32 = 8;

// Low-pass filters, without which a queue trembles.
/** Seconds over which an agent changes its intent, when someone's centre is within so many radii. */
export const HESITATION: f32 = 0.07;
export const CROWDED: f32 = 3;
/** Seconds over which an agent in a jam changes its velocity. */
export const JAM_INERTIA: f32 = 0.035;
/** An intent slower than this share of the top speed has no direction to speak of. */
export const FAINT: f32 = 0.02;

// Overlaps, in touching distances.
/** Those shallower than the first are let be, and those as deep as the second are undone at full speed. */
export const SLIGHT_OVERLAP: f32 = 0.005;
export const GRAVE_OVERLAP: f32 = 0.15;
/** Bodies that overlap by more than this may pass through each other to get free. */
export const TANGLED: f32 = 0.25;

// Priority, which is minus the distance still to go.
/** That of an agent that is going nowhere, in radii. */
export const RESTING_PRIORITY: f32 = -1e5;
/** That of one who has finished and been driven off. With the little that it has to go, it would shut out whoever is passing. */
export const RETURNING_PRIORITY: f32 = -1e4;
/** Seconds without headway after which priorities are shuffled, and between two shuffles; and the share by which one may fall. */
export const SHUFFLE_PATIENCE: f32 = 15;
export const SHUFFLE_INTERVAL: f32 = 2;
export const SHUFFLE_SPREAD: f32 = 0.8;
/**
 * Seconds without headway after which the lot alone counts, and the lowest lot, in radii. Half the lots then beat one who waits
 * for a turn. Any sooner, those at the sides of a moving queue would barge in.
 */
export const GRIDLOCK_PATIENCE: f32 = 60;
export const LOWEST_LOT: f32 = 16;
/**
 * What is left of the priority of one whose turn it is; that of one who waits, in radii; and what each unit farther off takes
 * from it.
 */
export const TURN_PRIORITY: f32 = 1e-4;
export const WAITING_PRIORITY: f32 = 8;
export const DEPTH_PRIORITY: f32 = 0.1;
/**
 * How much priority is lost when it is inherited, in touching distances. With little, one far off overrules the order in an arch.
 */
export const INHERITANCE_LOSS: f32 = 0.5;
/** The cosine above which two agents' ways run together, so that their priorities go by who is nearer to where they join. */
export const MERGING: f32 = -0.7;

// Insisting on the right of way.
/** Seconds without headway before an agent starts to insist, and from then until it insists fully. */
export const PATIENCE: f32 = 0.5;
export const PATIENCE_RAMP: f32 = 0.4;
/**
 * Radii from its goal within which an agent insists at once. Those who are bound for one point would wait for each other round
 * it.
 */
export const LAST_STRETCH: f32 = 2;
/** How much insistence is lost when it is inherited, so that agents who pass it round in a ring soon stop. */
export const INSISTENCE_LOSS: f32 = 0.03;

// Making room for one who insists.
/** It is made for someone whose gap is less than this share of the touching distance. */
export const ELBOW_ROOM: f32 = 0.5;
/** The pressure on an agent is full from this share of the elbow room, and from this cosine of the other's heading toward it. */
export const FULL_CLOSENESS: f32 = 2.0 / 3;
export const FULL_SQUARENESS: f32 = 0.35;
/** The share of its top speed at which an agent backs off under full pressure, and the share of that which it adds sideways. */
export const RETREAT: f32 = 0.8;
export const SIDESTEP: f32 = 0.6;

// Flight.
/**
 * The tangent by which a flying agent with neighbours bears to its preferred side, and what impatience adds. It breaks symmetry.
 */
export const FLIGHT_BEARING: f32 = 0.1;
export const IMPATIENT_FLIGHT_BEARING: f32 = 2;
/** Flying agents that find their own way keep this many touching distances apart. */
export const FLIGHT_MARGIN: f32 = 1.02;
