import {
  checkBoolean,
  checkFinite,
  checkMask,
  checkNonNegative,
  checkOptions,
  checkPositive,
  invalidArgument,
} from '../errors.ts';
import type { Point, Ring } from '../math/point.ts';
import type { Vector2 } from '../math/types.ts';
import { readVector2, readVectors } from './plane.ts';

/** A rectangle of a texture, in pixels. */
export interface TextureRegion {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** One of the eight ways to lay a tile. The transpose is applied before the flips, as in Godot and Tiled. */
export interface TileFlips {
  readonly flipH: boolean;
  readonly flipV: boolean;
  readonly transpose: boolean;
}

/** A collision shape of a tile. It blocks whatever floor lies under it, on any layer. */
export interface TileShape {
  readonly points: readonly Vector2[];
  /** False for a line of no thickness. */
  readonly closed: boolean;
  /** Kept for a physics engine. Routes treat a one-way shape like any other. */
  readonly oneWay: boolean;
  readonly oneWayMargin: number;
}

/** A {@link TileShape} as it is passed in. By default it is closed and not one-way, with a margin of 1. */
export interface TileShapeOptions extends Partial<Omit<TileShape, 'points'>> {
  points: Ring;
}

/** What a tile, or one subtile of it, puts in a cell. All geometry is measured from the centre of the cell. */
export interface TileData {
  /** The floor: polygons, or `'cell'` for the whole cell. Default: none. */
  readonly navigation: 'cell' | readonly (readonly Vector2[])[];
  /** What blocks: shapes, or `'cell'` for the whole cell. Default: none. */
  readonly collision: 'cell' | readonly TileShape[];
  /** The cost of a unit of distance on this floor. Default 1. */
  readonly travelCost: number;
  /** Who may use this floor. Default 1. */
  readonly navigationLayers: number;
  /** The point that flips mirror the tile about. Default: the centre of the cell. */
  readonly pivot: Vector2;
  /** Where the pivot lands in a transposed cell. Default: `pivot`. */
  readonly transposedPivot: Vector2;
  /** The names by which a renderer finds these; usually paths. They are never opened. */
  readonly texture: string;
  readonly normalMap: string;
  readonly material: string;
  /** The part of the texture to draw. Of no size, the default, it stands for the whole texture. */
  readonly region: TextureRegion;
  /** Where the centre of the picture lies. */
  readonly textureOffset: Vector2;
  /** How the picture alone is turned about its centre, before the cell's own flips. Default: not at all. */
  readonly textureFlips: TileFlips;
  /** Red, green, blue and alpha, by which the picture is multiplied. */
  readonly modulate: readonly number[];
  readonly zIndex: number;
  /** Polygons that cast shadows. */
  readonly occluders: readonly (readonly Vector2[])[];
  /** The user's own values. */
  readonly customData: Readonly<Record<string, string | number | boolean>>;
}

type Geometric = 'navigation' | 'collision' | 'pivot' | 'transposedPivot' | 'textureOffset' | 'textureFlips' | 'occluders';

/** {@link TileData} as it is passed in. */
export interface TileDataOptions extends Partial<Omit<TileData, Geometric>> {
  navigation?: 'cell' | readonly Ring[];
  collision?: 'cell' | readonly (Ring | TileShapeOptions)[];
  pivot?: Point;
  transposedPivot?: Point;
  textureOffset?: Point;
  textureFlips?: Partial<TileFlips>;
  occluders?: readonly Ring[];
}

type Readers = { [Key in keyof TileData]: (name: string, value: NonNullable<TileDataOptions[Key]>) => TileData[Key] };

const READERS: Readers = {
  navigation: (name, value) => (value === 'cell' ? value : readRings(name, value)),
  collision: (name, value) => (value === 'cell' ? value : readList(name, value, readShape)),
  travelCost: checkPositive,
  navigationLayers: checkMask,
  pivot: readVector2,
  transposedPivot: readVector2,
  texture: checkText,
  normalMap: checkText,
  material: checkText,
  region: readRegion,
  textureOffset: readVector2,
  textureFlips: readFlips,
  modulate: readColor,
  zIndex: checkFinite,
  occluders: readRings,
  customData: readCustomData,
};

/** The names of the fields of {@link TileData}. */
export function tileDataKeys(): (keyof TileData)[] {
  return Object.keys(READERS) as (keyof TileData)[];
}

/** A tile with no floor, no shapes and no picture. */
export function emptyTileData(): TileData {
  const center = { x: 0, y: 0 };
  return {
    navigation: [],
    collision: [],
    travelCost: 1,
    navigationLayers: 1,
    pivot: center,
    transposedPivot: center,
    texture: '',
    normalMap: '',
    material: '',
    region: { x: 0, y: 0, width: 0, height: 0 },
    textureOffset: center,
    textureFlips: { flipH: false, flipV: false, transpose: false },
    modulate: [1, 1, 1, 1],
    zIndex: 0,
    occluders: [],
    customData: {},
  };
}

/** Checks and copies the fields that are given, and takes the others from `base`. */
export function readTileData(options: TileDataOptions, base: TileData): TileData {
  const read = <Key extends keyof TileData>(key: Key): TileData[Key] => {
    const value = options[key];
    return value === undefined ? base[key] : READERS[key](key, value as NonNullable<TileDataOptions[Key]>);
  };
  const data = Object.fromEntries(tileDataKeys().map((key) => [key, read(key)])) as unknown as TileData;
  return options.pivot && !options.transposedPivot ? { ...data, transposedPivot: data.pivot } : data;
}

/** Returns the value if it is a string. */
export function checkText(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw invalidArgument(name, 'a string', value);
}

/** Checks that a value is a list, and reads each item under its own name. */
export function readList<From, To>(name: string, list: readonly From[], read: (name: string, item: From) => To): To[] {
  if (!Array.isArray(list)) throw invalidArgument(name, 'a list', list);
  return Array.from(list, (item, index) => read(`${name}[${index}]`, item));
}

/** Checks and copies a colour. */
export function readColor(name: string, color: readonly number[]): number[] {
  if (color?.length !== 4) throw invalidArgument(name, '[red, green, blue, alpha]', color);
  return readList(name, color, checkFinite);
}

/** Checks the flips among some options. Those left out are false. */
export function readFlips(name: string, flips: Partial<TileFlips>, otherKeys: readonly string[] = []): TileFlips {
  checkOptions(name, flips, [...otherKeys, 'flipH', 'flipV', 'transpose']);
  return {
    flipH: checkBoolean('flipH', flips.flipH ?? false),
    flipV: checkBoolean('flipV', flips.flipV ?? false),
    transpose: checkBoolean('transpose', flips.transpose ?? false),
  };
}

function readRings(name: string, rings: readonly Ring[]): Vector2[][] {
  return readList(name, rings, (ringName, ring) => readVectors(ringName, ring, 3));
}

function readShape(name: string, given: Ring | TileShapeOptions): TileShape {
  const shape = (Array.isArray(given) ? { points: given } : given) as TileShapeOptions;
  checkOptions(name, shape, ['points', 'closed', 'oneWay', 'oneWayMargin']);
  const closed = checkBoolean(`${name}.closed`, shape.closed ?? true);
  return {
    points: readVectors(name, shape.points, closed ? 3 : 2),
    closed,
    oneWay: checkBoolean(`${name}.oneWay`, shape.oneWay ?? false),
    oneWayMargin: checkFinite(`${name}.oneWayMargin`, shape.oneWayMargin ?? 1),
  };
}

function readRegion(name: string, region: TextureRegion): TextureRegion {
  checkOptions(name, region, ['x', 'y', 'width', 'height']);
  return {
    x: checkFinite(`${name}.x`, region.x),
    y: checkFinite(`${name}.y`, region.y),
    width: checkNonNegative(`${name}.width`, region.width),
    height: checkNonNegative(`${name}.height`, region.height),
  };
}

function readCustomData(name: string, data: TileData['customData']): TileData['customData'] {
  const isPlain = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value);
  if (typeof data === 'object' && data !== null && Object.values(data).every(isPlain)) return { ...data };
  throw invalidArgument(name, 'an object of strings, numbers and booleans', data);
}
