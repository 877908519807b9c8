// Lays a formation's slots out, and fits them to the ground.
//
// A shape is rows of slots, each row of one size. A slot stays where the shape has it if that is free ground, and no long way
// round from the formation's middle. The others move to the nearest free sites of a fine lattice, which is flooded out from the
// middle by short rays; so none lands behind a wall, and a formation in a narrow place flows along it.
import type { Location } from '../../kernel/navmesh/records.ts';
import type { TiledMesh } from '../../kernel/navmesh/tiled-mesh.ts';
import type { GroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { Heap } from '../../navigation/graph/heap.ts';
import { distanceBetween, middleOf } from '../../navigation/mesh/ring.ts';

export const SHAPES = ['block', 'line', 'wedge', 'keep'] as const;
export type Shape = (typeof SHAPES)[number];

/** Some members of one size. `width` is the distance between two of their centres. */
export interface Rank {
  readonly width: number;
  readonly count: number;
}

/** For ranks from front to back, their slots round the origin, with x forward and y to the side. */
export function layOut(shape: Exclude<Shape, 'keep'>, ranks: readonly Rank[]): Vector2[][] {
  const side = Math.sqrt(ranks.reduce((area, { width, count }) => area + count * width * width, 0));
  let depth = 0;
  const slots = ranks.map(({ width, count }) => {
    const own: Vector2[] = [];
    while (own.length < count) {
      const room = { block: Math.ceil(side / width - ROUNDING), line: count, wedge: Math.floor(depth / width + ROUNDING) + 1 }[
        shape
      ];
      const inRow = Math.min(Math.max(1, room), count - own.length);
      for (let place = 0; place < inRow; place++) own.push({ x: -depth - width / 2, y: (place - (inRow - 1) / 2) * width });
      depth += width;
    }
    return own;
  });
  const middle = middleOf(slots.flat());
  return slots.map((own) => own.map(({ x, y }) => ({ x: x - middle.x, y: y - middle.y })));
}

const ROUNDING = 1e-6;
/** The lattice has this many steps to a slot's width. */
const STEPS_PER_WIDTH = 2;
/** A slot is no long way round while the walk to it is at most this many times the straight line, and so many widths. */
const DETOUR = 1.6;
const DETOUR_WIDTHS = 3;
/** The flood gives up after this many sites for each slot, and so many more. */
const SITES_PER_SLOT = 200;
const SPARE_SITES = 20_000;
const NEIGHBORS = [
  [1, 0],
  [0, 1],
  [0, -1],
  [-1, 0],
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];

/** The slots that have been given out, in a hash grid. */
export class TakenSlots {
  private readonly cells = new Map<string, (GroundPoint & { width: number })[]>();
  private readonly cellSize: number;

  constructor(largestWidth: number) {
    this.cellSize = largestWidth;
  }

  /** Takes a place unless it is too near to one that is taken, and says whether. */
  take({ x, y, height }: GroundPoint, width: number): boolean {
    const [column, row] = [Math.floor(x / this.cellSize), Math.floor(y / this.cellSize)];
    const isNear = (other: GroundPoint & { width: number }): boolean =>
      distanceBetween(other, { x, y }) < (0.5 - 100 * ROUNDING) * (width + other.width) &&
      Math.abs(other.height - height) < width + other.width;
    if ([[0, 0], ...NEIGHBORS].some(([right, up]) => this.cells.get(`${column + right} ${row + up}`)?.some(isNear))) return false;
    const key = `${column} ${row}`;
    this.cells.set(key, [...(this.cells.get(key) ?? []), { x, y, height, width }]);
    return true;
  }
}

/** Where members of one kind can stand. Without a mesh they are in free space. */
export interface Ground {
  readonly mesh: TiledMesh | undefined;
  readonly layers: number;
  /** The place nearest to the formation's middle that they can reach. */
  readonly anchor: Location;
  readonly forward: Vector2;
  readonly width: number;
  /** Whether something that is not cut out of the mesh stands there. */
  isBlocked(place: GroundPoint): boolean;
}

/** How far a straight walk gets, and whether that is all the way. */
function walkTo({ mesh, layers }: Ground, from: Location, { x, y }: Vector2): { end: Location; isWhole: boolean } {
  const ray = mesh?.castRay(from, x, y, layers);
  return ray ? { end: ray.end, isWhole: ray.fraction === 1 } : { end: { ...from, x, y }, isWhole: true };
}

interface Site {
  readonly place: Location;
  readonly column: number;
  readonly row: number;
  readonly walk: number;
}

/**
 * The lattice's sites by the walk from the anchor, found as they are asked for. One that lies just in a wall is moved onto it.
 */
class Flood {
  readonly sites: Site[] = [];
  private readonly settled = new Map<string, Site>();
  private readonly found: Site[];
  private readonly open = new Heap();
  private readonly ground: Ground;
  private readonly origin: Vector2;
  private readonly limit: number;

  /** `origin` is a point of the lattice, which then lines up with the slots round it. */
  constructor(ground: Ground, origin: Vector2, limit: number) {
    this.ground = ground;
    this.origin = origin;
    this.limit = limit;
    const [column, row] = this.cellOf(ground.anchor);
    const { end } = walkTo(ground, ground.anchor, this.pointAt(column, row));
    this.found = [{ place: end, column, row, walk: 0 }];
    this.open.push(0, 0);
  }

  /** Settles one more site, and says whether there was one. */
  grow(): boolean {
    while (this.open.size > 0 && this.sites.length < this.limit) {
      const site = this.found[this.open.pop()];
      if (this.settled.has(`${site.column} ${site.row}`)) continue;
      this.settled.set(`${site.column} ${site.row}`, site);
      this.sites.push(site);
      for (const [ahead, aside] of NEIGHBORS) this.reach(site, site.column + ahead, site.row + aside);
      return true;
    }
    return false;
  }

  /** The place for a point, if the walk to it is no longer than given. */
  placeFor(point: Vector2, longestWalk: number): Location | undefined {
    while (this.open.leastKey <= longestWalk && this.grow());
    const site = this.settled.get(this.cellOf(point).join(' '));
    const last = site && site.walk <= longestWalk ? walkTo(this.ground, site.place, point) : undefined;
    return last?.isWhole ? last.end : undefined;
  }

  private reach(from: Site, column: number, row: number): void {
    if (this.settled.has(`${column} ${row}`)) return;
    const point = this.pointAt(column, row);
    const { end, isWhole } = walkTo(this.ground, from.place, point);
    const step = this.ground.width / STEPS_PER_WIDTH;
    // A doorway may be narrower than a step, and lie between two rows.
    const beside = isWhole ? undefined : this.ground.mesh?.locate({ ...point, height: end.height }, this.ground.layers);
    const place = beside && walkTo(this.ground, from.place, beside).isWhole ? beside : end;
    const gap = distanceBetween(place, point);
    if (gap > 0.6 * step) return;
    const walk = from.walk + distanceBetween(from.place, place) + gap;
    this.open.push(this.found.push({ place, column, row, walk }) - 1, walk);
  }

  private cellOf({ x, y }: Vector2): [column: number, row: number] {
    const { forward, width } = this.ground;
    const [dx, dy] = [x - this.origin.x, y - this.origin.y];
    const steps = (length: number): number => Math.round((length * STEPS_PER_WIDTH) / width) + 0;
    return [steps(dx * forward.x + dy * forward.y), steps(dy * forward.x - dx * forward.y)];
  }

  private pointAt(column: number, row: number): Vector2 {
    const { forward, width } = this.ground;
    const [ahead, aside] = [(column * width) / STEPS_PER_WIDTH, (row * width) / STEPS_PER_WIDTH];
    return { x: this.origin.x + ahead * forward.x - aside * forward.y, y: this.origin.y + ahead * forward.y + aside * forward.x };
  }
}

/** Takes the wanted slots that are good as they are. Gives a function that then finds places for the others, and gives all. */
export function fitSlots(ground: Ground, wanted: readonly Vector2[], taken: TakenSlots): () => GroundPoint[] {
  const { anchor, width } = ground;
  const flood = new Flood(ground, wanted[0], SPARE_SITES + SITES_PER_SLOT * wanted.length);
  const take = (place: Location): boolean => !ground.isBlocked(place) && taken.take(place, width);
  const kept = wanted.map((point) => {
    const straight = walkTo(ground, anchor, point);
    const place = straight.isWhole
      ? straight.end
      : flood.placeFor(point, DETOUR * distanceBetween(anchor, point) + DETOUR_WIDTHS * width);
    return place && take(place) ? place : undefined;
  });
  let next = 0;
  const findFree = (): GroundPoint => {
    while (next < flood.sites.length || flood.grow()) if (take(flood.sites[next++].place)) return flood.sites[next - 1].place;
    // There is no room for more, so they gather as a crowd does.
    return anchor;
  };
  return () => kept.map((place) => place ?? findFree());
}
