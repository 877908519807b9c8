import type { Shape } from '../../math/geometry/noding.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { BoxIndex, boxAround, extentOf } from '../mesh/boxes.ts';
import { type Face, heightOnSlope, type Slope } from '../mesh/face.ts';
import { fill, subtract } from './clipping.ts';
import { closeCracks } from './close-cracks.ts';
import { convexFaces } from './convex-faces.ts';
import { Grid } from './grid.ts';
import { enclosesSomething, type GroundOutlines, liesOnSlope, slopeOfRing } from './outlines.ts';
import { stroke } from './stroke.ts';

/** A plane stretch of drawn floor: what is walkable, less what is blocked. */
export interface Floor {
  readonly box: Bounds;
  readonly grid: Grid;
  readonly shape: Shape;
  readonly slope: Slope;
  /** The walls of no thickness that stand on it. */
  readonly walls: readonly (readonly Vector2[])[];
}

interface BoxedRing {
  readonly ring: readonly GroundPoint[];
  readonly box: Bounds;
}

/** Rings lie in the same plane if they are off it by no more than this share of their size. */
const COPLANAR = 1e-6;
/** Half the thickness that a wall of none is given, as a share of the size of what it cuts: enough for its sides not to be joined. */
const HAIRLINE = 2e-6;
/** The same in tolerances of the grid, for the ends of such a wall to survive welding. */
const HAIRLINE_TOLERANCES = 4;
const THINNEST_HAIRLINE = 1e-12;
/** In sizes of the floor. */
const MAX_RADIUS = 1e5;

function indexRings(rings: readonly (readonly GroundPoint[])[]): BoxIndex<BoxedRing> {
  return new BoxIndex(
    rings.map((ring) => ({ ring, box: boundsOf(ring) })),
    ({ box }) => box,
  );
}

/** Groups the rings that lie in one plane and whose boxes touch. Each group gets a grid, so a far-off ring costs no precision. */
function groupRings(index: BoxIndex<BoxedRing>): { members: BoxedRing[]; slope: Slope }[] {
  const left = new Set(index.items);
  return index.items.flatMap((first) => {
    if (!left.delete(first)) return [];
    const slope = slopeOfRing(first.ring);
    const members = [first];
    for (const member of members) {
      for (const other of index.itemsIn(member.box)) {
        if (left.has(other) && liesOnSlope(other.ring, slope, COPLANAR * extentOf(other.box)) && left.delete(other))
          members.push(other);
      }
    }
    return [{ members, slope }];
  });
}

/** The floors that outlines in global coordinates draw. */
export function layFloors(outlines: GroundOutlines): Floor[] {
  const [blocked, walls] = [indexRings(outlines.blocked), indexRings(outlines.walls)];
  return groupRings(indexRings(outlines.walkable.filter(enclosesSomething))).map(({ members, slope }) => {
    const box = boxAround(members.map((member) => member.box));
    const grid = new Grid(box);
    const filled = (rings: readonly (readonly Vector2[])[]): Shape => rings.flatMap((ring) => fill(grid.snapAll(ring)));
    const ringsOf = (boxed: readonly BoxedRing[]): BoxedRing['ring'][] => boxed.map(({ ring }) => ring);
    const shape = subtract(filled(closeCracks(ringsOf(members), extentOf(box))), filled(ringsOf(blocked.itemsIn(box))));
    return { box, grid, shape, slope, walls: ringsOf(walls.itemsIn(box)) };
  });
}

/** The least distance to keep from a line, so that it parts what lies in this box. */
export function hairlineOf(box: Bounds, tolerance: number): number {
  const least = Math.max(HAIRLINE * extentOf(box), HAIRLINE_TOLERANCES * tolerance);
  // Neighbours that part along one line then do so by the same width or by quite another, and leave no sliver between them.
  let hairline = THINNEST_HAIRLINE;
  while (hairline < least) hairline *= 4;
  return hairline;
}

/** The faces of a floor that keep `radius` away from some lines. */
export function bakeFloor({ box, grid, shape, slope }: Floor, lines: readonly (readonly Vector2[])[], radius: number): Face[] {
  // No floor has room for a body so much larger than itself, and its margins would be beyond the grid's precision.
  if (radius > MAX_RADIUS * extentOf(box)) return [];
  const steps = Math.max(radius, hairlineOf(box, grid.tolerance)) * grid.scale;
  const margins = lines.flatMap((line) => stroke(grid.snapAll(line), steps));
  return convexFaces(margins.length > 0 ? subtract(shape, margins) : shape, grid, (point) => heightOnSlope(slope, point));
}
