// Paths from cell to cell of a rectangular grid: Godot's AStarGrid2D.
import { checkBoolean, checkChoice, checkInteger, checkNonNegative, checkOptions, invalidArgument } from '../../errors.ts';
import { type Point, readGroundPoint } from '../../math/point.ts';
import type { Vector2 } from '../../math/types.ts';
import { DIAGONAL_MODES, type DiagonalMode, GridSearch } from './grid-search.ts';

/** What {@link create} takes. */
export interface GridOptions {
  width: number;
  height: number;
  /** The coordinates of the first cell. (0, 0) by default. */
  origin?: Point;
  /** A cell's point is `offset + cell × cellSize`. (1, 1) and (0, 0) by default. */
  cellSize?: Point;
  offset?: Point;
  /** `always` by default, as in Godot. `onlyIfNoObstacles` cuts no corners. */
  diagonalMode?: DiagonalMode;
  /** What a diagonal step costs: √2 (`euclidean`, the default, and `octile`), 2 (`manhattan`) or 1 (`chebyshev`). */
  metric?: keyof typeof DIAGONALS;
  /** Row by row, 0 or false for each solid cell. All are passable by default. */
  passable?: ArrayLike<number | boolean>;
}

/** A grid of cells, row by row. Read it freely, and change it with {@link updateCells}. */
export interface Grid {
  readonly width: number;
  readonly height: number;
  readonly origin: Vector2;
  readonly cellSize: Vector2;
  readonly offset: Vector2;
  readonly diagonalMode: DiagonalMode;
  readonly metric: keyof typeof DIAGONALS;
  readonly solid: Uint8Array;
  /** A step costs its length, in cells, times the weight of the cell that it enters. Undefined until a weight is set. */
  weightScale: Float64Array | undefined;
  /** @internal */
  leastWeight: number;
  /** @internal */
  search?: GridSearch;
}

/** A way over a grid. With status `none` it has no cells, and an infinite cost. */
export interface GridPath {
  status: 'complete' | 'partial' | 'none';
  cells: Vector2[];
  points: Vector2[];
  cost: number;
}

const DIAGONALS = { euclidean: Math.SQRT2, octile: Math.SQRT2, manhattan: 2, chebyshev: 1 };
const MOST_CELLS = 2 ** 26;

function readPair(name: string, point: Point): Vector2 {
  const { x, y } = readGroundPoint(name, point, 'z');
  return { x, y };
}

function readCell(name: string, point: Point): Vector2 {
  const cell = readPair(name, point);
  if (!Number.isInteger(cell.x) || !Number.isInteger(cell.y)) throw invalidArgument(name, 'two whole numbers', point);
  return cell;
}

function indexOf(grid: Grid, name: string, point: Point): number {
  const { origin, width, height } = grid;
  const { x, y } = readCell(name, point);
  if (isInBounds(grid, point)) return x - origin.x + (y - origin.y) * width;
  throw invalidArgument(
    name,
    `a cell from (${origin.x}, ${origin.y}) to (${origin.x + width - 1}, ${origin.y + height - 1})`,
    point,
  );
}

/** A grid. */
export function create(options: GridOptions): Grid {
  checkOptions('a grid', options, ['width', 'height', 'origin', 'cellSize', 'offset', 'diagonalMode', 'metric', 'passable']);
  const {
    origin = [0, 0],
    cellSize = [1, 1],
    offset = [0, 0],
    diagonalMode = 'always',
    metric = 'euclidean',
    passable,
  } = options;
  const width = checkInteger('width', options.width, 1, MOST_CELLS);
  const height = checkInteger('height', options.height, 1, Math.floor(MOST_CELLS / width));
  if (passable !== undefined && passable?.length !== width * height)
    throw invalidArgument('passable', `a list of ${width * height} cells`, passable);
  return {
    width,
    height,
    origin: readCell('origin', origin),
    cellSize: readPair('cellSize', cellSize),
    offset: readPair('offset', offset),
    diagonalMode: checkChoice('diagonalMode', diagonalMode, DIAGONAL_MODES),
    metric: checkChoice('metric', metric, Object.keys(DIAGONALS) as Grid['metric'][]),
    solid: new Uint8Array(width * height).map((_, cell) => (passable && !passable[cell] ? 1 : 0)),
    weightScale: undefined,
    leastWeight: 1,
  };
}

/** Whether the grid has this cell. */
export function isInBounds(grid: Grid, cell: Point): boolean {
  const { origin, width, height } = grid;
  const { x, y } = readCell('cell', cell);
  return x >= origin.x && y >= origin.y && x < origin.x + width && y < origin.y + height;
}

/** A cell's point, whether it is solid, and its weight. */
export function getCell(grid: Grid, cell: Point): { position: Vector2; solid: boolean; weightScale: number } {
  const index = indexOf(grid, 'cell', cell);
  return {
    position: positionOf(grid, readCell('cell', cell)),
    solid: grid.solid[index] === 1,
    weightScale: grid.weightScale?.[index] ?? 1,
  };
}

/** Changes one cell or, with `size`, the rectangle that starts at it, as far as that lies in the grid. */
export function updateCells(grid: Grid, cell: Point, settings: { size?: Point; solid?: boolean; weightScale?: number }): void {
  checkOptions('updateCells', settings, ['size', 'solid', 'weightScale']);
  const { solid, weightScale } = settings;
  if (settings.size === undefined) indexOf(grid, 'cell', cell);
  const [first, size] = [readCell('cell', cell), readCell('size', settings.size ?? [1, 1])];
  if (solid !== undefined) checkBoolean('solid', solid);
  if (weightScale !== undefined) {
    grid.leastWeight = Math.min(grid.leastWeight, checkNonNegative('weightScale', weightScale));
    grid.weightScale ??= new Float64Array(grid.solid.length).fill(1);
  }
  if (solid !== undefined) grid.search?.forgetRuns();
  const [left, top] = [first.x - grid.origin.x, first.y - grid.origin.y];
  const [from, to] = [Math.max(0, left), Math.min(grid.width, left + size.x)];
  for (let row = Math.max(0, top); from < to && row < Math.min(grid.height, top + size.y); row++) {
    if (solid !== undefined) grid.solid.fill(+solid, row * grid.width + from, row * grid.width + to);
    if (weightScale !== undefined) grid.weightScale?.fill(weightScale, row * grid.width + from, row * grid.width + to);
  }
}

/** The cheapest path between two cells. With `allowPartialPath`, to the cell nearest to a goal that cannot be reached. */
export function findPath(grid: Grid, from: Point, to: Point, options: { allowPartialPath?: boolean } = {}): GridPath {
  const [start, goal] = [indexOf(grid, 'from', from), indexOf(grid, 'to', to)];
  checkOptions('findPath', options, ['allowPartialPath']);
  const allowsPartial = checkBoolean('allowPartialPath', options.allowPartialPath ?? false);
  const none: GridPath = { status: 'none', cells: [], points: [], cost: Infinity };
  if (grid.solid[goal] && !allowsPartial) return none;

  const { diagonalMode, weightScale: weights, leastWeight, origin, width } = grid;
  const diagonal = DIAGONALS[grid.metric];
  const jumps = diagonalMode === 'onlyIfNoObstacles' && diagonal === Math.SQRT2 && !weights;
  const rules = { diagonalMode, diagonal, weights, leastWeight, jumps };
  grid.search ??= new GridSearch(grid);
  let last = grid.search.run(start, goal, rules);
  if (last !== goal && !allowsPartial) return none;
  // Jumps pass over the cell that is nearest to the goal.
  if (last !== goal && jumps) last = grid.search.run(start, goal, { ...rules, jumps: false });
  const cells = grid.search.trace(last).map((cell) => ({ x: origin.x + (cell % width), y: origin.y + Math.floor(cell / width) }));
  const points = cells.map((cell) => positionOf(grid, cell));
  return { status: last === goal ? 'complete' : 'partial', cells, points, cost: grid.search.costOf(last) };
}

function positionOf({ offset, cellSize }: Grid, { x, y }: Vector2): Vector2 {
  return { x: offset.x + x * cellSize.x, y: offset.y + y * cellSize.y };
}
