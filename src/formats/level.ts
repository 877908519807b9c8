import type { UpAxis } from '../math/point.ts';
import type { Vector2, Vector3 } from '../math/types.ts';
import type { MeshDetail } from '../navigation/mesh/nav-mesh.ts';
import type { TileMap } from '../tiles/tile-map.ts';
import type { LevelNode } from './level-node.ts';
import type { LevelFormat } from './options.ts';

/** The floor as drawn, on the two ground axes: what `addRegion` and `bakeNavMesh` take. */
export interface LevelFloor {
  walkable: Vector2[][];
  blocked: Vector2[][];
  /** Lines of no thickness. */
  walls: Vector2[][];
}

/** A ready mesh: what `createNavMesh` takes. Vertices are in world coordinates under the level's `up`. */
export interface LevelMesh {
  vertices: Vector3[];
  polygons: number[][];
  detail?: MeshDetail<Vector3>;
}

/** A model whose walkable surface is still to be baked, in world coordinates under the level's `up`. */
export interface LevelTriangles {
  /** x, y and z of each vertex. */
  positions: Float64Array;
  /** Three vertices a triangle, counter-clockwise seen from outside. */
  indices: Uint32Array;
}

/** The cells of a grid map, row by row. Cell (x, y) covers the square from (x, y) to (x + 1, y + 1). */
export interface LevelGrid {
  width: number;
  height: number;
  /** 1 where the cell can be walked on. */
  passable: Uint8Array;
}

/** What was made of a shape. An obstacle that is a line is a wall; the last three are only listed as objects. */
export type LevelPart = 'walkable' | 'obstacle' | 'exit' | 'distribution' | 'ignored';

/** A layer of a plan or of a Tiled map. */
export interface LevelLayer {
  /** As `Group/Layer` if it lies within another, and `''` for the shapes that are on none. */
  name: string;
  /** Missing if its shapes became different things. */
  part?: LevelPart;
  /** How many of each thing it holds, in the format's own terms, such as `LWPOLYLINE` or `rect`. */
  holds: Record<string, number>;
  /** How many shapes of each part were made of that, with lines that block under `wall`. */
  made: Record<string, number>;
}

/** Something that the file places or names, such as a spawn point, a door or a building. */
export interface LevelObject {
  name: string;
  /** The class that the file gives it, or `''`. */
  type: string;
  /** The layer that holds it, as `Group/Layer`. */
  layer?: string;
  /** Plans and Tiled: what was made of it. A point may have none. */
  part?: LevelPart;
  shape: 'point' | 'line' | 'polygon';
  /** On the two ground axes. A polygon has no closing point. */
  points: Vector2[];
  /** Only if the polygon has any. */
  holes?: Vector2[][];
  properties: Record<string, unknown>;
}

/** A place on Earth, in degrees. */
export interface GeoPoint {
  longitude: number;
  latitude: number;
}

/** What a file holds, as plain data. A format fills the parts that it has. */
export interface Level {
  file: string;
  format: LevelFormat;
  /** The `up` of a world that is to hold this level. */
  up: UpAxis;
  floor?: LevelFloor;
  mesh?: LevelMesh;
  triangles?: LevelTriangles;
  grid?: LevelGrid;
  /**
   * The tile layers of a Tiled map, to draw or to edit: `floor` holds their outlines, and those of the objects that block. A
   * Godot TileSet by itself comes as a tile map with no layers.
   */
  tileMap?: TileMap;
  /** The nodes of a Godot scene in tree order, the root first. They hold its regions and tile maps. */
  scene?: LevelNode[];
  /** The distances that a Godot scene or its project sets for its map, as `updateMap` takes them. */
  mapSettings?: { edgeConnectionMargin?: number; linkConnectionRadius?: number };
  /** The place that became (0, 0), if the file was in longitude and latitude. Then x is metres east and y metres north. */
  origin?: GeoPoint;
  objects: LevelObject[];
  /** The layers of a plan or of a Tiled map, in order of name. */
  layers?: LevelLayer[];
  /** How many of each thing the file holds, in the format's own terms, such as `vertices`, `holes` or `cells`. */
  counts: Record<string, number>;
  /** Whatever was skipped, repaired or assumed. */
  warnings: string[];
}

/** What a format's reader gives; `readLevel` adds the rest. `up` defaults to `'z'`. */
export type LevelContent = Partial<Omit<Level, 'file' | 'format' | 'warnings'>>;
