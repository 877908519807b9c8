// The floor as a run sees it: where a body can stand, and its outline for drawings and density maps.
import RBush from 'rbush';
import { onPlaneOf } from '../../buildings/sight.ts';
import type { World } from '../../components/world.ts';
import { type Resource, use } from '../../ecs/resource.ts';
import { type GroundPoint, type Ring, readGroundPoint, toWorldPoint } from '../../math/point.ts';
import { type Bounds, boundsOf, isPointInRing, signedArea } from '../../math/ring.ts';
import type { Vector2 } from '../../math/types.ts';
import { distanceBetween } from '../../navigation/mesh/ring.ts';
import { getMapMesh } from '../../world/maps/index.ts';
import { getClosestPoint, getClosestPointToSegment } from '../../world/navigation/index.ts';
import { addObstacle } from '../../world/obstacles.ts';
import type { Band } from '../measure/frame.ts';

/** The floor as drawn, seen from above. */
export interface Floor {
  polygons: Vector2[][];
  walls: [Vector2, Vector2][];
}

/**
 * Gives the height at which a body stands at a point, on the floor nearest to the point's own; undefined where it cannot stand.
 */
export type Footing = (point: GroundPoint) => number | undefined;

/** How far up and down a floor is looked for, in radii, where no nearer limit is given. */
const FARTHEST_FLOOR = 1e6;
/** A share of the map's size that is less than the thickness which a wall of none is given. */
const HAIR = 1e-7;
const MOST_SLABS = 256;

/** The `position` and `height` with which an obstacle or a speed area fills a band. */
export function extrusionOf({ up }: World, band: Band | undefined): { position?: Ring[number]; height?: number } {
  return band ? { position: toWorldPoint({ x: 0, y: 0, height: band.low }, up), height: band.high - band.low } : {};
}

/** Takes a polygon out of the map. The map's new border is what keeps agents out, so it is not avoided as well. */
export function cutOut(world: World, vertices: Ring, band?: Band): number {
  return addObstacle(world, { vertices, ...extrusionOf(world, band), carve: true, avoidanceEnabled: false });
}

export function hasMap(world: World): boolean {
  return world.stores.NavRegion.count > 0;
}

export function hasGroundFor(world: World, radius: number): boolean {
  return getClosestPoint(world, [0, 0], { radius }) !== undefined;
}

/** The floor by the radius of a body, while a run is set up. */
const StartingFaces: Resource<Map<number, Faces>> = { name: 'startingFaces', role: 'cache', create: () => new Map() };

/** To be called when the map changes. */
export function forgetFaces(world: World): void {
  use(world, StartingFaces).clear();
}

/**
 * The footing of a body on the map as it is now. In free space it can stand anywhere. `reach` is for storeys, and keeps it to
 * floors that near in height. Thousands of places are tried while those are filled, so until the first step they are looked up by
 * height.
 */
export function footingFor(world: World, radius: number, layers = 1, within?: number): Footing {
  if (!hasMap(world)) return ({ height }: GroundPoint): number => height;
  if (within !== undefined && world.stepCount === 0) {
    const known = use(world, StartingFaces);
    const faces = known.get(radius) ?? new Faces(world, radius);
    known.set(radius, faces);
    return (point: GroundPoint): number | undefined => faces.heightNear(point, within);
  }
  const reach = within ?? FARTHEST_FLOOR * (radius || 1);
  const options = { radius, layers, useCollision: true };
  const firstFloor = (point: GroundPoint, from: number, to: number): number | undefined => {
    const [start, end] = [from, to].map((offset) => toWorldPoint({ ...point, height: point.height + offset }, world.up));
    const hit = getClosestPointToSegment(world, start, end, options);
    return hit && readGroundPoint('floor', hit.point, world.up).height;
  };
  return (point: GroundPoint): number | undefined => {
    const near = Math.min(reach, radius || 1);
    const level = firstFloor(point, near, -near);
    if (level !== undefined) return Math.abs(level - point.height) < 1e-9 * near ? point.height : level;
    const [below, above] = near < reach ? [firstFloor(point, 0, -reach), firstFloor(point, 0, reach)] : [];
    return above === undefined || (below !== undefined && point.height - below <= above - point.height) ? below : above;
  };
}

/** A convex piece of the floor. */
export interface Face extends Bounds {
  readonly corners: GroundPoint[];
  readonly low: number;
  readonly high: number;
}

/** The whole floor with its heights: as drawn, or where the centre of a body can be. */
export class Faces {
  readonly all: readonly Face[];
  /** By slabs of height, of which a face is in all that it passes. */
  readonly #slabs = new Map<number, RBush<Face>>();
  readonly #slabHeight: number;
  readonly #hair: number;

  constructor(world: World, radius = 0) {
    const { vertices, polygons } = getMapMesh(world, { radius });
    const points = vertices.map((vertex) => readGroundPoint('vertex', vertex, world.up));
    this.all = polygons.map((polygon) => {
      const ring = polygon.map((index) => points[index]);
      const corners = signedArea(ring) < 0 ? ring.reverse() : ring;
      const heights = corners.map(({ height }) => height);
      return { ...boundsOf(corners), corners, low: Math.min(...heights), high: Math.max(...heights) };
    });
    const heights = [...new Set(this.all.flatMap(({ low, high }) => (low === high ? low : [])))].sort((a, b) => a - b);
    const span =
      this.all.reduce((most, { high }) => Math.max(most, high), -Infinity) -
      this.all.reduce((least, { low }) => Math.min(least, low), Infinity);
    this.#slabHeight = span / Math.min(MOST_SLABS, heights.length || 1) || 1;
    const bySlab = new Map<number, Face[]>();
    for (const face of this.all) {
      for (const slab of this.#slabsOf(face.low, face.high)) bySlab.get(slab)?.push(face) ?? bySlab.set(slab, [face]);
    }
    for (const [slab, faces] of bySlab) this.#slabs.set(slab, new RBush<Face>().load(faces));
    const { minX, minY, maxX, maxY } = boundsOf(points);
    this.#hair = HAIR * Math.max(maxX - minX, maxY - minY);
  }

  #slabsOf(low: number, high: number): number[] {
    const [first, last] = [low, high].map((height) => Math.floor(height / this.#slabHeight));
    if (last - first > MOST_SLABS + 1) return [...this.#slabs.keys()];
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  }

  /** Of the floors above and below a point, or at least of those from `low` to `high`. */
  heightsAt(point: Vector2, low = -Infinity, high = Infinity): number[] {
    const box = { minX: point.x, minY: point.y, maxX: point.x, maxY: point.y };
    const faces = this.#slabsOf(low, high).flatMap((slab) => this.#slabs.get(slab)?.search(box) ?? []);
    return faces.filter(({ corners }) => isPointInRing(point, corners)).map(({ corners }) => onPlaneOf(corners, point).height);
  }

  /** Of the floor that is nearest to a point straight above or below it, if that is within `reach`. */
  heightNear(point: GroundPoint, reach: number): number | undefined {
    const gap = (height: number): number => Math.abs(height - point.height);
    const near = this.heightsAt(point, point.height - reach, point.height + reach).filter((height) => gap(height) <= reach);
    return near.sort((a, b) => gap(a) - gap(b))[0];
  }

  /** Whether floors lie over one another at a point, more than `reach` apart. */
  isStackedAt(point: Vector2, reach: number): boolean {
    const heights = this.heightsAt(point);
    return Math.max(...heights) - Math.min(...heights) > reach;
  }

  /** Some of the faces as a floor. Its walls are the edges beyond which the map has no floor within a step. */
  floorOf(faces: readonly Face[], step: number): Floor {
    const keyOf = (a: GroundPoint, b: GroundPoint): string => `${a.x} ${a.y} ${a.height} ${b.x} ${b.y}`;
    const edges = faces.flatMap(({ corners }) => corners.map((a, index) => [a, corners[(index + 1) % corners.length]] as const));
    const keys = new Set(edges.map(([a, b]) => keyOf(a, b)));
    const isWall = (a: GroundPoint, b: GroundPoint): boolean => {
      if (keys.has(keyOf(b, a))) return false;
      const out = this.#hair / distanceBetween(a, b);
      const beyond = { x: (a.x + b.x) / 2 + (b.y - a.y) * out, y: (a.y + b.y) / 2 - (b.x - a.x) * out };
      return this.heightNear({ ...beyond, height: (a.height + b.height) / 2 }, step) === undefined;
    };
    return {
      polygons: faces.map(({ corners }) => corners),
      walls: edges.filter(([a, b]) => isWall(a, b)).map(([a, b]) => [a, b]),
    };
  }
}
