import * as transform2d from '../../math/transform2d.ts';
import type { Vector2 } from '../../math/types.ts';
import type { TileDataOptions, TileShapeOptions } from '../../tiles/tile-data.ts';
import { createTileSet, type SubtileOptions, setTile, type TileOptions, type TileSet } from '../../tiles/tile-set.ts';
import { readTransform2D } from './placement.ts';
import type { Project } from './project.ts';
import { Section } from './section.ts';
import { outlinesOfShape, SHAPE_TYPES } from './shapes.ts';
import { extendToCell, floorOfTile, occluderOfTile, pathOf } from './tile-parts.ts';

/** Godot 3 measures a tile from the top left of its picture, and the TileMap decides where in the cell that corner goes. */
export interface TileAnchor {
  readonly cellSize: Vector2;
  /** The corners of a cell, from its centre. */
  readonly outline: readonly Vector2[];
  /** The top left of the picture, from the centre of the cell. */
  readonly corner: Vector2;
  /** Whether the picture is then moved to the middle of the cell's box. */
  readonly centered: boolean;
  /** These too are the TileMap's, for all its tiles. */
  readonly navigationLayers: number;
}

/** A tile being read. */
interface Sheet {
  readonly tile: Section;
  readonly project: Project;
  /** Takes a ring from the picture's top left, and an offset from there, to the centre of the cell. */
  place(ring: readonly Vector2[], offset?: Vector2): Vector2[];
  /** The floor that a property names, placed in the cell. */
  floorOf(owner: Section, key: string, offset?: Vector2): Vector2[][];
}

const TILE_KEY = /^(\d+)\//;
const MODES = ['single', 'auto', 'atlas'] as const;
const BITMASK_MODES = ['2x2', '3x3Minimal', '3x3'] as const;
const FULL_BITMASK = 511;
const IGNORED_BITS_SHIFT = 16;
const DEFAULT_SUBTILE_SIZE = 64;

export function isGodot3TileSet(set: Section): boolean {
  return [...set.properties.keys()].some((key) => TILE_KEY.test(key));
}

export function readTileSet3(set: Section, anchor: TileAnchor, project: Project): TileSet {
  const tileSet = createTileSet();
  for (const [id, tile] of set.groups(TILE_KEY))
    tile.blame(id, () => setTile(tileSet, Number(id), readTile(tile, anchor, project)));
  project.count('tiles', tileSet.tiles.size);
  return tileSet;
}

function readTile(tile: Section, anchor: TileAnchor, project: Project): TileOptions {
  const { cellSize, outline, corner, centered, navigationLayers } = anchor;
  const mode = tile.choice('tile_mode', MODES, Number(tile.flag('is_autotile', false)));
  const [x, y, width, height] = tile.tuple('region', [0, 0, 0, 0]);
  // A tile with no region shows its whole texture, which is taken to fill the cell.
  const whole = width === 0 && height === 0 ? cellSize : { x: width, y: height };
  const size = mode === 'single' ? whole : tile.vector2('autotile/tile_size', DEFAULT_SUBTILE_SIZE);
  const middleOf = (across: number, down: number): Vector2 =>
    centered
      ? { x: corner.x + cellSize.x / 2, y: corner.y + cellSize.y / 2 }
      : { x: corner.x + across / 2, y: corner.y + down / 2 };
  const pivot = middleOf(size.x, size.y);
  const place = (ring: readonly Vector2[], offset = { x: 0, y: 0 }): Vector2[] =>
    ring.map((point) => ({ x: pivot.x - size.x / 2 + offset.x + point.x, y: pivot.y - size.y / 2 + offset.y + point.y }));
  const floorOf: Sheet['floorOf'] = (owner, key, offset) => {
    const rings = floorOfTile(owner, key, project).map((ring) => place(ring, offset));
    return extendToCell(rings, outline, tile, project);
  };
  const sheet = { tile, project, place, floorOf };
  const textureShift = tile.vector2('tex_offset');
  return {
    name: tile.text('name'),
    mode,
    navigationLayers,
    texture: pathOf(tile, 'texture'),
    normalMap: pathOf(tile, 'normal_map'),
    material: pathOf(tile, 'material'),
    region: { x, y, width: Math.abs(width), height: Math.abs(height) },
    textureOffset: { x: pivot.x + textureShift.x, y: pivot.y + textureShift.y },
    modulate: tile.tuple('modulate', [1, 1, 1, 1]),
    zIndex: tile.number('z_index', 0),
    pivot,
    transposedPivot: middleOf(size.y, size.x),
    ...(mode === 'single' ? readSingle(sheet) : readSubtiles(sheet, size)),
  };
}

function readSingle(sheet: Sheet): TileDataOptions {
  const { tile, project, place } = sheet;
  return {
    navigation: sheet.floorOf(tile, 'navigation', tile.vector2('navigation_offset')),
    collision: shapeEntries(tile).flatMap((entry) => readShape(entry, sheet)),
    occluders: occluderOfTile(tile, 'occluder', project).map((ring) => place(ring, tile.vector2('occluder_offset'))),
  };
}

function readSubtiles(sheet: Sheet, subtileSize: Vector2): TileOptions {
  const { tile, project, place } = sheet;
  const subtiles = new Map<string, SubtileOptions & { collision: TileShapeOptions[] }>();
  const at = ({ x, y }: Vector2): SubtileOptions & { collision: TileShapeOptions[] } => {
    const subtile = subtiles.get(`${x},${y}`) ?? { coords: { x, y }, collision: [] };
    subtiles.set(`${x},${y}`, subtile);
    return subtile;
  };
  forEachPair(tile, 'autotile/bitmask_flags', (coords, item, key) => {
    const bits = item.number(key, 0);
    Object.assign(at(coords), { bitmask: bits & FULL_BITMASK, ignoredBits: (bits >> IGNORED_BITS_SHIFT) & FULL_BITMASK });
    project.count('bitmasks');
  });
  forEachPair(tile, 'autotile/navpoly_map', (coords, item, key) => {
    at(coords).navigation = sheet.floorOf(item, key);
  });
  forEachPair(tile, 'autotile/occluder_map', (coords, item, key) => {
    at(coords).occluders = occluderOfTile(item, key, project).map((ring) => place(ring, tile.vector2('occluder_offset')));
  });
  for (const point of tile.points3('autotile/priority_map', 3)) Object.assign(at(point), { priority: point.z });
  for (const point of tile.points3('autotile/z_index_map', 3))
    Object.assign(at(point), { zIndex: point.z + tile.number('z_index', 0) });
  for (const entry of shapeEntries(tile))
    for (const shape of readShape(entry, sheet)) at(entry.vector2('autotile_coord')).collision.push(shape);
  project.count('subtiles', subtiles.size);
  const spacing = tile.number('autotile/spacing', 0);
  return {
    bitmaskMode: tile.choice('autotile/bitmask_mode', BITMASK_MODES),
    iconCoords: tile.vector2('autotile/icon_coordinate'),
    subtileSize,
    spacing: [spacing, spacing],
    subtiles: [...subtiles.values()],
  };
}

/** A map by subtile is an array in which coordinates and values take turns. */
function forEachPair(tile: Section, key: string, visit: (coords: Vector2, item: Section, key: string) => void): void {
  const items = tile.items(key);
  if (items.length % 2 !== 0) throw tile.error(key, 'expected coordinates and a value in turn');
  for (let at = 0; at < items.length; at += 2) visit(items[at].vector2(key), items[at + 1], key);
}

/** Each shape as a dictionary. The first shape is also written by itself, which matters only if there is no list. */
function shapeEntries(tile: Section): Section[] {
  const listed = tile.items('shapes').map((item) => {
    const value = item.value('shapes');
    return value instanceof Section
      ? new Section('', item.origin, new Map([['shape', { ...item.origin, value }]]))
      : item.dictionary('shapes');
  });
  return listed.length > 0 ? listed : [tile];
}

function readShape(entry: Section, { project, place }: Sheet): TileShapeOptions[] {
  const shape = project.resource(entry, 'shape', SHAPE_TYPES);
  if (!shape) return [];
  const outlines = outlinesOfShape(shape);
  if (!outlines) project.warn(shape.origin, `a ${shape.type} has no outline, and is left out`);
  const transform = readTransform2D(entry, 'shape_transform');
  if (!entry.has('shape_transform')) transform.origin = entry.vector2('shape_offset');
  project.count('tileShapes');
  project.spend(entry.origin, outlines?.map(({ points }) => points) ?? []);
  return (outlines ?? []).map(({ points, closed }) => ({
    points: place(points.map((point) => transform2d.xform(transform, point))),
    closed,
    oneWay: entry.flag(entry.nameOf('one_way', 'shape_one_way'), false),
    oneWayMargin: entry.number(entry.nameOf('one_way_margin', 'shape_one_way_margin'), 1),
  }));
}
