// A baked curve is a table of short spans, found by distance in constant time. This file is how that table is read.
import { lerp } from '../interpolation.ts';
import type { Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';

/** Where each number lies in a span's row. Vectors take three places. */
export const START_OFFSET = 0;
export const INVERSE_LENGTH = 1;
export const POSITION = 2;
export const CHORD = 5;
/** How the tangents at the two ends, scaled to the chord's length, depart from the chord: the cubic part of a Hermite curve. */
export const EARLY_BULGE = 8;
export const LATE_BULGE = 11;
export const START_TILT = 14;
export const END_TILT = 15;
export const SPAN_SIZE = 16;

/** The spans of a curve. The last has no length and stands for the very end, so there is always one and the end is exact. */
export interface Spans {
  readonly count: number;
  /** Of the whole curve. */
  readonly length: number;
  readonly rows: Float64Array;
  /** The length is cut into equal buckets. For each, the last span that starts in an earlier one. */
  readonly buckets: Int32Array;
  readonly bucketsPerUnit: number;
}

/** The span in which an offset from 0 to the curve's length lies. */
export function spanAt({ rows, buckets, bucketsPerUnit }: Spans, offset: number): number {
  const bucket = (offset * bucketsPerUnit) | 0;
  let low = buckets[bucket];
  let high = buckets[bucket + 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (rows[middle * SPAN_SIZE + START_OFFSET] <= offset) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** How far through its span an offset lies, from 0 to 1. */
export function weightAt({ rows }: Spans, span: number, offset: number): number {
  return (offset - rows[span * SPAN_SIZE + START_OFFSET]) * rows[span * SPAN_SIZE + INVERSE_LENGTH];
}

/** One coordinate of a point of a span: axis 0, 1 or 2. */
export function coordinateAt({ rows }: Spans, span: number, weight: number, cubic: boolean, axis: number): number {
  const at = span * SPAN_SIZE + axis;
  const rest = 1 - weight;
  const bulge = cubic ? rest * (rest * rows[at + EARLY_BULGE] + weight * rows[at + LATE_BULGE]) : 0;
  return rows[at + POSITION] + weight * (rows[at + CHORD] + bulge);
}

export function positionAt(spans: Spans, span: number, weight: number, cubic: boolean, out: Vector3): Vector3 {
  const x = coordinateAt(spans, span, weight, cubic, 0);
  const y = coordinateAt(spans, span, weight, cubic, 1);
  return vec3.set(out, x, y, coordinateAt(spans, span, weight, cubic, 2));
}

/** The distance along the curve of a point of a span. */
export function offsetAt({ rows, count }: Spans, span: number, weight: number): number {
  const next = Math.min(span + 1, count - 1);
  return lerp(rows[span * SPAN_SIZE + START_OFFSET], rows[next * SPAN_SIZE + START_OFFSET], weight);
}

export function tiltAt({ rows }: Spans, span: number, weight: number): number {
  return lerp(rows[span * SPAN_SIZE + START_TILT], rows[span * SPAN_SIZE + END_TILT], weight);
}
