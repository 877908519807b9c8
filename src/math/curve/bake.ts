import { checkBoolean, checkPositive, invalidArgument } from '../../errors.ts';
import * as quat from '../quat.ts';
import type { Quaternion, Vector3 } from '../types.ts';
import * as vec3 from '../vec3.ts';
import { isVector2, isVector3 } from '../vector-input.ts';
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
import { type Span, type Spans, tabulateSpans } from './spans.ts';

/** As in Godot: a segment is baked into at most 1,024 spans. */
const MOST_HALVINGS = 10;
/** A span whose control polygon is longer than this many chords bends by more than about 9°, and is halved however short. */
const MOST_SLACK = 1.002;
/** Radians. Rotations are blended linearly within a span, which is only even for small ones. */
const MOST_TILT_CHANGE = 0.2;
/** A span shorter than this share of the bake interval is a repeated point, whose direction is noise. */
const NEGLIGIBLE_SPAN = 1e-9;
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
  /** The unit tangent at the start and at the end of each span, in turn. At a corner, neighbours' tangents differ. */
  readonly tangents: readonly Vector3[];
  /** Tables of rotations, by posture, and the index for closest points. Each is made on first use. */
  readonly frames: (Float64Array | undefined)[];
  index: SpanIndex | undefined;
  /** Working space, so that sampling allocates nothing. */
  readonly rotation: Quaternion;
}

/** Not enumerable, so that JSON, `structuredClone`, snapshots and hashes all pass it by. */
const BAKED: unique symbol = /* @__PURE__ */ Symbol('baked');

/** Refuses what is not a curve, or has had a setting overwritten with nonsense. */
export function checkCurve(name: string, curve: Curve): void {
  if ((curve?.dimensions !== 2 && curve?.dimensions !== 3) || !Array.isArray(curve.points)) {
    throw invalidArgument(name, 'a curve made by curve2d or curve3d', curve);
  }
  checkPositive('bakeInterval', curve.bakeInterval);
  checkBoolean('closed', curve.closed);
  if (curve.dimensions === 3) checkBoolean('upVectorEnabled', curve.upVectorEnabled);
}

/** {@link checkCurve}, and each point too: a curve may have come from JSON. */
export function checkWholeCurve(name: string, curve: Curve): void {
  checkCurve(name, curve);
  const isVector = curve.dimensions === 2 ? isVector2 : isVector3;
  for (const [index, point] of curve.points.entries()) {
    const hasTilt = curve.dimensions === 2 || Number.isFinite(curve.points[index]?.tilt);
    if (hasTilt && isVector(point?.position) && isVector(point.in) && isVector(point.out)) continue;
    throw invalidArgument(`${name}.points[${index}]`, 'a point made by curve2d or curve3d, with finite numbers', point);
  }
}

export function carriesUpVector(curve: Curve): boolean {
  return curve.dimensions === 3 && curve.upVectorEnabled;
}

/** The baked form of a curve as it is now. An empty curve is baked as one point at the origin. */
export function bakedOf(curve: Curve): BakedCurve {
  const kept = (curve as { [BAKED]?: BakedCurve } | undefined)?.[BAKED];
  if (kept && isCurrent(kept, curve)) return kept;
  checkWholeCurve('curve', curve);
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
  const spans: Span[] = [];
  for (let index = 0; index < segmentCount(curve); index++) {
    const tilts = [tiltOf(curve.points[index]), tiltOf(pointAfter(curve, index))] as const;
    addSpans(spans, segmentOf(curve, index), ...tilts, curve.bakeInterval, 0);
  }
  const last = endOf(curve, spans.at(-1));
  spans.push(last);
  const { count, length, rows, buckets, bucketsPerUnit } = tabulateSpans(spans);
  return {
    count,
    length,
    rows,
    buckets,
    bucketsPerUnit,
    source: { ...curve },
    pointCount: curve.points.length,
    isFlat: curve.dimensions === 2,
    isRing: length > 0 && vec3.distanceTo(spans[0].start, last.end) <= RING_GAP * length,
    tangents: spans.flatMap(({ leaving, arriving }) => [leaving, arriving]),
    frames: [],
    index: undefined,
    rotation: quat.create(),
  };
}

/** Halves a piece until it is short and flat. Going by the control polygon also finds a loop whose ends meet. */
function addSpans(spans: Span[], piece: Bezier, startTilt: number, endTilt: number, interval: number, halvings: number): void {
  const longest = controlLength(piece);
  const chord = chordLength(piece);
  if (longest <= NEGLIGIBLE_SPAN * interval) return;
  const isCoarse = longest > interval || longest > MOST_SLACK * chord || Math.abs(endTilt - startTilt) > MOST_TILT_CHANGE;
  if (isCoarse && halvings < MOST_HALVINGS) {
    const [first, second] = halve(piece);
    const middleTilt = (startTilt + endTilt) / 2;
    addSpans(spans, first, startTilt, middleTilt, interval, halvings + 1);
    addSpans(spans, second, middleTilt, endTilt, interval, halvings + 1);
  } else if (chord > NEGLIGIBLE_SPAN * interval) {
    const [leaving, arriving] = endTangents(piece);
    spans.push({ start: piece[0], end: piece[3], leaving, arriving, startTilt, endTilt });
  }
}

/** The span that stands for the very end. It keeps the direction in which the curve arrived, if it ever moved. */
function endOf(curve: Curve, before: Span | undefined): Span {
  const point = curve.points.at(curve.closed ? 0 : -1);
  const end = point ? lift(point.position) : vec3.ZERO;
  const tilt = point ? tiltOf(point) : 0;
  const direction = before?.arriving ?? (curve.dimensions === 2 ? vec3.RIGHT : vec3.FORWARD);
  return { start: end, end, leaving: direction, arriving: direction, startTilt: tilt, endTilt: tilt };
}
