import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import type { Ink } from './palette.ts';
import type { HeightRange } from './settings.ts';

/** How many numbers each corner of a triangle, each line and each disc has in a sketch. */
export const CORNER_SIZE = 4;
export const LINE_SIZE = 8;
export const DISC_SIZE = 8;

const CIRCLE_SIDES = 64;
/** The length of an arrow's barbs along the shaft, over the distance that they stand off it. */
const BARB_SLOPE = 2;

/** Widths of lines, in pixels. */
export const THIN = 1;
export const MEDIUM = 1.5;
export const THICK = 2.5;

/** A disc's size is the greater of its `radius` in the world's units and its radius in `pixels`. */
export interface DiscShape {
  readonly radius?: number;
  readonly pixels?: number;
  /** A unit vector on the ground. */
  readonly heading?: Vector2;
}

/** Triangles, lines and discs in ground coordinates and double precision. What lies off its floor is left out. */
export class Sketch {
  /** x, y, height and ink for each corner. */
  readonly corners: number[] = [];
  /** x, y and height of both ends, ink and width. */
  readonly lines: number[] = [];
  /** x, y, height, ink, radius, pixels, and the heading's x and y. */
  readonly discs: number[] = [];
  private readonly floor: HeightRange | null;

  constructor(floor: HeightRange | null) {
    this.floor = floor;
  }

  private shows(a: number, b = a, c = a): boolean {
    return !this.floor || (Math.max(a, b, c) >= this.floor.min && Math.min(a, b, c) < this.floor.max);
  }

  triangle(a: GroundPoint, b: GroundPoint, c: GroundPoint, inkA: Ink, inkB = inkA, inkC = inkA): void {
    if (!this.shows(a.height, b.height, c.height)) return;
    this.corners.push(a.x, a.y, a.height, inkA, b.x, b.y, b.height, inkB, c.x, c.y, c.height, inkC);
  }

  /** Fills a convex polygon. */
  fan(ring: readonly GroundPoint[], ink: Ink): void {
    for (let i = 2; i < ring.length; i++) this.triangle(ring[0], ring[i - 1], ring[i], ink);
  }

  /** Fills triangles, given as three indices each. */
  fill(points: readonly GroundPoint[], indices: readonly number[], ink: Ink): void {
    for (let i = 0; i < indices.length; i += 3) {
      this.triangle(points[indices[i]], points[indices[i + 1]], points[indices[i + 2]], ink);
    }
  }

  line(a: GroundPoint, b: GroundPoint, ink: Ink, width = THIN): void {
    if (this.shows(a.height, b.height)) this.lines.push(a.x, a.y, a.height, b.x, b.y, b.height, ink, width);
  }

  polyline(points: readonly GroundPoint[], ink: Ink, width = THIN): void {
    for (let i = 1; i < points.length; i++) this.line(points[i - 1], points[i], ink, width);
  }

  outline(ring: readonly GroundPoint[], ink: Ink, width = THIN): void {
    this.polyline(ring.length > 2 ? [...ring, ring[0]] : ring, ink, width);
  }

  /** Barbs at `tip`, pointing away from `tail`, that take up a share of the way. */
  arrowhead(tail: GroundPoint, tip: GroundPoint, share: number, ink: Ink, width = THIN): void {
    const [dx, dy] = [(tail.x - tip.x) * share, (tail.y - tip.y) * share];
    for (const side of [-1 / BARB_SLOPE, 1 / BARB_SLOPE]) {
      this.line(tip, shifted(tip, dx - side * dy, dy + side * dx), ink, width);
    }
  }

  disc({ x, y, height }: GroundPoint, ink: Ink, { radius = 0, pixels = 0, heading }: DiscShape): void {
    if (this.shows(height)) this.discs.push(x, y, height, ink, radius, pixels, heading?.x ?? 0, heading?.y ?? 0);
  }
}

export function shifted({ x, y, height }: GroundPoint, dx: number, dy: number): GroundPoint {
  return { x: x + dx, y: y + dy, height };
}

/** Points along a level circle: all round it, or from one angle to another. */
export function arc(center: GroundPoint, radius: number, from = 0, to = 2 * Math.PI): GroundPoint[] {
  const sides = Math.max(1, Math.ceil((CIRCLE_SIDES * (to - from)) / (2 * Math.PI)));
  return Array.from({ length: sides + 1 }, (_, index) => {
    const angle = from + ((to - from) * index) / sides;
    return shifted(center, radius * Math.cos(angle), radius * Math.sin(angle));
  });
}
