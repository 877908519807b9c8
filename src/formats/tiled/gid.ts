/** The top four bits of a global tile id. On hexagonal maps the diagonal flip means a turn of 60°. */
export const FLIP_H = 0x8000_0000;
export const FLIP_V = 0x4000_0000;
export const FLIP_DIAGONAL = 0x2000_0000;
export const TURN_120 = 0x1000_0000;

/** The bits that are left for the id itself. */
export const ID_MASK = 0x0fff_ffff;
