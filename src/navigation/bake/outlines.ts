import { describeValue, invalidArgument, WayfolkError } from '../../errors.ts';
import { type GroundPoint, type Point, type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';
import { boundsOf, orientation, signedArea } from '../../math/ring.ts';
import { extentOf } from '../mesh/boxes.ts';
import { heightOnSlope, isLevel, type Slope, slopeOf } from '../mesh/face.ts';
import { withoutRepeats } from '../mesh/ring.ts';

/** A floor as it is drawn. Rings may touch, overlap and cross themselves: all that a ring encloses counts. */
export interface Outlines {
  /** Rings round the floor. One with heights must lie in a plane, which may slope. */
  readonly walkable: readonly Ring[];
  /** Rings round what cannot be walked on. They cut through every walkable ring beside which they are given. */
  readonly blocked?: readonly Ring[];
  /** Lines of no thickness that cannot be crossed, each of two or more points. */
  readonly walls?: readonly (readonly Point[])[];
}

/** The same, checked and in ground coordinates. */
export interface GroundOutlines {
  readonly walkable: readonly (readonly GroundPoint[])[];
  readonly blocked: readonly (readonly GroundPoint[])[];
  readonly walls: readonly (readonly GroundPoint[])[];
}

export const OUTLINE_OPTIONS = ['walkable', 'blocked', 'walls'] as const;

/** How far a ring's corners may lie off its plane, as a share of its size. */
const FLATNESS = 1e-3;

function readLines(name: string, lines: readonly Ring[], fewest: number, up: UpAxis): GroundPoint[][] {
  if (!Array.isArray(lines)) throw invalidArgument(name, 'a list of lists of points', lines);
  return Array.from(lines, (line, index) => {
    if (!Array.isArray(line) || line.length < fewest || typeof line[0] === 'number')
      throw invalidArgument(`${name}[${index}]`, `a list of at least ${fewest} points`, line);
    return Array.from(line, (point: Point, place) => readGroundPoint(`${name}[${index}][${place}]`, point, up));
  });
}

/** The plane of a ring, by its largest triangle: the lobes of a ring that crosses itself may cancel in a sum over all of it. */
export function slopeOfRing(ring: readonly GroundPoint[]): Slope {
  let largest = ring.slice(0, 3);
  for (let index = 3; index < ring.length; index++) {
    const triangle = [ring[0], ring[index - 1], ring[index]];
    if (Math.abs(signedArea(triangle)) > Math.abs(signedArea(largest))) largest = triangle;
  }
  return slopeOf(largest);
}

export function liesOnSlope(ring: readonly GroundPoint[], slope: Slope, slack: number): boolean {
  return ring.every((corner) => Math.abs(corner.height - heightOnSlope(slope, corner)) <= slack);
}

export function enclosesSomething(ring: readonly GroundPoint[]): boolean {
  const corners = withoutRepeats(ring);
  return corners.some((corner) => orientation(corners[0], corners[1], corner) !== 0);
}

/** Checks and copies outlines from a user. */
export function readOutlines({ walkable, blocked = [], walls = [] }: Outlines, up: UpAxis): GroundOutlines {
  const outlines = {
    walkable: readLines('walkable', walkable, 3, up),
    blocked: readLines('blocked', blocked, 3, up),
    walls: readLines('walls', walls, 2, up),
  };
  outlines.walkable.forEach((ring, index) => {
    if (isLevel(ring) || !enclosesSomething(ring)) return;
    if (liesOnSlope(ring, slopeOfRing(ring), FLATNESS * extentOf(boundsOf(ring)))) return;
    const corners = describeValue(walkable[index]);
    throw new WayfolkError('invalid-geometry', `walkable[${index}] must lie in one plane, but its corners are ${corners}`);
  });
  return outlines;
}

/** Refuses outlines that hold no floor: an empty import would otherwise look like a failed search. */
export function checkHasFloor({ walkable }: GroundOutlines, up: UpAxis): void {
  if (walkable.some(enclosesSomething)) return;
  const problem = walkable.length === 0 ? 'is empty' : `encloses no area, seen along the up axis ${up}`;
  throw new WayfolkError('invalid-geometry', `walkable ${problem}: a floor needs at least one ring round some ground`);
}
