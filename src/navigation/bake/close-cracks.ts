// A corridor that ends on a room's slanted side cannot be written down exactly. Rounding leaves a crack between the two as often
// as not, and that would be a wall across the door.
import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex, boxOfSegment, grown } from '../mesh/boxes.ts';
import { after, nearestFraction, norm } from '../mesh/ring.ts';

type Corners = readonly GroundPoint[];

/** Rounding both a corner and a side can part them by √2 units of the last decimal. */
const WIDEST_IN_UNITS = 1.5;
/** Round coordinates may well be exact, so a gap wider than this share of the floor is taken as meant. */
const WIDEST_SHARE = 1e-4;
const FINEST_SCALE = 1e9;

/** The unit of the last decimal that any coordinate needs, or 0 if they have not been rounded. */
function lastDecimalOf(rings: readonly Corners[]): number {
  for (let scale = 1; scale <= FINEST_SCALE; scale *= 10) {
    const isRound = (value: number): boolean => Math.round(value * scale) / scale === value;
    if (rings.every((ring) => ring.every(({ x, y }) => isRound(x) && isRound(y)))) return 1 / scale;
  }
  return 0;
}

const isSlanted = (a: Vector2, b: Vector2): boolean => a.x !== b.x && a.y !== b.y;

/** Those of some corners that lie within `width` of a side, between its ends, in their order along it. */
function cornersAlong(a: Vector2, b: Vector2, corners: Corners, width: number): GroundPoint[] {
  return corners
    .map((corner) => ({ corner, share: nearestFraction(a.x, a.y, b.x, b.y, corner.x, corner.y) }))
    .filter(({ share }) => share > 0 && share < 1)
    .filter(({ corner, share }) => norm(a.x + share * (b.x - a.x) - corner.x, a.y + share * (b.y - a.y) - corner.y) <= width)
    .sort((first, second) => first.share - second.share)
    .map(({ corner }) => corner);
}

/** The rings, with each slanted side led through the corners of other rings that only rounding keeps off it. */
export function closeCracks(rings: readonly Corners[], extent: number): readonly Corners[] {
  if (rings.length < 2 || !rings.some((ring) => ring.some((a, place) => isSlanted(a, after(ring, place))))) return rings;
  const width = Math.min(WIDEST_IN_UNITS * lastDecimalOf(rings), WIDEST_SHARE * extent);
  if (width === 0) return rings;
  const owned = rings.flatMap((ring) => ring.map((corner) => ({ ring, corner })));
  const index = new BoxIndex(owned, ({ corner }) => boxOfSegment(corner, corner));
  return rings.map((ring) =>
    ring.flatMap((a, place) => {
      const b = after(ring, place);
      if (!isSlanted(a, b)) return a;
      const others = index.itemsIn(grown(boxOfSegment(a, b), width)).flatMap((near) => (near.ring === ring ? [] : near.corner));
      return [a, ...cornersAlong(a, b, others, width)];
    }),
  );
}
