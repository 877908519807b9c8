// Numbers that the kernel and the TypeScript side must agree on. This file is compiled as both languages.

// What an agent is doing: the values of `NavAgent.status`.
export const STATUS_IDLE = 0;
export const STATUS_MANUAL = 1;
export const STATUS_PLANNING = 2;
export const STATUS_MOVING = 3;
export const STATUS_STUCK = 4;
export const STATUS_ON_LINK = 5;
export const STATUS_FINISHED = 6;
export const STATUS_INVALID = 7;

/** The place of `pedestrian` among the choices of `NavAgent.model`. */
export const MODEL_PEDESTRIAN = 1;

// What lies at the end of the leg that an agent is walking.
/** Nothing: the agent has no leg. */
export const LEG_NONE = 0;
/** The target, or as near to it as the agent can get. The kernel brakes, and finishes within `targetDesiredDistance`. */
export const LEG_LAST = 1;
/** A bend or the start of a link. The kernel signals within `pathDesiredDistance`, and keeps heading for it. */
export const LEG_VIA = 2;
/** A point in an exit. The kernel heads for the exit's nearest point once that is in sight. */
export const LEG_EXIT = 3;

// What the kernel has to tell about an agent: bits that gather in its `signals` until they are taken.
/** It passed a corner of its route, which is kept in `passedEdge`. */
export const SIGNAL_WAYPOINT = 1;
/** It is at the end of a LEG_VIA. Repeated each step until the leg is replaced. */
export const SIGNAL_VIA = 2;
/** It is at the end of a LEG_LAST, or packed with others round it. */
export const SIGNAL_FINISHED = 4;
/** It stands in one of its exits, whose place in the list is kept in `exitIndex`. Repeated each step. */
export const SIGNAL_EXIT = 8;
/** It is moving and has made no headway for `stuckTime`, or it was stuck and has made some again. */
export const SIGNAL_STUCK = 16;
/** It was pushed so far from its corridor that it wants a new one. It keeps to the old one, if that is still whole. */
export const SIGNAL_STRAYED = 32;
/** Its Transform was written to, and the kernel could not follow over the surface: it must be located anew. */
export const SIGNAL_DISPLACED = 64;
/** One of its columns holds NaN or a huge value. The kernel leaves it out until that is mended. */
export const SIGNAL_INVALID = 128;
/** Its columns are sound again. */
export const SIGNAL_MENDED = 256;

// An agent's part in taking turns at a narrow place: the values of `NavAgent.turn`. A later one overrides an earlier.
export const TURN_NONE = 0;
/** It is its turn. */
export const TURN_GOES = 1;
/** It stands clear of the way of one whose turn it is. */
export const TURN_WAITS = 2;
/** It is getting out of that way. */
export const TURN_YIELDS = 3;

// The bits of Transform's hidden `stops` column: when an entity is not processed.
export const STOPS_WHILE_RUNNING = 1;
export const STOPS_WHILE_PAUSED = 2;

export const MAX_NEIGHBORS = 32;

/** A position that is written up to this many radii from the last is a push. Any farther, it is a jump. */
export const LONGEST_PUSH = 8;

/** Radii by which a finished agent may be nudged out of its range before it walks back. */
export const REST_SLACK = 0.25;

// The navmesh is made of records of this size: a polygon, and then each of its edges. A reference to either is its address.
export const RECORD_BYTES = 64;
// What is known of an edge: the bits of its `flags`.
/** It starts on a wall. */
export const EDGE_AT_WALL = 1;
/** It starts where a wall turns, which a wall does not do where it is only cut between tiles. */
export const EDGE_AT_CORNER = 2;
/** Different areas meet where it starts. */
export const EDGE_AT_BORDER = 4;
/** Another area lies beyond it. */
export const EDGE_IS_BORDER = 8;
/** The polygon beyond it lies in a dead end. */
export const EDGE_INTO_DEAD_END = 16;

// How a route is to be searched for.
export const SEARCH_SHORTEST = 0;
export const SEARCH_CORRIDOR = 1;

/** A corridor's block starts with its capacity and a box round it, and then holds its portals. */
export const CORRIDOR_HEADER_WORDS = 5;

/** Stands for "no way" in hub labels. It is finite, so that two costs can be interpolated. */
export const NO_WAY_COST = 1e30;
