// Cuts obstacles out of baked faces, on drawn floors and ready meshes alike. Each face is cut by itself, and one that many
// obstacles crowd is first quartered, so that one more obstacle cuts only a few again.
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { cutFace } from '../bake/cut-face.ts';
import { gridFor } from '../bake/grid.ts';
import { CORNER_REACH } from '../bake/stroke.ts';
import { boxesTouch, extentOf, grown } from '../mesh/boxes.ts';
import { type Face, heightOnFace, heightOnSlope, heightRangeOf, isSameFace, slopeOf, trianglesOf } from '../mesh/face.ts';
import { after, distanceBetween, withoutRepeats } from '../mesh/ring.ts';
import type { Carver } from './content.ts';
import { clipToSquare, quarter } from './quadtree.ts';
import { type BakedFace, bakedFace } from './weld.ts';

/** A face that more obstacles than this touch is quartered, unless that would not part them. */
const MAX_CARVERS = 4;

/** What has become of a face, or of a square of it. It never changes, so two of them are compared by identity, part by part. */
export interface Carving {
  readonly whole: BakedFace;
  /** In the order of their keys, and none if it is quartered. */
  readonly carvers: readonly Carver[];
  /** Either the faces that are left, or the carvings of its quarters. */
  readonly faces: readonly BakedFace[];
  readonly quarters: readonly Carving[];
  /** The cut that it replaced, for when the change is undone. */
  previous: Carving | undefined;
}

/** What is the same for all the faces of a tile. */
export interface CarvingRules {
  readonly radius: number;
  readonly hairline: number;
  readonly stepHeight: number;
  /** How far rounding may have moved the faces' corners. */
  readonly tolerance: number;
  /** The carvers whose boxes touch a box. */
  readonly search: (box: Bounds) => Carver[];
}

export function uncarved(whole: BakedFace): Carving {
  return { whole, carvers: [], faces: [whole], quarters: [], previous: undefined };
}

/** How far beyond its box a carver takes ground. */
export function carvingReach(radius: number, hairline: number): number {
  return CORNER_REACH * (radius + hairline);
}

/** Whether the face, where it passes the carver, comes between the carver's bottom, less a step, and its top. */
function standsOn(carver: Carver, face: Face, stepHeight: number): boolean {
  if (carver.bottom === -Infinity) return true;
  const slope = slopeOf(face.corners);
  const { minX, minY, maxX, maxY } = carver;
  const below = [minX, maxX].flatMap((x) => [minY, maxY].map((y) => ({ x, y, height: heightOnSlope(slope, { x, y }) })));
  const overlaps = ([bottom, top]: number[]): boolean => top >= carver.bottom - stepHeight && bottom < carver.top;
  return overlaps(heightRangeOf(face.detail ?? face.corners)) && (face.detail !== undefined || overlaps(heightRangeOf(below)));
}

/** Whether a box lies wholly beyond one of the face's edges. A long slanting face has a far larger box than ground. */
function liesBeyond({ corners }: Face, box: Bounds, reach: number): boolean {
  return corners.some((from, index) => {
    const to = after(corners, index);
    const [x, y] = [to.y > from.y ? box.minX : box.maxX, to.x > from.x ? box.maxY : box.minY];
    return (to.x - from.x) * (y - from.y) - (to.y - from.y) * (x - from.x) < -2 * reach * distanceBetween(from, to);
  });
}

function hasCarvers({ carvers }: Carving, others: readonly Carver[]): boolean {
  return carvers.length === others.length && carvers.every(({ key }, index) => key === others[index].key);
}

function quartersOf({ face, tolerance, area }: BakedFace): Carving[] {
  const box = boundsOf(face.corners);
  const triangles = trianglesOf(face);
  return quarter(box).flatMap((square) => {
    const ring = withoutRepeats(clipToSquare(face.corners, box, square));
    if (ring.length < 3) return [];
    if (triangles.length <= 3) return uncarved(bakedFace({ corners: ring }, tolerance, area));
    const corners = ring.map(({ x, y }) => ({ x, y, height: heightOnFace(face, { x, y }) }));
    return uncarved(bakedFace({ corners, detail: triangles }, tolerance, area));
  });
}

/** Faces that come out as they were are carried over, so that they need not be welded and joined again. */
function cut(
  { whole, faces: old }: Carving,
  carvers: readonly Carver[],
  { radius, hairline, tolerance }: CarvingRules,
): BakedFace[] {
  if (carvers.length === 0) return [whole];
  const cuts = carvers.map(({ line, filled, margin }) => ({
    line,
    filled,
    margin: Math.max(margin + radius, filled ? 0 : hairline),
  }));
  const grid = gridFor(whole.face.corners, tolerance);
  const least = Math.max(whole.tolerance, grid.tolerance);
  return cutFace(whole.face, cuts, grid).map((face) =>
    face === whole.face
      ? whole
      : (old.find((known) => known !== whole && isSameFace(known.face, face)) ?? bakedFace(face, least, whole.area)),
  );
}

const isQuartered = ({ quarters }: Carving): boolean => quarters.length > 0;

function withQuarters(old: Carving, quarters: readonly Carving[]): Carving {
  if (quarters.every((part, place) => part === old.quarters[place])) return old;
  return { whole: old.whole, carvers: [], faces: [], quarters, previous: undefined };
}

function withCarvers(old: Carving, carvers: readonly Carver[], rules: CarvingRules): Carving {
  if (isQuartered(old)) return { ...uncarved(old.whole), carvers, faces: cut(old, carvers, rules) };
  if (hasCarvers(old, carvers)) return old;
  const isUndone = old.previous && hasCarvers(old.previous, carvers);
  const carving = isUndone ? (old.previous as Carving) : { ...uncarved(old.whole), carvers, faces: cut(old, carvers, rules) };
  old.previous = undefined;
  carving.previous = old;
  return carving;
}

/**
 * A face's carving as the carvers now are, sharing what it can with the one that it has. They have changed only in some boxes,
 * if given.
 */
export function carve(old: Carving, rules: CarvingRules, changed?: readonly Bounds[]): Carving {
  const { whole } = old;
  const reach = carvingReach(rules.radius, rules.hairline);
  const box = grown(whole, reach);
  if (changed && !changed.some((other) => boxesTouch(other, box))) return old;
  let quarters = old.quarters.map((part) => carve(part, rules, changed));
  // What crowds a quarter crowds the whole, so a large face need not look at all its carvers.
  if (quarters.some(isQuartered)) return withQuarters(old, quarters);
  const near = rules.search(box).filter((carver) => standsOn(carver, whole.face, rules.stepHeight));
  const isCrowded = near.filter((carver) => 2 * (extentOf(carver) + 2 * reach) < extentOf(whole)).length > MAX_CARVERS;
  if (isCrowded && quarters.length === 0) {
    const parts = quartersOf(whole);
    quarters = parts.length < 2 ? [] : parts.map((part) => carve(part, rules));
  }
  if (isCrowded && quarters.length > 0) return withQuarters(old, quarters);
  const cutting = near.filter((carver) => !liesBeyond(whole.face, carver, reach));
  return withCarvers(
    old,
    cutting.sort((a, b) => a.key - b.key),
    rules,
  );
}

/** Lists the faces of one carving that are not simply carried over in another of the same face. */
export function listFaces(carving: Carving, except: Carving | undefined, into: BakedFace[]): void {
  if (carving === except) return;
  for (const face of carving.faces) if (!except?.faces.includes(face)) into.push(face);
  for (const [place, part] of carving.quarters.entries()) listFaces(part, except?.quarters[place], into);
}
