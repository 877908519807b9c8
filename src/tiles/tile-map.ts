import {
  checkBoolean,
  checkChoice,
  checkFinite,
  checkInteger,
  checkOptions,
  closestWord,
  invalidArgument,
  WayfolkError,
} from '../errors.ts';
import type { Transform2D } from '../math/types.ts';
import { type CellGrid, type CellGridOptions, createCellGrid } from './cell-grid.ts';
import type { CellStore } from './cell-store.ts';
import { readVector2 } from './plane.ts';
import { checkText, readColor, readList } from './tile-data.ts';
import { checkTileSet, type TileSet } from './tile-set.ts';

/** Where a layer's floor or walls come from: what each tile says, the whole of every filled cell, or nowhere. */
export type TileLayerGeometry = 'tiles' | 'cells' | 'none';

/** One sheet of cells. Like a Godot 4 `TileMapLayer`, it may have a tile set, a grid and a place of its own. */
export interface TileLayer {
  readonly name: string;
  readonly tileSet: TileSet;
  readonly grid: CellGrid;
  /** From the layer to the map. Default: the identity. */
  readonly transform: Transform2D;
  /** A layer that is off gives no floor, no walls and no sprites. */
  readonly enabled: boolean;
  /** Default `'tiles'`. */
  readonly navigation: TileLayerGeometry;
  /** Default `'tiles'`. */
  readonly collision: TileLayerGeometry;
  /** A hidden layer gives no sprites, but still its floor and walls. */
  readonly visible: boolean;
  readonly modulate: readonly number[];
  readonly zIndex: number;
  /** Opaque: use {@link getCell} and {@link setCell}. */
  readonly cells: CellStore;
}

/** A {@link TileLayer} as it is passed in. `tileSet` and `grid` default to the map's. */
export interface TileLayerOptions extends Partial<Omit<TileLayer, 'grid' | 'cells'>> {
  grid?: CellGridOptions;
}

/** A layer, by its index from the bottom or by its name. */
export type TileLayerId = number | string;

/** What {@link createTileMap} takes. */
export interface TileMapOptions {
  tileSet: TileSet;
  /** Default: squares of 16 by 16. */
  grid?: CellGridOptions;
  /** From the bottom up. Default: one layer. */
  layers?: readonly TileLayerOptions[];
  /** Decides between subtiles that suit a cell equally. Default 0. */
  seed?: number;
}

/** Layers of cells. It is plain data, which `structuredClone` copies: read it freely, and change it through functions. */
export interface TileMap {
  readonly tileSet: TileSet;
  readonly grid: CellGrid;
  readonly layers: TileLayer[];
  readonly seed: number;
}

const LAYER_KEYS = [
  'name',
  'tileSet',
  'grid',
  'transform',
  'enabled',
  'navigation',
  'collision',
  'visible',
  'modulate',
  'zIndex',
];
const LAYER_GEOMETRIES = ['tiles', 'cells', 'none'] as const;

/** An empty tile map. */
export function createTileMap(options: TileMapOptions): TileMap {
  checkOptions('options', options, ['tileSet', 'grid', 'layers', 'seed']);
  const tileMap: TileMap = {
    tileSet: checkTileSet('tileSet', options.tileSet),
    grid: createCellGrid(options.grid),
    layers: [],
    seed: checkInteger('seed', options.seed ?? 0, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  };
  readList('layers', options.layers ?? [{}], (name, layer) => tileMap.layers.push(readLayer(name, layer, emptyLayer(tileMap))));
  return tileMap;
}

/** Puts an empty layer on top, and returns its index. */
export function addTileLayer(tileMap: TileMap, options: TileLayerOptions = {}): number {
  return checkTileMap(tileMap).layers.push(readLayer('options', options, emptyLayer(tileMap))) - 1;
}

/** Changes the given fields of a layer, and keeps its cells. */
export function updateTileLayer(tileMap: TileMap, layer: TileLayerId, options: TileLayerOptions): void {
  const found = findLayer(tileMap, layer);
  tileMap.layers[tileMap.layers.indexOf(found)] = readLayer('options', options, found);
}

/** Removes a layer. Those above it move down by one. */
export function removeTileLayer(tileMap: TileMap, layer: TileLayerId): void {
  const found = findLayer(tileMap, layer);
  tileMap.layers.splice(tileMap.layers.indexOf(found), 1);
}

export function checkTileMap(tileMap: TileMap): TileMap {
  if (Array.isArray(tileMap?.layers) && tileMap.grid?.outline) return tileMap;
  throw invalidArgument('tileMap', 'a tile map from createTileMap', tileMap);
}

export function findLayer(tileMap: TileMap, layer: TileLayerId): TileLayer {
  const { layers } = checkTileMap(tileMap);
  if (typeof layer !== 'string') return layers[checkInteger('layer', layer, 0, layers.length - 1)];
  const found = layers.find(({ name }) => name === layer);
  if (found) return found;
  const names = layers.map(({ name }) => name);
  const guess = closestWord(layer, names);
  const hint = guess ? `did you mean "${guess}"?` : `it has ${names.map((name) => `"${name}"`).join(', ') || 'none'}`;
  throw new WayfolkError('not-found', `the tile map has no layer "${layer}": ${hint}`);
}

function emptyLayer({ tileSet, grid }: TileMap): TileLayer {
  return {
    name: '',
    tileSet,
    grid,
    transform: { x: { x: 1, y: 0 }, y: { x: 0, y: 1 }, origin: { x: 0, y: 0 } },
    enabled: true,
    navigation: 'tiles',
    collision: 'tiles',
    visible: true,
    modulate: [1, 1, 1, 1],
    zIndex: 0,
    cells: new Map(),
  };
}

function readLayer(name: string, options: TileLayerOptions, base: TileLayer): TileLayer {
  checkOptions(name, options, LAYER_KEYS);
  return {
    name: checkText('name', options.name ?? base.name),
    tileSet: checkTileSet('tileSet', options.tileSet ?? base.tileSet),
    grid: options.grid ? createCellGrid(options.grid) : base.grid,
    transform: readTransform(options.transform ?? base.transform),
    enabled: checkBoolean('enabled', options.enabled ?? base.enabled),
    navigation: checkChoice('navigation', options.navigation ?? base.navigation, LAYER_GEOMETRIES),
    collision: checkChoice('collision', options.collision ?? base.collision, LAYER_GEOMETRIES),
    visible: checkBoolean('visible', options.visible ?? base.visible),
    modulate: readColor('modulate', options.modulate ?? base.modulate),
    zIndex: checkFinite('zIndex', options.zIndex ?? base.zIndex),
    cells: base.cells,
  };
}

function readTransform(transform: Transform2D): Transform2D {
  const [x, y, origin] = (['x', 'y', 'origin'] as const).map((key) => readVector2(`transform.${key}`, transform[key]));
  if (x.x * y.y === x.y * y.x) throw invalidArgument('transform', 'a transform that does not flatten the layer', transform);
  return { x, y, origin };
}
