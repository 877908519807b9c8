import {
  checkChoice,
  checkFinite,
  checkNonNegative,
  checkOptions,
  checkPositive,
  checkRange,
  invalidArgument,
  WayfolkError,
} from '../../errors.ts';
import { type GroundPoint, MAX_COORDINATE, type Ring, readGroundPoint, type UpAxis } from '../../math/point.ts';

/** An upright prism that is not to be walked in. */
export interface Obstruction {
  /** Its outline. Heights are ignored. */
  readonly vertices: Ring;
  /** The heights between which it stands. Without them it goes through all floors. */
  readonly bottom?: number;
  readonly top?: number;
}

/** What {@link bakeNavMesh3D} takes. Lengths are in the model's units; the defaults fit a person in metres. */
export interface Bake3DOptions {
  /** x, y and z of each vertex. */
  readonly positions: ArrayLike<number>;
  /** Three vertices a triangle, anticlockwise seen from outside. Without them, each three vertices in a row are a triangle. */
  readonly indices?: ArrayLike<number>;
  readonly obstructions?: readonly Obstruction[];
  /** `'y'` by default, as in glTF and three.js. The world that gets the mesh must have the same. */
  readonly up?: UpAxis;
  /** How far the mesh keeps from walls and ledges. 0.25 by default. */
  readonly agentRadius?: number;
  /** The headroom needed. By default 1.8, or three radii if that is more. */
  readonly agentHeight?: number;
  /** The highest step. By default a third of `agentHeight`. */
  readonly agentMaxClimb?: number;
  /** The steepest slope, in degrees. 45 by default. */
  readonly agentMaxSlope?: number;
  /** The width of a voxel. By default half of `agentRadius`, but more for a very thin agent or a very large model. */
  readonly cellSize?: number;
  /** The height of a voxel. By default a 180th of `agentHeight`. Steps are measured to within this. */
  readonly cellHeight?: number;
  /** Islands of less area, such as table tops, are left out. By default the square of `agentHeight`. */
  readonly minIslandArea?: number;
  /** How far a border may stray from the voxels. By default 1.3 `cellSize`. */
  readonly edgeMaxError?: number;
  /** The spacing at which heights are sampled. By default half of `agentHeight`, and at least 4 `cellSize`. */
  readonly detailSampleDistance?: number;
  /**
   * How far the mesh may be above or below a sample. By default an eighteenth of `agentHeight`, or a `cellHeight` that is given.
   */
  readonly detailSampleMaxError?: number;
}

const LENGTH_CHECKS = {
  agentRadius: checkNonNegative,
  agentHeight: checkPositive,
  agentMaxClimb: checkNonNegative,
  agentMaxSlope: (name: string, value: unknown) => checkRange(name, value, 0, 90),
  cellSize: checkPositive,
  cellHeight: checkPositive,
  minIslandArea: checkNonNegative,
  edgeMaxError: checkNonNegative,
  detailSampleDistance: checkPositive,
  detailSampleMaxError: checkNonNegative,
};

/** The numbers among the options, with none left out. */
export type Measures = Record<keyof typeof LENGTH_CHECKS, number>;

/** The options, checked and copied into plain data that a worker can be sent. */
export interface BakeJob {
  readonly positions: Float64Array;
  readonly indices: Uint32Array;
  readonly obstructions: readonly { readonly ring: readonly GroundPoint[]; readonly bottom: number; readonly top: number }[];
  readonly up: UpAxis;
  readonly given: Partial<Measures>;
}

const PERSON = { radius: 0.25, height: 1.8 };
const DEFAULT_SLOPE = 45;
/** The most columns of voxels that a default `cellSize` leads to, and that any may. Each takes a few hundred bytes. */
const DEFAULT_COLUMNS = 1_500_000;
const MAX_COLUMNS = 8_000_000;
/** navcat counts voxels upward in 13 bits. */
const MAX_LAYERS = 8000;
/** A column is stored as spans, so thin layers cost nothing, and tell a step just under the limit from one just over it. */
const LAYERS_PER_HEIGHT = 180;

function readNumbers(name: string, list: ArrayLike<number>, expected: string, accepts: (value: number) => boolean): Float64Array {
  if (!(Array.isArray(list) || ArrayBuffer.isView(list)) || list.length % 3 !== 0)
    throw invalidArgument(name, 'a flat list of numbers, in threes', list);
  if (list.length === 0) throw new WayfolkError('invalid-geometry', `${name} is empty: there are no triangles to bake`);
  return Float64Array.from(list, (value, place) => {
    if (typeof value === 'number' && accepts(value)) return value;
    throw invalidArgument(`${name}[${place}]`, expected, value);
  });
}

/** Checks and copies a model's vertices and triangles. */
export function readTriangles(model: Pick<Bake3DOptions, 'positions' | 'indices'>): Pick<BakeJob, 'positions' | 'indices'> {
  const positions = readNumbers(
    'positions',
    model.positions,
    'a finite number within ±1e12',
    (value) => Math.abs(value) <= MAX_COORDINATE,
  );
  const count = positions.length / 3;
  if (model.indices === undefined && count % 3 !== 0)
    throw invalidArgument('positions', 'nine numbers a triangle if there are no indices', model.positions);
  const { indices = Array.from({ length: count }, (_, index) => index) } = model;
  const isIndex = (value: number): boolean => Number.isInteger(value) && value >= 0 && value < count;
  return {
    positions,
    indices: Uint32Array.from(readNumbers('indices', indices, `the index of one of the ${count} vertices`, isIndex)),
  };
}

function readObstruction(name: string, obstruction: Obstruction, up: UpAxis): BakeJob['obstructions'][number] {
  checkOptions(name, obstruction, ['vertices', 'bottom', 'top']);
  const { vertices, bottom = -MAX_COORDINATE, top = MAX_COORDINATE } = obstruction;
  if (!Array.isArray(vertices) || vertices.length < 3)
    throw invalidArgument(`${name}.vertices`, 'a list of at least 3 points', vertices);
  const ring = Array.from(vertices, (point, place) => readGroundPoint(`${name}.vertices[${place}]`, point, up));
  return { ring, bottom: checkFinite(`${name}.bottom`, bottom), top: checkFinite(`${name}.top`, top) };
}

export function readBakeJob(call: string, options: Bake3DOptions): BakeJob {
  const names = Object.keys(LENGTH_CHECKS) as (keyof Measures)[];
  checkOptions(call, options, ['positions', 'indices', 'obstructions', 'up', ...names]);
  const { up = 'y', obstructions = [] } = options;
  checkChoice('up', up, ['y', 'z']);
  if (!Array.isArray(obstructions)) throw invalidArgument('obstructions', 'a list', obstructions);
  const given: Partial<Measures> = {};
  for (const name of names) if (options[name] !== undefined) given[name] = LENGTH_CHECKS[name](name, options[name]);
  const prisms = Array.from(obstructions, (obstruction, index) => readObstruction(`obstructions[${index}]`, obstruction, up));
  return { ...readTriangles(options), obstructions: prisms, up, given };
}

/** The least default `cellSize` for a model that covers this much ground. */
export function leastCellSize(width: number, depth: number): number {
  return Math.sqrt((width * depth) / DEFAULT_COLUMNS);
}

/** Fills in the defaults for a model of this size, and refuses voxels that would not fit in memory. */
export function resolveMeasures(given: Partial<Measures>, size: GroundPoint): Measures {
  const { agentRadius = PERSON.radius, agentHeight = Math.max(PERSON.height, 3 * agentRadius) } = given;
  const fineCell = Math.max(agentRadius / 2, agentHeight / 18);
  const { cellSize = Math.max(fineCell, leastCellSize(size.x, size.y)) } = given;
  const { cellHeight = Math.max(agentHeight / LAYERS_PER_HEIGHT, size.height / MAX_LAYERS) } = given;
  const columns = Math.ceil(size.x / cellSize + 1) * Math.ceil(size.y / cellSize + 1);
  if (columns > MAX_COLUMNS) {
    const cause = `a cellSize of ${cellSize} cuts this model into ${columns} columns, and the most is ${MAX_COLUMNS}`;
    throw new WayfolkError('limit-exceeded', `${cause}: use a larger one, or bake it in parts`);
  }
  if (cellHeight < size.height / MAX_LAYERS)
    throw new WayfolkError(
      'limit-exceeded',
      `cellHeight must be at least ${size.height / MAX_LAYERS} for a model this tall, got ${cellHeight}`,
    );
  return {
    agentRadius,
    agentHeight,
    agentMaxClimb: agentHeight / 3,
    agentMaxSlope: DEFAULT_SLOPE,
    cellSize,
    cellHeight,
    minIslandArea: agentHeight * agentHeight,
    edgeMaxError: 1.3 * cellSize,
    detailSampleDistance: Math.max(agentHeight / 2, 4 * cellSize),
    detailSampleMaxError: given.cellHeight ?? Math.max(agentHeight / 18, cellHeight),
    ...given,
  };
}
