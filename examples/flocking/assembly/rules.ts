// The weights of Reynolds's three rules (1987), in metres and seconds. This file is compiled as both languages.

/** How far a bird sees. */
export const SIGHT = 4.0;
export const SEPARATION = 1.5;
export const ALIGNMENT = 1.0;
export const COHESION = 0.5;
/** A weak pull to the origin keeps the flock in view. */
export const HOMING = 0.02;
export const SPEED = 3.0;
