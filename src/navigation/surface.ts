import type { GroundPoint } from '../math/point.ts';

/** Stands for "no polygon", "no edge" and "no link". */
export const NONE = -1;

/**
 * Everything walkable on one map for one size of body, joined up: what searches run on and what the kernel is given a copy of.
 *
 * It is in ground coordinates and never changes once built. It is a pure function of the map's regions, links and carving
 * obstacles, whatever edits led there, so that polygon and edge numbers mean the same after a snapshot is loaded.
 *
 * Polygons are convex, of positive area, and wound so that the inside lies to the left of each edge (x to the right, y up).
 * Corners may be collinear: a long edge that meets several short ones is split, so an edge has at most one twin, with exactly
 * the same two ends on the ground. A gap within the edge connection margin is filled with a polygon of its own.
 */
export interface Surface {
  readonly polygonCount: number;
  /** Polygon `p` owns the edges from `firstEdge[p]` up to, but without, `firstEdge[p + 1]`, in order round it. */
  readonly firstEdge: Int32Array;
  /** Index into `regions`. */
  readonly polygonRegion: Int32Array;
  /** Polygons with different labels have no route between them on any layers, by edges or by links in either direction. */
  readonly polygonIsland: Int32Array;

  /** The corner at which each edge starts. It ends where `edgeNext` starts. */
  readonly edgeX: Float64Array;
  readonly edgeY: Float64Array;
  readonly edgeHeight: Float64Array;
  readonly edgeNext: Int32Array;
  readonly edgePolygon: Int32Array;
  /** The same edge as the neighbouring polygon has it, or NONE for a wall. */
  readonly edgeTwin: Int32Array;
  /** 1 where the edge's starting corner lies on a wall, among the polygons joined round that corner. */
  readonly edgeStartsAtWall: Uint8Array;

  /**
   * Detailed heights. Polygon `p` owns the triangles from `firstTriangle[p]` up to `firstTriangle[p + 1]`, each nine numbers in
   * `triangles`: x, y and height of three corners. A polygon with none is level, at the height of its first corner.
   */
  readonly firstTriangle: Int32Array;
  readonly triangles: Float64Array;

  readonly regions: readonly SurfaceRegion[];
  /** The enabled links whose two ends both found a polygon. */
  readonly links: readonly SurfaceLink[];
  readonly index: PolygonIndex;
}

/** What a route pays to use a region or a link, and who may. */
export interface Toll {
  /** The entity of the region or link. */
  readonly owner: number;
  readonly layers: number;
  /** Paid once on coming in from another owner. */
  readonly enterCost: number;
  /** Paid per unit of distance. */
  readonly travelCost: number;
}

/** The properties that all polygons of one region share. */
export interface SurfaceRegion extends Toll {}

/** A point and the polygon that it lies on. */
export interface Location extends GroundPoint {
  polygon: number;
}

/** A way between two points that does not run over the surface: a jump, a ladder, a lift. */
export interface SurfaceLink extends Toll {
  readonly start: Location;
  readonly end: Location;
  readonly bidirectional: boolean;
}

/** Finds polygons by their bounding boxes on the ground. */
export interface PolygonIndex {
  /** The polygons whose boxes touch the given one, in ascending order. */
  search(minX: number, minY: number, maxX: number, maxY: number): number[];
  /** The box round all polygons; inverted and infinite if there are none. */
  readonly bounds: { readonly minX: number; readonly minY: number; readonly maxX: number; readonly maxY: number };
}
