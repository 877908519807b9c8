import type { Vector2 } from '../../math/types.ts';
import { AutotileBit } from '../../tiles/autotile.ts';
import { type CellGrid, createCellGrid } from '../../tiles/cell-grid.ts';
import type { TextureRegion, TileDataOptions, TileShapeOptions } from '../../tiles/tile-data.ts';
import { createTileSet, type SubtileOptions, setTile, type TileOptions, type TileSet } from '../../tiles/tile-set.ts';
import type { Project } from './project.ts';
import type { Section } from './section.ts';
import { mask, plainValues } from './settings.ts';
import { extendToCell, floorOfTile, occluderOfTile, pathOf } from './tile-parts.ts';

const SHAPES = ['square', 'isometric', 'halfOffsetSquare', 'hexagon'] as const;
const LAYOUTS = ['stacked', 'stackedOffset', 'stairsRight', 'stairsDown', 'diamondRight', 'diamondDown'] as const;
const DEFAULT_TILE_SIZE = 16;
const TERRAIN_MODES = ['cornersAndSides', 'corners', 'sides'] as const;
const { topLeft, top, topRight, left, center, right, bottomLeft, bottom, bottomRight } = AutotileBit;
// biome-ignore format: a table
const PEERING_BITS = {
  top_left_corner: topLeft, top_side: top, top_right_corner: topRight, left_side: left, right_side: right,
  bottom_left_corner: bottomLeft, bottom_side: bottom, bottom_right_corner: bottomRight,
};

/** A TileSet resource being read. */
interface Owner {
  readonly set: Section;
  readonly project: Project;
  /** The corners of a cell, from its centre. */
  readonly outline: readonly Vector2[];
}

/** The cells that a Godot 4 TileSet is made for. */
export function readGrid4(set: Section): CellGrid {
  const options = {
    cellSize: set.vector2('tile_size', DEFAULT_TILE_SIZE),
    shape: set.choice('tile_shape', SHAPES),
    layout: set.choice('tile_layout', LAYOUTS),
    offsetAxis: set.choice('tile_offset_axis', ['horizontal', 'vertical'] as const),
  };
  return set.blame('tile_size', () => createCellGrid(options));
}

/** A Godot 4 TileSet. Each atlas source becomes the tile with its id, and each of its tiles and alternatives a subtile. */
export function readTileSet4(set: Section, { outline }: CellGrid, project: Project): TileSet {
  const tileSet = createTileSet();
  for (const key of set.properties.keys()) {
    const id = /^sources\/(\d+)$/.exec(key)?.[1];
    const source = id === undefined ? undefined : project.resource(set, key, /^TileSet\w+Source$/);
    if (source?.type === 'TileSetAtlasSource')
      set.blame(key, () => setTile(tileSet, Number(id), readAtlas(source, { set, project, outline })));
    else if (source) project.warn(source.origin, `the tiles of source ${id} are scenes, which are left out`);
  }
  project.count('tiles', tileSet.tiles.size);
  return tileSet;
}

function readAtlas(atlas: Section, owner: Owner): TileOptions {
  const [margins, spacing] = [atlas.vector2('margins'), atlas.vector2('separation')];
  const subtileSize = atlas.vector2('texture_region_size', DEFAULT_TILE_SIZE);
  const regionOf = ({ x, y }: Vector2, span: Vector2): TextureRegion => ({
    x: margins.x + x * (subtileSize.x + spacing.x),
    y: margins.y + y * (subtileSize.y + spacing.y),
    width: span.x * (subtileSize.x + spacing.x) - spacing.x,
    height: span.y * (subtileSize.y + spacing.y) - spacing.y,
  });
  const tiles = [...atlas.groups(/^(\d+:\d+\/\d+)(?:\/|$)/)];
  const terrain = soleTerrain(
    tiles.map(([, data]) => data),
    owner,
  );
  const subtiles = tiles.map(([name, data]): SubtileOptions => {
    const [x, y, alternative] = name.split(/[:/]/).map(Number);
    const region = regionOf({ x, y }, atlas.vector2(`${x}:${y}/size_in_atlas`, 1));
    const choice = { priority: Math.max(0, data.number('probability', 1)), ...(terrain && bitmaskOf(data, terrain)) };
    return { coords: { x, y }, alternative, region, ...choice, ...readTileData(data, owner) };
  });
  owner.project.count('subtiles', subtiles.length);
  return {
    name: atlas.text('resource_name'),
    mode: terrain ? 'auto' : 'atlas',
    bitmaskMode: terrain === 'corners' ? '2x2' : '3x3Minimal',
    texture: pathOf(atlas, 'texture'),
    region: { ...margins, width: 0, height: 0 },
    iconCoords: subtiles[0]?.coords,
    subtileSize,
    spacing,
    subtiles,
  };
}

/** An atlas of square tiles with one terrain is an autotile. Gives that terrain's mode. */
function soleTerrain(tiles: readonly Section[], { set }: Owner): (typeof TERRAIN_MODES)[number] | undefined {
  const painted = tiles.filter((data) => data.number('terrain', -1) >= 0);
  const terrains = new Set(painted.map((data) => `${data.number('terrain_set', 0)} ${data.number('terrain', 0)}`));
  if (terrains.size !== 1 || set.choice('tile_shape', SHAPES) !== 'square') return undefined;
  return set.choice(`terrain_set_${painted[0].number('terrain_set', 0)}/mode`, TERRAIN_MODES);
}

function bitmaskOf(data: Section, mode: (typeof TERRAIN_MODES)[number]): Pick<SubtileOptions, 'bitmask' | 'ignoredBits'> {
  const terrain = data.number('terrain', -1);
  if (terrain < 0) return {};
  const joined = Object.entries(PEERING_BITS).filter(([side]) => data.number(`terrains_peering_bit/${side}`, -1) === terrain);
  const ignoredBits = mode === 'sides' ? topLeft | topRight | bottomLeft | bottomRight : 0;
  return { bitmask: joined.reduce<number>((bits, [, bit]) => bits | bit, center), ignoredBits };
}

function readTileData(data: Section, owner: Owner): TileDataOptions {
  const { x, y } = data.vector2(data.nameOf('texture_origin', 'texture_offset'));
  const customData = readCustomData(data, owner);
  const cost = customData.travel_cost;
  const occluders = [...data.properties.keys()].filter((key) => /^occlusion_layer_\d+\/(?:polygon_\d+\/)?polygon$/.test(key));
  return {
    ...readFloor(data, owner),
    collision: readCollision(data, owner),
    travelCost: typeof cost === 'number' && cost > 0 ? cost : 1,
    material: pathOf(data, 'material'),
    textureOffset: { x: 0 - x, y: 0 - y },
    textureFlips: {
      flipH: data.flag('flip_h', false),
      flipV: data.flag('flip_v', false),
      transpose: data.flag('transpose', false),
    },
    modulate: data.tuple('modulate', [1, 1, 1, 1]),
    zIndex: data.number('z_index', 0),
    occluders: occluders.flatMap((key) => occluderOfTile(data, key, owner.project)),
    customData,
  };
}

function readFloor(data: Section, { set, project, outline }: Owner): Pick<TileDataOptions, 'navigation' | 'navigationLayers'> {
  const floors = [...data.groups(/^(navigation_layer_\d+)\//)]
    .map(([layer, section]) => ({ rings: floorOfTile(section, 'polygon', project), layers: mask(set, `${layer}/layers`) }))
    .filter(({ rings }) => rings.length > 0);
  if (floors.length === 0) return {};
  if (new Set(floors.map(({ rings }) => JSON.stringify(rings))).size > 1)
    project.warn(data.origin, 'the tile has a different polygon on each navigation layer; all of them count for every one');
  return {
    navigation: floors.flatMap(({ rings }) => extendToCell(rings, outline, data, project)),
    navigationLayers: floors.reduce((bits, { layers }) => bits | layers, 0),
  };
}

/** Shapes on a physics layer that nothing can collide with are left out. */
function readCollision(data: Section, { set, project }: Owner): TileShapeOptions[] {
  const shapes = [...data.groups(/^(physics_layer_\d+\/polygon_\d+)\//)]
    .filter(([name]) => mask(set, `${name.split('/')[0]}/collision_layer`) !== 0)
    .map(([, shape]) => ({
      points: shape.points2('points'),
      oneWay: shape.flag('one_way', false),
      oneWayMargin: shape.number('one_way_margin', 1),
    }))
    .filter(({ points }) => points.length >= 3);
  project.count('tileShapes', shapes.length);
  return shapes;
}

function readCustomData(data: Section, { set }: Owner): Record<string, string | number | boolean> {
  const values = Object.entries(plainValues(data.groups(/^(custom_data_)/).get('custom_data_')));
  return Object.fromEntries(values.map(([layer, value]) => [set.text(`custom_data_layer_${layer}/name`, layer), value]));
}
