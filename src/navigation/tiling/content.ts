// What a map is made from, in global ground coordinates.
import type { GroundPoint } from '../../math/point.ts';
import type { Bounds } from '../../math/ring.ts';
import { boxOfCut, type Cut } from '../bake/cut-face.ts';
import type { Floor } from '../bake/floor.ts';
import { Hash } from './hash.ts';
import type { TileMesh } from './tile-mesh.ts';

/**
 * The ground of one region that shares its costs and layers. A tile map has one for each kind of tile; other regions have one.
 */
export interface Area {
  /** The entity of the region. */
  readonly owner: number;
  /** Narrows the region's layers. */
  readonly layers: number;
  /** Multiplies the region's `travelCost`. */
  readonly costFactor: number;
  /** A hash of the above. */
  readonly key: number;
}

export function createArea(owner: number, layers = 0xffff_ffff, costFactor = 1): Area {
  return { owner, layers, costFactor, key: new Hash().add(owner).add(layers).add(costFactor).value };
}

/** A region, or a piece of one. Where two overlap at the same height, the higher `order` counts, and then the later `piece`. */
export interface Source {
  readonly area: Area;
  readonly order: number;
  readonly piece: string;
  readonly useEdgeConnections: boolean;
}

/** One square of a drawn floor, or some polygons of a ready mesh, before any body's size is allowed for. It never changes. */
export interface TileShape {
  readonly drawn: TileMesh;
  /** What it was baked from, unless it is part of a ready mesh. */
  readonly floor?: Floor;
  /** Half the thickness that a wall of none is given here. */
  readonly hairline: number;
}

/** A tile's shape and its place in its source. */
export interface SourceTile {
  readonly shape: TileShape;
  /** Which floor of its source it belongs to. The tiles of one sheet never overlap. */
  readonly sheet: number;
  /** Its place among the tiles of its source, which orders them. */
  readonly rank: number;
}

/** An end of a link, as drawn. */
export interface LinkEnd extends GroundPoint {
  /** It was given as two numbers, so it may land on ground at any height. */
  readonly anyHeight?: boolean;
}

/** An obstacle that is cut out of the floors between two heights. Its box leaves out the body's radius. */
export interface Carver extends Cut, Bounds {
  readonly bottom: number;
  readonly top: number;
  /** A hash of its shape. */
  readonly key: number;
}

export function createCarver({ line, filled, margin }: Cut, bottom = -Infinity, top = Infinity): Carver {
  const { minX, minY, maxX, maxY } = boxOfCut({ line, filled, margin });
  const key = new Hash().addPoints(line).add(Number(filled)).add(margin).add(bottom).add(top).value;
  return { minX, minY, maxX, maxY, line, filled, margin, bottom, top, key };
}

/** The distances that decide what joins. */
export interface JoinRules {
  readonly edgeConnectionMargin: number;
  readonly linkConnectionRadius: number;
  readonly stepHeight: number;
}

export const DEFAULT_RULES: JoinRules = { edgeConnectionMargin: 0.01, linkConnectionRadius: 1, stepHeight: 0.25 };

/** Takes a point from a region's own coordinates to global ones. */
export type Placement = (point: GroundPoint) => GroundPoint;
