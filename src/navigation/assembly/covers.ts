// Where parts overlap on one floor, only one may be walked on: the higher or, at the same height, the later.
import type { GroundPoint } from '../../math/point.ts';
import { boundsOf } from '../../math/ring.ts';
import type { Cut } from '../bake/cut-face.ts';
import { boxesTouch, extentOf, grown } from '../mesh/boxes.ts';
import { clipRing, commonPart, type Face, heightOnSlope, RELATIVE_TOLERANCE, slopeOf, thicknessOf } from '../mesh/face.ts';
import type { Patch } from './patch.ts';

/** A patch of another part, and whether that part is the later one. */
export interface Rival {
  readonly patch: Patch;
  readonly isLater: boolean;
}

/** Whether the boxes share more than an edge. */
export function mayOverlap(patch: Patch, other: Patch): boolean {
  return boxesTouch(grown(patch.box, -Math.max(patch.tolerance, other.tolerance)), other.box);
}

/** The part of `cover` that lies over the plane of `face` by no more than a step, if any of that is over the face. */
function coveringRing(
  face: Face,
  cover: Face,
  patch: Patch,
  rival: Rival,
  stepHeight: number,
): readonly GroundPoint[] | undefined {
  const rounding = Math.max(patch.tolerance, rival.patch.tolerance);
  // An overlap that is thin enough for its two sides to be joined is left alone.
  const isWide = (ring: readonly GroundPoint[]): boolean =>
    ring.length > 2 && 2 * thicknessOf(ring) > Math.max(rounding, RELATIVE_TOLERANCE * extentOf(boundsOf(ring)));
  const common = commonPart(cover.corners, face.corners);
  if (!isWide(common)) return undefined;
  const slope = slopeOf(face.corners);
  const rise = (point: GroundPoint): number => point.height - heightOnSlope(slope, point);
  const flush = Math.max(patch.reach, rival.patch.reach);
  if (common.every((point) => Math.abs(rise(point)) <= flush)) return rival.isLater ? cover.corners : undefined;
  const withinStep = (ring: readonly GroundPoint[]): GroundPoint[] =>
    clipRing(clipRing(ring, rise), (point) => stepHeight - rise(point));
  return isWide(withinStep(common)) ? withinStep(cover.corners) : undefined;
}

/** What rivals take out of one face of a patch. */
export function coversOf(face: Face, patch: Patch, rivals: readonly Rival[], stepHeight: number): Cut[] {
  const box = boundsOf(face.corners);
  return rivals.flatMap((rival) =>
    rival.patch.faceIndex.itemsIn(box).flatMap((cover) => {
      const line = coveringRing(face, cover, patch, rival, stepHeight);
      return line ? [{ line, filled: true, margin: 0 }] : [];
    }),
  );
}
