/*
 * Elementary functions built from + - * / and sqrt, which IEEE 754 rounds the same way everywhere. The engine's own may differ
 * in the last bit between browsers, and one bit is enough to make two runs of a crowd drift apart. All are within 3 ulp.
 */
export { exp, log, pow } from './portable/exponential.ts';
export { hypot } from './portable/hypot.ts';
export { acos, asin, atan, atan2 } from './portable/inverse-trigonometry.ts';
export { cos, sin, tan } from './portable/trigonometry.ts';
