// A baked curve is a table of short spans, found by distance in constant time. Only this file knows its layout.
import { lerp } from '../interpolation.ts';
import { clamp } from '../scalar.ts';
import type { Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';

/** Where each number lies in a span's row; vectors take three places. V8 would not fold these if they were exported. */
const START_OFFSET = 0;
const INVERSE_LENGTH = 1;
const POSITION = 2;
const CHORD = 5;
/** How the tangents at the two ends, scaled to the chord's length, depart from the chord: the cubic part of a Hermite curve. */
const EARLY_BULGE = 8;
const LATE_BULGE = 11;
const START_TILT = 14;
const END_TILT = 15;
const SPAN_SIZE = 16;
/** With this many, most buckets lie within one span and need no search. */
const BUCKETS_PER_SPAN = 4;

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

/** A span before it is put in the table. */
export interface Span {
  readonly start: Vector3;
  readonly end: Vector3;
  /** Unit tangents. */
  readonly leaving: Vector3;
  readonly arriving: Vector3;
  readonly startTilt: number;
  readonly endTilt: number;
}

/** Lays out spans that follow each other. The last must have no length. */
export function tabulateSpans(spans: readonly Span[]): Spans {
  const count = spans.length;
  const rows = new Float64Array(count * SPAN_SIZE);
  let length = 0;
  spans.forEach(({ start, end, leaving, arriving, startTilt, endTilt }, span) => {
    const chord = vec3.subtract(end, start);
    const size = vec3.length(chord);
    const early = vec3.addScaled(vec3.negate(chord), leaving, size);
    const late = vec3.addScaled(chord, arriving, -size);
    const vectors = [start.x, start.y, start.z, chord.x, chord.y, chord.z, early.x, early.y, early.z, late.x, late.y, late.z];
    rows.set([length, size > 0 ? 1 / size : 0, ...vectors, startTilt, endTilt], span * SPAN_SIZE);
    length += size;
  });
  const bucketsPerUnit = length > 0 ? (BUCKETS_PER_SPAN * count) / length : 0;
  return { count, length, rows, buckets: fillBuckets(rows, count, bucketsPerUnit), bucketsPerUnit };
}

function fillBuckets(rows: Float64Array, count: number, bucketsPerUnit: number): Int32Array {
  const buckets = new Int32Array(BUCKETS_PER_SPAN * count + 2);
  for (let bucket = 0, span = 0; bucket < buckets.length; bucket++) {
    while (span + 1 < count && rows[(span + 1) * SPAN_SIZE + START_OFFSET] * bucketsPerUnit < bucket) span++;
    buckets[bucket] = span;
  }
  return buckets;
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

/** How far through a span, from 0 to 1, its chord comes closest to a point. */
export function closestWeight({ rows }: Spans, span: number, point: Float64Array): number {
  const at = span * SPAN_SIZE;
  let along = 0;
  for (let axis = 0; axis < 3; axis++) along += (point[axis] - rows[at + POSITION + axis]) * rows[at + CHORD + axis];
  return clamp(along * rows[at + INVERSE_LENGTH] * rows[at + INVERSE_LENGTH], 0, 1);
}

/** The distance along the curve of a point of a span. */
export function offsetAt({ rows, count }: Spans, span: number, weight: number): number {
  const next = Math.min(span + 1, count - 1);
  return lerp(rows[span * SPAN_SIZE + START_OFFSET], rows[next * SPAN_SIZE + START_OFFSET], weight);
}

export function tiltAt({ rows }: Spans, span: number, weight: number): number {
  return lerp(rows[span * SPAN_SIZE + START_TILT], rows[span * SPAN_SIZE + END_TILT], weight);
}
