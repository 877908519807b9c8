import { checkBoolean, checkPositive, invalidArgument } from '../../errors.ts';
import * as quat from '../quat.ts';
import type { Quaternion, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import {
  type Bezier,
  chordLength,
  controlLength,
  endTangents,
  halve,
  lift,
  pointAfter,
  segmentCount,
  segmentOf,
  tiltOf,
} from './bezier.ts';
import type { SpanIndex } from './closest.ts';
import type { Curve } from './curve.ts';
import { SPAN_SIZE, type Spans, START_OFFSET } from './spans.ts';

/** As in Godot: a segment is baked into at most 1,024 spans. */
const MOST_HALVINGS = 10;
/** A span whose control polygon is longer than this many chords bends by more than about 9°, and is halved however short. */
const MOST_SLACK = 1.002;
/** Radians. Rotations are blended linearly within a span, which is only even for small ones. */
const MOST_TILT_CHANGE = 0.2;
/** A span shorter than this share of the bake interval is a repeated point, whose direction is noise. */
const NEGLIGIBLE_SPAN = 1e-9;
/** With this many, most buckets lie within one span and need no search. */
const BUCKETS_PER_SPAN = 4;
/** A curve that ends within this share of its length from its start is a ring. */
const RING_GAP = 1e-7;

/** All that is worked out from a curve. It is made when first needed, and thrown away when the curve changes. */
export interface BakedCurve extends Spans {
  /** What it was baked from. */
  readonly source: Curve;
  readonly pointCount: number;
  readonly isFlat: boolean;
  /** Whether it ends where it starts, by being `closed` or by its points. */
  readonly isRing: boolean;
  /** The unit tangent at the start and at the end of each span: six numbers. At a corner, neighbours' tangents differ. */
  readonly tangents: Float64Array;
  /** Tables of rotations, by posture, and the index for closest points. Each is made on first use. */
  readonly frames: (Float64Array | undefined)[];
  index: SpanIndex | undefined;
  /** Working space, so that sampling allocates nothing. */
  readonly rotation: Quaternion;
}

/** Not enumerable, so that JSON, `structuredClone`, snapshots and hashes all pass it by. */
const BAKED: unique symbol = /* @__PURE__ */ Symbol('baked');

interface Table {
  readonly rows: number[];
  readonly tangents: number[];
  length: number;
}

/** Refuses what is not a curve, or has had a setting overwritten with nonsense. */
export function checkCurve(name: string, curve: Curve): void {
  if ((curve?.dimensions !== 2 && curve?.dimensions !== 3) || !Array.isArray(curve.points)) {
    throw invalidArgument(name, 'a curve made by curve2d or curve3d', curve);
  }
  checkPositive('bakeInterval', curve.bakeInterval);
  checkBoolean('closed', curve.closed);
  if (curve.dimensions === 3) checkBoolean('upVectorEnabled', curve.upVectorEnabled);
}

export function carriesUpVector(curve: Curve): boolean {
  return curve.dimensions === 3 && curve.upVectorEnabled;
}

/** The baked form of a curve as it is now. An empty curve is baked as one point at the origin. */
export function bakedOf(curve: Curve): BakedCurve {
  const kept = (curve as { [BAKED]?: BakedCurve } | undefined)?.[BAKED];
  if (kept && isCurrent(kept, curve)) return kept;
  checkCurve('curve', curve);
  const baked = bake(curve);
  keepBaked(curve, baked);
  return baked;
}

/** Replaces a curve's baked form, or drops it after an edit. */
export function keepBaked(curve: Curve, baked: BakedCurve | undefined): void {
  Reflect.defineProperty(curve, BAKED, { value: baked, writable: true });
}

function isCurrent({ source, pointCount }: BakedCurve, curve: Curve): boolean {
  const hasSamePoints = source.points === curve.points && pointCount === curve.points.length;
  const hasSameShape = hasSamePoints && source.closed === curve.closed && source.bakeInterval === curve.bakeInterval;
  return hasSameShape && carriesUpVector(source) === carriesUpVector(curve);
}

function bake(curve: Curve): BakedCurve {
  const table: Table = { rows: [], tangents: [], length: 0 };
  const segments = segmentCount(curve);
  for (let index = 0; index < segments; index++) {
    const tilts = [tiltOf(curve.points[index]), tiltOf(pointAfter(curve, index))] as const;
    addSpans(table, segmentOf(curve, index), ...tilts, curve.bakeInterval, 0);
  }
  const isEmpty = curve.points.length === 0;
  const last = pointAfter(curve, segments - 1);
  const end = isEmpty ? vec3.ZERO : lift(last.position);
  addEnd(table, end, isEmpty ? 0 : tiltOf(last), curve.dimensions === 2 ? vec3.RIGHT : vec3.FORWARD);

  const { length } = table;
  const rows = Float64Array.from(table.rows);
  const count = rows.length / SPAN_SIZE;
  const bucketsPerUnit = length > 0 ? (BUCKETS_PER_SPAN * count) / length : 0;
  return {
    count,
    length,
    rows,
    buckets: fillBuckets(rows, count, bucketsPerUnit),
    bucketsPerUnit,
    source: { ...curve },
    pointCount: curve.points.length,
    isFlat: curve.dimensions === 2,
    isRing: length > 0 && vec3.distanceTo(lift(curve.points[0].position), end) <= RING_GAP * length,
    tangents: Float64Array.from(table.tangents),
    frames: [],
    index: undefined,
    rotation: quat.create(),
  };
}

/** Halves a piece until it is short and flat. Going by the control polygon also finds a loop whose ends meet. */
function addSpans(table: Table, piece: Bezier, startTilt: number, endTilt: number, interval: number, halvings: number): void {
  const longest = controlLength(piece);
  const chord = chordLength(piece);
  if (longest <= NEGLIGIBLE_SPAN * interval) return;
  const isCoarse = longest > interval || longest > MOST_SLACK * chord || Math.abs(endTilt - startTilt) > MOST_TILT_CHANGE;
  if (isCoarse && halvings < MOST_HALVINGS) {
    const [first, second] = halve(piece);
    const middleTilt = (startTilt + endTilt) / 2;
    addSpans(table, first, startTilt, middleTilt, interval, halvings + 1);
    addSpans(table, second, middleTilt, endTilt, interval, halvings + 1);
  } else if (chord > NEGLIGIBLE_SPAN * interval) {
    addSpan(table, piece, startTilt, endTilt);
  }
}

function addSpan(table: Table, piece: Bezier, startTilt: number, endTilt: number): void {
  const chord = vec3.subtract(piece[3], piece[0]);
  const length = vec3.length(chord);
  const [leaving, arriving] = endTangents(piece);
  const earlyBulge = vec3.addScaled(vec3.negate(chord), leaving, length);
  const lateBulge = vec3.addScaled(chord, arriving, -length);
  table.rows.push(table.length, 1 / length);
  pushVectors(table.rows, piece[0], chord, earlyBulge, lateBulge);
  table.rows.push(startTilt, endTilt);
  pushVectors(table.tangents, leaving, arriving);
  table.length += length;
}

/** The last span keeps the direction in which the curve arrived, or `facing` if it never moved. */
function addEnd(table: Table, end: Vector3, tilt: number, facing: Vector3): void {
  const direction = table.tangents.length > 0 ? vec3.create(...table.tangents.slice(-3)) : facing;
  table.rows.push(table.length, 0);
  pushVectors(table.rows, end, vec3.ZERO, vec3.ZERO, vec3.ZERO);
  table.rows.push(tilt, tilt);
  pushVectors(table.tangents, direction, direction);
}

function pushVectors(list: number[], ...vectors: Vector3[]): void {
  for (const { x, y, z } of vectors) list.push(x, y, z);
}

function fillBuckets(rows: Float64Array, count: number, bucketsPerUnit: number): Int32Array {
  const buckets = new Int32Array(BUCKETS_PER_SPAN * count + 2);
  for (let bucket = 0, span = 0; bucket < buckets.length; bucket++) {
    while (span + 1 < count && rows[(span + 1) * SPAN_SIZE + START_OFFSET] * bucketsPerUnit < bucket) span++;
    buckets[bucket] = span;
  }
  return buckets;
}
