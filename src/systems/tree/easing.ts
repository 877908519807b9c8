import { cos, pow, sin } from '../../math/portable.ts';

/** The shape of a tween. */
export type Transition = keyof typeof EASE_IN;
/** At which end of a tween its shape shows: at the start, at the end, at both, or in the middle. */
export type Ease = (typeof EASES)[number];

export const EASES = ['in', 'out', 'inOut', 'outIn'] as const;

/** Makes `back` overshoot by a tenth. */
const BACK_PULL = 1.70158;
const ELASTIC_PERIOD = 0.3;
/** A fall takes 1 of these units of time, and three bounces 1, 1/2 and 1/4 more. */
const BOUNCE_TIME = 2.75;

/** The height of a ball that bounces ever higher: a dropped one, played backwards. */
function bounce(t: number): number {
  let [top, halfWidth] = [0, 1];
  const time = (1 - t) * BOUNCE_TIME;
  while (time > top + halfWidth) [top, halfWidth] = [top + 1.5 * halfWidth, halfWidth / 2];
  return halfWidth * halfWidth - (time - top) * (time - top);
}

/** Penner's easing curves (2002), from 0 to 1, as they are when easing in. */
export const EASE_IN = {
  linear: (t: number): number => t,
  sine: (t: number): number => 1 - cos((t * Math.PI) / 2),
  quad: (t: number): number => t * t,
  cubic: (t: number): number => t * t * t,
  quart: (t: number): number => t * t * t * t,
  quint: (t: number): number => t * t * t * t * t,
  expo: (t: number): number => pow(2, 10 * (t - 1)),
  circ: (t: number): number => 1 - Math.sqrt(1 - t * t),
  back: (t: number): number => t * t * ((BACK_PULL + 1) * t - BACK_PULL),
  elastic: (t: number): number => pow(2, 10 * (t - 1)) * sin((2 * Math.PI * (t - 1)) / ELASTIC_PERIOD + Math.PI / 2),
  bounce,
};

/** How far a tween has come, from 0 to 1, at this part of its duration. */
export function eased(transition: Transition, ease: Ease, t: number): number {
  if (t <= 0 || t >= 1) return t <= 0 ? 0 : 1;
  if (ease === 'in') return EASE_IN[transition](t);
  if (ease === 'out') return 1 - EASE_IN[transition](1 - t);
  const isFirstHalf = t < 0.5;
  const half = (ease === 'inOut') === isFirstHalf ? 'in' : 'out';
  return isFirstHalf ? eased(transition, half, 2 * t) / 2 : 0.5 + eased(transition, half, 2 * t - 1) / 2;
}
