import { exp } from '../../math/portable.ts';

/** In metres a second. */
const FREE_SPEED = 1.34;
/** In persons a square metre. */
const SHAPE = 1.913;
export const JAM_DENSITY = 5.4;

/** Weidmann's fit to the speeds of real crowds that walk one way: metres a second, at persons a square metre. */
export function weidmannSpeed(density: number): number {
  return Math.max(0, FREE_SPEED * (1 - exp(-SHAPE * (1 / density - 1 / JAM_DENSITY))));
}
