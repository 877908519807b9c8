import * as z from 'zod';

export const FORMATS = ['godot', 'tiled', 'wkt', 'geojson', 'obj', 'gltf', 'movingai', 'polyanya', 'wayfolk'] as const;

/** A kind of file that `readLevel` reads. `'wayfolk'` is the mesh JSON that `writeMesh` writes. */
export type LevelFormat = (typeof FORMATS)[number];

export const READINGS = ['floor', 'mesh', 'obstacles'] as const;
export const COORDINATE_KINDS = ['degrees', 'planar'] as const;

/** How to read a file. An option that does not apply to the file's format gives a warning. */
export interface FormatOptions {
  /** Overrides what the content and the extension say. */
  format?: LevelFormat;
  /**
   * What the file's polygons are: the `'floor'` as drawn, to be baked for each body size; a ready `'mesh'` that says where
   * centres may stand; or, in WKT, GeoJSON and Tiled, `'obstacles'` on open ground.
   */
  as?: (typeof READINGS)[number];
  /** OBJ and glTF: the file's up axis. Default `'y'`. */
  up?: 'y' | 'z';
  /** OBJ, glTF, WKT and GeoJSON: multiplies every length, so 0.001 turns millimetres into metres. */
  scale?: number;
  /** WKT and GeoJSON: whether coordinates are longitude and latitude, to be projected to metres, or lengths already. */
  coordinates?: (typeof COORDINATE_KINDS)[number];
  /** WKT and GeoJSON: the open ground around the obstacles of a file that draws no floor. Default: a tenth of their extent. */
  margin?: number;
  /** Tiled and Godot: the layers or groups whose tiles and objects block. */
  blockingLayers?: string[];
  /** Tiled and GeoJSON: the property, as `name` or `name=value`, of the tiles, layers, objects or features that block. */
  blockingProperty?: string;
}

/** The fields of {@link FormatOptions}, for the schema of any file that holds them. */
export const formatOptionFields = {
  format: z.enum(FORMATS).optional().describe('Overrides what the content and the extension say.'),
  as: z.enum(READINGS).optional().describe('Whether the polygons are the floor as drawn, a ready mesh, or obstacles.'),
  up: z.enum(['y', 'z']).optional().describe('OBJ and glTF: the up axis of the file.'),
  scale: z.number().positive().optional().describe('OBJ, glTF, WKT and GeoJSON: multiplies every length.'),
  coordinates: z.enum(COORDINATE_KINDS).optional().describe('WKT and GeoJSON: longitude and latitude, or lengths.'),
  margin: z.number().nonnegative().optional().describe('WKT and GeoJSON: the open ground around the obstacles.'),
  blockingLayers: z.array(z.string()).optional().describe('Tiled and Godot: the layers or groups whose tiles and objects block.'),
  blockingProperty: z.string().min(1).optional().describe('Tiled and GeoJSON: "name" or "name=value" of what blocks.'),
} satisfies { [Key in keyof Required<FormatOptions>]: z.ZodType<FormatOptions[Key]> };
