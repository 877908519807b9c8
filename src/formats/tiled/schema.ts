import * as z from 'zod';
import { MAX_CELL } from '../../tiles/cell-store.ts';

/** In pixels. Far beyond any real map, and small enough that sums and products of these stay coordinates. */
const LONGEST = 1e9;
const LARGEST_TILE = 1e5;

const length = z.number().min(-LONGEST).max(LONGEST);
const extent = z.number().min(0).max(LARGEST_TILE);
const cellIndex = z
  .int()
  .min(-MAX_CELL / 2)
  .max(MAX_CELL / 2);
const cellCount = z
  .int()
  .min(0)
  .max(MAX_CELL / 2);
/** Some exporters write the flipped ids as negative numbers. */
const gid = z
  .int()
  .min(-(2 ** 31))
  .max(2 ** 32 - 1);
const flag = z.union([z.boolean(), z.number(), z.stringbool()], 'expected true, false, 1 or 0').transform(Boolean);
const point = z.object({ x: length, y: length });

/** Before Tiled 1.2, JSON had properties as an object and not as a list. */
const properties = z
  .union([z.array(z.object({ name: z.string(), value: z.unknown().optional() })), z.record(z.string(), z.unknown())])
  .nullish()
  .transform(
    (given): Record<string, unknown> =>
      Array.isArray(given) ? Object.fromEntries(given.map(({ name, value }) => [name, value])) : { ...given },
  );

/** Tiled 1.9 wrote `class` for what the versions before and after it call `type`. */
const classed = { type: z.string().optional(), class: z.string().optional(), properties };

/** Nothing here has a default, since what an object leaves out comes from its template. */
const object = z.object({
  ...classed,
  name: z.string().optional(),
  x: length.optional(),
  y: length.optional(),
  width: length.optional(),
  height: length.optional(),
  rotation: length.optional(),
  gid: gid.optional(),
  template: z.string().optional(),
  ellipse: flag.optional(),
  capsule: flag.optional(),
  point: flag.optional(),
  polygon: z.array(point).optional(),
  polyline: z.array(point).optional(),
  text: z.unknown().optional(),
});

const cellData = z.custom<string | unknown[]>(
  (data) => typeof data === 'string' || Array.isArray(data),
  'expected text or a list',
);
const chunk = z.object({ x: cellIndex, y: cellIndex, width: cellCount, height: cellCount, data: cellData });

const layer = z.object({
  type: z.string(),
  class: z.string().optional(),
  name: z.string().default(''),
  properties,
  visible: flag.default(true),
  opacity: z.number().default(1),
  tintcolor: z.unknown().optional(),
  offsetx: length.default(0),
  offsety: length.default(0),
  width: length.optional(),
  height: length.optional(),
  encoding: z.enum(['', 'csv', 'base64']).optional(),
  compression: z.enum(['', 'zlib', 'gzip', 'zstd']).optional(),
  data: cellData.optional(),
  chunks: z.array(chunk).optional(),
  objects: z.array(object).default([]),
  get layers(): z.ZodOptional<z.ZodArray<typeof layer>> {
    return z.array(layer).optional();
  },
});

const image = { image: z.string().optional(), imagewidth: extent.optional(), imageheight: extent.optional() };

const tile = z.object({
  ...classed,
  ...image,
  id: z.int().nonnegative(),
  x: extent.default(0),
  y: extent.default(0),
  width: extent.optional(),
  height: extent.optional(),
  objectgroup: z.object({ objects: z.array(object).default([]) }).optional(),
});

/** Before Tiled 1.2, JSON had tiles and their properties in two objects, each keyed by id. */
function listTiles(tileset: unknown): unknown {
  const { tiles = {}, tileproperties = {} } = Object(tileset);
  if (Array.isArray(tiles) || typeof tileset !== 'object') return tileset;
  const ids = Object.keys({ ...tiles, ...tileproperties });
  return { ...tileset, tiles: ids.map((id) => ({ properties: tileproperties?.[id], ...tiles?.[id], id: Number(id) })) };
}

const ALIGNMENTS = ['topleft', 'top', 'topright', 'left', 'center', 'right', 'bottomleft', 'bottom', 'bottomright'] as const;

const tilesetFields = z.object({
  ...image,
  name: z.string().default(''),
  properties,
  tilewidth: extent.default(0),
  tileheight: extent.default(0),
  tilecount: z.int().optional(),
  columns: z.int().optional(),
  spacing: extent.default(0),
  margin: extent.default(0),
  objectalignment: z.enum(['unspecified', ...ALIGNMENTS]).default('unspecified'),
  tilerendersize: z.enum(['tile', 'grid']).default('tile'),
  fillmode: z.enum(['stretch', 'preserve-aspect-fit']).default('stretch'),
  tileoffset: z.object({ x: length.default(0), y: length.default(0) }).default({ x: 0, y: 0 }),
  grid: z.object({ orientation: z.string().default('orthogonal'), width: extent, height: extent }).optional(),
  tiles: z.array(tile),
});

export const tilesetSchema = z.preprocess(listTiles, tilesetFields);

/** A tile set as a map or a template lists it: written out, or as the path of its file. */
const listedTileset = z.preprocess(listTiles, tilesetFields.extend({ firstgid: z.int().min(0), source: z.string().optional() }));

export const templateSchema = z.object({ tileset: listedTileset.optional(), object });

export const mapSchema = z.object({
  orientation: z.enum(['orthogonal', 'isometric', 'staggered', 'hexagonal', 'oblique']).default('orthogonal'),
  width: cellCount,
  height: cellCount,
  tilewidth: extent.min(1),
  tileheight: extent.min(1),
  infinite: flag.default(false),
  hexsidelength: extent.default(0),
  staggeraxis: z.enum(['x', 'y']).default('y'),
  staggerindex: z.enum(['odd', 'even']).default('odd'),
  skewx: z.number().min(-LARGEST_TILE).max(LARGEST_TILE).default(0),
  skewy: z.number().min(-LARGEST_TILE).max(LARGEST_TILE).default(0),
  tilesets: z.array(listedTileset).default([]),
  layers: z.array(layer),
});

export type TiledMap = z.infer<typeof mapSchema>;
export type TiledLayer = z.infer<typeof layer>;
export type TiledChunk = z.infer<typeof chunk>;
export type TiledObject = z.infer<typeof object>;
export type TiledTile = z.infer<typeof tile>;
export type TiledTileset = z.infer<typeof tilesetFields>;
export type ListedTileset = z.infer<typeof listedTileset>;
