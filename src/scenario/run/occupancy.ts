import type { GroundPoint } from '../../math/point.ts';

/** A body at a place. */
export interface Disc extends GroundPoint {
  radius: number;
}

/** Bodies farther apart in height than this many radii, which is an agent's default height, are on different floors. */
const HEIGHT_IN_RADII = 7;
/** Cells wrap round after this many, which keeps the keys small integers. A clash only costs a comparison. */
const WRAP_BITS = 15;
const WRAP_MASK = 2 ** WRAP_BITS - 1;

/** The discs that have been placed, in a hash grid. */
export class Occupancy {
  readonly #cellSize: number;
  readonly #cells = new Map<number, Disc[]>();

  constructor(largestRadius: number) {
    this.#cellSize = 2 * largestRadius;
  }

  #key({ x, y }: GroundPoint, right = 0, up = 0): number {
    const column = Math.floor(x / this.#cellSize) + right;
    const row = Math.floor(y / this.#cellSize) + up;
    return ((column & WRAP_MASK) << WRAP_BITS) | (row & WRAP_MASK);
  }

  add(disc: Disc): void {
    const cell = this.#cells.get(this.#key(disc));
    if (cell) cell.push(disc);
    else this.#cells.set(this.#key(disc), [disc]);
  }

  remove(disc: Disc): void {
    const cell = this.#cells.get(this.#key(disc));
    cell?.splice(cell.lastIndexOf(disc), 1);
  }

  hasRoomFor(disc: Disc): boolean {
    const overlaps = ({ x, y, height, radius }: Disc): boolean => {
      const reach = radius + disc.radius;
      const isOnSameFloor = 2 * Math.abs(height - disc.height) < HEIGHT_IN_RADII * reach;
      return isOnSameFloor && (x - disc.x) * (x - disc.x) + (y - disc.y) * (y - disc.y) < reach * reach;
    };
    for (let right = -1; right <= 1; right++) {
      for (let up = -1; up <= 1; up++) if (this.#cells.get(this.#key(disc, right, up))?.some(overlaps)) return false;
    }
    return true;
  }
}
