import * as z from 'zod';

// Unless told not to, Zod tries `new Function` when an object schema is built, which a strict content security policy reports.
// The setting is shared with a page's own schemas, so it is made only where there can be such a policy.
if ('SecurityPolicyViolationEvent' in globalThis) z.config({ jitless: z.config().jitless ?? true });

// biome-ignore format: a list
export const FORMATS = [
  'godot', 'tiled', 'wkt', 'geojson', 'obj', 'gltf', 'movingai', 'polyanya', 'wayfolk', 'dxf', 'svg', 'csv', 'vadere',
] as const;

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
   * centres may stand; or, in plans and tile maps, `'obstacles'` on open ground.
   */
  as?: (typeof READINGS)[number];
  /** OBJ and glTF: the file's up axis. Default `'y'`. */
  up?: 'y' | 'z';
  /**
   * Plans, OBJ and glTF: multiplies every length as written, so 0.001 turns millimetres into metres. It replaces a DXF's unit.
   */
  scale?: number;
  /** WKT, GeoJSON and CSV: whether coordinates are longitude and latitude, to be projected to metres, or lengths already. */
  coordinates?: (typeof COORDINATE_KINDS)[number];
  /** Plans and Godot: the open ground around the obstacles of a file that draws no floor. Default: a tenth of their extent. */
  margin?: number;
  /** Plans, Tiled and Godot: the layers or groups that block. In every list of layers, `*` stands for any text. */
  blockingLayers?: string[];
  /** Tiled, GeoJSON and CSV: the property, as `name` or `name=value`, of the tiles, layers, objects or features that block. */
  blockingProperty?: string;
  /** Plans: the layers or shapes that are floor, besides those with `walkable` in their name. */
  walkableLayers?: string[];
  /** Plans: the layers or shapes that are exits, besides those with `exit` in their name. */
  exitLayers?: string[];
  /** Plans: the layers or shapes where people start, besides those with `distribution` in their name. */
  distributionLayers?: string[];
  /** Plans: the layers or shapes that are neither floor nor in the way. They are still listed as objects. */
  ignoredLayers?: string[];
  /** DXF and SVG: loose lines are joined where their ends are this near. Default: 0.02, or a thousandth of a smaller drawing. */
  joinDistance?: number;
}

const layerList = (what: string): z.ZodOptional<z.ZodArray<z.ZodString>> => z.array(z.string()).optional().describe(what);

/** The fields of {@link FormatOptions}, for the schema of any file that holds them. */
export const formatOptionFields = {
  format: z.enum(FORMATS).optional().describe('Overrides what the content and the extension say.'),
  as: z.enum(READINGS).optional().describe('Whether the polygons are the floor as drawn, a ready mesh, or obstacles.'),
  up: z.enum(['y', 'z']).optional().describe('OBJ and glTF: the up axis of the file.'),
  scale: z.number().positive().optional().describe('Plans, OBJ and glTF: multiplies every length as written.'),
  coordinates: z.enum(COORDINATE_KINDS).optional().describe('WKT, GeoJSON and CSV: longitude and latitude, or lengths.'),
  margin: z.number().nonnegative().optional().describe('Plans: the open ground around the obstacles.'),
  blockingLayers: layerList('Plans, Tiled and Godot: the layers or groups that block.'),
  blockingProperty: z.string().min(1).optional().describe('Tiled, GeoJSON and CSV: "name" or "name=value" of what blocks.'),
  walkableLayers: layerList('Plans: the layers or shapes that are floor.'),
  exitLayers: layerList('Plans: the layers or shapes that are exits.'),
  distributionLayers: layerList('Plans: the layers or shapes where people start.'),
  ignoredLayers: layerList('Plans: the layers or shapes that are neither floor nor in the way.'),
  joinDistance: z.number().nonnegative().optional().describe('DXF and SVG: how near the ends of loose lines must be to join.'),
} satisfies { [Key in keyof Required<FormatOptions>]: z.ZodType<FormatOptions[Key]> };

const LAYERS = ['walkableLayers', 'blockingLayers', 'exitLayers', 'distributionLayers', 'ignoredLayers'] as const;
const DRAWING = ['as', 'scale', 'margin', 'joinDistance', ...LAYERS] as const;
const FEATURES = ['as', 'scale', 'coordinates', 'margin', 'blockingProperty', ...LAYERS] as const;

/** The options that apply to each format. */
export const FORMAT_OPTIONS: Readonly<Record<LevelFormat, readonly (keyof FormatOptions)[]>> = {
  godot: ['as', 'margin', 'blockingLayers'],
  tiled: ['as', 'blockingLayers', 'blockingProperty'],
  wkt: ['as', 'scale', 'coordinates', 'margin'],
  geojson: FEATURES,
  obj: ['as', 'up', 'scale'],
  gltf: ['as', 'up', 'scale'],
  movingai: ['as'],
  polyanya: ['as'],
  wayfolk: ['as'],
  dxf: DRAWING,
  svg: DRAWING,
  csv: FEATURES,
  vadere: ['as', 'scale', ...LAYERS],
};
