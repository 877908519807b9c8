// Cuts drawn floors into tiles. A floor is quartered until each square holds a few dozen corners, so open ground stays whole.
// Only the squares whose outlines differ from those of the last two times are baked.
import type { Shape } from '../../math/geometry/noding.ts';
import type { GroundPoint } from '../../math/point.ts';
import { type Bounds, boundsOf } from '../../math/ring.ts';
import { fill, subtract } from '../bake/clipping.ts';
import { closeCracks } from '../bake/close-cracks.ts';
import { bakeFloor, hairlineOf } from '../bake/floor.ts';
import { Grid } from '../bake/grid.ts';
import { enclosesSomething, type GroundOutlines, liesOnSlope, slopeOfRing } from '../bake/outlines.ts';
import { BoxIndex, boxAround, boxesOverlap, boxesTouch, extentOf } from '../mesh/boxes.ts';
import type { Slope } from '../mesh/face.ts';
import type { Placement, SourceTile, TileShape } from './content.ts';
import { Hash } from './hash.ts';
import { clipToSquare, quarter } from './quadtree.ts';
import { TileMesh } from './tile-mesh.ts';

/** A square with more corners than this is quartered. Fewer make edits quicker, and more make fewer polygons to search. */
const MAX_CORNERS = 64;
/** In hairlines: a square this small is not quartered, however many corners lie on one spot. */
const MIN_SIDE = 256;
/** Rings lie in the same plane if they are off it by no more than this share of their size. */
const COPLANAR = 1e-6;

interface Line {
  readonly points: readonly GroundPoint[];
  readonly box: Bounds;
}

type Lines = Record<keyof GroundOutlines, readonly Line[]>;

/** What all the tiles of one floor share. */
interface Plane {
  readonly slope: Slope;
  readonly tolerance: number;
  readonly hairline: number;
}

const toLine = (points: readonly GroundPoint[]): Line => ({ points, box: boundsOf(points) });
const pointsOf = (lines: readonly Line[]): Line['points'][] => lines.map(({ points }) => points);

/** A level plane gets the same origin wherever its first ring lies, so that this ring is nothing to the tiles elsewhere. */
function planeOfRing(ring: readonly GroundPoint[]): Slope {
  const slope = slopeOfRing(ring);
  return slope.riseX || slope.riseY ? slope : { origin: { x: 0, y: 0, height: slope.origin.height }, riseX: 0, riseY: 0 };
}

/** Groups the rings that lie in one plane and whose boxes touch. Each group gets a grid, so a far-off ring costs no precision. */
function groupRings(rings: readonly Line[]): { members: Line[]; slope: Slope }[] {
  const index = new BoxIndex(rings, ({ box }) => box);
  const left = new Set(rings);
  return rings.flatMap((first) => {
    if (!left.delete(first)) return [];
    const slope = planeOfRing(first.points);
    const members = [first];
    for (let next = 0; next < members.length && left.size > 0; next++) {
      for (const other of index.itemsIn(members[next].box)) {
        if (left.has(other) && liesOnSlope(other.points, slope, COPLANAR * extentOf(other.box)) && left.delete(other))
          members.push(other);
      }
    }
    return [{ members, slope }];
  });
}

function clipRings(rings: readonly Line[], square: Bounds): Line[] {
  const clipped: Line[] = [];
  for (const ring of rings) {
    if (!boxesOverlap(ring.box, square)) continue;
    const points = clipToSquare(ring.points, ring.box, square);
    if (points.length > 2) clipped.push(points === ring.points ? ring : toLine(points));
  }
  return clipped;
}

/** Walls are single segments, and are kept whole. */
function clipLines({ walkable, blocked, walls }: Lines, square: Bounds): Lines {
  return {
    walkable: clipRings(walkable, square),
    blocked: clipRings(blocked, square),
    walls: walls.filter(({ box }) => boxesTouch(box, square)),
  };
}

/** Corners on the square's sides do not count: cutting makes those. */
function isCrowded({ walkable, blocked, walls }: Lines, { minX, minY, maxX, maxY }: Bounds): boolean {
  let count = 0;
  for (const lines of [walkable, blocked, walls]) {
    for (const { points } of lines) {
      for (const { x, y } of points) if (x > minX && x < maxX && y > minY && y < maxY && ++count > MAX_CORNERS) return true;
    }
  }
  return false;
}

function bakeTile(lines: Lines, { slope, tolerance, hairline }: Plane, slack: number): TileShape {
  const box = boxAround(lines.walkable.map((ring) => ring.box));
  const grid = new Grid(box, tolerance);
  const filled = (rings: readonly Line[]): Shape => rings.flatMap(({ points }) => fill(grid.snapAll(points)));
  const shape = subtract(filled(lines.walkable), filled(lines.blocked));
  const floor = { box, grid, shape, slope, hairline, walls: pointsOf(lines.walls) };
  return { floor, hairline, drawn: new TileMesh(bakeFloor(floor, [], 0), tolerance, slack) };
}

/** Cuts the floors of one region or piece into tiles, each time that its outlines or its pose have changed. */
export class FloorTiler {
  /** The shapes of this cutting and of the two before it, by the hash of what they were baked from. */
  private generations: Map<number, TileShape>[] = [];

  cut(outlines: GroundOutlines, place: Placement): SourceTile[] {
    const placed = (lines: GroundOutlines['walls']): Line[] => lines.map((line) => toLine(line.map((point) => place(point))));
    const segments = outlines.walls.flatMap((line) => line.slice(1).map((to, index) => [line[index], to]));
    const [blocked, walls] = [outlines.blocked, segments].map((lines) => placed(lines));
    const floors = groupRings(placed(outlines.walkable).filter(({ points }) => enclosesSomething(points)));
    const [blockedIn, wallsIn] = [blocked, walls].map((lines) => finderOf(lines, floors.length));
    this.generations = [new Map(), ...this.generations.slice(0, 2)];
    return floors.flatMap(({ members, slope }, sheet) => {
      const box = boxAround(members.map((member) => member.box));
      const { tolerance } = new Grid(box);
      const plane = { slope, tolerance, hairline: hairlineOf(box, tolerance) };
      const walkable = closeCracks(pointsOf(members), extentOf(box)).map(toLine);
      const lines = { walkable, blocked: blockedIn(box), walls: wallsIn(box) };
      const tiles = isCrowded(lines, box) ? this.split(lines, box, plane) : [{ shape: this.shapeOf(lines, plane, 0), rank: 0 }];
      return tiles.flatMap(({ shape, rank }) => (shape.drawn.faces.length > 0 ? [{ shape, sheet, rank }] : []));
    });
  }

  private split(lines: Lines, box: Bounds, plane: Plane): Omit<SourceTile, 'sheet'>[] {
    return quarter(box).flatMap((square) => {
      const inside = clipLines(lines, square);
      if (inside.walkable.length === 0) return [];
      if (extentOf(square) > MIN_SIDE * plane.hairline && isCrowded(inside, square)) return this.split(inside, square, plane);
      return { shape: this.shapeOf(inside, plane, plane.hairline / 4), rank: new Hash().add(square.minX).add(square.minY).value };
    });
  }

  private shapeOf(lines: Lines, plane: Plane, slack: number): TileShape {
    const { origin, riseX, riseY } = plane.slope;
    const hash = new Hash().addPoints([origin]).add(riseX).add(riseY).add(plane.tolerance).add(plane.hairline).add(slack);
    const key = hash.addLines(pointsOf(lines.walkable)).addLines(pointsOf(lines.blocked)).addLines(pointsOf(lines.walls)).value;
    const shape = this.generations.find((known) => known.has(key))?.get(key) ?? bakeTile(lines, plane, slack);
    this.generations[0].set(key, shape);
    return shape;
  }
}

/** Finds lines by their boxes. An index only pays if it is asked more than a few times. */
function finderOf(lines: readonly Line[], askings: number): (box: Bounds) => Line[] {
  if (askings < 8) return (box) => lines.filter((line) => boxesTouch(line.box, box));
  const index = new BoxIndex(lines, ({ box }) => box);
  return (box) => index.itemsIn(box);
}
