import { checkInteger } from '../errors.ts';
import { cos, log } from './portable.ts';

/**
 * A seeded generator: PCG32 (O'Neill, 2014), as in Godot. Its whole state is these two 32-bit halves, so a copy, or the
 * same object after a trip through JSON, goes on with the same numbers.
 */
export interface Random {
  high: number;
  low: number;
}

const TWO_TO_THE_32 = 4294967296;
const MULTIPLIER_HIGH = 0x5851f42d;
const MULTIPLIER_LOW = 0x4c957f2d;
/** PCG's default stream, 1442695040888963407, doubled and made odd. */
const INCREMENT_HIGH = 0x280af6fd;
const INCREMENT_LOW = 0xeecf029f;

/** A generator that gives the same numbers for the same whole-number seed, in every engine. */
export function createRandom(seed = 0): Random {
  checkInteger('seed', seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  const random = { high: INCREMENT_HIGH, low: INCREMENT_LOW };
  addToState(random, Math.floor(seed / TWO_TO_THE_32), seed >>> 0);
  advance(random);
  return random;
}

/** A whole number from 0 to 2³² - 1. */
export function randi(random: Random): number {
  const { high, low } = random;
  advance(random);
  const mixedHigh = high ^ (high >>> 18);
  const mixedLow = low ^ ((low >>> 18) | (high << 14));
  const word = (mixedLow >>> 27) | (mixedHigh << 5);
  const rotation = high >>> 27;
  return ((word >>> rotation) | (word << -rotation)) >>> 0;
}

/** A number from 0 up to, but never, 1. */
export function randf(random: Random): number {
  return randi(random) / TWO_TO_THE_32;
}

/** A number between `from` and `to`. */
export function randfRange(random: Random, from: number, to: number): number {
  return from + (to - from) * randf(random);
}

/** A whole number between `from` and `to`, both included and each as likely. The bounds may come in either order. */
export function randiRange(random: Random, from: number, to: number): number {
  checkInteger('from', from, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  checkInteger('to', to, from - TWO_TO_THE_32 + 1, from + TWO_TO_THE_32 - 1);
  const count = Math.abs(to - from) + 1;
  // Draws below this would make the low results a little more likely than the rest.
  const firstFair = TWO_TO_THE_32 % count;
  let draw = randi(random);
  while (draw < firstFair) draw = randi(random);
  return Math.min(from, to) + (draw % count);
}

/** A normally distributed number (Box and Muller, 1958). */
export function randfn(random: Random, mean = 0, deviation = 1): number {
  const radius = Math.sqrt(-2 * log(1 - randf(random)));
  return mean + deviation * radius * cos(2 * Math.PI * randf(random));
}

/** Puts an array or typed array in a random order, in place, and returns it (Fisher and Yates). */
export function shuffle<List extends { length: number; [index: number]: unknown }>(random: Random, list: List): List {
  for (let last = list.length - 1; last > 0; last--) {
    const chosen = randiRange(random, 0, last);
    const item = list[chosen];
    list[chosen] = list[last];
    list[last] = item;
  }
  return list;
}

/** state = state × multiplier + increment, modulo 2⁶⁴. */
function advance(random: Random): void {
  const { high, low } = random;
  const carry = Math.floor(((low >>> 16) * MULTIPLIER_LOW + Math.floor(((low & 0xffff) * MULTIPLIER_LOW) / 0x10000)) / 0x10000);
  random.high = (Math.imul(high, MULTIPLIER_LOW) + Math.imul(low, MULTIPLIER_HIGH) + carry) >>> 0;
  random.low = Math.imul(low, MULTIPLIER_LOW) >>> 0;
  addToState(random, INCREMENT_HIGH, INCREMENT_LOW);
}

function addToState(random: Random, high: number, low: number): void {
  const sum = random.low + low;
  random.high = (random.high + high + (sum >= TWO_TO_THE_32 ? 1 : 0)) >>> 0;
  random.low = sum >>> 0;
}
